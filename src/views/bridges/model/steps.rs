//! Counted data, which has a value for each step of time, such as each week.
//!
//! A bin with fewer steps has a smaller sum, which says nothing about what was counted. So the
//! banks show the mean for one step.

use std::ops::Range;

use super::Model;
use super::river::River;
use crate::analysis::{BinUnit, Bins, ObservedSteps, Records};
use crate::input::times::Time;

pub struct Steps {
    pub observed: ObservedSteps,
    /// The periods in which no row has a value, in order. Empty if the steps are uneven.
    gaps: Vec<Range<Time>>,
}

impl Steps {
    pub fn new(records: &Records) -> Option<Self> {
        let observed = ObservedSteps::new(records, &records.rows_by_time)?;
        let is_regular = records.cadence?.is_regular;
        let period = |gap: Range<i64>| observed.bins.start(gap.start)..observed.bins.start(gap.end);
        Some(Self { gaps: observed.gaps().filter(|_| is_regular).map(period).collect(), observed })
    }

    /// The gaps that overlap a period.
    pub fn gaps_in(&self, period: &Range<Time>) -> &[Range<Time>] {
        let first = self.gaps.partition_point(|gap| gap.end <= period.start);
        let later = &self.gaps[first..];
        &later[..later.partition_point(|gap| gap.start < period.end)]
    }
}

impl Model {
    pub fn steps(&self) -> Option<&Steps> {
        (*self.steps).as_ref()
    }

    /// The times of the steps that a side has in a bin. None unless the data is counted in steps.
    pub fn step_times(&self, side: usize, bins: &Bins, index: i64) -> Option<&[Time]> {
        let observed = &self.steps()?.observed;
        let period = self.streams.ends[side].clamp(self.streams.period(side, bins, index));
        Some(&observed.times()[observed.within(&period)])
    }

    pub fn has_data(&self, side: usize, bins: &Bins, index: i64) -> bool {
        self.streams.has_data(side, bins, index)
            && self.step_times(side, bins, index).is_none_or(|times| !times.is_empty())
    }

    /// The height of each side's bank in a bin. None where that side has no data.
    pub fn bank_volumes(&self, river: &River, bins: &Bins, index: i64) -> [Option<f64>; 2] {
        let volumes = self.volumes(river, bins, index);
        std::array::from_fn(|side| {
            let has_bank = self.streams.sides().contains(&side) && self.has_data(side, bins, index);
            let step_count = self.step_times(side, bins, index).map_or(1, <[Time]>::len);
            has_bank.then(|| self.records.amount(volumes[side]) / step_count as f64)
        })
    }

    /// What the height of a bank with bins of this unit is for, such as `a day`.
    pub fn bank_rate(&self, unit: BinUnit) -> String {
        match self.records.cadence {
            Some(cadence) if cadence.is_regular => cadence.unit.per_phrase(),
            Some(_) => "at each time".into(),
            None => unit.per_phrase(),
        }
    }
}
