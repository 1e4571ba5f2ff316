//! Precomputed item counts for long runs of a substream's rows.
//!
//! There is a run for every bin, of every unit, that has many records. So a bridge either is one
//! run or has few records, and any other period is some runs with a few loose rows at each end.

use std::cmp::Reverse;
use std::convert::Infallible;
use std::hash::BuildHasher;
use std::ops::Range;
use std::sync::Arc;

use super::item_counter::ItemCounter;
use crate::analysis::{Bins, ItemId, Items, Records};
use crate::cache::{Cacheable, Key, Numbers, Reader, Writer};
use crate::host::threads::prelude::*;
use crate::input::Row;
use crate::input::times::Time;

/// Fewer rows are counted about as quickly as a run's counts are read. Tests have short runs, so
/// that small tables reach several levels.
const MIN_RUN_ROWS: usize = if cfg!(test) { 3 } else { 6000 };

/// A selection's rows lie far apart in memory. Touching several before counting them lets the
/// processor fetch them in parallel.
const PREFETCH_ROWS: usize = 16;

/// The item counts of some consecutive rows.
pub struct Run {
    /// Indices into the substream's rows.
    range: Range<usize>,
    /// Sorted.
    items: Numbers<ItemId>,
    counts: Numbers<u32>,
}

/// Sorted by start, and then the longest first.
#[derive(Default)]
pub struct Runs(Vec<Run>);

/// A piece of a range: either counted already, or loose rows.
pub enum Part<'a> {
    Run(&'a Run),
    Rows(&'a [Row]),
}

/// Where a period lies in `rows`, which are in order of time. `times` is by row of the table.
pub fn range_of(rows: &[Row], times: &[Time], period: &Range<Time>) -> Range<usize> {
    let start = rows.partition_point(|&row| times[row as usize] < period.start);
    let length = rows[start..].partition_point(|&row| times[row as usize] < period.end);
    start..start + length
}

impl Runs {
    /// From the cache if possible.
    pub fn load(rows: &[Row], records: &Records, items: &Items) -> Arc<Self> {
        // A small selection is quick to count and seldom asked for twice, so it is not cached.
        let is_large = rows.len() * 10 > records.rows_by_time.len();
        let key = if is_large && items.key.is_enabled() {
            let hash = foldhash::quality::FixedState::default().hash_one(rows);
            items.key.derive((rows.len(), hash))
        } else {
            Key::default()
        };
        let build = || Ok::<_, Infallible>(Self::build(rows, records, items));
        let Ok(runs) = key.load_or_build(Self::read_cached, build);
        runs
    }

    /// Works from the finest unit up, so that each unit is summed from the runs of the one before.
    fn build(rows: &[Row], records: &Records, items: &Items) -> Self {
        let mut runs = Self::default();
        for &unit in &records.zoom_levels {
            let bins = Bins::new(&records.axis, unit);
            let range_of_bin = |&row: &Row| {
                let period = bins.period(bins.index(records.time(row)));
                range_of(rows, &records.times, &period)
            };
            // Every bin that is long enough for a run contains one of the sampled rows.
            let mut candidates: Vec<Range<usize>> =
                rows.iter().step_by(MIN_RUN_ROWS).map(range_of_bin).collect();
            candidates.dedup();
            let new_runs: Vec<Run> = candidates
                .into_par_iter()
                .filter(|range| runs.is_worth_a_run(rows, range))
                .filter_map(|range| runs.count_run(rows, range, records, items))
                .collect();
            runs.0.extend(new_runs);
            runs.0.sort_by_key(|run| (run.range.start, Reverse(run.range.end)));
        }
        runs
    }

    /// False if the range is short, or if one run covers over nine tenths of it, so that a new run
    /// would mostly repeat its counts.
    fn is_worth_a_run(&self, rows: &[Row], range: &Range<usize>) -> bool {
        let covers_most = |part: Part| match part {
            Part::Run(run) => run.range.len() * 10 > range.len() * 9,
            Part::Rows(_) => false,
        };
        range.len() >= MIN_RUN_ROWS && !self.parts(rows, range.clone()).any(covers_most)
    }

    /// None if a count does not fit in 32 bits. That range is then always summed from its parts.
    fn count_run(
        &self,
        rows: &[Row],
        range: Range<usize>,
        records: &Records,
        items: &Items,
    ) -> Option<Run> {
        // A run has one side only, so it uses the first of the counter's two.
        let totals = ItemCounter::collect(items.len(), |counter| {
            for part in self.parts(rows, range.clone()) {
                part.add_to(counter, 0, records, items);
            }
        });
        let counts: Vec<u32> =
            totals.iter().map(|&(_, [count, _])| count.try_into().ok()).collect::<Option<_>>()?;
        let run_items: Vec<ItemId> = totals.iter().map(|&(item, _)| item).collect();
        Some(Run { range, items: run_items.into(), counts: counts.into() })
    }

    /// Covers a range from its start to its end, each time with the longest run that fits.
    pub fn parts<'a>(
        &'a self,
        rows: &'a [Row],
        mut range: Range<usize>,
    ) -> impl Iterator<Item = Part<'a>> {
        std::iter::from_fn(move || {
            if range.is_empty() {
                return None;
            }
            let start = range.start;
            match self.first_run_inside(&range) {
                Some(run) if run.range.start == start => {
                    range.start = run.range.end;
                    Some(Part::Run(run))
                }
                next_run => {
                    range.start = next_run.map_or(range.end, |run| run.range.start);
                    Some(Part::Rows(&rows[start..range.start]))
                }
            }
        })
    }

    fn first_run_inside(&self, range: &Range<usize>) -> Option<&Run> {
        let first = self.0.partition_point(|run| run.range.start < range.start);
        self.0[first..]
            .iter()
            .take_while(|run| run.range.start < range.end)
            .find(|run| run.range.end <= range.end)
    }

    fn read_cached(reader: &mut Reader) -> Option<Self> {
        let ranges: Vec<Range<usize>> = reader.value()?;
        let runs = ranges.into_iter().zip(reader.remaining_pairs()?);
        Some(Self(runs.map(|(range, (items, counts))| Run { range, items, counts }).collect()))
    }
}

impl Cacheable for Runs {
    fn write_to(&self, out: &mut Writer) -> std::io::Result<()> {
        out.value(&self.0.iter().map(|run| &run.range).collect::<Vec<_>>())?;
        for run in &self.0 {
            out.numbers(&run.items)?;
            out.numbers(&run.counts)?;
        }
        Ok(())
    }
}

impl Part<'_> {
    pub fn add_to(&self, counter: &mut ItemCounter, side: usize, records: &Records, items: &Items) {
        match self {
            Self::Run(run) => {
                let counts = run.items.iter().zip(run.counts.iter());
                counter.add(side, counts.map(|(&item, &count)| (item, count.into())));
            }
            Self::Rows(rows) => {
                for chunk in rows.chunks(PREFETCH_ROWS) {
                    for (&row, row_items) in chunk.iter().zip(prefetch_items(chunk, items)) {
                        let weight = records.weight(row);
                        counter.add(side, row_items.iter().map(|&item| (item, weight)));
                    }
                }
            }
        }
    }

    pub fn count_item(&self, item: ItemId, records: &Records, items: &Items) -> u64 {
        match self {
            Self::Run(run) => {
                run.items.binary_search(&item).map_or(0, |index| run.counts[index].into())
            }
            Self::Rows(rows) => rows
                .iter()
                .filter(|&&row| items.in_row(row).contains(&item))
                .map(|&row| records.weight(row))
                .sum(),
        }
    }
}

/// The items of each row. Reading both ends of each list brings it into the processor's cache.
#[inline]
fn prefetch_items<'a>(rows: &[Row], items: &'a Items) -> [&'a [ItemId]; PREFETCH_ROWS] {
    let lists =
        std::array::from_fn(|index| rows.get(index).map_or(&[][..], |&row| items.in_row(row)));
    std::hint::black_box(lists.map(|list| (list.first().copied(), list.last().copied())));
    lists
}
