//! The areas' names round the enlarged ring, moved apart where they would collide.

use std::cmp::Reverse;

use glam::{Vec2, vec2};

use super::paint::PaintContext;
use crate::scene::{Align, Mark, Rect};
use crate::util::smallest_by_key;
use crate::views::gaze::layout::{Ring, RingShape};
use crate::views::gaze::model::Graph;

/// From the centre to the names, as a share of the radius.
const DISTANCE: f32 = 1.07;
/// The height of a name alone, and of one with dwell times under it.
const NAME_HEIGHT: f32 = 17.0;
const NAME_WITH_TIMES_HEIGHT: f32 = 35.0;
/// The directions of the two columns of names, along x.
const RIGHT: f32 = 1.0;
const LEFT: f32 = -1.0;

/// Where there is room, each name has its dwell time in each of `graphs` under it.
pub fn draw(
    paint: &PaintContext,
    ring: Ring,
    shape: &RingShape,
    graphs: &[Graph],
    bounds: Rect,
    marks: &mut Vec<Mark>,
) {
    let study = paint.study();
    let scale = paint.frame.scale;
    let middle = |area: usize| shape.sectors[area].middle();
    let mut labels = Vec::new();
    for direction in [RIGHT, LEFT] {
        let areas = named_areas(paint, shape, direction, bounds.height());
        let has_times = areas.len() as f32 * 60.0 * scale < bounds.height();
        let pitch = if has_times { NAME_WITH_TIMES_HEIGHT } else { NAME_HEIGHT } * scale;
        let ideal_ys: Vec<f32> = areas
            .iter()
            .map(|&area| ring.point(middle(area), DISTANCE + pitch / 3.0 / ring.radius).y)
            .collect();
        let ys = spread(&ideal_ys, pitch, bounds.min.y + pitch / 2.0, bounds.max.y - pitch / 2.0);

        for (&area, y) in areas.iter().zip(ys) {
            let turn = middle(area);
            let offset = horizontal_offset(ring, turn, direction, y, pitch).max(8.0 * scale);
            let anchor = vec2(ring.centre.x + direction * offset, y);
            let leader = [
                ring.point(turn, 1.0),
                ring.point(turn, 1.025),
                anchor - Vec2::X * direction * 4.0 * scale,
            ];
            marks.push(Mark::line(leader, scale, paint.frame.theme.rule));

            let is_right = direction == RIGHT;
            let align = if is_right { Align::Left } else { Align::Right };
            let room = if is_right { bounds.max.x - anchor.x } else { anchor.x - bounds.min.x };
            let half_line = Vec2::Y * if has_times { 8.0 * scale } else { 0.0 };
            labels.push(paint.bold(
                &study.areas[area].label,
                anchor - half_line,
                align,
                13.5,
                room,
            ));
            if has_times {
                let times: Vec<String> =
                    graphs.iter().map(|graph| study.format_time(graph.dwell[area])).collect();
                let below = anchor + half_line + Vec2::Y * scale;
                labels.push(paint.muted(&times.join(" | "), below, align, 12.0, room));
            }
        }
    }
    marks.extend(labels.into_iter().map(Mark::from));
}

/// The areas to name on one side of the ring, from the top. If not all fit into `height`,
/// highlighted and then large ones are kept.
fn named_areas(paint: &PaintContext, shape: &RingShape, direction: f32, height: f32) -> Vec<usize> {
    let sectors = &shape.sectors;
    let on_this_side = (0..sectors.len()).filter(|&area| {
        let is_on_right = sectors[area].middle() <= 0.5;
        sectors[area].sweep > 0.0 && is_on_right == (direction == RIGHT)
    });
    let max_names = (height / (NAME_HEIGHT * paint.frame.scale)) as usize;
    let mut areas = smallest_by_key(on_this_side, max_names, |&area| {
        (paint.is_dimmed(area as u16), Reverse(sectors[area].sweep.to_bits()), area)
    });
    let downwards = |area: &usize| direction * sectors[*area].middle();
    areas.sort_by(|a, b| downwards(a).total_cmp(&downwards(b)));
    areas
}

/// How far from the centre a name at `y` starts: clear of the ring over the name's whole `height`,
/// and no nearer than its sector.
fn horizontal_offset(ring: Ring, turn: f32, direction: f32, y: f32, height: f32) -> f32 {
    let nearest_y = ((y - ring.centre.y).abs() - height / 2.0).max(0.0);
    let clear_of_ring = ((DISTANCE * ring.radius).powi(2) - nearest_y * nearest_y).max(0.0).sqrt();
    let beside_sector = direction * (ring.point(turn, DISTANCE).x - ring.centre.x);
    clear_of_ring.max(beside_sector)
}

/// Consecutive labels that touch, and so move together.
struct Cluster {
    count: f32,
    /// The sum, over its labels, of the cluster's start that would put that label at its ideal.
    ideal_start_sum: f32,
}

/// Moves sorted positions as little as possible so that they lie `pitch` apart, from `min` to
/// `max`. Labels that collide are merged into a cluster, which starts at the mean of their ideals.
fn spread(ideals: &[f32], pitch: f32, min: f32, max: f32) -> Vec<f32> {
    let start = |cluster: &Cluster| {
        let mean = cluster.ideal_start_sum / cluster.count;
        mean.min(max - (cluster.count - 1.0) * pitch).max(min)
    };
    let mut clusters: Vec<Cluster> = Vec::new();
    for &ideal in ideals {
        let mut cluster = Cluster { count: 1.0, ideal_start_sum: ideal };
        while let Some(previous) =
            clusters.pop_if(|previous| start(previous) + previous.count * pitch > start(&cluster))
        {
            // The later labels now come `previous.count` places after the cluster's start.
            let shift = cluster.count * previous.count * pitch;
            cluster = Cluster {
                count: previous.count + cluster.count,
                ideal_start_sum: previous.ideal_start_sum + cluster.ideal_start_sum - shift,
            };
        }
        clusters.push(cluster);
    }
    clusters
        .iter()
        .flat_map(|cluster| {
            (0..cluster.count as u16).map(move |index| start(cluster) + f32::from(index) * pitch)
        })
        .collect()
}
