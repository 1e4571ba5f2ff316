//! Positions the nodes of the graph of items, so that linked ones lie together and none overlap.

use glam::Vec2;

use super::ItemCounts;
use super::graph::{Graph, Link};
use crate::scene::Rect;

const ITERATIONS: u16 = 240;

/// Positions in the unit square, by Fruchterman and Reingold's forces. The start is fixed, and has
/// each item on its stream's side.
pub fn force_layout(nodes: &[ItemCounts], links: &[Link]) -> Vec<Vec2> {
    let mut positions: Vec<Vec2> = nodes
        .iter()
        .zip(0_u8..)
        .map(|(node, rank)| spiral(rank.into()) * 0.05 + Vec2::X * right_bias(node))
        .collect();
    let spacing = 1.0 / (nodes.len() as f32).sqrt();
    let max_strength = links.iter().map(|link| link.strength).fold(f32::MIN_POSITIVE, f32::max);
    for iteration in 0..ITERATIONS {
        let repulsion = |a: Vec2| {
            let from = |&b: &Vec2| (a - b) * spacing * spacing / a.distance_squared(b).max(1e-6);
            positions.iter().map(from).sum::<Vec2>()
        };
        // A pull towards the middle keeps separate clusters in view.
        let gravity =
            |position: Vec2, node: &ItemCounts| 3.0 * (Vec2::X * 0.3 * right_bias(node) - position);
        let mut forces: Vec<Vec2> = positions
            .iter()
            .zip(nodes)
            .map(|(&position, node)| repulsion(position) + gravity(position, node))
            .collect();
        for &Link { ends: [a, b], strength } in links {
            let offset = positions[b] - positions[a];
            let pull = offset * offset.length() / spacing * 2.0 * (strength / max_strength).sqrt();
            forces[a] += pull;
            forces[b] -= pull;
        }
        let max_step = 0.1 * (1.0 - f32::from(iteration) / f32::from(ITERATIONS));
        for (position, force) in positions.iter_mut().zip(forces) {
            *position += (0.1 * force).clamp_length_max(max_step);
        }
    }
    let min = positions.iter().copied().fold(Vec2::INFINITY, Vec2::min);
    let max = positions.iter().copied().fold(Vec2::NEG_INFINITY, Vec2::max);
    positions.into_iter().map(|position| (position - min + 1e-3) / (max - min + 2e-3)).collect()
}

/// From -0.5, if only the left stream has the item, to 0.5.
fn right_bias(node: &ItemCounts) -> f32 {
    let [left, right] = node.counts;
    right as f32 / (left + right) as f32 - 0.5
}

/// Points that fill a disc evenly from its middle, about one unit apart.
fn spiral(step: f32) -> Vec2 {
    const GOLDEN_ANGLE: f32 = 2.399_963;
    Vec2::from_angle(step * GOLDEN_ANGLE) * 0.56 * step.sqrt()
}

impl Graph {
    /// A box of each size in `area`, none overlapping. Each takes the free space nearest to its
    /// node's position, the commonest first. None for a box that finds no space.
    pub fn place_boxes(&self, sizes: &[Vec2], area: Rect) -> Vec<Option<Rect>> {
        const MAX_TRIES: u16 = 1500;
        let stride = area.size().max_element() / 90.0;
        let mut boxes: Vec<Option<Rect>> = Vec::new();
        for (&position, &size) in self.positions.iter().zip(sizes) {
            let ideal_centre = area.min + size / 2.0 + position * (area.size() - size);
            let mut candidates = (0..MAX_TRIES).map(|step| {
                Rect::from_centre_size(ideal_centre + spiral(step.into()) * stride, size)
                    .clamped_to(area)
            });
            let fits = size.cmple(area.size()).all();
            let is_free = |rect: &Rect| !boxes.iter().flatten().any(|taken| taken.overlaps(*rect));
            let found = if fits { candidates.find(is_free) } else { None };
            boxes.push(found);
        }
        boxes
    }
}
