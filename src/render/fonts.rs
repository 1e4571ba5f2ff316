//! The bundled font and the system's fallback fonts: loading them, and measuring text with them.
//!
//! None of this needs a GPU.

use std::cell::RefCell;
use std::ops::Range;
use std::sync::{Arc, Mutex};

use glyphon::{FontSystem, fontdb};

use super::shaper::{MISSING_GLYPH, SHAPED_SIZE_PX, Shaper};
use crate::scene::{Label, TextMeasure, Weight};

pub struct Fonts {
    pub(super) shaper: RefCell<Shaper>,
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
        for id in installed {
            database.remove_face(id);
        }
        for font in [Self::REGULAR, Self::BOLD] {
            database.load_font_source(fontdb::Source::Binary(Arc::new(font)));
        }
        let system = FontSystem::new_with_locale_and_db(locale, database);
        Self { shaper: RefCell::new(Shaper::new(system)) }
    }

    /// A warning about the scripts that no font covers. Each script is reported only once.
    pub fn take_warning(&self) -> Option<String> {
        let scripts = self.shaper.borrow_mut().take_unreported_scripts();
        (!scripts.is_empty()).then(|| {
            format!(
                "No installed font has {}, so boxes are drawn instead. Install one, such as Noto.",
                crate::wording::format_list(&scripts, 5)
            )
        })
    }

    /// A label's glyphs from left to right, in runs of one font.
    pub(super) fn glyph_runs(&self, label: &Label) -> Vec<GlyphRun> {
        let shaper = &mut *self.shaper.borrow_mut();
        shaper.shape(&label.text, label.font.weight);
        let shaped = shaper.cache.get(&label.text, label.font.weight);
        let mut glyphs: Vec<_> = shaped.glyphs().collect();
        glyphs.sort_by(|a, b| a.x.total_cmp(&b.x));
        let mut runs = Vec::new();
        for run in glyphs.chunk_by(|a, b| a.font_id == b.font_id) {
            if let Some(face) = Face::from_glyph(&mut shaper.system, run[0]) {
                runs.push(GlyphRun {
                    face,
                    glyphs: run.iter().copied().map(Glyph::from).collect(),
                });
            }
        }
        runs
    }

    /// The system's font families that a label needs in addition to the bundled one.
    pub(super) fn fallback_families(&self, label: &Label) -> Vec<String> {
        if label.text.is_ascii() {
            return Vec::new();
        }
        let mut families: Vec<String> = self
            .glyph_runs(label)
            .into_iter()
            .map(|run| run.face.family)
            .filter(|family| !family.starts_with("Inter"))
            .collect();
        families.sort();
        families.dedup();
        families
    }

    pub fn fallback_finder(&self) -> FallbackFinder {
        let system = &self.shaper.borrow().system;
        let system =
            FontSystem::new_with_locale_and_db(system.locale().into(), system.db().clone());
        FallbackFinder(Mutex::new(Shaper::new(system)))
    }
}

impl TextMeasure for Fonts {
    fn width_em(&self, text: &str, weight: Weight) -> f32 {
        self.shaper.borrow_mut().shape(text, weight)
    }

    fn span_em(&self, text: &str, weight: Weight, bytes: Range<usize>) -> [f32; 2] {
        let mut shaper = self.shaper.borrow_mut();
        shaper.shape(text, weight);
        let glyphs = shaper.cache.get(text, weight).glyphs();
        let span_px = glyphs
            .filter(|glyph| bytes.contains(&glyph.start))
            .map(|glyph| [glyph.x, glyph.x + glyph.w])
            .reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])]);
        span_px.unwrap_or_default().map(|x| x / SHAPED_SIZE_PX)
    }
}

/// Neighbouring glyphs from one font.
pub(super) struct GlyphRun {
    pub face: Face,
    pub glyphs: Vec<Glyph>,
}

pub(super) struct Glyph {
    pub id: u16,
    pub x_em: f32,
    pub width_em: f32,
    /// Rightwards and upwards.
    pub offset_em: glam::Vec2,
    /// Its range in the text that [`super::shaper::single_line`] returns.
    pub bytes: Range<usize>,
}

impl From<&glyphon::LayoutGlyph> for Glyph {
    fn from(glyph: &glyphon::LayoutGlyph) -> Self {
        Self {
            id: glyph.glyph_id,
            x_em: glyph.x / SHAPED_SIZE_PX,
            width_em: glyph.w / SHAPED_SIZE_PX,
            offset_em: glam::vec2(glyph.x_offset, glyph.y_offset - glyph.y / SHAPED_SIZE_PX),
            bytes: glyph.start..glyph.end,
        }
    }
}

/// One font. `as_ref` gives the bytes of its file.
#[derive(Clone)]
pub struct Face {
    /// Its PostScript name.
    pub name: String,
    family: String,
    /// Within its file.
    pub index: u32,
    font: Arc<glyphon::Font>,
}

impl Face {
    fn from_glyph(system: &mut FontSystem, glyph: &glyphon::LayoutGlyph) -> Option<Self> {
        let font = system.get_font(glyph.font_id, glyph.font_weight)?;
        let face = system.db().face(glyph.font_id)?;
        let (family, _) = face.families.first()?;
        Some(Self {
            name: face.post_script_name.clone(),
            family: family.clone(),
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

/// Finds the font that would draw a character, for code that lays out text itself.
pub struct FallbackFinder(Mutex<Shaper>);

impl FallbackFinder {
    /// `None` if no font has the grapheme cluster.
    pub fn face_for(&self, cluster: &str) -> Option<Face> {
        let mut shaper = self.0.lock().ok()?;
        shaper.shape(cluster, Weight::Regular);
        let shaped = shaper.cache.remove(cluster, Weight::Regular)?;
        let glyph = shaped.buffer.layout_runs().next()?.glyphs.first()?;
        if glyph.glyph_id == MISSING_GLYPH {
            return None;
        }
        Face::from_glyph(&mut shaper.system, glyph)
    }
}
