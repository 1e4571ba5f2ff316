//! The biggest differences between the streams, each an item in a period, and how to show each.
//! A single stream differs from the rest of the data.

use std::cmp::Reverse;

use super::{Explorer, ItemCounts, RecordSet};
use crate::analysis::{BinUnit, Bins, ItemId};
use crate::host::threads::prelude::*;
use crate::scene::Interval;
use crate::util::{Set, smallest_by_key};
use crate::views::bridges::layout::blocks::{RowSpace, arrange};
use crate::views::bridges::layout::timeline::clamp_across;
use crate::views::bridges::model::tally::{MAX_ITEMS_ON_SCREEN, Tally};
use crate::views::bridges::read::streams::LEFT;
use crate::views::bridges::settings::Viewpoint;

/// The zoom across the river goes up to 2 to this power.
const MAX_ZOOM_DOUBLINGS: i32 = 6;

#[derive(Clone)]
pub struct Difference {
    pub item: ItemCounts,
    pub period: String,
    /// The z-score: positive where the left stream favours the item.
    pub z_score: f64,
    /// The records of its block.
    pub record_set: RecordSet,
}

/// One item on one bridge.
struct ScoredBlock {
    bin_index: i64,
    item: ItemId,
    counts: [u64; 2],
    z_score: f64,
}

impl ScoredBlock {
    /// Sorts the strongest first. The bits of non-negative floats sort as the floats do.
    fn sort_key(&self) -> (Reverse<u64>, i64, ItemId) {
        (Reverse(self.z_score.abs().to_bits()), self.bin_index, self.item)
    }
}

impl RecordSet {
    /// By the z-score of the log-odds ratio. Each item comes once, in its strongest period.
    pub fn differences(&self, limit: usize) -> Vec<Difference> {
        let indices = self.indices.clone().into_par_iter();
        let mut blocks: Vec<ScoredBlock> =
            indices.flat_map_iter(|index| self.strongest_blocks(index, limit)).collect();
        blocks.sort_unstable_by_key(ScoredBlock::sort_key);
        let mut seen = Set::default();
        blocks.retain(|block| seen.insert(block.item));
        blocks.iter().take(limit).map(|block| self.difference_of(block)).collect()
    }

    fn in_bin(&self, index: i64) -> Self {
        Self { indices: index..index + 1, ..self.clone() }
    }

    fn strongest_blocks(&self, bin_index: i64, limit: usize) -> Vec<ScoredBlock> {
        let bridge = self.in_bin(bin_index).counts();
        // Where one stream has no records, every item of the other would top the list.
        let is_single = self.model.streams.is_single();
        if !is_single && bridge.records.contains(&0) {
            return Vec::new();
        }
        let score = |(item, counts)| ScoredBlock {
            bin_index,
            item,
            counts,
            z_score: bridge.z_score(item, counts),
        };
        let blocks = bridge.not_hidden(&self.model).map(score);
        let blocks = blocks.filter(|block| !is_single || block.z_score > 0.0);
        smallest_by_key(blocks, limit, ScoredBlock::sort_key)
    }

    fn difference_of(&self, block: &ScoredBlock) -> Difference {
        let item = ItemCounts::new(&self.model, block.item, block.counts);
        let period = self.model.streams.period(LEFT, &self.bins, block.bin_index);
        Difference {
            record_set: Self { item: Some(item.label.clone()), ..self.in_bin(block.bin_index) },
            period: self.bins.describe(&period),
            z_score: block.z_score,
            item,
        }
    }
}

impl Explorer {
    /// The main river from end to end: in the unit of the whole picture, and in the next two finer
    /// ones unless they make too many bins.
    pub fn main_river_by_unit(&self) -> Vec<(BinUnit, RecordSet)> {
        const MAX_BINS: i64 = 1500;
        let timeline = &self.timeline;
        let coarsest = timeline.default_unit(timeline.full_period.length());
        let units = timeline.units.iter().rev().skip_while(|unit| **unit != coarsest);
        let mut rivers = Vec::new();
        for &unit in units.take(3) {
            let bins = Bins::new(&timeline.axis, unit);
            let indices = self.model().bin_indices(&bins);
            if indices.end - indices.start <= MAX_BINS {
                rivers.push((unit, RecordSet { bins, indices, ..self.in_view.clone() }));
            }
        }
        rivers
    }

    /// The viewpoint that has a block on screen, zoomed across the river as far as that needs.
    pub fn viewpoint_for_block(&self, block: &RecordSet) -> Viewpoint {
        let bins = &block.bins;
        let index = block.indices.start;
        let tally = Tally::new(&block.model, block.river(), bins, index, MAX_ITEMS_ON_SCREEN);
        // None if the bridge has no room for the block at this zoom.
        let centred_on_block = |doublings: i32| {
            let length = self.row_space.length * 2_f32.powi(doublings);
            let space = RowSpace { length, ..self.row_space };
            let mut shown = tally.lanes.iter().flat_map(|counts| arrange(counts, space));
            let found = shown.find(|shown| Some(&shown.label) == block.item.as_ref())?;
            let middle = f64::from(found.start + found.end) / 2.0;
            Some(clamp_across(Interval::anchored(middle, 0.5, 0.5_f64.powi(doublings))))
        };
        let across = (0..=MAX_ZOOM_DOUBLINGS)
            .find_map(centred_on_block)
            .filter(|across| across.length() < 1.0)
            .map(|across| [across.start, across.end]);
        let along = self.timeline.viewpoint_around(bins, index..index + 1, &self.settings.camera);
        Viewpoint { across, ..along }
    }
}
