//! Shapes text, and caches the result.
//!
//! Each string is shaped once, at one size, and scaled when it is drawn.

use std::collections::BTreeMap;

use glyphon::{Attrs, Buffer, Family, FontSystem, LayoutGlyph, Metrics, Shaping, Wrap};
use unicode_properties::UnicodeEmoji;
use unicode_script::{Script, UnicodeScript};

use crate::scene::{Font, Weight};
use crate::util::Map;

pub const SHAPED_SIZE_PX: f32 = 64.0;
/// The id of the box that is drawn for a character which no font has.
pub const MISSING_GLYPH: u16 = 0;
/// Unused strings of one weight are evicted once there are more than this many.
const MAX_CACHED_STRINGS: usize = 3000;
/// No label is this long, but a malformed cell can be.
const MAX_CHARS: usize = 400;

pub struct ShapedText {
    pub buffer: Buffer,
    pub width_em: f32,
    /// From the top of the buffer.
    pub baseline_em: f32,
    /// Since the last eviction.
    is_used: bool,
}

impl ShapedText {
    fn new(system: &mut FontSystem, line: &str, weight: Weight) -> Self {
        let attributes = Attrs::new().family(Family::Name("Inter")).weight(match weight {
            Weight::Regular => glyphon::Weight::NORMAL,
            Weight::Bold => glyphon::Weight::SEMIBOLD,
        });
        let mut buffer = Buffer::new_empty(Metrics::relative(SHAPED_SIZE_PX, Font::LINE_HEIGHT));
        buffer.set_wrap(Wrap::None);
        buffer.set_text(line, &attributes, Shaping::Advanced, None);
        buffer.shape_until_scroll(system, false);
        let mut shaped = Self { buffer, width_em: 0.0, baseline_em: 0.0, is_used: true };
        if let Some(run) = shaped.buffer.layout_runs().next() {
            shaped.width_em = run.glyphs.iter().map(|glyph| glyph.w).sum::<f32>() / SHAPED_SIZE_PX;
            shaped.baseline_em = run.line_y / SHAPED_SIZE_PX;
        }
        shaped
    }

    pub fn glyphs(&self) -> impl Iterator<Item = &LayoutGlyph> {
        self.buffer.layout_runs().flat_map(|run| run.glyphs)
    }
}

#[derive(Default)]
pub struct ShapeCache {
    by_weight: [Map<Box<str>, ShapedText>; 2],
}

impl ShapeCache {
    /// Panics unless [`Shaper::shape`] was called for the text since the last eviction.
    pub fn get(&self, text: &str, weight: Weight) -> &ShapedText {
        &self.by_weight[weight as usize][text]
    }

    pub fn remove(&mut self, text: &str, weight: Weight) -> Option<ShapedText> {
        self.by_weight[weight as usize].remove(text)
    }

    /// If the cache is large, drops the strings that were not used since the last eviction.
    pub fn evict_unused(&mut self) {
        for strings in &mut self.by_weight {
            if strings.len() > MAX_CACHED_STRINGS {
                strings.retain(|_, shaped| std::mem::take(&mut shaped.is_used));
            }
        }
    }
}

pub struct Shaper {
    pub system: FontSystem,
    pub cache: ShapeCache,
    /// The scripts for which no font was found, each with whether it has been reported.
    missing_scripts: BTreeMap<&'static str, bool>,
}

impl Shaper {
    pub fn new(system: FontSystem) -> Self {
        Self { system, cache: ShapeCache::default(), missing_scripts: BTreeMap::new() }
    }

    /// Makes sure that the cache holds the text, and returns its width in ems.
    pub fn shape(&mut self, text: &str, weight: Weight) -> f32 {
        let strings = &mut self.cache.by_weight[weight as usize];
        if let Some(shaped) = strings.get_mut(text) {
            shaped.is_used = true;
            return shaped.width_em;
        }
        let line = single_line(text);
        let shaped = ShapedText::new(&mut self.system, &line, weight);
        for glyph in shaped.glyphs().filter(|glyph| glyph.glyph_id == MISSING_GLYPH) {
            let character = line.get(glyph.start..).and_then(|rest| rest.chars().next());
            if let Some(script) = character.and_then(script_name) {
                self.missing_scripts.entry(script).or_insert(false);
            }
        }
        let width_em = shaped.width_em;
        strings.insert(text.into(), shaped);
        width_em
    }

    /// The scripts without a font that have appeared since the last call.
    pub fn take_unreported_scripts(&mut self) -> Vec<&'static str> {
        let mut scripts = Vec::new();
        for (&script, is_reported) in &mut self.missing_scripts {
            if !*is_reported {
                *is_reported = true;
                scripts.push(script);
            }
        }
        scripts
    }
}

/// The text as it is drawn: truncated, and with spaces for line breaks and control characters.
pub fn single_line(text: &str) -> String {
    let is_break = |c: char| c.is_control() || matches!(c, '\u{2028}' | '\u{2029}');
    text.chars().take(MAX_CHARS).map(|c| if is_break(c) { ' ' } else { c }).collect()
}

/// `None` for a character that no font could be expected to have.
fn script_name(character: char) -> Option<&'static str> {
    if character.is_emoji_char() {
        return Some("emoji");
    }
    match character.script() {
        Script::Han => Some("Chinese (Han)"),
        Script::Unknown | Script::Inherited => None,
        Script::Common => Some("some symbols"),
        script => Some(script.full_name()),
    }
}
