//! Finds the sequences of areas that the most scanpaths share.

use std::cmp::Reverse;

use super::scanpath::{Dwell, Scanpath};
use crate::util::{Map, smallest_by_key};

/// The number of areas in a pattern.
const MIN_LENGTH: usize = 3;
const MAX_LENGTH: usize = 7;
const MAX_PATTERNS: usize = 4;
const MAX_CANDIDATES: usize = 2000;

/// A sequence of areas that several scanpaths visit in a row.
#[derive(Clone, Debug, PartialEq)]
pub struct Pattern {
    pub areas: Vec<u16>,
    /// How many scanpaths contain it.
    pub support: usize,
}

#[derive(Default)]
struct Tally {
    support: usize,
    /// The last scanpath counted, numbered from 1, so that each counts once.
    last_scanpath: usize,
}

impl Pattern {
    /// The best few patterns, by falling support.
    ///
    /// They are chosen by support times transitions, so that a long one can beat its own parts.
    /// One that has three areas in a row in common with a better one is skipped.
    pub fn most_shared(paths: &[&Scanpath], spans: &[[f64; 2]]) -> Vec<Self> {
        let candidates =
            (MIN_LENGTH..=MAX_LENGTH).flat_map(|length| shared_patterns(paths, length, spans));
        let ranked = smallest_by_key(candidates, MAX_CANDIDATES, |pattern| {
            let score = pattern.support * (pattern.areas.len() - 1);
            (Reverse((score, pattern.support)), pattern.areas.clone())
        });
        let mut chosen: Vec<Self> = Vec::new();
        for pattern in ranked {
            if chosen.len() < MAX_PATTERNS && !chosen.iter().any(|better| better.overlaps(&pattern))
            {
                chosen.push(pattern);
            }
        }
        chosen.sort_by_key(|pattern| Reverse(pattern.support));
        chosen
    }

    /// The start and end time of each of its occurrences in a scanpath.
    pub fn occurrences(&self, path: &Scanpath, spans: &[[f64; 2]]) -> Vec<[f64; 2]> {
        runs(path, self.areas.len(), spans)
            .filter(|run| run.iter().map(|dwell| &dwell.area).eq(&self.areas))
            .map(|run| [run[0].start, run[run.len() - 1].end])
            .collect()
    }

    fn overlaps(&self, other: &Self) -> bool {
        self.areas.windows(3).any(|ours| other.areas.windows(3).any(|theirs| ours == theirs))
    }
}

/// Every pattern of `length` areas that two or more scanpaths contain.
fn shared_patterns(
    paths: &[&Scanpath],
    length: usize,
    spans: &[[f64; 2]],
) -> impl Iterator<Item = Pattern> {
    // The keys are padded arrays, so that counting a run does not allocate.
    let mut tallies: Map<[u16; MAX_LENGTH], Tally> = Map::default();
    for (path, number) in paths.iter().zip(1..) {
        for run in runs(path, length, spans) {
            let key = std::array::from_fn(|index| run.get(index).map_or(0, |dwell| dwell.area));
            let tally = tallies.entry(key).or_default();
            if tally.last_scanpath != number {
                tally.last_scanpath = number;
                tally.support += 1;
            }
        }
    }
    tallies
        .into_iter()
        .filter(|(_, tally)| tally.support > 1)
        .map(move |(key, tally)| Pattern { areas: key[..length].into(), support: tally.support })
}

/// Runs of `length` consecutive dwells within one trial. If there are spans, a run's transitions
/// must all lie in one of them.
fn runs<'a>(
    path: &'a Scanpath,
    length: usize,
    spans: &[[f64; 2]],
) -> impl Iterator<Item = &'a [Dwell]> {
    let is_in_one_trial = |run: &&[Dwell]| run[1..].iter().all(|dwell| dwell.from.is_some());
    let is_in_a_span = move |run: &&[Dwell]| {
        let contains_run =
            |[start, end]: &[f64; 2]| *start < run[1].start && run[length - 1].start < *end;
        spans.is_empty() || spans.iter().any(contains_run)
    };
    path.dwells.windows(length).filter(is_in_one_trial).filter(is_in_a_span)
}
