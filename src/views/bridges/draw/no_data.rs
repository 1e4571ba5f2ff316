//! Marks the stretches of a bank without data: before it starts, after it ends, and where counted
//! data skips steps.

use std::ops::Range;

use glam::{Vec2, vec2};

use super::bridge::Layers;
use crate::input::times::Time;
use crate::scene::{Align, Frame, Label, Mark, Rect, Weight};
use crate::views::bridges::layout::frame_state::FrameState;
use crate::views::bridges::layout::plot::Plot;
use crate::views::bridges::layout::shared_scale::SharedScale;
use crate::views::bridges::layout::timeline::round_period;
use crate::views::bridges::read::data_ends::DataEnd;

// In points.
const FONT: f32 = 12.0;
const HATCH_PITCH: f32 = 9.0;
const MIN_GAP: f32 = 6.0;
const PADDING: f32 = 4.0;

/// The visible part of one stretch.
struct Stretch<'a> {
    /// None for a gap within the data.
    end: Option<&'a DataEnd>,
    is_before_data: bool,
    side: usize,
    /// In pixels along the river.
    along: Range<f32>,
}

pub fn draw_missing_stretches(frame: &Frame, state: &FrameState, plot: &Plot, layers: &mut Layers) {
    let streams = &state.model().streams;
    let scale = &state.shared_scale;
    for side in streams.sides() {
        for along in gaps_in_view(frame, state, plot, side) {
            Stretch { end: None, is_before_data: false, side, along }.draw(frame, plot, layers);
        }
        let ends = &streams.ends[side];
        for (end, is_before_data) in [(&ends.start, true), (&ends.end, false)] {
            let Some(end) = end else { continue };
            let time = streams.river_time(side, &scale.bins, end.time);
            let edge = plot.along(scale.period.fraction_of(time as f64).clamp(0.0, 1.0));
            let along = if is_before_data { plot.rect.min.y..edge } else { edge..plot.rect.max.y };
            if along.end - along.start >= 1.0 {
                Stretch { end: Some(end), is_before_data, side, along }.draw(frame, plot, layers);
            }
        }
    }
}

/// Where the gaps lie that are long enough to see. The bank runs on across the others.
fn gaps_in_view(frame: &Frame, state: &FrameState, plot: &Plot, side: usize) -> Vec<Range<f32>> {
    let model = state.model();
    let Some(steps) = model.steps() else { return Vec::new() };
    let SharedScale { bins, period, .. } = &*state.shared_scale;
    let Range { start, end } = round_period(*period);
    let [start, end] = [start, end].map(|time| model.streams.own_time(side, bins, time));
    let along = |time: Time| {
        let time = model.streams.river_time(side, bins, time);
        plot.along(period.fraction_of(time as f64).clamp(0.0, 1.0))
    };
    let min_length = period.length() * f64::from(MIN_GAP * frame.scale / plot.rect.height());
    let gaps = steps.gaps_in(&model.streams.ends[side].clamp(start..end)).iter();
    let long_gaps = gaps.filter(|gap| (gap.end - gap.start) as f64 >= min_length);
    long_gaps.map(|gap| along(gap.start)..along(gap.end)).collect()
}

impl Stretch<'_> {
    fn draw(&self, frame: &Frame, plot: &Plot, layers: &mut Layers) {
        let theme = frame.theme;
        let across = [0.0, plot.bank_widths[self.side]].map(|depth| plot.inward(self.side, depth));
        let rect = Rect::from_corners(
            plot.screen_point(across[0], self.along.start),
            plot.screen_point(across[1], self.along.end),
        );
        layers.background.push(Mark::rect(rect, theme.paper));
        layers.background.push(Mark::clipped_group(rect, hatch(frame, rect)));
        if self.end.is_some() {
            let edge = if self.is_before_data { self.along.end } else { self.along.start };
            let line = across.map(|x| plot.screen_point(x, edge));
            layers.background.push(Mark::line(
                line,
                frame.scale.max(1.0),
                theme.pair_ink[self.side],
            ));
        }
        for label in self.labels(frame, plot, rect) {
            let backing = label.rect.grown(vec2(3.0, 1.0) * frame.scale).intersection(rect);
            layers.background.push(Mark::rect(backing, theme.paper));
            layers.text.push(label.into());
        }
    }

    /// The longest wording that fits in `rect`, next to the data. It is turned in a narrow bank.
    fn labels(&self, frame: &Frame, plot: &Plot, rect: Rect) -> Vec<Label> {
        let (short, lead) = match (self.end.is_some_and(|end| end.is_period), self.is_before_data) {
            (false, true) => ("No data", "No data before"),
            (false, false) => ("No data", "No data after"),
            (true, true) => ("Not begun", "Period starts"),
            (true, false) => ("Ended", "Period ends"),
        };
        let date = self.end.map_or("", |end| &end.date);
        let whole = format!("{lead} {date}");
        let font = frame.font(FONT, Weight::Regular);
        let color = frame.theme.pair_ink[self.side];
        let padding = PADDING * frame.scale;
        let dated: [(&[&str], bool); 3] =
            [(&[&whole], false), (&[lead, date], false), (&[&whole], true)];
        let plain: [(&[&str], bool); 2] = [(&[short], false), (&[short], true)];
        for (lines, is_turned) in dated.into_iter().filter(|_| self.end.is_some()).chain(plain) {
            let width = lines.iter().map(|line| frame.text_width(line, font)).fold(0.0, f32::max);
            let height = font.line_height() * lines.len() as f32;
            let size = if is_turned { vec2(height, width) } else { vec2(width, height) };
            let slack = rect.size() - size - padding;
            if slack.min_element() < 0.0 {
                continue;
            }
            let shift = (plot.flow.orient(slack).y / 2.0 - padding).max(0.0);
            let towards_data = if self.is_before_data { shift } else { -shift };
            let centre = rect.centre() + plot.screen_point(0.0, towards_data);
            let place = |(line, index): (&&str, u8)| {
                let y = font.line_height() * (f32::from(index) + 0.5) - height / 2.0;
                let label = frame.label(*line, centre + Vec2::Y * y, Align::Centre, font, color);
                if is_turned {
                    label.rotated_upwards(centre + Vec2::Y * width / 2.0)
                } else {
                    label
                }
            };
            return lines.iter().zip(0..).map(place).collect();
        }
        Vec::new()
    }
}

/// Diagonal lines that cover a rectangle. They are fixed to the screen, so they do not crawl as it
/// grows.
fn hatch(frame: &Frame, rect: Rect) -> Vec<Mark> {
    let pitch = HATCH_PITCH * frame.scale;
    let Rect { min, max } = rect;
    let line = |index: i32| {
        // The points whose coordinates have this sum, from one side of the rectangle to another.
        let sum = index as f32 * pitch;
        let ends = [(sum - max.y).max(min.x), (sum - min.y).min(max.x)].map(|x| vec2(x, sum - x));
        Mark::line(ends, frame.scale.max(1.0), frame.theme.rule.faded(0.6))
    };
    let first = ((min.x + min.y) / pitch).floor() as i32 + 1;
    let end = ((max.x + max.y) / pitch).ceil() as i32;
    (first..end).map(line).collect()
}
