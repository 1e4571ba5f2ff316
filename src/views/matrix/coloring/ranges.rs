//! The range of values that each colour scale must cover.

use super::Plan;
use crate::scene::{COLUMNS, ROWS, ValueStats};
use crate::util::Map;
use crate::views::matrix::model::NumberTable;
use crate::wording::match_key;

/// How many values are kept to choose between a linear and a logarithmic scale.
const TABLE_SAMPLE_SIZE: usize = 20_000;
const LINE_SAMPLE_SIZE: usize = 200;

#[derive(Clone)]
pub struct Ranges {
    /// Of all the cells that are not set apart.
    pub table: ValueStats,
    /// Of each line that has its own scale, by case-folded label.
    pub lines: Map<String, ValueStats>,
}

impl Ranges {
    /// They cover every year, or other choice, that shares a scale with this one.
    pub fn new(numbers: &NumberTable, plan: &Plan) -> Self {
        if let Some(slice) = &numbers.slice
            && slice.chosen().next().is_some()
        {
            let mut collector = Collector::new(slice.cube.labels_by_id(), plan);
            slice.cube.visit_cells_on_scale(&slice.selection, |cell, value| {
                collector.add(cell, value);
            });
            collector.table.add(slice.cube.empty_value(), TABLE_SAMPLE_SIZE);
            return collector.finish();
        }
        if *plan == Plan::default() {
            return Self { table: numbers.stats, lines: Map::default() };
        }
        let labels =
            numbers.labels.each_ref().map(|labels| labels.iter().map(|label| &**label).collect());
        let mut collector = Collector::new(labels, plan);
        for (row, values) in numbers.rows.iter().enumerate() {
            for (column, value) in values.iter().enumerate() {
                collector.add([column, row], *value);
            }
        }
        collector.finish()
    }

    pub fn merge(&mut self, other: &Self) {
        self.table = self.table.merged(other.table);
        for (key, stats) in &other.lines {
            let own = self.lines.entry(key.clone()).or_insert(*stats);
            *own = own.merged(*stats);
        }
    }
}

struct Collector {
    is_apart: [Vec<bool>; 2],
    split_axis: Option<usize>,
    table: Values,
    /// Along the split axis, each with its case-folded label.
    lines: Vec<(String, Values)>,
}

impl Collector {
    fn new(labels: [Vec<&str>; 2], plan: &Plan) -> Self {
        let keys = |axis: usize| labels[axis].iter().map(|label| match_key(label));
        Self {
            is_apart: [COLUMNS, ROWS]
                .map(|axis| keys(axis).map(|key| plan.apart[axis].contains_key(&key)).collect()),
            split_axis: plan.split_axis,
            table: Values::default(),
            lines: plan.split_axis.map_or(Vec::new(), |axis| {
                keys(axis).map(|key| (key, Values::default())).collect()
            }),
        }
    }

    fn add(&mut self, cell: [usize; 2], value: f64) {
        if self.is_apart[COLUMNS][cell[COLUMNS]] || self.is_apart[ROWS][cell[ROWS]] {
            return;
        }
        self.table.add(value, TABLE_SAMPLE_SIZE);
        if let Some(axis) = self.split_axis {
            let (_, values) = &mut self.lines[cell[axis]];
            values.add(value, LINE_SAMPLE_SIZE);
        }
    }

    fn finish(self) -> Ranges {
        let filled = self.lines.into_iter().filter(|(_, values)| values.count > 0);
        Ranges {
            table: self.table.stats(),
            lines: filled.map(|(key, values)| (key, values.stats())).collect(),
        }
    }
}

/// The extremes of some values, and an even sample of them.
#[derive(Default)]
struct Values {
    low: f64,
    high: f64,
    count: u64,
    sample: Vec<f64>,
}

impl Values {
    fn add(&mut self, value: f64, sample_size: usize) {
        if value.is_nan() {
            return;
        }
        self.low = if self.count == 0 { value } else { self.low.min(value) };
        self.high = if self.count == 0 { value } else { self.high.max(value) };
        self.count += 1;
        if self.sample.len() < sample_size {
            self.sample.push(value);
            return;
        }
        // Reservoir sampling, with a hash of the count in place of a random number.
        let slot = (self.count.wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 24) % self.count;
        if let Some(kept) = self.sample.get_mut(slot as usize) {
            *kept = value;
        }
    }

    fn stats(self) -> ValueStats {
        ValueStats::new(self.low, self.high, self.sample.into_iter())
    }
}
