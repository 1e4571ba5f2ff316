//! What surrounds every picture: title, subtitle, legend, source and warnings.

use glam::{Vec2, vec2};

use super::{Align, Color, Frame, Mark, Rect, Weight};

const MARGIN: f32 = 36.0;
const HEAD_HEIGHT: f32 = 102.0;
const LEGEND_LINE: f32 = 24.0;
const FOOT_LINE: f32 = 20.0;
const SWATCH: Vec2 = vec2(34.0, 16.0);

/// A view's own account of what it shows.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Caption {
    /// Runs of text, each in one of the theme's paired colours or in ink.
    pub title: Vec<(String, Option<usize>)>,
    /// What tells this picture from another of its kind, such as its period. It opens the subtitle.
    pub name: String,
    /// The rest of the subtitle.
    pub detail: String,
    pub legend: Vec<LegendEntry>,
    pub source: String,
    pub warnings: Vec<String>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct LegendEntry {
    pub swatch: Swatch,
    pub term: String,
    pub meaning: String,
}

/// Polygons in the unit square.
pub type Swatch = Vec<([Vec2; 4], Color)>;

/// The page's parts depend on its size alone, so that the picture stays put as captions change.
#[derive(Clone, Copy, Debug)]
pub struct Page {
    pub bounds: Rect,
    pub body: Rect,
    legend_lines: usize,
}

impl Page {
    pub fn new(bounds: Rect, scale: f32) -> Self {
        let legend_lines = if bounds.width() < 1560.0 * scale { 2 } else { 1 };
        let foot = (legend_lines as f32 * LEGEND_LINE + FOOT_LINE + 30.0) * scale;
        let (min, max) = (bounds.min, bounds.max);
        let body = Rect::new(
            min.x + MARGIN * scale,
            min.y + HEAD_HEIGHT * scale,
            max.x - MARGIN * scale,
            max.y - foot,
        );
        Self { bounds, body: body.rounded(), legend_lines }
    }

    /// The left and right ends of the last line, halfway up it.
    pub fn foot_line(&self, scale: f32) -> [Vec2; 2] {
        [self.body.min.x, self.body.max.x].map(|x| vec2(x, self.bounds.max.y - FOOT_LINE * scale))
    }

    /// `reserved` is the width to leave free at the right of the subtitle and of the last line.
    pub fn draw(
        &self,
        frame: &Frame,
        caption: &Caption,
        reserved: [f32; 2],
        marks: &mut Vec<Mark>,
    ) {
        let (theme, s, room) = (frame.theme, frame.scale, self.body.width());
        let mut line = |text: &str, at: Vec2, room: f32, font, color| {
            let label = frame.label(frame.fitted(text, font, room), at, Align::Left, font, color);
            let end = label.rect.max.x;
            marks.push(label.into());
            end
        };
        let mut at = vec2(self.body.min.x, self.bounds.min.y + 40.0 * s);
        let natural: f32 =
            caption.title.iter().map(|(text, _)| frame.measure.width_em(text, Weight::Bold)).sum();
        let font = frame.font((room / s / natural - 0.5).clamp(20.0, 30.0).floor(), Weight::Bold);
        let widths: Vec<f32> =
            caption.title.iter().map(|(text, _)| frame.width(text, font)).collect();
        for ((text, side), longest) in
            caption.title.iter().zip(std::iter::repeat(fair_share(&widths, room)))
        {
            at.x =
                line(text, at, longest, font, side.map_or(theme.ink, |side| theme.pair_ink[side]));
        }
        let at = vec2(self.body.min.x, at.y + 33.0 * s);
        let subtitle = format!("{}. {}", caption.name, caption.detail);
        line(&subtitle, at, room - reserved[0], frame.font(17.0, Weight::Regular), theme.muted_ink);

        let (mut at, font) = (self.foot_line(s)[0], frame.font(13.0, Weight::Regular));
        let end = at.x + room - reserved[1];
        let source_room = (end - at.x) * if caption.warnings.is_empty() { 1.0 } else { 0.4 };
        at.x = line(&caption.source, at, source_room, font, theme.muted_ink) + 16.0 * s;
        line(&caption.warnings.join(" "), at, end - at.x, font, theme.warning);
        self.legend(frame, &caption.legend, marks);
    }

    fn legend(&self, frame: &Frame, entries: &[LegendEntry], marks: &mut Vec<Mark>) {
        let s = frame.scale;
        let [plain, bold] = [Weight::Regular, Weight::Bold].map(|weight| frame.font(14.0, weight));
        let (lead, space, gap) = ((SWATCH.x + 8.0) * s, 5.0 * s, 26.0 * s);
        let mut labels = Vec::new();
        let lines = entries.chunks(entries.len().div_ceil(self.legend_lines).max(1));
        for (entries, line) in lines.zip(0_u8..) {
            let mut at =
                vec2(self.body.min.x, self.body.max.y + (26.0 + f32::from(line) * LEGEND_LINE) * s);
            let fixed: f32 =
                entries.iter().map(|e| lead + frame.width(&e.term, bold) + space + gap).sum();
            let widths: Vec<f32> = entries.iter().map(|e| frame.width(&e.meaning, plain)).collect();
            let longest = fair_share(&widths, self.body.width() - fixed + gap);
            for entry in entries {
                let origin = at - Vec2::Y * SWATCH.y * s / 2.0;
                for (corners, color) in &entry.swatch {
                    marks.push(Mark::fill(
                        corners.map(|corner| origin + corner * SWATCH * s),
                        *color,
                    ));
                }
                let term = frame.label(
                    entry.term.as_str(),
                    at + Vec2::X * lead,
                    Align::Left,
                    bold,
                    frame.theme.ink,
                );
                at.x = term.rect.max.x + space;
                let meaning = frame.fitted(&entry.meaning, plain, longest);
                let meaning = frame.label(meaning, at, Align::Left, plain, frame.theme.muted_ink);
                at.x = meaning.rect.max.x + gap;
                labels.extend([term, meaning]);
            }
        }
        marks.extend(labels.into_iter().map(Mark::from));
    }
}

/// The width to cut the longest texts to, so that all fit in `room`.
fn fair_share(widths: &[f32], mut room: f32) -> f32 {
    let mut sorted = widths.to_vec();
    sorted.sort_by(f32::total_cmp);
    for (index, width) in sorted.iter().enumerate() {
        let share = room / (sorted.len() - index) as f32;
        if *width > share {
            return share;
        }
        room -= width;
    }
    f32::INFINITY
}
