//! Finds the rows and columns that are totals of the others.

use super::Lines;
use crate::input::names::is_total_label;

/// Published totals differ from the sum of their rounded parts by up to this share.
const ROUNDING: f64 = 0.005;
/// Looking through more lines would delay the picture, and one total among them hardly shows.
const MAX_LINES: usize = 50_000;

/// What makes a line with a total's label count as one.
#[derive(Clone, Copy, PartialEq)]
pub enum Evidence {
    /// It is the sum of the others.
    Sum,
    /// It is larger than they are. That shows something only where all are in one unit.
    Size,
}

/// The indices of the totals among the `lines`.
pub fn find(lines: &Lines, evidence: Evidence) -> Vec<usize> {
    if lines.indices.len() > MAX_LINES {
        return Vec::new();
    }
    let (labelled, parts): (Vec<usize>, Vec<usize>) =
        lines.indices.iter().partition(|&&line| is_total_label(lines.label(line)));
    if parts.len() < 2 {
        return Vec::new();
    }
    let crossings: Vec<Crossing> =
        lines.crossings.iter().map(|&across| Crossing::new(lines, &parts, across)).collect();
    let mut totals: Vec<usize> = labelled
        .into_iter()
        .filter(|&line| is_labelled_total(lines, line, &crossings, evidence))
        .collect();
    totals.extend(parts.iter().find(|&&line| is_sum_of_others(lines, line, &crossings)));
    totals
}

/// The parts' values where they cross one line of the other axis.
struct Crossing {
    across: usize,
    sum: f64,
    largest: f64,
    nonzero_count: usize,
}

impl Crossing {
    fn new(lines: &Lines, parts: &[usize], across: usize) -> Self {
        let mut crossing = Self { across, sum: 0.0, largest: 0.0, nonzero_count: 0 };
        for value in parts.iter().map(|&line| lines.value(line, across)) {
            if value.abs() > 0.0 {
                crossing.sum += value;
                crossing.largest = crossing.largest.max(value.abs());
                crossing.nonzero_count += 1;
            }
        }
        crossing
    }
}

fn is_near(value: f64, sum: f64) -> bool {
    (value - sum).abs() <= ROUNDING * value.abs()
}

/// A "total" that lies among its parts is an average or a rate, and belongs on their scale.
fn is_labelled_total(
    lines: &Lines,
    line: usize,
    crossings: &[Crossing],
    evidence: Evidence,
) -> bool {
    let mut filled = 0;
    let mut sums = 0;
    let mut larger = 0;
    for crossing in crossings.iter().filter(|crossing| crossing.nonzero_count > 0) {
        let value = lines.value(line, crossing.across);
        filled += usize::from(!value.is_nan());
        sums += usize::from(is_near(value, crossing.sum));
        larger += usize::from(value.abs() > crossing.largest);
    }
    sums * 2 > filled || evidence == Evidence::Size && larger > 0 && larger * 3 >= filled
}

/// Needs enough agreeing numbers that chance is unlikely. `crossings` include the line itself.
fn is_sum_of_others(lines: &Lines, line: usize, crossings: &[Crossing]) -> bool {
    let mut agreeing = 0;
    let mut added_up = 0;
    let mut differing = 0;
    for crossing in crossings.iter().filter(|crossing| crossing.nonzero_count > 0) {
        let value = lines.value(line, crossing.across);
        if value.is_nan() {
            continue;
        }
        if !is_near(value, crossing.sum - value) {
            differing += 1;
        } else if crossing.nonzero_count > 2 {
            agreeing += 1;
            added_up += crossing.nonzero_count - 1;
        }
        if differing * 5 > crossings.len() {
            return false;
        }
    }
    agreeing >= 2 && added_up >= 6 && differing * 4 <= agreeing
}
