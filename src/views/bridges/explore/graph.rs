//! The graph of the commonest items, linked where they occur in the same records.

use std::cmp::Reverse;

use glam::Vec2;

use super::graph_layout::force_layout;
use super::{ItemCounts, RecordSet};
use crate::analysis::ItemId;
use crate::host::threads::prelude::*;
use crate::input::Row;
use crate::util::smallest_by_key;

const LINKS_PER_NODE: usize = 2;
/// A node's index must fit in a byte, with one value left for "no node".
const MAX_NODES: usize = 254;
const CHUNK_ROWS: usize = 1 << 15;

/// The kind of item that a graph shows.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum ItemKind {
    #[default]
    Words,
    Hashtags,
    Mentions,
}

impl ItemKind {
    fn from_label(label: &str) -> Self {
        match label.as_bytes() {
            [b'#', ..] => Self::Hashtags,
            [b'@', ..] => Self::Mentions,
            _ => Self::Words,
        }
    }
}

pub struct Link {
    /// Indices of nodes.
    pub ends: [usize; 2],
    /// The records that have both, over the geometric mean of those that have each.
    pub strength: f32,
}

pub struct Graph {
    /// The commonest first.
    pub nodes: Vec<ItemCounts>,
    pub links: Vec<Link>,
    /// Of each node, in the unit square.
    pub(super) positions: Vec<Vec2>,
}

impl RecordSet {
    pub fn graph(&self, kind: ItemKind, max_nodes: usize) -> Graph {
        let items = self.commonest_items(kind, max_nodes.min(MAX_NODES));
        let links = self.cooccurrences(&items).strongest_links();
        let nodes: Vec<ItemCounts> = items
            .into_iter()
            .map(|(item, counts)| ItemCounts::new(&self.model, item, counts))
            .collect();
        Graph { positions: force_layout(&nodes, &links), nodes, links }
    }

    fn commonest_items(&self, kind: ItemKind, limit: usize) -> Vec<(ItemId, [u64; 2])> {
        let model = &*self.model;
        // Unless the selection is widened, every record has a selected item, so it says nothing.
        let is_in_every_record = |item: ItemId| {
            model.settings.widen.is_none()
                && self.selection().iter().any(|term| model.items.find(term) == Some(item))
        };
        let counts = self.counts();
        let candidates = counts.not_hidden(model).filter(|&(item, _)| {
            ItemKind::from_label(model.items.label(item)) == kind && !is_in_every_record(item)
        });
        smallest_by_key(candidates, limit, |&(item, [left, right])| (Reverse(left + right), item))
    }

    fn cooccurrences(&self, nodes: &[(ItemId, [u64; 2])]) -> Cooccurrences {
        let model = &*self.model;
        let size = nodes.len();
        let mut node_of_item = vec![u8::MAX; model.items.len()];
        for (&(item, _), node) in nodes.iter().zip(0..) {
            node_of_item[item as usize] = node;
        }
        let node_of = |&item: &ItemId| usize::from(node_of_item[item as usize]);
        let count_chunk = |rows: &[Row]| {
            let mut counts = vec![0_u64; size * size];
            let mut row_nodes = Vec::new();
            for &row in rows {
                row_nodes.clear();
                row_nodes.extend(
                    model.items.in_row(row).iter().map(node_of).filter(|&node| node < size),
                );
                for a in &row_nodes {
                    for b in &row_nodes {
                        counts[a * size + b] += model.records.weight(row);
                    }
                }
            }
            counts
        };
        let sides = self.sides().iter().zip(self.ranges());
        let chunks: Vec<&[Row]> =
            sides.flat_map(|(side, range)| side.rows[range].chunks(CHUNK_ROWS)).collect();
        let counts = chunks
            .into_par_iter()
            .map(count_chunk)
            .reduce_with(|a, b| a.iter().zip(b).map(|(a, b)| a + b).collect())
            .unwrap_or_else(|| vec![0; size * size]);
        Cooccurrences { size, counts }
    }
}

/// For each pair of nodes, the number of records that have both.
struct Cooccurrences {
    size: usize,
    /// A square matrix, row by row.
    counts: Vec<u64>,
}

impl Cooccurrences {
    fn count(&self, a: usize, b: usize) -> u64 {
        self.counts[a * self.size + b]
    }

    /// See [`Link::strength`].
    fn strength(&self, a: usize, b: usize) -> f32 {
        self.count(a, b) as f32 / (self.count(a, a) as f32 * self.count(b, b) as f32).sqrt()
    }

    /// The strongest few of each node.
    fn strongest_links(&self) -> Vec<Link> {
        let mut pairs = Vec::new();
        for a in 0..self.size {
            let neighbours = (0..self.size).filter(|&b| b != a && self.count(a, b) > 0);
            let strongest_first = |&b: &usize| (Reverse(self.strength(a, b).to_bits()), b);
            for b in smallest_by_key(neighbours, LINKS_PER_NODE, strongest_first) {
                pairs.push([a.min(b), a.max(b)]);
            }
        }
        pairs.sort_unstable();
        pairs.dedup();
        pairs
            .into_iter()
            .map(|[a, b]| Link { ends: [a, b], strength: self.strength(a, b) })
            .collect()
    }
}
