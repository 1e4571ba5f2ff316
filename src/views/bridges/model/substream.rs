//! One side of a river: its records in order of time, indexed so that any period is quick to count.

use std::ops::Range;
use std::sync::Arc;

use super::item_counter::ItemCounter;
use super::runs::{Runs, range_of};
use crate::analysis::{ItemId, Items, Records};
use crate::cache::Numbers;
use crate::input::Row;
use crate::input::times::Time;
use crate::views::bridges::read::streams::{LEFT, RIGHT};

/// Every `range` here is a range of indices into `rows`.
pub struct Substream {
    pub rows: Numbers<Row>,
    /// By row of the table.
    times: Numbers<Time>,
    /// The volume before each index. None where rows have no weights.
    cumulative_volume: Option<Vec<u64>>,
    runs: Arc<Runs>,
}

impl Substream {
    pub fn new(rows: Numbers<Row>, records: &Records, items: &Items) -> Self {
        let runs = Runs::load(&rows, records, items);
        let running_totals = rows.iter().scan(0, |total, &row| {
            *total += records.record_count(row);
            Some(*total)
        });
        let cumulative_volume =
            records.is_weighted().then(|| std::iter::once(0).chain(running_totals).collect());
        Self { times: records.times.clone(), cumulative_volume, rows, runs }
    }

    /// Where a period's records lie.
    pub fn range_of(&self, period: &Range<Time>) -> Range<usize> {
        range_of(&self.rows, &self.times, period)
    }

    /// The number of records, taking weights into account.
    pub fn volume(&self, range: &Range<usize>) -> u64 {
        match &self.cumulative_volume {
            Some(cumulative) => cumulative[range.end] - cumulative[range.start],
            None => range.len() as u64,
        }
    }

    pub fn volumes(sides: &[Self; 2], ranges: &[Range<usize>; 2]) -> [u64; 2] {
        [LEFT, RIGHT].map(|side| sides[side].volume(&ranges[side]))
    }

    pub fn total_volume(&self) -> u64 {
        self.volume(&(0..self.rows.len()))
    }

    /// How many records in the range have the item.
    pub fn count_item(
        &self,
        range: Range<usize>,
        item: ItemId,
        records: &Records,
        items: &Items,
    ) -> u64 {
        self.runs.parts(&self.rows, range).map(|part| part.count_item(item, records, items)).sum()
    }

    /// Every item that either side has in its range, with both counts, sorted by item.
    pub fn count_all_items(
        sides: &[Self; 2],
        ranges: &[Range<usize>; 2],
        records: &Records,
        items: &Items,
    ) -> Vec<(ItemId, [u64; 2])> {
        ItemCounter::collect(items.len(), |counter| {
            for (side, (substream, range)) in sides.iter().zip(ranges).enumerate() {
                for part in substream.runs.parts(&substream.rows, range.clone()) {
                    part.add_to(counter, side, records, items);
                }
            }
        })
    }
}
