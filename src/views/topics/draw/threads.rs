//! The leaders' threads: solid for a group's part in a power, and dotted for its attention moving.

use glam::{Vec2, vec2};

use super::strips::{Strips, joined_to_next, runs};
use super::{FrameState, colors};
use crate::scene::{Color, Frame, Mark, Rect, Ribbon};
use crate::views::topics::layout::plot::Plot;
use crate::views::topics::layout::river::River;
use crate::views::topics::layout::strips::{Interpolation, Section, smoothstep};

/// In points: a thread's width for a power of 1, and its limit.
const WIDTH_PER_POWER: f32 = 26.0;
const MAX_WIDTH: f32 = 7.0;
/// A thread no wider than this is hidden. Others are drawn at least `MIN_WIDTH_PX` wide.
const HIDDEN_WIDTH_PX: f32 = 0.25;
const MIN_WIDTH_PX: f32 = 1.0;
/// Significance is rounded to this many levels above zero, so that long runs share one colour.
const SIGNIFICANCE_LEVELS: f32 = 4.0;

/// In points: the spacing of the strongest move's dots. Weaker moves have up to three times that.
const MIN_DOT_SPACING: f32 = 6.0;
/// Only the strongest moves are drawn: one for this many points of the river's width.
const WIDTH_PER_MOVE: f32 = 130.0;
/// The dots are placed along this many straight pieces of a move's curve.
const CURVE_SEGMENTS: u16 = 400;

/// One group's line in one topic's strip.
pub struct Thread {
    pub topic: usize,
    pub group: usize,
    /// One for each of the strips' samples.
    pub points: Vec<ThreadPoint>,
}

/// In pixels.
#[derive(Clone, Copy)]
pub struct ThreadPoint {
    pub y: f32,
    pub width: f32,
}

impl ThreadPoint {
    pub fn is_visible(self) -> bool {
        self.width > HIDDEN_WIDTH_PX
    }
}

/// A thread at one step.
#[derive(Clone, Copy)]
struct Anchor {
    /// From 0 at the top of the strip to 1 at its bottom.
    depth: f32,
    /// The group's part in the power that decides the strip's side.
    power: f32,
}

impl Anchor {
    fn new(river: &River, step: usize, topic: usize, group: usize) -> Self {
        let fit = &river.steps[step].fits[topic];
        let part = fit.groups[group];
        let power = if fit.powers.net() > 0.0 { part.cooperation } else { part.competition };

        // Half of the threads lie in the top third and half in the bottom third, which leaves the
        // middle for the strip's name.
        let order = &river.thread_orders[step][topic];
        let rank = order.iter().position(|&other| other == group).unwrap_or(0);
        let upper_count = order.len().div_ceil(2);
        let lower_count = order.len() / 2;
        let depth = match rank.checked_sub(upper_count) {
            None => 0.04 + 0.3 * (rank as f32 + 0.5) / upper_count as f32,
            Some(rank) => 0.66 + 0.3 * (rank as f32 + 0.5) / lower_count as f32,
        };
        Self { depth, power: power as f32 }
    }

    fn mix(self, other: Self, amount: f32) -> Self {
        let mixed = vec2(self.depth, self.power).lerp(vec2(other.depth, other.power), amount);
        Self { depth: mixed.x, power: mixed.y }
    }

    fn point_in(self, section: &Section, scale: f32) -> ThreadPoint {
        let width = (self.power * WIDTH_PER_POWER).min(MAX_WIDTH) * scale;
        let width = width.min(0.25 * section.thickness());
        ThreadPoint {
            y: section.top + self.depth * section.thickness(),
            // Threads thin out as their strip crosses the gap, where they would be a tangle.
            width: width * section.presence * section.power_mode * section.side.powi(4),
        }
    }
}

/// Every thread, at the strips' samples.
pub fn sample(
    river: &River,
    strips: &Strips,
    scale: f32,
    time_at: impl Fn(f32) -> f64,
) -> Vec<Thread> {
    let interpolations: Vec<Interpolation> =
        strips.xs.iter().map(|&x| river.layout.interpolation(time_at(x))).collect();
    let mut threads = Vec::new();
    for (topic, sections) in strips.sections.iter().enumerate() {
        for group in 0..river.thread_orders[0][topic].len() {
            let anchors: Vec<Anchor> =
                (0..river.steps.len()).map(|step| Anchor::new(river, step, topic, group)).collect();
            let point = |(&Interpolation { before, after, fraction }, section)| {
                anchors[before].mix(anchors[after], fraction).point_in(section, scale)
            };
            let points = interpolations.iter().zip(sections).map(point).collect();
            threads.push(Thread { topic, group, points });
        }
    }
    threads
}

pub fn draw(
    frame: &Frame,
    threads: &[Thread],
    strips: &Strips,
    opacity: f32,
    marks: &mut Vec<Mark>,
) {
    for Thread { topic, group, points } in threads {
        let centre = |sample: usize| vec2(strips.xs[sample], points[sample].y);
        // A rung is at right angles to the thread, so that the width holds on slopes.
        let rung = |sample: usize| {
            let tangent =
                centre((sample + 1).min(points.len() - 1)) - centre(sample.saturating_sub(1));
            let across =
                tangent.perp().normalize_or(Vec2::Y) * points[sample].width.max(MIN_WIDTH_PX);
            [-0.5, 0.5].map(|side| centre(sample) + side * across)
        };
        // A thread is as pale as the power that it is part of.
        let level = |(point, section): (&ThreadPoint, &Section)| {
            point.is_visible().then_some((section.significance * SIGNIFICANCE_LEVELS + 0.5) as u8)
        };
        let levels: Vec<_> = points.iter().zip(&strips.sections[*topic]).map(level).collect();
        for run in runs(&levels) {
            let Some(level) = levels[run.start] else { continue };
            let paleness = 0.68 * (1.0 - f32::from(level) / SIGNIFICANCE_LEVELS);
            let color =
                colors::group(frame.theme, *group).mix(frame.theme.paper, paleness).faded(opacity);
            let rungs: Vec<[Vec2; 2]> = joined_to_next(&run, points.len()).map(rung).collect();
            if rungs.len() > 1 {
                marks.push(Mark::Ribbon(Ribbon { rungs, color, is_thread: true }));
            }
        }
    }
}

impl FrameState {
    /// The point of one group's thread in one topic's strip, if threads are shown.
    pub(super) fn point_on_thread(&self, topic: usize, group: usize, x: f32) -> Option<Vec2> {
        let thread =
            self.threads.iter().find(|thread| thread.topic == topic && thread.group == group)?;
        Some(vec2(x, thread.points[self.strips.sample_at(x)].y))
    }
}

/// Draws the strongest moves of attention, as dotted curves from one thread to another.
pub fn draw_moves(
    frame: &Frame,
    river: &River,
    state: &FrameState,
    opacity: f32,
    marks: &mut Vec<Mark>,
) {
    let plot = &state.plot;
    let mut moves = Vec::new();
    for (index, step) in river.steps.iter().enumerate() {
        moves.extend(step.moves.iter().map(|link| (index, link)));
    }
    moves.sort_by(|(_, a), (_, b)| b.share.total_cmp(&a.share));
    // They are chosen over the whole river, so that panning does not change which are shown.
    let full_width = plot.x(river.layout.span.end) - plot.x(river.layout.span.start);
    moves.truncate((full_width / (WIDTH_PER_MOVE * frame.scale)) as usize);
    let Some(&(_, strongest)) = moves.first() else { return };

    for (step, link) in moves {
        let visible_end = |step: usize, topic: usize| {
            let point =
                state.point_on_thread(topic, link.group, plot.x(river.layout.times[step]))?;
            (plot.river.min.x..=plot.river.max.x).contains(&point.x).then_some(point)
        };
        let Some(from) = visible_end(step - 1, link.from) else { continue };
        let Some(to) = visible_end(step, link.to) else { continue };
        let weakness = (strongest.share / link.share).min(3.0) as f32;
        let spacing = MIN_DOT_SPACING * frame.scale * weakness;
        let color = colors::group(frame.theme, link.group).faded(0.85 * opacity);
        draw_dotted_curve(frame, plot, [from, to], spacing, color, marks);
    }
}

/// An S-curve that ends in a larger dot. It has no dots in the split.
fn draw_dotted_curve(
    frame: &Frame,
    plot: &Plot,
    [from, to]: [Vec2; 2],
    spacing: f32,
    color: Color,
    marks: &mut Vec<Mark>,
) {
    let mut since_last_dot = spacing;
    let mut previous = from;
    for index in 0..=CURVE_SEGMENTS {
        let t = f32::from(index) / f32::from(CURVE_SEGMENTS);
        let point = from + (to - from) * vec2(t, smoothstep(t));
        since_last_dot += point.distance(previous);
        previous = point;

        let is_end = index == CURVE_SEGMENTS;
        let radius = frame.scale * if is_end { 3.4 } else { 1.5 };
        let dot = Rect::from_centre_size(point, Vec2::splat(2.0 * radius));
        if (since_last_dot >= spacing || is_end) && !plot.overlaps_split(dot) {
            marks.push(Mark::rounded_rect(dot, radius, color));
            since_last_dot = 0.0;
        }
    }
}
