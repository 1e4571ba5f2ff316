//! Labels, and measuring them without knowing the fonts.

use std::ops::Range;
use std::sync::Arc;

use glam::{Vec2, vec2};
use unicode_segmentation::UnicodeSegmentation;

use super::{Color, Frame, Mark, Rect};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Weight {
    Regular,
    Bold,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Font {
    pub size_px: f32,
    pub weight: Weight,
}

impl Font {
    pub const LINE_HEIGHT: f32 = 1.2;

    /// Sizes come in half pixels, so that the glyph atlas holds few of them.
    pub fn new(size_px: f32, weight: Weight) -> Self {
        Self { size_px: ((size_px * 2.0).round() / 2.0).max(1.0), weight }
    }

    pub fn line_height(self) -> f32 {
        self.size_px * Self::LINE_HEIGHT
    }
}

pub trait Measure {
    /// The width of one line of text at a size of one pixel.
    fn width_em(&self, text: &str, weight: Weight) -> f32;

    /// Where some bytes of that line begin and end, from its left edge.
    fn span_em(&self, text: &str, weight: Weight, bytes: Range<usize>) -> [f32; 2];
}

/// One line of text.
#[derive(Clone, Debug, PartialEq)]
pub struct Label {
    pub text: Arc<str>,
    pub rect: Rect,
    pub font: Font,
    pub color: Color,
    /// In quarter turns clockwise. With 3, it reads upwards.
    pub turn: u8,
}

impl Label {
    /// The way that its line runs.
    pub fn along(&self) -> Vec2 {
        super::transform::QUARTERS[usize::from(self.turn % 4)]
    }

    pub fn length(&self) -> f32 {
        self.rect.size().dot(self.along().abs())
    }

    /// The same text, reading upwards from `foot`.
    pub fn turned(self, foot: Vec2) -> Self {
        let size = vec2(self.rect.height(), self.rect.width());
        Self { rect: Rect::sized(foot - vec2(size.x / 2.0, size.y), size), turn: 3, ..self }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Align {
    Left,
    Centre,
    Right,
}

impl From<Label> for Mark {
    fn from(label: Label) -> Self {
        Self::Label(label)
    }
}

impl Frame<'_> {
    pub fn width(&self, text: &str, font: Font) -> f32 {
        self.measure.width_em(text, font.weight) * font.size_px
    }

    /// `at` lies halfway up the line.
    pub fn label(
        &self,
        text: impl Into<Arc<str>>,
        at: Vec2,
        align: Align,
        font: Font,
        color: Color,
    ) -> Label {
        let text = text.into();
        let size = vec2(self.width(&text, font), font.line_height());
        let before = match align {
            Align::Left => 0.0,
            Align::Centre => size.x / 2.0,
            Align::Right => size.x,
        };
        Label {
            text,
            rect: Rect::sized(at - vec2(before, size.y / 2.0), size),
            font,
            color,
            turn: 0,
        }
    }

    /// The text, cut with an ellipsis if it is wider than `room`.
    pub fn fitted(&self, text: &str, font: Font, room: f32) -> String {
        let width = self.width(text, font);
        if width <= room {
            return text.into();
        }
        let ends: Vec<usize> = text.grapheme_indices(true).map(|(at, _)| at).collect();
        // Starting from an estimate keeps the number of strings to shape small.
        let estimate = ((ends.len() as f32 * room / width) as usize).min(ends.len());
        let cuts = ends[..estimate]
            .iter()
            .skip(1)
            .rev()
            .map(|&end| format!("{}…", text[..end].trim_end()));
        cuts.into_iter().find(|cut| self.width(cut, font) <= room).unwrap_or_default()
    }

    /// The text broken into lines no wider than `room`: between words, or inside one that is
    /// wider by itself.
    pub fn wrapped(&self, text: &str, font: Font, room: f32) -> Vec<Range<usize>> {
        let mut lines: Vec<Range<usize>> = Vec::new();
        let mut used = f32::INFINITY;
        let mut add = |part: &str| {
            let (start, width) =
                (part.as_ptr().addr() - text.as_ptr().addr(), self.width(part.trim_end(), font));
            if used + width > room {
                lines.push(start..start);
                used = 0.0;
            }
            used += width + if part.ends_with(' ') { self.width(" ", font) } else { 0.0 };
            lines.last_mut().into_iter().for_each(|line| line.end = start + part.len());
        };
        for word in text.split_inclusive(' ') {
            // Scripts without spaces may break anywhere.
            if word.contains(|c| matches!(c, '\u{2e80}'..='\u{9fff}'))
                || self.width(word, font) > room
            {
                word.graphemes(true).for_each(&mut add);
            } else {
                add(word);
            }
        }
        lines
    }
}

/// Stands in for fonts where a test is about layout alone.
#[cfg(test)]
pub struct EvenWidths;

#[cfg(test)]
impl Measure for EvenWidths {
    fn width_em(&self, text: &str, _: Weight) -> f32 {
        0.56 * text.chars().count() as f32
    }

    fn span_em(&self, text: &str, weight: Weight, bytes: Range<usize>) -> [f32; 2] {
        [bytes.start, bytes.end].map(|end| self.width_em(&text[..end.min(text.len())], weight))
    }
}
