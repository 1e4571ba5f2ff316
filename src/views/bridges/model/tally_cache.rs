//! A cache of the tallies of the bridges on screen. Small ones are counted within the frame, and
//! the rest on a worker.

use std::ops::Range;
use std::sync::Arc;

use super::Model;
use super::tally::{MAX_ITEMS_ON_SCREEN, Tally};
use crate::analysis::{BinUnit, Bins};
use crate::host::threads::prelude::*;
use crate::util::{Map, Set};
use crate::work::{Task, Workers};

/// How many records a frame may count itself: about half a millisecond's worth of posts.
const MAX_RECORDS_PER_FRAME: usize = 2500;
/// Once this many items have been added, at 24 bytes each, tallies that are not in use are dropped.
const MAX_CACHED_ITEMS: usize = 4_000_000;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct BridgeKey {
    river_index: usize,
    unit: BinUnit,
    bin_index: i64,
}

struct CachedTally {
    tally: Arc<Tally>,
    last_used_frame: u64,
}

/// Each frame calls `begin_frame`, then `request` for what it shows, then `end_frame`.
#[derive(Default)]
pub struct TallyCache {
    ready: Map<BridgeKey, CachedTally>,
    /// Since the last eviction.
    items_added: usize,
    frame: u64,
    /// How many more records this frame may count.
    record_budget: usize,
    /// Requested in this frame, but over its budget.
    missing: Vec<BridgeKey>,
    task: Option<Task<Vec<(BridgeKey, Tally)>>>,
}

impl TallyCache {
    pub fn begin_frame(&mut self, workers: &Workers) {
        self.frame += 1;
        self.record_budget =
            if matches!(workers, Workers::Blocking) { usize::MAX } else { MAX_RECORDS_PER_FRAME };
        if self.items_added > MAX_CACHED_ITEMS {
            self.ready.retain(|_, cached| cached.last_used_frame + 1 >= self.frame);
            self.items_added = 0;
        }
        if let Some(tallies) = Task::take_finished(&mut self.task) {
            for (key, tally) in tallies {
                self.insert(key, tally);
            }
        }
    }

    /// Asks for these bins of every river. Returns whether all are ready.
    pub fn request(&mut self, model: &Model, bins: &Bins, indices: Range<i64>) -> bool {
        let mut are_ready = true;
        for (river_index, river) in model.rivers.iter().enumerate() {
            for bin_index in indices.clone() {
                let key = BridgeKey { river_index, unit: bins.unit, bin_index };
                if let Some(cached) = self.ready.get_mut(&key) {
                    cached.last_used_frame = self.frame;
                    continue;
                }
                let ranges = model.ranges(&river.sides, bins, bin_index);
                let record_count: usize = ranges.iter().map(Range::len).sum();
                if record_count <= self.record_budget {
                    self.record_budget -= record_count;
                    self.insert(
                        key,
                        Tally::new(model, river, bins, bin_index, MAX_ITEMS_ON_SCREEN),
                    );
                } else {
                    self.missing.push(key);
                    are_ready = false;
                }
            }
        }
        are_ready
    }

    /// Hands what this frame could not count to a worker, unless one is still busy.
    pub fn end_frame(&mut self, model: &Arc<Model>, workers: &Workers) {
        let mut keys = std::mem::take(&mut self.missing);
        if self.task.is_some() || keys.is_empty() {
            return;
        }
        let mut seen = Set::default();
        keys.retain(|key| seen.insert(*key));
        let model = model.clone();
        self.task = Some(workers.start(move |_| {
            let count = |key: BridgeKey| {
                let river = &model.rivers[key.river_index];
                let bins = Bins::new(&model.records.axis, key.unit);
                (key, Tally::new(&model, river, &bins, key.bin_index, MAX_ITEMS_ON_SCREEN))
            };
            keys.into_par_iter().map(count).collect()
        }));
    }

    pub fn get(&self, river_index: usize, unit: BinUnit, bin_index: i64) -> Option<&Arc<Tally>> {
        self.ready.get(&BridgeKey { river_index, unit, bin_index }).map(|cached| &cached.tally)
    }

    fn insert(&mut self, key: BridgeKey, tally: Tally) {
        self.items_added += tally.size();
        self.ready.insert(key, CachedTally { tally: Arc::new(tally), last_used_frame: self.frame });
    }
}
