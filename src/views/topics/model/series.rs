//! What the model is fitted to: the topics' shares in each bin, among all posts and in each group.

use std::ops::Range;

use crate::analysis::{BinUnit, Bins};
use crate::host::threads::prelude::*;
use crate::input::Row;
use crate::input::times::{Axis, Time};
use crate::util::Map;
use crate::views::topics::read::Posts;

/// The units that `choose_unit` tries on a calendar, the finest first.
const CALENDAR_UNITS: [&str; 10] =
    ["5min", "15min", "1h", "4h", "12h", "day", "week", "month", "quarter", "year"];
/// The median count at which a unit's bins are well filled.
const WELL_FILLED_COUNT: f64 = 100.0;
/// This many bins make a few windows.
const ENOUGH_BINS: usize = 40;
/// Fewer bins than this cannot be fitted.
const MIN_BINS: usize = 8;

/// One bin of the series. The symbols are the paper's.
#[derive(Clone)]
pub struct Bin {
    pub period: Range<Time>,
    /// By topic.
    pub counts: Vec<f64>,
    /// `p`: each topic's share of all posts.
    pub shares: Vec<f64>,
    /// `m`: by group, each topic's share of the group's posts.
    pub coverage: Vec<Vec<f64>>,
    /// `nu`: the cosine of two topics' word counts. Empty if there is no text.
    pub word_similarity: Vec<Vec<f64>>,
}

impl Bin {
    fn new(posts: &Posts, period: Range<Time>, rows: &[Row]) -> Self {
        let counts = posts.count(rows.iter().copied());
        let coverage = |group: usize| {
            let is_in_group = |&row: &Row| posts.leaders.group_of(row) == Some(group);
            shares(&posts.count(rows.iter().copied().filter(is_in_group)))
        };
        Self {
            period,
            shares: shares(&counts),
            coverage: (0..posts.leaders.groups.len()).map(coverage).collect(),
            word_similarity: word_cosines(posts, rows),
            counts,
        }
    }

    /// `nu` for two topics. Without text it is 1.
    pub fn word_similarity(&self, a: usize, b: usize) -> f64 {
        self.word_similarity.get(a).map_or(1.0, |row| row[b])
    }
}

/// Each count's share of their sum, or zeros if that is zero.
pub fn shares(counts: &[f64]) -> Vec<f64> {
    let total = counts.iter().sum::<f64>().max(f64::MIN_POSITIVE);
    counts.iter().map(|count| count / total).collect()
}

fn word_cosines(posts: &Posts, rows: &[Row]) -> Vec<Vec<f64>> {
    let Some(words) = &posts.words else { return Vec::new() };
    let topic_count = posts.topics.len();
    // A column-major matrix, with a row for each topic and a column for each word.
    let mut counts = Vec::new();
    let mut column_starts = Map::default();
    for &row in rows {
        for word in words.in_row(row) {
            let start = *column_starts.entry(word).or_insert(counts.len());
            counts.resize(counts.len().max(start + topic_count), 0.0);
            for topic in posts.topics_of(row) {
                counts[start + topic] += posts.records.weight(row) as f64;
            }
        }
    }
    let counts = nalgebra::DMatrix::from_vec(topic_count, column_starts.len(), counts);
    let products = &counts * counts.transpose();
    let cosine = |a: usize, b: usize| {
        products[(a, b)] / (products[(a, a)] * products[(b, b)]).sqrt().max(f64::MIN_POSITIVE)
    };
    (0..topic_count).map(|a| (0..topic_count).map(|b| cosine(a, b)).collect()).collect()
}

struct BinRows<'a> {
    period: Range<Time>,
    rows: &'a [Row],
    /// The number of posts, each counted once for each of its topics.
    count: f64,
}

/// The bins whose count is at least `min_posts`.
fn filled_bins<'a>(posts: &'a Posts, bins: &Bins, min_posts: u64) -> Vec<BinRows<'a>> {
    let mut filled = Vec::new();
    let mut remaining = &posts.rows[..];
    while let Some(&first) = remaining.first() {
        let period = bins.period(bins.index(posts.records.time(first)));
        let length = remaining.partition_point(|&row| posts.records.time(row) < period.end).max(1);
        let rows = &remaining[..length];
        remaining = &remaining[length..];
        let count = rows
            .iter()
            .map(|&row| posts.records.record_count(row) * posts.topics_of(row).count() as u64)
            .sum();
        let count = posts.records.amount(count);
        if count >= min_posts as f64 {
            filled.push(BinRows { period, rows, count });
        }
    }
    filled
}

pub fn filled_bin_count(posts: &Posts, bins: &Bins, min_posts: u64) -> usize {
    filled_bins(posts, bins, min_posts).len()
}

/// The series of all bins that have at least `min_posts`.
pub fn count(posts: &Posts, bins: &Bins, min_posts: u64) -> Vec<Bin> {
    filled_bins(posts, bins, min_posts)
        .into_par_iter()
        .map(|bin| Bin::new(posts, bin.period, bin.rows))
        .collect()
}

/// How the posts fill the bins of one unit.
#[derive(PartialEq)]
struct Filling {
    bin_count: usize,
    is_well_filled: bool,
}

impl Filling {
    fn measure(posts: &Posts, unit: BinUnit, min_posts: u64) -> Self {
        let bins = filled_bins(posts, &Bins::new(&posts.records.axis, unit), min_posts);
        let mut counts: Vec<f64> = bins.iter().map(|bin| bin.count).collect();
        counts.sort_unstable_by(f64::total_cmp);
        let median = counts.get(counts.len() / 2);
        Self {
            bin_count: counts.len(),
            is_well_filled: median.is_some_and(|&median| median >= WELL_FILLED_COUNT),
        }
    }
}

/// The finest unit with well filled bins, or a finer one if that leaves too few bins.
pub fn choose_unit(posts: &Posts, min_posts: u64) -> BinUnit {
    let units = candidate_units(posts);
    let fillings: Vec<Filling> =
        units.par_iter().map(|&unit| Filling::measure(posts, unit, min_posts)).collect();
    let well_filled =
        fillings.iter().position(|filling| filling.is_well_filled).unwrap_or(units.len() - 1);
    let with_enough_bins =
        fillings[..=well_filled].iter().rposition(|filling| filling.bin_count >= ENOUGH_BINS);
    let with_most_bins = (0..=well_filled).max_by_key(|&index| fillings[index].bin_count);
    let chosen = with_enough_bins.or(with_most_bins).unwrap_or(0);
    // If no unit can be fitted, only the volume is drawn, and that needs no minimum count.
    if fillings[chosen].bin_count < MIN_BINS && min_posts > 1 {
        return choose_unit(posts, 1);
    }
    if with_enough_bins.is_none() {
        return units[chosen];
    }

    // Data that is already counted by four hours fills as many bins of one hour as of four, so
    // take the coarsest unit that gives the same bins.
    let gives_same_bins = |&index: &usize| {
        fillings[index] == fillings[chosen] && all_times_start_bins(posts, units[index])
    };
    units[(chosen + 1..units.len()).take_while(gives_same_bins).last().unwrap_or(chosen)]
}

/// The finest first. There is at least one.
fn candidate_units(posts: &Posts) -> Vec<BinUnit> {
    let zoom_levels = &posts.records.zoom_levels;
    let is_calendar = matches!(posts.records.axis, Axis::Calendar(_));
    let units: Vec<BinUnit> = CALENDAR_UNITS
        .iter()
        .filter_map(|name| name.parse::<BinUnit>().ok())
        .filter(|unit| is_calendar && unit.length() >= zoom_levels[0].length())
        .collect();
    let cadence = posts.records.cadence.filter(|cadence| cadence.is_regular);
    if let Some(cadence) = cadence
        && !units.iter().all(|&unit| cadence.nests_in(unit))
    {
        return zoom_levels.clone();
    }
    if units.is_empty() { zoom_levels.clone() } else { units }
}

fn all_times_start_bins(posts: &Posts, unit: BinUnit) -> bool {
    let bins = Bins::new(&posts.records.axis, unit);
    let mut times = posts.rows.iter().map(|&row| posts.records.time(row));
    times.all(|time| bins.start(bins.index(time)) == time)
}
