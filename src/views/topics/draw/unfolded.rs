//! One topic unfolded, as a Playfair chart: a line for each power, with their difference filled in.

use glam::{Vec2, vec2};

use super::colors;
use super::strips::{joined_to_next, runs};
use crate::scene::{Align, Frame, Mark, Rect, Ribbon, Weight, round_up_to_nice};
use crate::views::topics::layout::order::Side;
use crate::views::topics::layout::plot::Plot;
use crate::views::topics::layout::river::River;
use crate::views::topics::layout::strips::Interpolation;
use crate::wording::format_compact;

/// The two lines at one x.
struct Sample {
    cooperation: Vec2,
    competition: Vec2,
    fill: Fill,
}

/// What decides the colour between the lines.
#[derive(Clone, Copy, PartialEq)]
struct Fill {
    stronger_side: Side,
    is_beyond_chance: bool,
}

pub fn draw(
    frame: &Frame,
    plot: &Plot,
    river: &River,
    topic: usize,
    name: &str,
    marks: &mut Vec<Mark>,
) {
    let Frame { theme, scale, .. } = *frame;
    let Rect { min, max } = plot.chart;
    let area = Rect::new(min.x, min.y + 34.0 * scale, max.x, max.y - 6.0 * scale);
    if area.height() < 20.0 * scale {
        return;
    }
    let powers = || river.steps.iter().map(|step| step.fits[topic].powers);
    let cooperation: Vec<f32> = powers().map(|powers| powers.cooperation as f32).collect();
    let competition: Vec<f32> = powers().map(|powers| powers.competition as f32).collect();
    let peak = cooperation.iter().chain(&competition).copied().fold(0.01, f32::max);
    let axis_max = round_up_to_nice(peak.into());

    let sample = |x: f32| {
        let time = plot.time(x);
        if !river.layout.span.contains(&time) {
            return None;
        }
        let Interpolation { before, after, fraction } = river.layout.interpolation(time);
        let [cooperation, competition] = [&cooperation, &competition].map(|by_step| {
            let power = by_step[before] + (by_step[after] - by_step[before]) * fraction;
            vec2(x, area.max.y - power / axis_max as f32 * area.height())
        });
        let stronger_side =
            if cooperation.y < competition.y { Side::Cooperative } else { Side::Competitive };
        let is_beyond_chance = river.nearest_step(time).fits[topic].is_beyond_chance;
        Some(Sample { cooperation, competition, fill: Fill { stronger_side, is_beyond_chance } })
    };
    let samples: Vec<Sample> = plot.sample_xs(scale).into_iter().filter_map(sample).collect();

    for y in [area.min.y, area.max.y] {
        let rule = [vec2(area.min.x, y), vec2(area.max.x, y)];
        marks.push(Mark::line(rule, scale.max(1.0), theme.tint));
    }
    draw_difference(frame, &samples, marks);
    draw_lines(frame, &samples, marks);
    draw_heading(frame, area, name, axis_max, marks);
}

fn draw_difference(frame: &Frame, samples: &[Sample], marks: &mut Vec<Mark>) {
    let fills: Vec<Fill> = samples.iter().map(|sample| sample.fill).collect();
    for run in runs(&fills).filter(|run| run.start + 1 < samples.len()) {
        let Fill { stronger_side, is_beyond_chance } = fills[run.start];
        let solid = colors::fill(frame.theme, stronger_side);
        let color = if is_beyond_chance { solid } else { colors::pale(frame.theme, solid) };
        let rungs = samples[joined_to_next(&run, samples.len())]
            .iter()
            .map(|sample| [sample.cooperation, sample.competition])
            .collect();
        marks.push(Mark::Ribbon(Ribbon { rungs, color, is_thread: false }));
    }
}

fn draw_lines(frame: &Frame, samples: &[Sample], marks: &mut Vec<Mark>) {
    if samples.len() < 2 {
        return;
    }
    let line = |side: Side, point: fn(&Sample) -> Vec2| {
        let points: Vec<Vec2> = samples.iter().map(point).collect();
        Mark::line(points, 2.0 * frame.scale, colors::ink(frame.theme, side))
    };
    marks.push(line(Side::Competitive, |sample| sample.competition));
    marks.push(line(Side::Cooperative, |sample| sample.cooperation));
}

/// The heading is also the chart's legend.
fn draw_heading(frame: &Frame, area: Rect, name: &str, axis_max: f64, marks: &mut Vec<Mark>) {
    let Frame { theme, scale, .. } = *frame;
    let font = frame.font(14.0, Weight::Bold);
    let range = format!("from 0 to {}", format_compact(axis_max));
    let mut anchor = area.min - Vec2::Y * 14.0 * scale;
    for (text, color) in [
        (name, theme.ink),
        ("cooperation", colors::ink(theme, Side::Cooperative)),
        ("competition", colors::ink(theme, Side::Competitive)),
        (&range, theme.muted_ink),
    ] {
        let max_width = (area.max.x - anchor.x).min(area.width() / 3.0);
        let label = frame.label(
            frame.truncate_to_width(text, font, max_width),
            anchor,
            Align::Left,
            font,
            color,
        );
        anchor.x = label.rect.max.x + 16.0 * scale;
        marks.push(label.into());
    }
}
