//! The index: one side's records in order of time, summed ahead so that any period is quick.
//!
//! Item counts are kept for runs of 4,096 records, for runs of eight of those, and so on up.
//! A period is a few whole runs and two ragged ends, so its cost does not grow with its length.
//! The runs know nothing of the calendar, and serve every unit and zone alike.

use std::cell::RefCell;
use std::ops::Range;

use rayon::prelude::*;

use crate::analysis::Records;
use crate::analysis::{ItemId, Items};
use crate::input::Row;
use crate::input::times::Time;

/// Tests use short runs, so that small tables reach the upper levels.
const RUN: usize = if cfg!(test) { 4 } else { 4096 };
const FAN_OUT: usize = if cfg!(test) { 3 } else { 8 };

/// Sorted by item.
struct Run {
    items: Vec<ItemId>,
    counts: Vec<u64>,
}

pub struct Substream {
    pub rows: Vec<Row>,
    times: Vec<Time>,
    /// The summed weights before each record, where there are weights.
    weight_before: Option<Vec<u64>>,
    /// Level `l` has a run for every `RUN * FAN_OUT^l` records.
    levels: Vec<Vec<Run>>,
}

enum Part<'a> {
    Run(&'a Run),
    Rows(&'a [Row]),
}

impl Substream {
    pub fn new(rows: Vec<Row>, records: &Records, items: &Items) -> Self {
        let summed = |parts: &mut dyn Iterator<Item = Part>| {
            let sums = Sums::collect(items.len(), |sums| {
                parts.for_each(|part| sums.add(0, &part, records, items))
            });
            let (items, counts) = sums.into_iter().map(|(item, [count, _])| (item, count)).unzip();
            Run { items, counts }
        };
        let mut level: Vec<Run> = rows
            .par_chunks_exact(RUN)
            .map(|rows| summed(&mut [Part::Rows(rows)].into_iter()))
            .collect();
        let mut levels = Vec::new();
        while !level.is_empty() {
            let above = level
                .par_chunks_exact(FAN_OUT)
                .map(|runs| summed(&mut runs.iter().map(Part::Run)))
                .collect();
            levels.push(std::mem::replace(&mut level, above));
        }
        let running_total = rows.iter().scan(0, |total, &row| {
            *total += records.weight(row);
            Some(*total)
        });
        Self {
            times: rows.iter().map(|&row| records.time(row)).collect(),
            weight_before: records
                .is_weighted()
                .then(|| std::iter::once(0).chain(running_total).collect()),
            rows,
            levels,
        }
    }

    /// The places in `rows` of a period's records.
    pub fn during(&self, period: &Range<Time>) -> Range<usize> {
        let start = self.times.partition_point(|&time| time < period.start);
        start..start + self.times[start..].partition_point(|&time| time < period.end)
    }

    pub fn volume(&self, places: &Range<usize>) -> u64 {
        self.weight_before
            .as_ref()
            .map_or(places.len() as u64, |before| before[places.end] - before[places.start])
    }

    pub fn total(&self) -> u64 {
        self.volume(&(0..self.rows.len()))
    }

    /// How many of these records have the item.
    pub fn count(
        &self,
        places: Range<usize>,
        item: ItemId,
        records: &Records,
        items: &Items,
    ) -> u64 {
        let count = |part| match part {
            Part::Run(run) => run.items.binary_search(&item).map_or(0, |at| run.counts[at]),
            Part::Rows(rows) => rows
                .iter()
                .filter(|&&row| items.of_row(row).contains(&item))
                .map(|&row| records.weight(row))
                .sum(),
        };
        self.parts(places).map(count).sum()
    }

    /// Every item that either side has at these places, with both counts, sorted by item.
    pub fn counts(
        sides: &[Self; 2],
        places: &[Range<usize>; 2],
        records: &Records,
        items: &Items,
    ) -> Vec<(ItemId, [u64; 2])> {
        Sums::collect(items.len(), |sums| {
            for (side, (stream, places)) in sides.iter().zip(places).enumerate() {
                stream.parts(places.clone()).for_each(|part| sums.add(side, &part, records, items));
            }
        })
    }

    /// Covers the places from left to right, with the longest run that fits each time.
    fn parts(&self, Range { start: mut at, end }: Range<usize>) -> impl Iterator<Item = Part<'_>> {
        std::iter::from_fn(move || {
            let lengths =
                (0..self.levels.len()).map(|level| (level, RUN * FAN_OUT.pow(level as u32)));
            let longest = lengths.rev().find(|(_, length)| at % length == 0 && at + length <= end);
            let start = at;
            at = longest
                .map_or_else(|| (at + 1).next_multiple_of(RUN).min(end), |(_, length)| at + length);
            (start < end).then(|| match longest {
                Some((level, length)) => Part::Run(&self.levels[level][start / length]),
                None => Part::Rows(&self.rows[start..at]),
            })
        })
    }
}

/// A counter for every item, kept by each thread between uses so that it is never cleared whole.
#[derive(Default)]
struct Sums {
    counts: Vec<[u64; 2]>,
    touched: Vec<ItemId>,
}

impl Sums {
    fn collect(item_count: usize, fill: impl FnOnce(&mut Self)) -> Vec<(ItemId, [u64; 2])> {
        thread_local!(static SUMS: RefCell<Sums> = RefCell::default());
        SUMS.with_borrow_mut(|sums| {
            if sums.counts.len() < item_count {
                sums.counts = vec![[0; 2]; item_count];
            }
            fill(sums);
            sums.touched.sort_unstable();
            let Self { counts, touched } = sums;
            touched
                .drain(..)
                .map(|item| (item, std::mem::take(&mut counts[item as usize])))
                .collect()
        })
    }

    fn add(&mut self, side: usize, part: &Part, records: &Records, items: &Items) {
        let mut add = |item: ItemId, count: u64| {
            let counts = &mut self.counts[item as usize];
            if *counts == [0; 2] && count > 0 {
                self.touched.push(item);
            }
            counts[side] += count;
        };
        match part {
            Part::Run(run) => {
                run.items.iter().zip(&run.counts).for_each(|(&item, &count)| add(item, count))
            }
            Part::Rows(rows) => {
                for &row in *rows {
                    let weight = records.weight(row);
                    items.of_row(row).iter().for_each(|&item| add(item, weight));
                }
            }
        }
    }
}
