//! The leaders' threads: solid for a group's part in a power, and dotted for its attention moving.

use glam::{Vec2, vec2};

use super::colors;
use super::course::Section;
use super::plot::Plot;
use super::river::River;
use super::strips::{Strips, runs};
use crate::scene::{Frame, Mark, Rect, Ribbon};

/// In points: a thread's width for a whole power of 1, and the dots' spacing at the strongest.
const WIDTH_A_POWER: f32 = 26.0;
const WIDEST: f32 = 7.0;
const CLOSEST_DOTS: f32 = 6.0;
const THINNEST_PX: f32 = 1.0;
/// Only the strongest moves are drawn: one for this many points of the river's width.
const POINTS_A_MOVE: f32 = 130.0;

pub struct Thread {
    pub topic: usize,
    pub group: usize,
    /// Its middle and its width at each of the strips' places.
    pub line: Vec<[f32; 2]>,
}

/// How far down its strip a thread lies at a step, and its group's part in the strip's power.
fn seat(river: &River, step: usize, topic: usize, group: usize) -> (f32, f32) {
    let (fit, order) = (&river.steps[step].fits[topic], &river.threads[step][topic]);
    let part = if fit.powers.net() > 0.0 {
        fit.groups[group].cooperation
    } else {
        fit.groups[group].competition
    };
    let rank = order.iter().position(|&own| own == group).unwrap_or(0);
    // The middle of a strip is kept for its name.
    let (above, below) = (order.len().div_ceil(2), order.len() / 2);
    let down = match rank.checked_sub(above) {
        None => 0.04 + 0.3 * (rank as f32 + 0.5) / above as f32,
        Some(rank) => 0.66 + 0.3 * (rank as f32 + 0.5) / below as f32,
    };
    (down, part as f32)
}

pub fn trace(river: &River, strips: &Strips, scale: f32, time: impl Fn(f32) -> f64) -> Vec<Thread> {
    let places: Vec<_> = strips.xs.iter().map(|&x| river.course.between(time(x))).collect();
    let mut threads = Vec::new();
    for (topic, sections) in strips.sections.iter().enumerate() {
        for group in 0..river.threads[0][topic].len() {
            let seats: Vec<_> =
                (0..river.steps.len()).map(|step| seat(river, step, topic, group)).collect();
            let point = |(&([a, b], way), section): (&([usize; 2], f32), &Section)| {
                let (down, part): (f32, f32) =
                    Vec2::from(seats[a]).lerp(seats[b].into(), way).into();
                let width =
                    ((part * WIDTH_A_POWER).min(WIDEST) * scale).min(0.25 * section.thickness());
                [
                    section.top + down * section.thickness(),
                    // Threads thin out as their strip crosses the gap, which would otherwise be a tangle.
                    width * section.presence * section.power_mode * section.side.powi(4),
                ]
            };
            threads.push(Thread {
                topic,
                group,
                line: places.iter().zip(sections).map(point).collect(),
            });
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
    for Thread { topic, group, line } in threads {
        // A thread is as pale as the power that it is part of.
        let strength = |(&[_, width], section): (&[f32; 2], &Section)| {
            (width > 0.25).then_some((section.solidity * 4.0 + 0.5) as u8)
        };
        let strengths: Vec<_> = line.iter().zip(&strips.sections[*topic]).map(strength).collect();
        for (run, strength) in
            runs(&strengths).filter_map(|run| Some((run.clone(), strengths[run.start]?)))
        {
            let color = colors::group(frame.theme, *group)
                .mix(frame.theme.paper, 0.68 * (1.0 - f32::from(strength) / 4.0))
                .faded(opacity);
            let places = run.start..(run.end + 1).min(line.len());
            let point = |at: usize| vec2(strips.xs[at], line[at][0]);
            let rung = |at: usize| {
                let way = point((at + 1).min(line.len() - 1)) - point(at.saturating_sub(1));
                let across = way.perp().normalize_or(Vec2::Y) * line[at][1].max(THINNEST_PX);
                [-0.5, 0.5].map(|side| point(at) + side * across)
            };
            let rungs: Vec<[Vec2; 2]> = places.map(rung).collect();
            if rungs.len() > 1 {
                marks.push(Mark::Ribbon(Ribbon { rungs, color, is_thread: true }));
            }
        }
    }
}

pub fn draw_moves(
    frame: &Frame,
    river: &River,
    threads: &[Thread],
    strips: &Strips,
    plot: &Plot,
    opacity: f32,
    marks: &mut Vec<Mark>,
) {
    let s = frame.scale;
    let mut moves: Vec<_> = river
        .steps
        .iter()
        .enumerate()
        .flat_map(|(step, own)| own.moves.iter().map(move |link| (step, link)))
        .collect();
    moves.sort_by(|a, b| b.1.share.total_cmp(&a.1.share));
    // Chosen over the whole river, so that panning does not change which show.
    let whole = plot.x(river.course.span.end) - plot.x(river.course.span.start);
    moves.truncate((whole / (POINTS_A_MOVE * s)) as usize);
    for &(step, link) in &moves {
        let end = |step: usize, topic: usize| {
            let x = plot.x(river.course.times[step]);
            let thread = threads
                .iter()
                .find(|thread| (thread.topic, thread.group) == (topic, link.group))?;
            (plot.river.min.x..=plot.river.max.x)
                .contains(&x)
                .then(|| vec2(x, thread.line[strips.place(x)][0]))
        };
        let Some((from, to)) = end(step - 1, link.from).zip(end(step, link.to)) else { continue };
        let spacing = CLOSEST_DOTS * s * (moves[0].1.share / link.share).min(3.0) as f32;
        let (color, mut travelled, mut last) =
            (colors::group(frame.theme, link.group).faded(0.85 * opacity), spacing, from);
        for t in (0..=400_u16).map(|at| f32::from(at) / 400.0) {
            let point = from + (to - from) * vec2(t, t * t * (3.0 - 2.0 * t));
            travelled += point.distance(std::mem::replace(&mut last, point));
            let radius = if t == 1.0 { 3.4 } else { 1.5 } * s;
            let dot = Rect::centred(point, Vec2::splat(2.0 * radius));
            if (travelled >= spacing || t == 1.0) && !plot.is_open_at(dot) {
                marks.push(Mark::rounded(dot, radius, color));
                travelled = 0.0;
            }
        }
    }
}

pub fn thread_at<'a>(
    threads: &'a [Thread],
    strips: &Strips,
    at: Vec2,
    reach: f32,
) -> Option<&'a Thread> {
    let distance = |thread: &Thread| (thread.line[strips.place(at.x)][0] - at.y).abs();
    let near = threads.iter().filter(|thread| {
        let width = thread.line[strips.place(at.x)][1];
        width > 0.25 && distance(thread) <= width / 2.0 + reach
    });
    near.min_by(|a, b| distance(a).total_cmp(&distance(b)))
}
