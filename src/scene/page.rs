//! What surrounds every picture: title, subtitle, legend, source and warnings.

use glam::{Vec2, vec2};

use super::{Align, Color, Frame, Mark, Rect, Weight};

const MARGIN: f32 = 36.0;
const HEAD_HEIGHT: f32 = 102.0;
const LEGEND_LINE: f32 = 24.0;
const FOOT_LINE: f32 = 20.0;
const RAMP: Vec2 = vec2(230.0, 10.0);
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
    pub ramps: Vec<Ramp>,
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

/// The legend of a colour scale.
#[derive(Clone, Debug, PartialEq)]
pub struct Ramp {
    pub name: String,
    /// Evenly spaced.
    pub colors: Vec<Color>,
    /// Each at a fraction of the way along. Where two collide, the earlier stays.
    pub ticks: Vec<(f32, String)>,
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

    /// `reserved` is the width to leave free at the right of the title, the subtitle and the last line.
    pub fn draw(
        &self,
        frame: &Frame,
        caption: &Caption,
        reserved: [f32; 3],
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
        let font = frame.font(
            ((room - reserved[0]) / s / natural - 0.5).clamp(20.0, 30.0).floor(),
            Weight::Bold,
        );
        let widths: Vec<f32> =
            caption.title.iter().map(|(text, _)| frame.width(text, font)).collect();
        for ((text, side), longest) in
            caption.title.iter().zip(std::iter::repeat(fair_share(&widths, room - reserved[0])))
        {
            at.x =
                line(text, at, longest, font, side.map_or(theme.ink, |side| theme.pair_ink[side]));
        }
        let at = vec2(self.body.min.x, at.y + 33.0 * s);
        let subtitle = format!("{}. {}", caption.name, caption.detail);
        line(&subtitle, at, room - reserved[1], frame.font(17.0, Weight::Regular), theme.muted_ink);

        let (mut at, font) = (self.foot_line(s)[0], frame.font(13.0, Weight::Regular));
        let end = at.x + room - reserved[2];
        let source_room = (end - at.x) * if caption.warnings.is_empty() { 1.0 } else { 0.4 };
        at.x = line(&caption.source, at, source_room, font, theme.muted_ink) + 16.0 * s;
        line(&caption.warnings.join(" "), at, end - at.x, font, theme.warning);
        let left = caption
            .ramps
            .iter()
            .fold(self.body.min.x, |left, ramp| self.ramp(frame, ramp, left, marks));
        self.legend(frame, &caption.legend, left, marks);
    }

    /// Gives the place where the next part of the legend can start.
    fn ramp(&self, frame: &Frame, ramp: &Ramp, left: f32, marks: &mut Vec<Mark>) -> f32 {
        let (theme, s) = (frame.theme, frame.scale);
        let (font, at) = (frame.font(14.0, Weight::Bold), vec2(left, self.body.max.y + 26.0 * s));
        let name = frame.label(
            frame.fitted(&ramp.name, font, self.body.width() / 5.0),
            at,
            Align::Left,
            font,
            theme.ink,
        );
        let size = (RAMP * s).min(vec2(self.body.width() / 6.0, f32::MAX));
        let bar = Rect::sized(vec2(name.rect.max.x + 28.0 * s, at.y - 11.0 * s), size).rounded();
        let x = |fraction: f32| bar.min.x + fraction * bar.width();
        let count = ramp.colors.len() as f32;
        let steps = ramp.colors.iter().zip(0_u8..).map(|(color, step)| {
            (x(f32::from(step) / count).round(), x(f32::from(step + 1) / count).round(), *color)
        });
        marks.extend(
            steps.map(|(from, to, color)| {
                Mark::rect(Rect::new(from, bar.min.y, to, bar.max.y), color)
            }),
        );
        let mut labels = vec![name];
        for (fraction, text) in &ramp.ticks {
            let label = frame.label(
                text.as_str(),
                vec2(x(*fraction), bar.max.y + 11.0 * s),
                Align::Centre,
                frame.font(11.5, Weight::Regular),
                theme.muted_ink,
            );
            if !labels[1..]
                .iter()
                .any(|other| other.rect.grown(Vec2::X * 6.0 * s).overlaps(label.rect))
                && !labels[0].rect.overlaps(label.rect)
            {
                marks.push(Mark::line(
                    [0.0, 3.0].map(|down| vec2(x(*fraction), bar.max.y + down * s)),
                    s.max(1.0),
                    theme.muted_ink,
                ));
                labels.push(label);
            }
        }
        marks.extend(labels.into_iter().map(Mark::from));
        bar.max.x + 44.0 * s
    }

    fn legend(&self, frame: &Frame, entries: &[LegendEntry], left: f32, marks: &mut Vec<Mark>) {
        let s = frame.scale;
        // A crowded legend gets smaller type before any of it is cut.
        let width = |entry: &LegendEntry| {
            frame.width(
                &format!("{} {}", entry.term, entry.meaning),
                frame.font(14.0, Weight::Regular),
            ) + (SWATCH.x + 38.0) * s
        };
        let room = (self.body.max.x - left + 26.0 * s) * self.legend_lines as f32;
        let needed = |entries: &[LegendEntry]| entries.iter().map(width).sum::<f32>();
        // Beside a ramp, the last entries give way so that the first stay whole.
        let mut entries = entries;
        while left > self.body.min.x && entries.len() > 1 && 0.85 * needed(entries) > room {
            entries = &entries[..entries.len() - 1];
        }
        let is_crowded = needed(entries) > room;
        let (points, gap) = if is_crowded { (12.0, 16.0 * s) } else { (14.0, 26.0 * s) };
        let [plain, bold] =
            [Weight::Regular, Weight::Bold].map(|weight| frame.font(points, weight));
        let (lead, space) = ((SWATCH.x + 8.0) * s, 5.0 * s);
        let mut labels = Vec::new();
        let lines = entries.chunks(entries.len().div_ceil(self.legend_lines).max(1));
        for (entries, line) in lines.zip(0_u8..) {
            let mut at = vec2(left, self.body.max.y + (26.0 + f32::from(line) * LEGEND_LINE) * s);
            let fixed: f32 =
                entries.iter().map(|e| lead + frame.width(&e.term, bold) + space + gap).sum();
            let widths: Vec<f32> = entries.iter().map(|e| frame.width(&e.meaning, plain)).collect();
            let longest = fair_share(&widths, self.body.max.x - left - fixed + gap);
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
