//! The volumes that set a bridge's thickness and the slant of its ends.

use std::ops::Range;

use super::peers::PairedBridge;
use crate::analysis::Bins;
use crate::input::times::Time;
use crate::views::bridges::model::Model;
use crate::views::bridges::model::river::River;
use crate::views::bridges::read::streams::{LEFT, RIGHT};

#[derive(Clone, Copy)]
pub struct BridgeMetrics {
    pub volumes: [u64; 2],
    /// Its share of the river's records, which sets its thickness.
    pub weight: f64,
    /// By side: from -1, where the volume falls through the period, to 1, where it rises.
    pub trends: [f64; 2],
}

impl BridgeMetrics {
    /// The weight and the trends are pooled with those of the `paired` bridges, so that bridges
    /// that are compared get the same shape.
    pub fn new(
        model: &Model,
        river: &River,
        bins: &Bins,
        index: i64,
        paired: &[PairedBridge],
    ) -> Self {
        let own = [LEFT, RIGHT].map(|side| Halves::new(model, river, side, bins, index));
        let mut pooled = own;
        let mut river_volume = river.total_volume();
        for bridge in paired {
            let peer = bridge.picture;
            let river = &peer.model.rivers[bridge.river_index];
            river_volume += river.total_volume();
            for (side, pooled) in pooled.iter_mut().enumerate() {
                let halves = Halves::new(&peer.model, river, side, &peer.bins, bridge.bin_index);
                pooled.first += halves.first;
                pooled.second += halves.second;
            }
        }
        let pooled_volume = pooled[LEFT].total() + pooled[RIGHT].total();
        Self {
            volumes: own.map(Halves::total),
            weight: pooled_volume as f64 / river_volume.max(1) as f64,
            trends: pooled.map(Halves::trend),
        }
    }
}

/// One side's volume in the first and in the second half of a bin.
#[derive(Clone, Copy)]
struct Halves {
    first: u64,
    second: u64,
}

impl Halves {
    fn new(model: &Model, river: &River, side: usize, bins: &Bins, index: i64) -> Self {
        let substream = &river.sides[side];
        let volume_in = |period: Range<Time>| substream.volume(&substream.range_of(&period));
        let Range { start, end } = model.streams.period(side, bins, index);
        let total = volume_in(start..end);
        if let Some(times) = model.step_times(side, bins, index) {
            // Each half has equally many steps, however few the bin has.
            let half = times.len() / 2;
            let start_of = |step: usize| times.get(step).map_or(end, |&time| time);
            let early = volume_in(start..start_of(half));
            let late = volume_in(start_of(times.len() - half)..end);
            return Self::sharing_middle(total, early, late);
        }
        // Dates without times all fall at the start of their day, which says nothing of a trend.
        // So the bin is divided in steps of the data's resolution, and a middle step is shared.
        let step = model.records.zoom_levels[0].length();
        if bins.unit.length() < 2 * step {
            return Self { first: total / 2, second: total - total / 2 };
        }
        let steps = (end - start + step / 2) / step;
        let early = volume_in(start..start + steps / 2 * step - step / 2);
        let late = volume_in(start + (steps + 1) / 2 * step - step / 2..end);
        Self::sharing_middle(total, early, late)
    }

    fn sharing_middle(total: u64, early: u64, late: u64) -> Self {
        let middle = total.saturating_sub(early + late);
        let first = early + middle / 2;
        Self { first, second: total - first }
    }

    fn total(self) -> u64 {
        self.first + self.second
    }

    fn trend(self) -> f64 {
        // A change by half is already steep.
        const STEEPNESS: f64 = 4.0;
        // Keeps a few records from looking like a trend.
        const PRIOR_RECORDS: u64 = 4;
        let change = self.second as f64 - self.first as f64;
        (STEEPNESS * change / (self.total() + PRIOR_RECORDS) as f64).tanh()
    }
}
