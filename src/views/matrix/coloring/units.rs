//! Judges from labels and magnitudes whether a table's columns, or its rows, are in one unit.

use super::Lines;
use crate::input::any_number;
use crate::input::names::name_has_word;
use crate::scene::ROWS;
use crate::util::{Map, Set};
use crate::views::matrix::periods;
use crate::wording::match_key;

/// Names of a dimension whose values are different things to measure.
const MEASURE_WORDS: [&str; 24] = [
    "indicator",
    "indicators",
    "measure",
    "measures",
    "metric",
    "variable",
    "series",
    "element",
    "statistic",
    "statistics",
    "subject",
    "unit",
    "units",
    "uom",
    "indic",
    "indikator",
    "kennzahl",
    "merkmal",
    "einheit",
    "indicateur",
    "unité",
    "indicador",
    "indicatore",
    "показатель",
];
/// More lines than this are samples of one thing, such as genes or sensors.
const MAX_MEASURES: usize = 2000;
/// More lines than this over time, without units in their labels, are one measure in many places.
const MAX_MEASURES_OVER_TIME: usize = 15;
/// Lines whose typical values differ by this factor may be in different units. With few values to
/// judge by, they must differ by more.
const UNIT_RATIO: f64 = 4.0;
const UNIT_RATIO_FOR_FEW: f64 = 10.0;
/// A line is odd if it is this far above all the others.
const ODD_RATIO: f64 = 20.0;
/// Less is needed where the labels already say that it is not one of a series.
const ODD_RATIO_BESIDE_SERIES: f64 = 5.0;

pub enum Units {
    /// One unit, except for these lines.
    Shared {
        odd: Vec<usize>,
    },
    Mixed,
}

pub fn is_measure_name(name: &str) -> bool {
    name_has_word(name, &MEASURE_WORDS)
}

/// The quartiles of a line's magnitudes that are not zero.
struct Spread {
    line: usize,
    low: f64,
    median: f64,
    high: f64,
}

impl Spread {
    fn new(lines: &Lines, line: usize) -> Option<Self> {
        let magnitudes = lines.crossings.iter().map(|&across| lines.value(line, across).abs());
        let mut sorted: Vec<f64> = magnitudes.filter(|magnitude| *magnitude > 0.0).collect();
        sorted.sort_by(f64::total_cmp);
        let last = sorted.len().checked_sub(1)?;
        let [low, median, high] = [last / 4, last / 2, last - last / 4].map(|at| sorted[at]);
        Some(Self { line, low, median, high })
    }
}

pub fn judge(lines: &Lines) -> Units {
    let numbers = lines.numbers;
    let names_measures = numbers.axis_names[lines.axis].as_deref().is_some_and(is_measure_name);
    // Rows, and the labels of a long table, are most often places or people of different sizes.
    let needs_name = lines.axis == ROWS || numbers.is_long;
    if needs_name && !names_measures || lines.indices.len() > MAX_MEASURES {
        return Units::Shared { odd: Vec::new() };
    }
    let mut spreads: Vec<Spread> =
        lines.indices.iter().filter_map(|&line| Spread::new(lines, line)).collect();
    spreads.sort_by(|a, b| a.median.total_cmp(&b.median));

    let series = series(lines);
    if series.len() >= 2 && series.len() * 3 >= lines.indices.len() * 2 && !names_measures {
        return Units::Shared { odd: odd_beside_series(&spreads, &series) };
    }
    let written: Vec<String> =
        lines.indices.iter().filter_map(|&line| written_unit(lines.label(line))).collect();
    let distinct_units = written.iter().collect::<Set<_>>().len();
    let has_named_units = names_measures || distinct_units > 1;
    let is_series_by_place = !has_named_units
        && lines.indices.len() > MAX_MEASURES_OVER_TIME
        && periods::are_periods(&numbers.labels[1 - lines.axis]);
    let has_one_unit = distinct_units == 1 && written.len() == lines.indices.len();
    if has_one_unit || is_series_by_place || are_shares(lines) {
        return Units::Shared { odd: Vec::new() };
    }
    let ratio = if lines.crossings.len() < 8 { UNIT_RATIO_FOR_FEW } else { UNIT_RATIO };
    // A few far above the rest, which are alike.
    for odd_count in 1..=(spreads.len() / 10).max(1) {
        let (rest, odd) = spreads.split_at(spreads.len().saturating_sub(odd_count));
        if rest.len() >= 3
            && !names_measures
            && rest.iter().all(|spread| odd[0].low > ODD_RATIO * spread.high)
            && !are_mixed(rest, UNIT_RATIO)
        {
            return Units::Shared { odd: odd.iter().map(|spread| spread.line).collect() };
        }
    }
    if are_mixed(&spreads, ratio) || has_named_units && spread_ratio(&spreads) >= UNIT_RATIO {
        Units::Mixed
    } else {
        Units::Shared { odd: Vec::new() }
    }
}

/// The largest median over the smallest. `spreads` are in order of median.
fn spread_ratio(spreads: &[Spread]) -> f64 {
    match spreads {
        [first, .., last] => last.median / first.median,
        _ => 1.0,
    }
}

/// Whether they differ in size, and half of all pairs hardly overlap.
fn are_mixed(spreads: &[Spread], ratio: f64) -> bool {
    let above = |spread: &Spread| spreads.iter().filter(|other| other.low > spread.high).count();
    let separate_pairs: usize = spreads.iter().map(above).sum();
    let pairs = spreads.len() * spreads.len().saturating_sub(1) / 2;
    spread_ratio(spreads) >= ratio && separate_pairs * 2 >= pairs
}

/// The lines whose labels make them one series: periods, numbers, the labels of the other axis as
/// in flows and correlations, or one name with different numbers.
fn series(lines: &Lines) -> Set<usize> {
    let labels: Vec<&str> = lines.indices.iter().map(|&line| lines.label(line)).collect();
    let named: Vec<&str> =
        labels.iter().copied().filter(|label| periods::are_periods(&[label])).collect();
    let other_axis = &lines.numbers.labels[1 - lines.axis];
    let across: Set<String> =
        other_axis.iter().take(MAX_MEASURES).map(|label| match_key(label)).collect();
    let stem = |label: &str| label.replace(|c: char| c.is_ascii_digit(), "");
    let mut stem_counts: Map<String, usize> = Map::default();
    for label in &labels {
        *stem_counts.entry(stem(label)).or_default() += 1;
    }
    let is_in_series = |&line: &usize| {
        let label = lines.label(line);
        named.contains(&label)
            || any_number(label).is_some()
            || across.contains(&match_key(label))
            || stem_counts[&stem(label)] * 2 > labels.len().max(2)
    };
    lines.indices.iter().copied().filter(is_in_series).collect()
}

fn odd_beside_series(spreads: &[Spread], series: &Set<usize>) -> Vec<usize> {
    let (inside, outside): (Vec<&Spread>, Vec<&Spread>) =
        spreads.iter().partition(|spread| series.contains(&spread.line));
    let (Some(lowest), Some(highest)) = (inside.first(), inside.last()) else { return Vec::new() };
    let usual = lowest.median / ODD_RATIO_BESIDE_SERIES..=highest.median * ODD_RATIO_BESIDE_SERIES;
    let odd = outside.into_iter().filter(|spread| !usual.contains(&spread.median));
    odd.map(|spread| spread.line).collect()
}

/// The unit that a label ends with, as in `Weight (kg)`, `Area [km²]` or `Turnout %`.
fn written_unit(label: &str) -> Option<String> {
    if label.contains('%') {
        return Some("%".into());
    }
    let (_, unit) = label.strip_suffix([')', ']'])?.rsplit_once(['(', '['])?;
    any_number(unit).is_none().then(|| match_key(unit))
}

/// Whether the lines are the parts of a whole: they add up to 1 or to 100.
fn are_shares(lines: &Lines) -> bool {
    let sum = |&across: &usize| -> f64 {
        let values = lines.indices.iter().map(|&line| lines.value(line, across));
        values.filter(|value| !value.is_nan()).sum()
    };
    let sums: Vec<f64> = lines.crossings.iter().map(sum).collect();
    [1.0, 100.0].into_iter().any(|whole| {
        sums.iter().filter(|sum| (*sum / whole - 1.0).abs() < 0.03).count() * 10 >= sums.len() * 9
    })
}
