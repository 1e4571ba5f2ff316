//! What the model is fitted to: the topics' shares in each bin, among all and among each group.

use std::ops::Range;

use super::posts::Posts;
use crate::analysis::{Bins, Unit};
use crate::host::threads::prelude::*;
use crate::input::Row;
use crate::input::times::{Axis, Time};
use crate::util::Map;

const UNITS: [&str; 10] =
    ["5min", "15min", "1h", "4h", "12h", "day", "week", "month", "quarter", "year"];
/// The median count that a bin should have, and the bins that make a few windows.
const FULL_BIN: f64 = 100.0;
const ENOUGH_BINS: usize = 40;
const FEWEST_BINS: usize = 8;

#[derive(Clone)]
pub struct Bin {
    pub period: Range<Time>,
    pub counts: Vec<f64>,
    /// `p`, by topic.
    pub shares: Vec<f64>,
    /// `m`, by group and topic.
    pub coverage: Vec<Vec<f64>>,
    /// `nu`: the cosine of two topics' words. Empty without text, where it is 1.
    pub likeness: Vec<Vec<f64>>,
}

pub fn shares(counts: &[f64]) -> Vec<f64> {
    let total = counts.iter().sum::<f64>().max(f64::MIN_POSITIVE);
    counts.iter().map(|count| count / total).collect()
}

impl Bin {
    pub fn likeness(&self, a: usize, b: usize) -> f64 {
        self.likeness.get(a).map_or(1.0, |row| row[b])
    }

    fn of(posts: &Posts, period: Range<Time>, rows: &[Row]) -> Self {
        let counts = posts.count(rows.iter().copied());
        let of_group = |group| {
            shares(&posts.count(
                rows.iter().copied().filter(|&row| posts.leaders.group_of(row) == Some(group)),
            ))
        };
        Self {
            period,
            shares: shares(&counts),
            coverage: (0..posts.leaders.groups.len()).map(of_group).collect(),
            likeness: cosines(posts, rows),
            counts,
        }
    }
}

fn cosines(posts: &Posts, rows: &[Row]) -> Vec<Vec<f64>> {
    let Some(items) = &posts.items else { return Vec::new() };
    let topics = posts.topics.len();
    let (mut places, mut counts) = (Map::default(), Vec::new());
    for (row, item) in
        rows.iter().flat_map(|&row| items.of_row(row).iter().map(move |item| (row, item)))
    {
        let place = *places.entry(item).or_insert(counts.len());
        counts.resize(counts.len().max(place + topics), 0.0);
        posts
            .topics_of(row)
            .for_each(|topic| counts[place + topic] += posts.records.weight(row) as f64);
    }
    let by_item = nalgebra::DMatrix::from_vec(topics, places.len(), counts);
    let products = &by_item * by_item.transpose();
    let cosine = |a: usize, b: usize| {
        products[(a, b)] / (products[(a, a)] * products[(b, b)]).sqrt().max(f64::MIN_POSITIVE)
    };
    (0..topics).map(|a| (0..topics).map(|b| cosine(a, b)).collect()).collect()
}

/// The bins that have `least` topic counts, each with its rows and that count.
fn filled<'a>(posts: &'a Posts, bins: &Bins, least: u64) -> Vec<(Range<Time>, &'a [Row], f64)> {
    let (mut rest, mut filled) = (&posts.rows[..], Vec::new());
    while let Some(&first) = rest.first() {
        let period = bins.period(bins.index(posts.records.time(first)));
        let rows;
        (rows, rest) =
            rest.split_at(rest.partition_point(|&row| posts.records.time(row) < period.end).max(1));
        let count: u64 = rows
            .iter()
            .map(|&row| posts.records.volume(row) * posts.topics_of(row).count() as u64)
            .sum();
        filled.extend((count >= least).then_some((period, rows, count as f64)));
    }
    filled
}

pub fn count(posts: &Posts, bins: &Bins, least: u64) -> Vec<Bin> {
    filled(posts, bins, least)
        .into_par_iter()
        .map(|(period, rows, _)| Bin::of(posts, period, rows))
        .collect()
}

/// The finest unit with well filled bins, made finer where that leaves too few.
pub fn choose_unit(posts: &Posts, least: u64) -> Unit {
    let (axis, ladder) = (&posts.records.axis, &posts.records.ladder);
    let usual = UNITS.iter().filter_map(|name| name.parse::<Unit>().ok());
    let mut units: Vec<Unit> = usual
        .filter(|unit| matches!(axis, Axis::Calendar(_)) && unit.length() >= ladder[0].length())
        .collect();
    if units.is_empty() {
        units.clone_from(ladder);
    }
    let measure = |unit: &Unit| {
        let mut counts: Vec<f64> = filled(posts, &Bins::new(axis, *unit), least)
            .into_iter()
            .map(|(.., count)| count)
            .collect();
        counts.sort_by(f64::total_cmp);
        (counts.len(), counts.get(counts.len() / 2).is_some_and(|median| *median >= FULL_BIN))
    };
    let measures: Vec<(usize, bool)> = units.par_iter().map(measure).collect();
    let full = measures.iter().position(|(_, is_full)| *is_full).unwrap_or(units.len() - 1);
    let enough = measures[..=full].iter().rposition(|(count, _)| *count >= ENOUGH_BINS);
    let chosen = enough.or((0..=full).max_by_key(|&at| measures[at].0)).unwrap_or(0);
    // Too little to fit at any unit: the volume is all that is drawn, and it needs no full bins.
    if measures[chosen].0 < FEWEST_BINS && least > 1 {
        return choose_unit(posts, 1);
    }
    // A table of counts by four hours fills as many bins of one hour.
    let is_same = |&coarser: &usize| {
        enough.is_some() && measures[coarser] == measures[chosen] && {
            let bins = Bins::new(axis, units[coarser]);
            posts
                .rows
                .iter()
                .map(|&row| posts.records.time(row))
                .all(|time| bins.start(bins.index(time)) == time)
        }
    };
    units[(chosen + 1..units.len()).take_while(is_same).last().unwrap_or(chosen)]
}
