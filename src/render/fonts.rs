//! Shapes text with the bundled font, falling back to the system's, and keeps what it shaped.
//!
//! Each string is shaped once, at one size, and scaled when it is drawn. None of this needs a GPU.

use std::cell::RefCell;
use std::ops::Range;
use std::sync::{Arc, Mutex};

use glyphon::{Attrs, Buffer, Family, FontSystem, Metrics, Shaping, Wrap, fontdb};

use crate::Map;
use crate::scene::{Font, Measure, Weight};

pub const SHAPED_SIZE_PX: f32 = 64.0;
/// Strings that were not used since the last sweep go once there are this many.
const SWEEP_AT: usize = 8000;
/// No label is this long, but a stray cell can be.
const LONGEST_CHARS: usize = 400;

pub struct Fonts(pub(super) RefCell<Shaper>);

pub(super) struct Shaper {
    pub system: FontSystem,
    /// By weight.
    pub shaped: [Map<Box<str>, Shaped>; 2],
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
        let (locale, mut database) = FontSystem::new().into_locale_and_db();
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
        Self(RefCell::new(Shaper { system, shaped: Default::default() }))
    }

    pub fn finder(&self) -> Finder {
        let system = &self.0.borrow().system;
        let system =
            FontSystem::new_with_locale_and_db(system.locale().into(), system.db().clone());
        Finder(Mutex::new(Shaper { system, shaped: Default::default() }))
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

pub struct Face {
    pub name: String,
    /// Within its file.
    pub index: u32,
    font: Arc<glyphon::Font>,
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
        let font = shaper.system.get_font(glyph.font_id, glyph.font_weight)?;
        let face = shaper.system.db().face(glyph.font_id)?;
        Some(Face { name: face.post_script_name.clone(), index: face.index, font })
    }
}

impl Shaper {
    /// Makes sure that `shaped` holds the text, and gives its width.
    pub fn shape(&mut self, text: &str, weight: Weight) -> f32 {
        let cache = &mut self.shaped[weight as usize];
        if let Some(shaped) = cache.get_mut(text) {
            shaped.is_used = true;
            return shaped.width_em;
        }
        let is_break = |c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}');
        let one_line: String =
            text.chars().take(LONGEST_CHARS).map(|c| if is_break(c) { ' ' } else { c }).collect();
        let attributes = Attrs::new().family(Family::Name("Inter")).weight(match weight {
            Weight::Regular => glyphon::Weight::NORMAL,
            Weight::Bold => glyphon::Weight::SEMIBOLD,
        });
        let mut buffer = Buffer::new_empty(Metrics::relative(SHAPED_SIZE_PX, Font::LINE_HEIGHT));
        buffer.set_wrap(Wrap::None);
        buffer.set_text(&one_line, &attributes, Shaping::Advanced, None);
        buffer.shape_until_scroll(&mut self.system, false);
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
