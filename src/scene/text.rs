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

/// Text metrics, supplied by whoever owns the fonts.
pub trait TextMeasure {
    /// The width of one line of text at a size of one pixel.
    fn width_em(&self, text: &str, weight: Weight) -> f32;

    /// The left and right edges of a byte range, from the line's left edge, in the same unit.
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
    pub quarter_turns: u8,
}

impl Label {
    /// The unit vector in the direction of writing.
    pub fn direction(&self) -> Vec2 {
        super::transform::QUARTER_TURNS[usize::from(self.quarter_turns % 4)]
    }

    /// Its extent in the direction of writing.
    pub fn length(&self) -> f32 {
        self.rect.size().dot(self.direction().abs())
    }

    /// The same text, rotated to read upwards from the point `bottom`.
    pub fn rotated_upwards(self, bottom: Vec2) -> Self {
        let size = vec2(self.rect.height(), self.rect.width());
        Self {
            rect: Rect::from_min_size(bottom - vec2(size.x / 2.0, size.y), size),
            quarter_turns: 3,
            ..self
        }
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
    pub fn text_width(&self, text: &str, font: Font) -> f32 {
        self.measure.width_em(text, font.weight) * font.size_px
    }

    /// A horizontal label, centred vertically on `anchor`.
    pub fn label(
        &self,
        text: impl Into<Arc<str>>,
        anchor: Vec2,
        align: Align,
        font: Font,
        color: Color,
    ) -> Label {
        let text = text.into();
        let size = vec2(self.text_width(&text, font), font.line_height());
        let left_of_anchor = match align {
            Align::Left => 0.0,
            Align::Centre => size.x / 2.0,
            Align::Right => size.x,
        };
        Label {
            text,
            rect: Rect::from_min_size(anchor - vec2(left_of_anchor, size.y / 2.0), size),
            font,
            color,
            quarter_turns: 0,
        }
    }

    /// The text, cut with an ellipsis if it is wider than `max_width`.
    pub fn truncate_to_width(&self, text: &str, font: Font, max_width: f32) -> String {
        let width = self.text_width(text, font);
        if width <= max_width {
            return text.into();
        }
        let boundaries: Vec<usize> = text.grapheme_indices(true).map(|(index, _)| index).collect();
        // Starting from an estimate keeps the number of strings to shape small.
        let estimate =
            ((boundaries.len() as f32 * max_width / width) as usize).min(boundaries.len());
        for &end in boundaries[..estimate].iter().skip(1).rev() {
            let truncated = format!("{}…", text[..end].trim_end());
            if self.text_width(&truncated, font) <= max_width {
                return truncated;
            }
        }
        String::new()
    }

    /// The byte ranges of lines no wider than `max_width`. Lines break between words, or inside a
    /// word that is too wide by itself.
    pub fn wrap_lines(&self, text: &str, font: Font, max_width: f32) -> Vec<Range<usize>> {
        let mut lines: Vec<Range<usize>> = Vec::new();
        // Infinite, so that the first part starts a line.
        let mut line_width = f32::INFINITY;
        let mut append = |part: &str| {
            let start = part.as_ptr().addr() - text.as_ptr().addr();
            let width = self.text_width(part.trim_end(), font);
            if line_width + width > max_width {
                lines.push(start..start);
                line_width = 0.0;
            }
            let space = if part.ends_with(' ') { self.text_width(" ", font) } else { 0.0 };
            line_width += width + space;
            if let Some(line) = lines.last_mut() {
                line.end = start + part.len();
            }
        };
        for word in text.split_inclusive(' ') {
            // Chinese and Japanese have no spaces, and may break anywhere.
            let is_cjk = word.contains(|c| matches!(c, '\u{2e80}'..='\u{9fff}'));
            if is_cjk || self.text_width(word, font) > max_width {
                word.graphemes(true).for_each(&mut append);
            } else {
                append(word);
            }
        }
        lines
    }
}

/// The width to which the longest of some texts must be cut, so that all fit in `total_width`.
pub(super) fn common_max_width(widths: &[f32], total_width: f32) -> f32 {
    let mut sorted = widths.to_vec();
    sorted.sort_by(f32::total_cmp);
    let mut remaining = total_width;
    for (index, width) in sorted.iter().enumerate() {
        let share = remaining / (sorted.len() - index) as f32;
        if *width > share {
            return share;
        }
        remaining -= width;
    }
    f32::INFINITY
}

/// Gives every character the same width, for tests of layout that need no fonts.
#[cfg(test)]
pub struct FixedWidthMeasure;

#[cfg(test)]
impl TextMeasure for FixedWidthMeasure {
    fn width_em(&self, text: &str, _: Weight) -> f32 {
        0.56 * text.chars().count() as f32
    }

    fn span_em(&self, text: &str, weight: Weight, bytes: Range<usize>) -> [f32; 2] {
        [bytes.start, bytes.end].map(|end| self.width_em(&text[..end.min(text.len())], weight))
    }
}
