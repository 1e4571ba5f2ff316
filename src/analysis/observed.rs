//! The steps in which counted data has values. A bin with fewer of them has a smaller sum, which
//! says nothing about what was counted: a short month, a missing date, or the end of the data.

use std::ops::Range;

use super::{Bins, Records};
use crate::input::Row;
use crate::input::times::Time;

pub struct ObservedSteps {
    /// A time within each step, in order.
    times: Vec<Time>,
    /// Each step's index among `bins`.
    indices: Vec<i64>,
    /// The bins of the cadence.
    pub bins: Bins,
}

impl ObservedSteps {
    /// `rows` are in order of time. None unless the records have a cadence.
    pub fn new(records: &Records, rows: &[Row]) -> Option<Self> {
        let bins = Bins::new(&records.axis, records.cadence?.unit);
        let mut steps = Self { times: Vec::new(), indices: Vec::new(), bins };
        let mut remaining = rows;
        while let Some(&first) = remaining.first() {
            let index = steps.bins.index(records.time(first));
            let end = steps.bins.start(index + 1);
            steps.times.push(records.time(first));
            steps.indices.push(index);
            remaining = &remaining[remaining.partition_point(|&row| records.time(row) < end)..];
        }
        Some(steps)
    }

    pub fn times(&self) -> &[Time] {
        &self.times
    }

    /// The steps of a period, as indices into [`Self::times`]. Dividing the period's sum by their
    /// number gives a curve that is flat for constant data.
    pub fn within(&self, period: &Range<Time>) -> Range<usize> {
        let index = |limit: Time| self.times.partition_point(|&time| time < limit);
        index(period.start)..index(period.end.max(period.start))
    }

    /// The period of the step with this index into [`Self::times`].
    pub fn period(&self, step: usize) -> Range<Time> {
        self.bins.period(self.indices[step])
    }

    /// The runs of steps without values, as indices of `bins`.
    pub fn gaps(&self) -> impl Iterator<Item = Range<i64>> {
        self.indices.array_windows().map(|[a, b]| a + 1..*b).filter(|gap| !gap.is_empty())
    }
}
