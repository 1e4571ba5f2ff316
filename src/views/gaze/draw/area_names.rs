//! The areas' names round the enlarged ring, moved apart where they would collide.

use glam::{Vec2, vec2};

use super::brush::Brush;
use super::figure::Figure;
use super::graph::Graph;
use super::ring::Ring;
use crate::scene::{Align, Mark, Rect, Weight};

const REACH: f32 = 1.07;

/// The nearest places to those wanted, which are in order, that lie `pitch` apart within `bounds`.
fn spread(wanted: &[f32], pitch: f32, bounds: [f32; 2]) -> Vec<f32> {
    // Runs that touch move as one, about the mean of their wishes: each is a count and a sum of wished starts.
    let mut runs: Vec<(f32, f32)> = Vec::new();
    let start = |&(count, sum): &(f32, f32)| {
        (sum / count).min(bounds[1] - (count - 1.0) * pitch).max(bounds[0])
    };
    for &wish in wanted {
        let mut run = (1.0, wish);
        while let Some(before) =
            runs.pop_if(|before| start(before) + before.0 * pitch > start(&run))
        {
            run = (before.0 + run.0, before.1 + run.1 - run.0 * before.0 * pitch);
        }
        runs.push(run);
    }
    runs.iter()
        .flat_map(|run| (0..run.0 as u16).map(move |place| start(run) + f32::from(place) * pitch))
        .collect()
}

/// One graph's names have their dwell times under them, where there is room.
pub fn draw(
    brush: &Brush,
    ring: Ring,
    figure: &Figure,
    graphs: &[Graph],
    bounds: Rect,
    marks: &mut Vec<Mark>,
) {
    let (study, theme, s) = (brush.study(), brush.frame.theme, brush.frame.scale);
    let mut labels = Vec::new();
    for side in [1.0_f32, -1.0] {
        let middle = |area: usize| figure.sectors[area].start + figure.sectors[area].sweep / 2.0;
        let areas = (0..figure.sectors.len()).filter(|&area| {
            figure.sectors[area].sweep > 0.0 && (middle(area) <= 0.5) == (side > 0.0)
        });
        let is_lit = |area: usize| brush.lit.is_some_and(|lit| lit.has_area(area as u16));
        let mut areas =
            crate::util::smallest_by_key(areas, (bounds.height() / (17.0 * s)) as usize, |&area| {
                (!is_lit(area), std::cmp::Reverse(figure.sectors[area].sweep.to_bits()), area)
            });
        areas.sort_by(|a, b| (side * middle(*a)).total_cmp(&(side * middle(*b))));
        let has_times = areas.len() as f32 * 60.0 * s < bounds.height();
        let pitch = if has_times { 35.0 } else { 17.0 } * s;
        let wanted: Vec<f32> = areas
            .iter()
            .map(|&area| ring.at(middle(area), REACH + pitch / 3.0 / ring.radius).y)
            .collect();
        for (&area, y) in areas.iter().zip(spread(
            &wanted,
            pitch,
            [bounds.min.y + pitch / 2.0, bounds.max.y - pitch / 2.0],
        )) {
            let nearest = ((y - ring.centre.y).abs() - pitch / 2.0).max(0.0);
            let out = ((REACH * ring.radius).powi(2) - nearest * nearest).max(0.0).sqrt();
            let at = vec2(
                ring.centre.x
                    + side
                        * out
                            .max(side * (ring.at(middle(area), REACH).x - ring.centre.x))
                            .max(8.0 * s),
                y,
            );
            let (align, room) = if side > 0.0 {
                (Align::Left, bounds.max.x - at.x)
            } else {
                (Align::Right, at.x - bounds.min.x)
            };
            marks.push(Mark::line(
                [
                    ring.at(middle(area), 1.0),
                    ring.at(middle(area), 1.025),
                    at - Vec2::X * side * 4.0 * s,
                ],
                s,
                theme.rule,
            ));
            let lift = Vec2::Y * if has_times { 8.0 * s } else { 0.0 };
            labels.push(brush.text(
                &study.areas[area].label,
                at - lift,
                align,
                13.5,
                Weight::Bold,
                room,
            ));
            let times: Vec<String> =
                graphs.iter().map(|graph| study.length(graph.dwell[area])).collect();
            labels.extend(has_times.then(|| {
                brush.text(
                    &times.join(" | "),
                    at + lift + Vec2::Y * s,
                    align,
                    12.0,
                    Weight::Regular,
                    room,
                )
            }));
        }
    }
    marks.extend(labels.into_iter().map(Mark::from));
}
