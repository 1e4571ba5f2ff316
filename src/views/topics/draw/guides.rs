//! What helps to read the river: the time axis, the volume curve, a fit's window and the key.

use std::ops::Range;

use glam::{Vec2, vec2};

use super::colors;
use super::strips::ScaledLayout;
use crate::scene::{Align, Color, Frame, Mark, Rect, Ribbon, Weight, round_up_to_nice};
use crate::views::calendar_axis::{CalendarAxis, Tick};
use crate::views::topics::layout::order::Side;
use crate::views::topics::layout::plot::Plot;
use crate::views::topics::layout::strips::Section;
use crate::views::topics::layout::volume::Volume;
use crate::views::topics::model::{Model, Step};
use crate::views::topics::read::Posts;
use crate::wording::format_compact;

const MAX_TICKS: usize = 200;

/// The grid lines go into `grid`, to lie under the river, and the rest into `marks`.
pub fn draw_time_axis(
    frame: &Frame,
    model: &Model,
    plot: &Plot,
    grid: &mut Vec<Mark>,
    marks: &mut Vec<Mark>,
) {
    let Frame { theme, scale, .. } = *frame;
    let font = frame.font(13.0, Weight::Regular);
    let y = plot.axis.min.y;
    marks.push(Mark::line([plot.axis.min, vec2(plot.axis.max.x, y)], scale.max(1.0), theme.rule));

    let bins = model.bins_for(plot.period);
    let are_steps = model.posts.records.cadence.is_some_and(|cadence| cadence.unit == bins.unit);
    let visible = plot.visible_bins(&bins).take(MAX_TICKS);
    let mut axis = CalendarAxis::default();
    axis.label_bins(&bins, visible, |Tick { index, in_full, previous }| {
        let x = plot.x(bins.start(index) as f64).round();
        if x < plot.axis.min.x - 0.5 || x > plot.axis.max.x {
            return None;
        }
        let line = [vec2(x, plot.volume.max.y), vec2(x, y + 9.0 * scale)];
        grid.push(Mark::line(line, scale.max(1.0), theme.tint));

        let text = bins.start_label(bins.start(index), in_full);
        // A step's value is drawn at its middle, so its label lies there too.
        let (label_x, align) = if are_steps {
            (plot.x(bins.time_at(index as f64 + 0.5)), Align::Centre)
        } else {
            (x + 5.0 * scale, Align::Left)
        };
        let label =
            frame.label(text, vec2(label_x, y + 13.0 * scale), align, font, theme.muted_ink);
        let left = if are_steps { label.rect.min.x } else { x };
        let is_clear = previous.is_none_or(|previous| previous.max.x + 12.0 * scale < left);
        let is_inside = left >= plot.axis.min.x - 0.5 && label.rect.max.x <= plot.axis.max.x;
        (is_clear && is_inside).then_some(label)
    });
    axis.draw(marks);
}

/// The curve above the river: all posts, and within them those of the highlighted topic.
pub fn draw_volume(
    frame: &Frame,
    posts: &Posts,
    volume: &Volume,
    plot: &Plot,
    highlighted: Option<usize>,
    marks: &mut Vec<Mark>,
) {
    let Frame { theme, scale, .. } = *frame;
    let names = &posts.topics;
    let layout = &volume.layout;
    let heading_height = (20.0 * scale).min(plot.volume.height());
    let area = Rect { min: plot.volume.min + Vec2::Y * heading_height, ..plot.volume };
    let total = |sections: &Vec<Section>| {
        sections.iter().map(|section| f64::from(section.thickness())).sum::<f64>()
    };
    let peak = layout.sections.iter().map(total).fold(0.0, f64::max);
    // The factor keeps rounding error from lifting a round peak to the next round number.
    let axis_max = round_up_to_nice(peak * (1.0 - 1e-6));

    let mut draw_curve = |topics: Range<usize>, fill: Color, ink: Color| {
        let rung = |x: f32| {
            let time = plot.time(x);
            let sections = topics.clone().map(layout.sections_at(time));
            let count: f32 = sections.map(Section::thickness).sum();
            let y = area.max.y - (count / axis_max as f32).min(1.05) * area.height();
            layout.span.contains(&time).then_some([vec2(x, y), vec2(x, area.max.y)])
        };
        let rungs: Vec<[Vec2; 2]> = plot.sample_xs(scale).into_iter().filter_map(rung).collect();
        if rungs.len() > 1 {
            let top_edge: Vec<Vec2> = rungs.iter().map(|&[top, _]| top).collect();
            marks.push(Mark::Ribbon(Ribbon::new(rungs, fill)));
            marks.push(Mark::line(top_edge, 1.3 * scale, ink));
        }
    };
    draw_curve(0..names.len(), theme.tint, theme.muted_ink);
    let mut heading = describe_scale(posts, volume, axis_max);
    if let Some(topic) = highlighted {
        draw_curve(topic..topic + 1, theme.rule, theme.ink);
        heading = format!("{heading}; darker: {}", names[topic]);
    }

    marks.push(Mark::line([area.min, area.min.with_x(area.max.x)], scale.max(1.0), theme.tint));
    let font = frame.font(13.0, Weight::Regular);
    let text = frame.truncate_to_width(&heading, font, area.width());
    let anchor = area.min - Vec2::Y * 10.0 * scale;
    marks.push(frame.label(text, anchor, Align::Left, font, theme.muted_ink).into());
}

/// What the line at the top of the volume curve stands for.
fn describe_scale(posts: &Posts, volume: &Volume, top: f64) -> String {
    let top = format_compact(top);
    let unit = volume.bins.unit;
    if posts.measure.is_none() {
        let step = posts.counted.as_ref().map_or(unit, |counted| counted.steps.bins.unit);
        return format!("{top} posts {}, counted once for each topic", step.per_phrase());
    }
    let total = format!("{top}: total {}", posts.unit());
    match posts.records.cadence.filter(|_| posts.counted.is_some()) {
        None => format!("{total} {}", unit.per_phrase()),
        Some(cadence) if !cadence.is_regular => total,
        // Not every value is a rate: "population a year" would be wrong.
        Some(cadence) if cadence.unit == unit => {
            format!("{total} (one value {})", unit.per_phrase())
        }
        Some(cadence) => format!(
            "{total} (one value {}, averaged by {})",
            cadence.unit.per_phrase(),
            unit.rounded()
        ),
    }
}

/// Fades the river where counted data has a long gap, across which it is only interpolated. Returns
/// the areas that are wide enough to say so.
pub fn draw_gaps(frame: &Frame, posts: &Posts, plot: &Plot, marks: &mut Vec<Mark>) -> Vec<Rect> {
    /// Shorter gaps include every long weekend.
    const MIN_STEPS: i64 = 5;
    /// In points.
    const MIN_WIDTH: f32 = 4.0;
    let is_regular = posts.records.cadence.is_some_and(|cadence| cadence.is_regular);
    let Some(counted) = posts.counted.as_ref().filter(|_| is_regular) else { return Vec::new() };
    let mut areas = Vec::new();
    let bins = &counted.steps.bins;
    let step_px = f64::from(plot.river.width()) * bins.unit.length() as f64 / plot.period.length();
    let min_steps = MIN_STEPS.max((f64::from(MIN_WIDTH * frame.scale) / step_px) as i64);
    for gap in counted.steps.gaps().filter(|gap| gap.end - gap.start >= min_steps) {
        let [left, right] = [gap.start, gap.end].map(|step| plot.x(bins.start(step) as f64));
        let [left, right] = [left.max(plot.river.min.x), right.min(plot.river.max.x)];
        if left >= right {
            continue;
        }
        let top = (plot.volume.min.y + 21.0 * frame.scale).min(plot.river.min.y);
        let area = Rect::new(left, top, right, plot.river.max.y);
        marks.push(Mark::rect(area, frame.theme.paper.faded(0.75)));
        let font = frame.font(13.0, Weight::Regular);
        let anchor = vec2(area.centre().x, plot.river.min.y + 12.0 * frame.scale);
        let label = frame.label("No data", anchor, Align::Centre, font, frame.theme.muted_ink);
        if label.rect.width() < area.width() {
            marks.push(label.into());
            areas.push(area);
        }
    }
    areas
}

/// Shades the period that a step was fitted to.
pub fn draw_fit_window(frame: &Frame, plot: &Plot, step: &Step, marks: &mut Vec<Mark>) {
    let [left, right] = [step.period.start, step.period.end].map(|time| plot.x(time as f64));
    let window =
        Rect::new(left, plot.river.min.y, right, plot.river.max.y).intersection(plot.river);
    let underline = Rect { min: window.min.with_y(window.max.y - 3.0 * frame.scale), ..window };
    marks.push(Mark::rect(window, frame.theme.ink.faded(0.045)));
    marks.push(Mark::rect(underline, frame.theme.muted_ink));
}

/// The names of the two sides, and a scale bar. Returns the labels' rectangles.
pub fn draw_power_key(
    frame: &Frame,
    layout: &ScaledLayout,
    area: Rect,
    opacity: f32,
    marks: &mut Vec<Mark>,
) -> Vec<Rect> {
    let Frame { theme, scale, .. } = *frame;
    if area.height() < 90.0 * scale || area.width() < 300.0 * scale {
        return Vec::new();
    }
    let [above, below] = layout.reach;
    let full_power = above + below;
    let bar_power = round_up_to_nice(f64::from(full_power) / 22.0);
    let bar_bottom = area.max.y - 8.0 * scale;
    let bar_top = bar_bottom - bar_power as f32 / full_power * area.height();
    let bar = Rect::new(area.max.x - 5.0 * scale, bar_top, area.max.x, bar_bottom);
    let bar_color = theme.muted_ink.faded(opacity);
    marks.push(Mark::rect(bar, bar_color));

    let side_label = |text: &str, y: f32, side: Side| {
        let color = colors::ink(theme, side).faded(opacity);
        frame.label(text, vec2(area.min.x, y), Align::Left, frame.font(15.0, Weight::Bold), color)
    };
    let labels = [
        side_label("↑ Cooperative", area.min.y + 16.0 * scale, Side::Cooperative),
        side_label("↓ Competitive", area.max.y - 16.0 * scale, Side::Competitive),
        frame.label(
            format!("power {}", format_compact(bar_power)),
            vec2(bar.min.x - 6.0 * scale, bar.max.y - 8.0 * scale),
            Align::Right,
            frame.font(12.5, Weight::Regular),
            bar_color,
        ),
    ];
    let rects = labels.iter().map(|label| label.rect).collect();
    marks.extend(labels.map(Mark::from));
    rects
}
