//! Shapes text with the bundled font, falling back to the system's, and keeps what it shaped.
//!
//! Each string is shaped once, at one size, and scaled when it is drawn. None of this needs a GPU.

use std::cell::RefCell;
use std::collections::BTreeMap;
use std::ops::Range;
use std::sync::{Arc, Mutex};

use glyphon::{Attrs, Buffer, Family, FontSystem, Metrics, Shaping, Wrap, fontdb};

use unicode_properties::UnicodeEmoji;
use unicode_script::{Script, UnicodeScript};

use crate::scene::{Font, Label, Measure, Weight};
use crate::util::Map;

pub const SHAPED_SIZE_PX: f32 = 64.0;
/// Strings that were not used since the last sweep go once there are this many.
const SWEEP_AT: usize = 3000;
/// No label is this long, but a stray cell can be.
const LONGEST_CHARS: usize = 400;

pub struct Fonts(pub(super) RefCell<Shaper>);

pub(super) struct Shaper {
    pub system: FontSystem,
    /// By weight.
    pub shaped: [Map<Box<str>, Shaped>; 2],
    /// The scripts that no font was found for, each with whether that has been said.
    missing: BTreeMap<&'static str, bool>,
}

pub(super) struct Shaped {
    pub buffer: Buffer,
    pub width_em: f32,
    /// From the top of the buffer.
    pub baseline_em: f32,
    is_used: bool,
}

impl Fonts {
    pub const REGULAR: &[u8] = include_bytes!("../../assets/Inter-Regular.otf");
    pub const BOLD: &[u8] = include_bytes!("../../assets/Inter-SemiBold.otf");

    pub fn load() -> Self {
        let (locale, mut database) = if crate::host::HAS_SYSTEM_FONTS {
            FontSystem::new().into_locale_and_db()
        } else {
            ("en-US".into(), fontdb::Database::new())
        };
        // An installed Inter may be another version, and pictures should not depend on it.
        let is_inter = |face: &&fontdb::FaceInfo| {
            face.families.iter().any(|(name, _)| name.starts_with("Inter"))
        };
        let installed: Vec<_> = database.faces().filter(is_inter).map(|face| face.id).collect();
        installed.into_iter().for_each(|id| database.remove_face(id));
        for font in [Self::REGULAR, Self::BOLD] {
            database.load_font_source(fontdb::Source::Binary(Arc::new(font)));
        }
        let system = FontSystem::new_with_locale_and_db(locale, database);
        Self(RefCell::new(Shaper::new(system)))
    }

    /// A warning that names the scripts which have turned up without a font since it was last asked for.
    pub fn take_warning(&self) -> Option<String> {
        let missing = &mut self.0.borrow_mut().missing;
        let scripts: Vec<&str> = missing
            .iter_mut()
            .filter_map(|(script, is_said)| (!std::mem::replace(is_said, true)).then_some(*script))
            .collect();
        (!scripts.is_empty()).then(|| {
            format!(
                "No installed font has {}, so boxes are drawn instead. Install one, such as Noto.",
                crate::wording::listed(&scripts, 5)
            )
        })
    }

    /// A label's glyphs from left to right, in runs of one font.
    pub(super) fn runs(&self, label: &Label) -> Vec<(Face, Vec<Glyph>)> {
        let shaper = &mut *self.0.borrow_mut();
        shaper.shape(&label.text, label.font.weight);
        let buffer = &shaper.shaped[label.font.weight as usize][&*label.text].buffer;
        let mut glyphs: Vec<_> = buffer.layout_runs().flat_map(|run| run.glyphs).collect();
        glyphs.sort_by(|a, b| a.x.total_cmp(&b.x));
        let glyph = |glyph: &&glyphon::LayoutGlyph| Glyph {
            id: glyph.glyph_id,
            x_em: glyph.x / SHAPED_SIZE_PX,
            width_em: glyph.w / SHAPED_SIZE_PX,
            offset_em: glam::vec2(glyph.x_offset, glyph.y_offset - glyph.y / SHAPED_SIZE_PX),
            bytes: glyph.start..glyph.end,
        };
        let runs = glyphs.chunk_by(|a, b| a.font_id == b.font_id);
        runs.filter_map(|run| {
            Some((Face::of(&mut shaper.system, run[0])?, run.iter().map(glyph).collect()))
        })
        .collect()
    }

    /// The system's fonts that a label needs beside the bundled one.
    pub(super) fn other_families(&self, label: &Label) -> Vec<String> {
        let runs = if label.text.is_ascii() { Vec::new() } else { self.runs(label) };
        let mut families: Vec<String> = runs
            .into_iter()
            .map(|(face, _)| face.family)
            .filter(|family| !family.starts_with("Inter"))
            .collect();
        families.sort();
        families.dedup();
        families
    }

    pub fn finder(&self) -> Finder {
        let system = &self.0.borrow().system;
        let system =
            FontSystem::new_with_locale_and_db(system.locale().into(), system.db().clone());
        Finder(Mutex::new(Shaper::new(system)))
    }
}

impl Measure for Fonts {
    fn width_em(&self, text: &str, weight: Weight) -> f32 {
        self.0.borrow_mut().shape(text, weight)
    }

    fn span_em(&self, text: &str, weight: Weight, bytes: Range<usize>) -> [f32; 2] {
        let mut shaper = self.0.borrow_mut();
        shaper.shape(text, weight);
        let glyphs =
            shaper.shaped[weight as usize][text].buffer.layout_runs().flat_map(|run| run.glyphs);
        let spans = glyphs
            .filter(|glyph| bytes.contains(&glyph.start))
            .map(|glyph| [glyph.x, glyph.x + glyph.w]);
        spans
            .reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
            .unwrap_or_default()
            .map(|x| x / SHAPED_SIZE_PX)
    }
}

/// Says which of the system's fonts would draw a character, for code that measures text itself.
pub struct Finder(Mutex<Shaper>);

pub(super) struct Glyph {
    pub id: u16,
    pub x_em: f32,
    pub width_em: f32,
    /// Rightwards and upwards.
    pub offset_em: glam::Vec2,
    /// Of the text as [`one_line`] gives it.
    pub bytes: Range<usize>,
}

#[derive(Clone)]
pub struct Face {
    pub name: String,
    family: String,
    /// Within its file.
    pub index: u32,
    font: Arc<glyphon::Font>,
}

impl Face {
    fn of(system: &mut FontSystem, glyph: &glyphon::LayoutGlyph) -> Option<Self> {
        let font = system.get_font(glyph.font_id, glyph.font_weight)?;
        let face = system.db().face(glyph.font_id)?;
        Some(Self {
            name: face.post_script_name.clone(),
            family: face.families.first()?.0.clone(),
            index: face.index,
            font,
        })
    }
}

impl AsRef<[u8]> for Face {
    fn as_ref(&self) -> &[u8] {
        self.font.data()
    }
}

impl Finder {
    pub fn face_for(&self, cluster: &str) -> Option<Face> {
        let mut shaper = self.0.lock().ok()?;
        shaper.shape(cluster, Weight::Regular);
        let shaped = shaper.shaped[Weight::Regular as usize].remove(cluster)?;
        let glyph = shaped
            .buffer
            .layout_runs()
            .next()?
            .glyphs
            .first()
            .filter(|glyph| glyph.glyph_id != 0)?;
        Face::of(&mut shaper.system, glyph)
    }
}

/// The text as it is drawn.
pub(super) fn one_line(text: &str) -> String {
    let is_break = |c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}');
    text.chars().take(LONGEST_CHARS).map(|c| if is_break(c) { ' ' } else { c }).collect()
}

/// None for what no font could be expected to have.
fn script_name(character: char) -> Option<&'static str> {
    match character.script() {
        _ if character.is_emoji_char() => Some("emoji"),
        Script::Han => Some("Chinese (Han)"),
        Script::Unknown | Script::Inherited => None,
        Script::Common => Some("some symbols"),
        script => Some(script.full_name()),
    }
}

impl Shaper {
    fn new(system: FontSystem) -> Self {
        Self { system, shaped: Default::default(), missing: BTreeMap::new() }
    }

    /// Makes sure that `shaped` holds the text, and gives its width.
    pub fn shape(&mut self, text: &str, weight: Weight) -> f32 {
        let cache = &mut self.shaped[weight as usize];
        if let Some(shaped) = cache.get_mut(text) {
            shaped.is_used = true;
            return shaped.width_em;
        }
        let one_line = one_line(text);
        let attributes = Attrs::new().family(Family::Name("Inter")).weight(match weight {
            Weight::Regular => glyphon::Weight::NORMAL,
            Weight::Bold => glyphon::Weight::SEMIBOLD,
        });
        let mut buffer = Buffer::new_empty(Metrics::relative(SHAPED_SIZE_PX, Font::LINE_HEIGHT));
        buffer.set_wrap(Wrap::None);
        buffer.set_text(&one_line, &attributes, Shaping::Advanced, None);
        buffer.shape_until_scroll(&mut self.system, false);
        let lacking =
            buffer.layout_runs().flat_map(|run| run.glyphs).filter(|glyph| glyph.glyph_id == 0);
        for script in
            lacking.filter_map(|glyph| script_name(one_line.get(glyph.start..)?.chars().next()?))
        {
            self.missing.entry(script).or_default();
        }
        let (width, baseline) = buffer.layout_runs().next().map_or((0.0, 0.0), |run| {
            (run.glyphs.iter().map(|glyph| glyph.w).sum::<f32>(), run.line_y)
        });
        let (width_em, baseline_em) = (width / SHAPED_SIZE_PX, baseline / SHAPED_SIZE_PX);
        cache.insert(text.into(), Shaped { buffer, width_em, baseline_em, is_used: true });
        width_em
    }

    pub fn sweep(&mut self) {
        for cache in self.shaped.iter_mut().filter(|cache| cache.len() > SWEEP_AT) {
            cache.retain(|_, shaped| std::mem::take(&mut shaped.is_used));
        }
    }
}
