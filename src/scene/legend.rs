//! The legend below a picture: colour ramps, then swatches with their meanings.

use glam::{Vec2, vec2};

use super::text::common_max_width;
use super::{Align, Color, Frame, Label, Mark, Rect, Weight};

// Sizes in points.
pub const LINE_HEIGHT: f32 = 24.0;
/// From the bottom of the page's body to the middle of the first line.
const FIRST_LINE_OFFSET: f32 = 26.0;
const RAMP_SIZE: Vec2 = vec2(230.0, 10.0);
const SWATCH_SIZE: Vec2 = vec2(34.0, 16.0);
const ENTRY_GAP: f32 = 26.0;
const CROWDED_ENTRY_GAP: f32 = 16.0;

#[derive(Clone, Debug, PartialEq)]
pub struct LegendEntry {
    pub swatch: Swatch,
    /// Set in bold, before the meaning.
    pub term: String,
    pub meaning: String,
}

/// The legend of a colour scale.
#[derive(Clone, Debug, PartialEq)]
pub struct Ramp {
    pub name: String,
    /// Evenly spaced.
    pub colors: Vec<Color>,
    /// Each with its position from 0 to 1. Of two that overlap, only the earlier is drawn.
    pub ticks: Vec<(f32, String)>,
}

/// Polygons in the unit square.
pub type Swatch = Vec<([Vec2; 4], Color)>;

/// The space for the legend: some lines below the page's body.
pub struct LegendArea {
    pub body: Rect,
    pub line_count: usize,
}

impl LegendArea {
    pub fn draw(
        &self,
        frame: &Frame,
        ramps: &[Ramp],
        entries: &[LegendEntry],
        marks: &mut Vec<Mark>,
    ) {
        let mut left = self.body.min.x;
        for ramp in ramps {
            left = self.draw_ramp(frame, ramp, left, marks);
        }
        self.draw_entries(frame, entries, left, marks);
    }

    /// Returns the x at which the next part of the legend can start.
    fn draw_ramp(&self, frame: &Frame, ramp: &Ramp, left: f32, marks: &mut Vec<Mark>) -> f32 {
        let theme = frame.theme;
        let scale = frame.scale;
        let name_font = frame.font(14.0, Weight::Bold);
        let start = vec2(left, self.body.max.y + FIRST_LINE_OFFSET * scale);
        let name = frame.truncate_to_width(&ramp.name, name_font, self.body.width() / 5.0);
        let name = frame.label(name, start, Align::Left, name_font, theme.ink);

        let size = (RAMP_SIZE * scale).min(vec2(self.body.width() / 6.0, f32::MAX));
        let bar =
            Rect::from_min_size(vec2(name.rect.max.x + 28.0 * scale, start.y - 11.0 * scale), size)
                .rounded();
        let x_at = |fraction: f32| bar.min.x + fraction * bar.width();
        let color_count = ramp.colors.len() as f32;
        for (color, index) in ramp.colors.iter().zip(0_u8..) {
            let from = x_at(f32::from(index) / color_count).round();
            let to = x_at(f32::from(index + 1) / color_count).round();
            marks.push(Mark::rect(Rect::new(from, bar.min.y, to, bar.max.y), *color));
        }

        let tick_font = frame.font(11.5, Weight::Regular);
        let mut tick_labels: Vec<Label> = Vec::new();
        for (fraction, text) in &ramp.ticks {
            let x = x_at(*fraction);
            let anchor = vec2(x, bar.max.y + 11.0 * scale);
            let label =
                frame.label(text.as_str(), anchor, Align::Centre, tick_font, theme.muted_ink);
            let is_too_close =
                |other: &Label| other.rect.grown(Vec2::X * 6.0 * scale).overlaps(label.rect);
            if tick_labels.iter().any(is_too_close) || name.rect.overlaps(label.rect) {
                continue;
            }
            let tick = [0.0, 3.0].map(|offset| vec2(x, bar.max.y + offset * scale));
            marks.push(Mark::line(tick, scale.max(1.0), theme.muted_ink));
            tick_labels.push(label);
        }
        marks.push(name.into());
        marks.extend(tick_labels.into_iter().map(Mark::from));
        bar.max.x + 44.0 * scale
    }

    fn draw_entries(
        &self,
        frame: &Frame,
        mut entries: &[LegendEntry],
        left: f32,
        marks: &mut Vec<Mark>,
    ) {
        let theme = frame.theme;
        let scale = frame.scale;
        let available = (self.body.max.x - left + ENTRY_GAP * scale) * self.line_count as f32;
        // Beside a ramp, the last entries are dropped so that the first need not be truncated.
        let follows_ramp = left > self.body.min.x;
        while follows_ramp && entries.len() > 1 && 0.85 * full_width(frame, entries) > available {
            entries = &entries[..entries.len() - 1];
        }
        // A crowded legend gets a smaller font before any text is truncated.
        let is_crowded = full_width(frame, entries) > available;
        let font_points = if is_crowded { 12.0 } else { 14.0 };
        let gap = if is_crowded { CROWDED_ENTRY_GAP * scale } else { ENTRY_GAP * scale };
        let regular = frame.font(font_points, Weight::Regular);
        let bold = frame.font(font_points, Weight::Bold);
        let term_offset = (SWATCH_SIZE.x + 8.0) * scale;
        let space = 5.0 * scale;
        let fixed_width =
            |entry: &LegendEntry| term_offset + frame.text_width(&entry.term, bold) + space + gap;
        let meaning_width = |entry: &LegendEntry| frame.text_width(&entry.meaning, regular);

        let mut labels = Vec::new();
        let entries_per_line = entries.len().div_ceil(self.line_count).max(1);
        for (line, line_index) in entries.chunks(entries_per_line).zip(0_u8..) {
            let fixed: f32 = line.iter().map(fixed_width).sum();
            let widths: Vec<f32> = line.iter().map(meaning_width).collect();
            let max_meaning_width = common_max_width(&widths, self.body.max.x - left - fixed + gap);
            let line_offset = (FIRST_LINE_OFFSET + f32::from(line_index) * LINE_HEIGHT) * scale;
            let mut anchor = vec2(left, self.body.max.y + line_offset);
            for entry in line {
                draw_swatch(&entry.swatch, anchor, scale, marks);
                let term_start = anchor + Vec2::X * term_offset;
                let term =
                    frame.label(entry.term.as_str(), term_start, Align::Left, bold, theme.ink);
                anchor.x = term.rect.max.x + space;
                let meaning = frame.truncate_to_width(&entry.meaning, regular, max_meaning_width);
                let meaning = frame.label(meaning, anchor, Align::Left, regular, theme.muted_ink);
                anchor.x = meaning.rect.max.x + gap;
                labels.extend([term, meaning]);
            }
        }
        marks.extend(labels.into_iter().map(Mark::from));
    }
}

/// An estimate of the width that the entries need in the normal font, with nothing truncated.
fn full_width(frame: &Frame, entries: &[LegendEntry]) -> f32 {
    let font = frame.font(14.0, Weight::Regular);
    let width = |entry: &LegendEntry| {
        let text = format!("{} {}", entry.term, entry.meaning);
        frame.text_width(&text, font) + (SWATCH_SIZE.x + 38.0) * frame.scale
    };
    entries.iter().map(width).sum()
}

fn draw_swatch(swatch: &Swatch, left_centre: Vec2, scale: f32, marks: &mut Vec<Mark>) {
    let origin = left_centre - Vec2::Y * SWATCH_SIZE.y * scale / 2.0;
    for (corners, color) in swatch {
        marks.push(Mark::filled_quad(
            corners.map(|corner| origin + corner * SWATCH_SIZE * scale),
            *color,
        ));
    }
}
