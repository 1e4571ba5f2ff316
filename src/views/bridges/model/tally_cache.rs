//! Tallies for the bridges on screen: kept once made, and made on a worker unless they are small.

use std::ops::Range;
use std::sync::Arc;

use crate::analysis::{Bins, Unit};
use crate::host::threads::prelude::*;
use crate::util::Map;
use crate::views::bridges::model::Model;
use crate::views::bridges::model::tally::{MOST_ON_SCREEN, Tally};
use crate::work::{Task, Workers};

/// Records that a frame may count itself: about half a millisecond's worth of posts.
const RECORDS_A_FRAME: usize = 2500;
/// Items kept in all, at 24 bytes each.
const MOST_KEPT: usize = 4_000_000;

/// The river's place in the model, the unit and the bin.
type Key = (usize, Unit, i64);

#[derive(Default)]
pub struct Tallies {
    ready: Map<Key, (Arc<Tally>, u64)>,
    kept: usize,
    frame: u64,
    records_left: usize,
    missing: Vec<Key>,
    task: Option<Task<Vec<(Key, Tally)>>>,
}

impl Tallies {
    pub fn begin_frame(&mut self, workers: &Workers) {
        self.frame += 1;
        self.records_left =
            if matches!(workers, Workers::Blocking) { usize::MAX } else { RECORDS_A_FRAME };
        if self.kept > MOST_KEPT {
            self.ready.retain(|_, (_, used)| *used + 1 >= self.frame);
            self.kept = 0;
        }
        for (key, tally) in Task::finished(&mut self.task).into_iter().flatten() {
            self.keep(key, tally);
        }
    }

    /// Asks for these bins of every river, and says whether all are ready.
    pub fn want(&mut self, model: &Model, bins: &Bins, indices: Range<i64>) -> bool {
        let mut are_ready = true;
        for (place, river) in model.rivers.iter().enumerate() {
            for index in indices.clone() {
                let key = (place, bins.unit, index);
                if let Some((_, used)) = self.ready.get_mut(&key) {
                    *used = self.frame;
                    continue;
                }
                let records = model.places(&river.sides, bins, index).iter().map(Range::len).sum();
                if let Some(left) = self.records_left.checked_sub(records) {
                    self.records_left = left;
                    self.keep(key, Tally::of(model, river, bins, index, MOST_ON_SCREEN));
                } else {
                    self.missing.push(key);
                    are_ready = false;
                }
            }
        }
        are_ready
    }

    /// Hands what this frame could not count to a worker.
    pub fn end_frame(&mut self, model: &Arc<Model>, workers: &Workers) {
        let mut keys = std::mem::take(&mut self.missing);
        if self.task.is_none() && !keys.is_empty() {
            let mut seen = crate::util::Set::default();
            keys.retain(|key| seen.insert(*key));
            let model = model.clone();
            self.task = Some(workers.start(move |_| {
                let tally = |(place, unit, index): Key| {
                    Tally::of(
                        &model,
                        &model.rivers[place],
                        &Bins::new(&model.records.axis, unit),
                        index,
                        MOST_ON_SCREEN,
                    )
                };
                keys.into_par_iter().map(|key| (key, tally(key))).collect()
            }));
        }
    }

    pub fn get(&self, river: usize, unit: Unit, index: i64) -> Option<&Arc<Tally>> {
        self.ready.get(&(river, unit, index)).map(|(tally, _)| tally)
    }

    fn keep(&mut self, key: Key, tally: Tally) {
        self.kept += tally.size();
        self.ready.insert(key, (Arc::new(tally), self.frame));
    }
}
