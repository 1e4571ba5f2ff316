//! What is drawn along a timeline: a scanpath's stripe, the dimming outside spans, and the axis.

use glam::vec2;

use super::paint::PaintContext;
use crate::scene::{Align, Mark, Rect};
use crate::views::gaze::layout::Timeline;
use crate::views::gaze::model::Scanpath;
use crate::wording::format_exact;

/// A gap between dwells is filled if it could be a saccade or a blink. A longer one stays empty.
const MAX_FILLED_GAP_MS: f64 = 500.0;
const MIN_TICK_SPACING: f32 = 80.0;
const MAX_TICKS: i32 = 200;

/// Draws a scanpath's dwells in their areas' colours. Dwells within a pixel of the last one drawn
/// are skipped by binary search, so the cost follows the width and not the data.
pub fn draw_stripe(
    paint: &PaintContext,
    timeline: Timeline,
    path: &Scanpath,
    marks: &mut Vec<Mark>,
) {
    let dwells = &path.dwells;
    let time_per_pixel = timeline.period.length() / f64::from(timeline.rect.width().max(1.0));
    let index_at =
        |time: f64| dwells.partition_point(|dwell| dwell.start <= time).saturating_sub(1);
    let mut index = index_at(timeline.period.start);
    while let Some(dwell) = dwells.get(index)
        && dwell.start < timeline.period.end
    {
        index = index_at(dwell.start + time_per_pixel).max(index + 1);
        let max_gap = MAX_FILLED_GAP_MS.max(time_per_pixel);
        let end = match dwells.get(index) {
            Some(next) if next.start - dwell.end < max_gap => next.start,
            _ => dwell.end,
        };
        let rect = timeline.span_rect([dwell.start, end]);
        if rect.width() > 0.0 {
            marks.push(Mark::rect(rect, paint.stripe_color(dwell.area)));
        }
    }
}

/// Dims the time before, between and after the spans. No spans stand for the whole time.
pub fn dim_outside_spans(
    paint: &PaintContext,
    timeline: Timeline,
    spans: &[[f64; 2]],
    marks: &mut Vec<Mark>,
) {
    if spans.is_empty() {
        return;
    }
    let gap_starts = [f64::MIN].into_iter().chain(spans.iter().map(|[_, end]| *end));
    let gap_ends = spans.iter().map(|[start, _]| *start).chain([f64::MAX]);
    for (start, end) in gap_starts.zip(gap_ends) {
        let rect = timeline.span_rect([start, end]);
        if rect.width() > 0.0 {
            marks.push(Mark::rect(rect, paint.frame.theme.paper.faded(0.72)));
        }
    }
}

/// Draws ticks and their labels below `y`.
pub fn draw_axis(paint: &PaintContext, timeline: Timeline, y: f32, marks: &mut Vec<Mark>) {
    let scale = paint.frame.scale;
    let period = timeline.period;
    let min_step =
        period.length() * f64::from(MIN_TICK_SPACING * scale / timeline.rect.width().max(1.0));
    let (unit_size, unit) = match min_step {
        _ if !paint.study().recordings.has_times => (1.0, ""),
        86_400_000.0.. => (86_400_000.0, " days"),
        3_600_000.0.. => (3_600_000.0, " h"),
        60_000.0.. => (60_000.0, " min"),
        _ => (1e3, " s"),
    };
    let step = round_step(min_step, unit_size);
    let first_tick = (period.start / step).ceil().max(0.0);
    let times = (0..MAX_TICKS)
        .map(|tick| (first_tick + f64::from(tick)) * step)
        .take_while(|time| *time <= period.end);

    let mut labels = Vec::new();
    for time in times {
        let x = timeline.x(time).round();
        let tick = Rect::new(x, y, x + scale.max(1.0), y + 4.0 * scale);
        marks.push(Mark::rect(tick, paint.frame.theme.muted_ink));
        let text = format!("{}{unit}", format_exact(time / unit_size));
        let anchor = vec2(x, y + 13.0 * scale);
        labels.push(paint.muted(&text, anchor, Align::Centre, 11.5, 76.0 * scale));
    }
    marks.extend(labels.into_iter().map(Mark::from));
}

/// The smallest step from `min_step` up that is 1, 2 or 5 times a power of ten of the unit. It is
/// never below 1.
fn round_step(min_step: f64, unit_size: f64) -> f64 {
    let power = 10_f64.powf((min_step / unit_size).log10().floor());
    let candidates = [1.0, 2.0, 5.0, 10.0].map(|digit| digit * power);
    let units = candidates.into_iter().find(|units| units * unit_size >= min_step).unwrap_or(power);
    (unit_size * units).max(1.0)
}
