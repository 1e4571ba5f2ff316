//! The graph of the commonest items, with those that share records drawn together.

use std::cmp::Reverse;

use glam::Vec2;

use super::{Counted, Subject};
use crate::host::threads::prelude::*;
use crate::scene::Rect;
use crate::util::smallest_by_key;

const LINKS_A_NODE: usize = 2;
const ROUNDS: u16 = 240;

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Kind {
    #[default]
    Words,
    Hashtags,
    Mentions,
}

impl Kind {
    fn of(label: &str) -> Self {
        match label.as_bytes() {
            [b'#', ..] => Self::Hashtags,
            [b'@', ..] => Self::Mentions,
            _ => Self::Words,
        }
    }
}

pub struct Link {
    pub ends: [usize; 2],
    /// The records that have both, over the geometric mean of those that have each.
    pub strength: f32,
}

pub struct Graph {
    /// The commonest first.
    pub nodes: Vec<Counted>,
    pub links: Vec<Link>,
    /// Where the forces leave each node, in the unit square.
    places: Vec<Vec2>,
}

impl Subject {
    pub fn graph(&self, kind: Kind, most: usize) -> Graph {
        let (model, counts) = (&*self.model, self.counts());
        // What every record has, being selected, says nothing here.
        let is_required = |item| {
            self.selection().iter().any(|term| model.items.find(term) == Some(item))
                && model.settings.widen.is_none()
        };
        let is_node = |&(item, _): &(u32, [u64; 2])| {
            Kind::of(model.items.label(item)) == kind && !is_required(item)
        };
        let chosen = smallest_by_key(
            counts.not_hidden(model).filter(is_node),
            most.min(254),
            |&(item, [left, right])| (Reverse(left + right), item),
        );
        let size = chosen.len();
        let mut node_of = vec![u8::MAX; model.items.len()];
        chosen.iter().zip(0..).for_each(|((item, _), node)| node_of[*item as usize] = node);

        let chunks: Vec<_> = self
            .sides()
            .iter()
            .zip(self.places())
            .flat_map(|(side, places)| side.rows[places].chunks(1 << 15))
            .collect();
        let pairs_in = |rows: &[u32]| {
            let (mut shared, mut nodes) = (vec![0_u64; size * size], Vec::new());
            for &row in rows {
                nodes.clear();
                nodes.extend(
                    model
                        .items
                        .of_row(row)
                        .iter()
                        .map(|&item| usize::from(node_of[item as usize]))
                        .filter(|&node| node < size),
                );
                nodes.iter().for_each(|a| {
                    nodes.iter().for_each(|b| shared[a * size + b] += model.records.weight(row))
                });
            }
            shared
        };
        let shared = chunks
            .into_par_iter()
            .map(pairs_in)
            .reduce_with(|a, b| a.iter().zip(b).map(|(a, b)| a + b).collect())
            .unwrap_or_else(|| vec![0; size * size]);
        let strength = |a: usize, b: usize| {
            shared[a * size + b] as f32
                / (shared[a * size + a] as f32 * shared[b * size + b] as f32).sqrt()
        };
        let strongest = |a: usize| {
            let others = (0..size).filter(|&b| b != a && shared[a * size + b] > 0);
            smallest_by_key(others, LINKS_A_NODE, |&b| (Reverse(strength(a, b).to_bits()), b))
                .into_iter()
                .map(move |b| [a.min(b), a.max(b)])
        };
        let mut ends: Vec<[usize; 2]> = (0..size).flat_map(strongest).collect();
        ends.sort_unstable();
        ends.dedup();
        let links: Vec<Link> = ends
            .into_iter()
            .map(|[a, b]| Link { ends: [a, b], strength: strength(a, b) })
            .collect();
        let nodes: Vec<Counted> =
            chosen.into_iter().map(|(item, counts)| self.counted(item, counts)).collect();
        Graph { places: settle(&nodes, &links), nodes, links }
    }
}

/// Fruchterman and Reingold's forces, from a fixed start that has each item on its stream's side.
fn settle(nodes: &[Counted], links: &[Link]) -> Vec<Vec2> {
    let lean =
        |node: &Counted| node.counts[1] as f32 / (node.counts[0] + node.counts[1]) as f32 - 0.5;
    let mut places: Vec<Vec2> = nodes
        .iter()
        .zip(0_u8..)
        .map(|(node, rank)| spiral(rank.into()) * 0.05 + Vec2::X * lean(node))
        .collect();
    let spacing = 1.0 / (nodes.len() as f32).sqrt();
    let strongest = links.iter().map(|link| link.strength).fold(f32::MIN_POSITIVE, f32::max);
    for round in 0..ROUNDS {
        let push = |a: Vec2| {
            places
                .iter()
                .map(|&b| (a - b) * spacing * spacing / a.distance_squared(b).max(1e-6))
                .sum::<Vec2>()
        };
        // The pull to the middle keeps separate clusters in view.
        let mut forces: Vec<Vec2> = places
            .iter()
            .zip(nodes)
            .map(|(&place, node)| push(place) + 3.0 * (Vec2::X * 0.3 * lean(node) - place))
            .collect();
        for &Link { ends: [a, b], strength } in links {
            let apart = places[b] - places[a];
            let pull = apart * apart.length() / spacing * 2.0 * (strength / strongest).sqrt();
            forces[a] += pull;
            forces[b] -= pull;
        }
        let heat = 0.1 * (1.0 - f32::from(round) / f32::from(ROUNDS));
        places
            .iter_mut()
            .zip(forces)
            .for_each(|(place, force)| *place += (0.1 * force).clamp_length_max(heat));
    }
    let (min, max) =
        places.iter().fold((Vec2::INFINITY, Vec2::NEG_INFINITY), |(min, max), &place| {
            (min.min(place), max.max(place))
        });
    places.into_iter().map(|place| (place - min + 1e-3) / (max - min + 2e-3)).collect()
}

/// Points that fill a disc evenly from its middle, about one unit apart.
fn spiral(step: f32) -> Vec2 {
    const GOLDEN_ANGLE: f32 = 2.399_963;
    Vec2::from_angle(step * GOLDEN_ANGLE) * 0.56 * step.sqrt()
}

impl Graph {
    /// A box of each size in `area`, none overlapping. Each takes the free place nearest to
    /// where the forces left it, the commonest first; one that finds none is left out.
    pub fn boxes(&self, sizes: &[Vec2], area: Rect) -> Vec<Option<Rect>> {
        const TRIES: u16 = 1500;
        let mut boxes: Vec<Option<Rect>> = Vec::new();
        for (&place, &size) in self.places.iter().zip(sizes) {
            let wish = area.min + size / 2.0 + place * (area.size() - size);
            let stride = area.size().max_element() / 90.0;
            let mut tries = (0..TRIES).map(|step| {
                Rect::centred(wish + spiral(step.into()) * stride, size).kept_inside(area)
            });
            boxes.push(tries.find(|rect| {
                size.cmple(area.size()).all()
                    && !boxes.iter().flatten().any(|taken| taken.overlaps(*rect))
            }));
        }
        boxes
    }
}
