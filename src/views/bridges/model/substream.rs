//! The index: one side's records in order of time, summed ahead so that any period is quick.
//!
//! Item counts are kept for every bin, of every unit, that has many records. A bridge is one such
//! run or has few records, and any other period is some runs and two ragged ends.

use std::cmp::Reverse;
use std::convert::Infallible;
use std::hash::BuildHasher;
use std::ops::Range;
use std::sync::Arc;

use crate::analysis::{Bins, ItemId, Items, Records};
use crate::cache::{Cacheable, Key, Numbers, Reader, Writer};
use crate::host::threads::prelude::*;
use crate::input::Row;
use crate::input::times::Time;
use crate::views::bridges::model::item_counter::Sums;

/// Fewer records are counted about as quickly as their sums are read. Tests have short runs, so
/// that small tables reach several levels.
const SHORTEST_RUN: usize = if cfg!(test) { 3 } else { 6000 };

/// A selection's rows lie far apart. Touching several before counting lets memory fetch them together.
const ROWS_AT_ONCE: usize = 16;

pub struct Substream {
    pub rows: Numbers<Row>,
    /// By row.
    times: Numbers<Time>,
    /// The records before each place, where rows have weights.
    volume_before: Option<Vec<u64>>,
    runs: Arc<Runs>,
}

/// The counts of some places, sorted by item.
struct Run {
    places: Range<usize>,
    items: Numbers<ItemId>,
    counts: Numbers<u32>,
}

/// By their starts, and the longest first.
#[derive(Default)]
struct Runs(Vec<Run>);

enum Part<'a> {
    Run(&'a Run),
    Rows(&'a [Row]),
}

impl Part<'_> {
    fn add_to(&self, sums: &mut Sums, side: usize, records: &Records, items: &Items) {
        match self {
            Self::Run(run) => sums.add(
                side,
                run.items.iter().zip(run.counts.iter()).map(|(&item, &count)| (item, count.into())),
            ),
            Self::Rows(rows) => rows.chunks(ROWS_AT_ONCE).for_each(|rows| {
                let lists: [&[ItemId]; ROWS_AT_ONCE] = std::array::from_fn(|at| {
                    rows.get(at).map_or(&[][..], |&row| items.of_row(row))
                });
                std::hint::black_box(
                    lists.map(|list| (list.first().copied(), list.last().copied())),
                );
                for (&row, list) in rows.iter().zip(lists) {
                    let weight = records.weight(row);
                    sums.add(side, list.iter().map(|&item| (item, weight)));
                }
            }),
        }
    }
}

fn during(rows: &[Row], times: &[Time], period: &Range<Time>) -> Range<usize> {
    let start = rows.partition_point(|&row| times[row as usize] < period.start);
    start..start + rows[start..].partition_point(|&row| times[row as usize] < period.end)
}

impl Runs {
    /// From the finest unit up, so that each is summed from the one before.
    fn sum(rows: &[Row], records: &Records, items: &Items) -> Self {
        let mut runs = Self::default();
        for bins in records.ladder.iter().map(|&unit| Bins::new(&records.axis, unit)) {
            // Every bin that is long enough has one of these rows.
            let bin_of = |&row: &Row| {
                during(rows, &records.times, &bins.period(bins.index(records.time(row))))
            };
            let mut long: Vec<Range<usize>> =
                rows.iter().step_by(SHORTEST_RUN).map(bin_of).collect();
            long.dedup();
            // One that is mostly a single shorter run would hold the same counts again.
            let is_new = |places: &Range<usize>| {
                let is_most = |part: Part| matches!(part, Part::Run(run) if run.places.len() * 10 > places.len() * 9);
                places.len() >= SHORTEST_RUN && !runs.parts(rows, places.clone()).any(is_most)
            };
            let run = |places: Range<usize>| {
                let add = |sums: &mut Sums| {
                    runs.parts(rows, places.clone())
                        .for_each(|part| part.add_to(sums, 0, records, items))
                };
                let sums = Sums::collect(items.len(), add);
                // A run whose counts are too large to keep is left to its parts.
                let counts: Vec<u32> = sums
                    .iter()
                    .map(|(_, [count, _])| (*count).try_into().ok())
                    .collect::<Option<_>>()?;
                Some(Run {
                    places,
                    items: sums.iter().map(|(item, _)| *item).collect::<Vec<_>>().into(),
                    counts: counts.into(),
                })
            };
            let level: Vec<Run> = long.into_par_iter().filter(is_new).filter_map(run).collect();
            runs.0.extend(level);
            runs.0.sort_by_key(|run| (run.places.start, Reverse(run.places.end)));
        }
        runs
    }

    /// Covers the places from left to right, with the longest run that fits each time.
    fn parts<'a>(
        &'a self,
        rows: &'a [Row],
        Range { start: mut at, end }: Range<usize>,
    ) -> impl Iterator<Item = Part<'a>> {
        std::iter::from_fn(move || {
            let later = self.0[self.0.partition_point(|run| run.places.start < at)..].iter();
            let next =
                later.take_while(|run| run.places.start < end).find(|run| run.places.end <= end);
            let (start, run) = (at, next.filter(|run| run.places.start == at));
            at = run.map(|run| run.places.end).or(next.map(|run| run.places.start)).unwrap_or(end);
            (start < end).then(|| run.map_or(Part::Rows(&rows[start..at]), Part::Run))
        })
    }

    fn take(from: &mut Reader) -> Option<Self> {
        let places: Vec<Range<usize>> = from.value()?;
        Some(Self(
            places
                .into_iter()
                .zip(from.pairs()?)
                .map(|(places, (items, counts))| Run { places, items, counts })
                .collect(),
        ))
    }
}

impl Cacheable for Runs {
    fn put(&self, out: &mut Writer) -> std::io::Result<()> {
        out.value(&self.0.iter().map(|run| &run.places).collect::<Vec<_>>())?;
        self.0
            .iter()
            .try_for_each(|run| out.numbers(&run.items).and_then(|()| out.numbers(&run.counts)))
    }
}

impl Substream {
    pub fn new(rows: Numbers<Row>, records: &Records, items: &Items) -> Self {
        // A selection is quick to sum, and seldom asked for twice.
        let key = match rows.len() * 10 > records.in_order.len() && items.key.is_kept() {
            true => items
                .key
                .and((rows.len(), foldhash::quality::FixedState::default().hash_one(&*rows))),
            false => Key::default(),
        };
        let Ok(runs) =
            key.recall(Runs::take, || Ok::<_, Infallible>(Runs::sum(&rows, records, items)));
        let running_total = rows.iter().scan(0, |total, &row| {
            *total += records.volume(row);
            Some(*total)
        });
        let volume_before =
            records.is_weighted().then(|| std::iter::once(0).chain(running_total).collect());
        Self { times: records.times.clone(), volume_before, rows, runs }
    }

    /// The places in `rows` of a period's records.
    pub fn during(&self, period: &Range<Time>) -> Range<usize> {
        during(&self.rows, &self.times, period)
    }

    pub fn volume(&self, places: &Range<usize>) -> u64 {
        self.volume_before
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
            Part::Run(run) => run.items.binary_search(&item).map_or(0, |at| run.counts[at].into()),
            Part::Rows(rows) => rows
                .iter()
                .filter(|&&row| items.of_row(row).contains(&item))
                .map(|&row| records.weight(row))
                .sum(),
        };
        self.runs.parts(&self.rows, places).map(count).sum()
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
                stream
                    .runs
                    .parts(&stream.rows, places.clone())
                    .for_each(|part| part.add_to(sums, side, records, items));
            }
        })
    }
}
