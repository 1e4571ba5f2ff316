//! The river split open: arcs from one topic to the others, as wide as they are similar.

use std::f32::consts::PI;
use std::sync::Arc;

use glam::{Vec2, vec2};

use super::model::Step;
use super::plot::Plot;
use super::strips::Strips;
use crate::scene::{Align, Frame, Mark, Rect, Weight};

/// In points, for a similarity of 1.
const WIDEST_ARC: f32 = 22.0;
const LINE: f32 = 19.0;

pub fn draw(
    frame: &Frame,
    plot: &Plot,
    strips: &Strips,
    step: &Step,
    names: &[Arc<str>],
    focus: usize,
    marks: &mut Vec<Mark>,
) {
    let (theme, s, opening) = (frame.theme, frame.scale, plot.opening());
    let area = Rect::new(opening.start, plot.river.min.y, opening.end, plot.river.max.y)
        .intersection(plot.river);
    if area.width() < 1.0 {
        return;
    }
    let middle = |topic: usize| strips.sections[topic][strips.place(area.centre().x)].middle();
    let mut inside = vec![
        Mark::rect(area, theme.card.faded(0.8)),
        Mark::outline(area.corners(), 2.0 * s, theme.rule),
    ];
    let (start, reach) = (vec2(area.min.x, middle(focus)), 0.42 * area.width());
    let mut order: Vec<usize> = (0..names.len()).collect();
    order.sort_by(|&a, &b| middle(a).total_cmp(&middle(b)));
    let line = (LINE * s).min(area.height() / (names.len() + 2) as f32);
    let rows = spread(
        order.iter().map(|&topic| middle(topic)).collect(),
        line,
        area.min.y + 2.0 * line,
        area.max.y - line / 2.0,
    );
    let opacity = (area.width() / (100.0 * s) - 1.5).clamp(0.0, 1.0) * f32::from(line >= 14.5 * s);
    let mut labels = Vec::new();
    for (topic, row) in order.into_iter().zip(rows) {
        let (similarity, half) =
            (step.similarity[focus][topic] as f32, (middle(topic) - start.y) / 2.0);
        let bulge = reach * (2.0 * half.abs() / area.height()).powf(0.4).max(0.15);
        let arc = (0..=48_u8)
            .map(|at| f32::from(at) / 48.0 * PI)
            .map(|angle| start + vec2(bulge * angle.sin(), half * (1.0 - angle.cos())));
        inside.extend((topic != focus && similarity > 0.0).then(|| {
            Mark::line(
                arc.collect::<Vec<_>>(),
                (similarity * WIDEST_ARC * s).max(0.6),
                theme.indicator.faded(0.25 + 0.5 * similarity),
            )
        }));
        let font = frame.font(
            12.0 + f32::from(topic == focus),
            if topic == focus { Weight::Bold } else { Weight::Regular },
        );
        let name = frame.fitted(&names[topic], font, 105.0 * s);
        let text = if topic == focus { name } else { format!("{name}  {similarity:.2}") };
        let label = frame.label(
            text,
            vec2(area.max.x - 26.0 * s, row),
            Align::Right,
            font,
            theme.ink.faded(opacity),
        );
        inside.push(Mark::line(
            [vec2(area.max.x - 22.0 * s, row), vec2(area.max.x, middle(topic))],
            s,
            theme.muted_ink.faded(opacity),
        ));
        labels.push(Mark::from(label));
    }
    let font = frame.font(12.0, Weight::Bold);
    let heading =
        frame.fitted(&format!("Similarity to {}", names[focus]), font, area.width() - 16.0 * s);
    labels.push(
        frame
            .label(
                heading,
                area.min + vec2(10.0 * s, 0.7 * line),
                Align::Left,
                font,
                theme.ink.faded(opacity),
            )
            .into(),
    );
    inside.push(Mark::rounded(
        Rect::centred(start, Vec2::splat(14.0 * s)),
        7.0 * s,
        theme.indicator,
    ));
    inside.extend(labels);
    marks.push(Mark::clipped(area, inside));
}

/// Moves places that are in order apart, evenly about where they crowd.
fn spread(places: Vec<f32>, pitch: f32, top: f32, bottom: f32) -> Vec<f32> {
    let (mut down, mut up) = (places.clone(), places);
    let count = down.len();
    for at in 1..count {
        down[at] = down[at].max(down[at - 1] + pitch);
        up[count - 1 - at] = up[count - 1 - at].min(up[count - at] - pitch);
    }
    (0..count)
        .map(|at| {
            down[at]
                .midpoint(up[at])
                .max(top + at as f32 * pitch)
                .min(bottom - (count - 1 - at) as f32 * pitch)
        })
        .collect()
}
