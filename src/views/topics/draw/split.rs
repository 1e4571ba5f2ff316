//! The river split open: arcs from one topic to the others, as wide as they are similar.

use std::f32::consts::PI;
use std::sync::Arc;

use glam::{Vec2, vec2};

use super::FrameState;
use crate::scene::{Align, Color, Frame, Mark, Rect, Weight};

/// In points: an arc's width for a similarity of 1.
const MAX_ARC_WIDTH: f32 = 22.0;
const ARC_SEGMENTS: u8 = 48;
/// In points. The labels' lines are squeezed to fit, and hidden below the minimum.
const LINE_HEIGHT: f32 = 19.0;
const MIN_LINE_HEIGHT: f32 = 14.5;
const MAX_NAME_WIDTH: f32 = 105.0;

/// `similarities` has each topic's similarity to the topic `focus`.
pub fn draw(
    frame: &Frame,
    state: &FrameState,
    names: &[Arc<str>],
    focus: usize,
    similarities: &[f64],
    marks: &mut Vec<Mark>,
) {
    let Frame { theme, scale, .. } = *frame;
    let area = state.plot.split_rect().intersection(state.plot.river);
    if area.width() < 1.0 {
        return;
    }
    let sample = state.strips.sample_at(area.centre().x);
    let strip_y = |topic: usize| state.strips.sections[topic][sample].middle();
    let mut order: Vec<usize> = (0..names.len()).collect();
    order.sort_by(|&a, &b| strip_y(a).total_cmp(&strip_y(b)));

    // Two lines are kept for the heading.
    let line_height = (LINE_HEIGHT * scale).min(area.height() / (names.len() + 2) as f32);
    let label_ys = spread_apart(
        order.iter().map(|&topic| strip_y(topic)).collect(),
        line_height,
        area.min.y + 2.0 * line_height,
        area.max.y - line_height / 2.0,
    );
    // The text fades in as the split widens from 150 to 250 points.
    let fade_in = (area.width() / (100.0 * scale) - 1.5).clamp(0.0, 1.0);
    let opacity = if line_height >= MIN_LINE_HEIGHT * scale { fade_in } else { 0.0 };
    let ink = theme.ink.faded(opacity);

    let origin = vec2(area.min.x, strip_y(focus));
    let mut shapes = vec![
        Mark::rect(area, theme.card.faded(0.8)),
        Mark::outline(area.corners(), 2.0 * scale, theme.rule),
    ];
    let mut labels = Vec::new();
    for (topic, label_y) in order.into_iter().zip(label_ys) {
        let similarity = (topic != focus).then_some(similarities[topic] as f32);
        if let Some(similarity) = similarity.filter(|&similarity| similarity > 0.0) {
            shapes.push(arc(frame, area, origin, strip_y(topic), similarity));
        }
        let connector =
            [vec2(area.max.x - 22.0 * scale, label_y), vec2(area.max.x, strip_y(topic))];
        shapes.push(Mark::line(connector, scale, theme.muted_ink.faded(opacity)));
        let anchor = vec2(area.max.x - 26.0 * scale, label_y);
        labels.push(topic_label(frame, &names[topic], similarity, anchor, ink));
    }
    let origin_dot = Rect::from_centre_size(origin, Vec2::splat(14.0 * scale));
    shapes.push(Mark::rounded_rect(origin_dot, 7.0 * scale, theme.indicator));

    let font = frame.font(12.0, Weight::Bold);
    let heading = format!("Similarity to {}", names[focus]);
    let heading = frame.truncate_to_width(&heading, font, area.width() - 16.0 * scale);
    let anchor = area.min + vec2(10.0 * scale, 0.7 * line_height);
    labels.push(frame.label(heading, anchor, Align::Left, font, ink).into());

    shapes.extend(labels);
    marks.push(Mark::clipped_group(area, shapes));
}

/// Half an ellipse along the split's left edge. A longer arc bulges further.
fn arc(frame: &Frame, area: Rect, origin: Vec2, end_y: f32, similarity: f32) -> Mark {
    let radius_y = (end_y - origin.y) / 2.0;
    let max_radius_x = 0.42 * area.width();
    let radius_x = max_radius_x * (2.0 * radius_y.abs() / area.height()).powf(0.4).max(0.15);
    let points: Vec<Vec2> = (0..=ARC_SEGMENTS)
        .map(|index| f32::from(index) / f32::from(ARC_SEGMENTS) * PI)
        .map(|angle| origin + vec2(radius_x * angle.sin(), radius_y * (1.0 - angle.cos())))
        .collect();
    let width = (similarity * MAX_ARC_WIDTH * frame.scale).max(0.6);
    Mark::line(points, width, frame.theme.indicator.faded(0.25 + 0.5 * similarity))
}

/// The split's own topic has no similarity, and is bold.
fn topic_label(
    frame: &Frame,
    name: &str,
    similarity: Option<f32>,
    anchor: Vec2,
    color: Color,
) -> Mark {
    let font = match similarity {
        Some(_) => frame.font(12.0, Weight::Regular),
        None => frame.font(13.0, Weight::Bold),
    };
    let name = frame.truncate_to_width(name, font, MAX_NAME_WIDTH * frame.scale);
    let text = match similarity {
        Some(similarity) => format!("{name}  {similarity:.2}"),
        None => name,
    };
    frame.label(text, anchor, Align::Right, font, color).into()
}

/// Moves ascending positions at least `spacing` apart, between `top` and `bottom`. Averaging a
/// push down with a push up spreads a crowd evenly about where it was.
fn spread_apart(ys: Vec<f32>, spacing: f32, top: f32, bottom: f32) -> Vec<f32> {
    let count = ys.len();
    let mut pushed_down = ys.clone();
    for index in 1..count {
        pushed_down[index] = pushed_down[index].max(pushed_down[index - 1] + spacing);
    }
    let mut pushed_up = ys;
    for index in (1..count).rev() {
        pushed_up[index - 1] = pushed_up[index - 1].min(pushed_up[index] - spacing);
    }
    let position = |index: usize| {
        let min = top + index as f32 * spacing;
        let max = bottom - (count - 1 - index) as f32 * spacing;
        pushed_down[index].midpoint(pushed_up[index]).max(min).min(max)
    };
    (0..count).map(position).collect()
}
