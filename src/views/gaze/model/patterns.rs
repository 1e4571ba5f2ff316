//! The sequences of areas that the most scanpaths share.

use std::cmp::Reverse;
use std::ops::RangeInclusive;

use super::study::{Dwell, Scanpath};
use crate::util::Map;

const LENGTHS: RangeInclusive<usize> = 3..=7;
const MOST: usize = 4;

#[derive(Clone, Debug, PartialEq)]
pub struct Pattern {
    pub areas: Vec<u16>,
    /// How many scanpaths hold it.
    pub holders: usize,
}

/// Runs of dwells that lie in one trial, and in one of the spans if there are any.
fn runs<'a>(
    path: &'a Scanpath,
    length: usize,
    spans: &[[f64; 2]],
) -> impl Iterator<Item = &'a [Dwell]> {
    let is_inside = move |run: &&[Dwell]| {
        spans.is_empty()
            || spans
                .iter()
                .any(|[start, end]| *start < run[1].start && run[length - 1].start < *end)
    };
    path.dwells
        .windows(length)
        .filter(|run| run[1..].iter().all(|dwell| dwell.from.is_some()))
        .filter(is_inside)
}

impl Pattern {
    /// Ranked by holders times transitions, so that a long one can beat its own parts. None
    /// repeats three areas in a row of a better one.
    pub fn shared(paths: &[&Scanpath], spans: &[[f64; 2]]) -> Vec<Self> {
        let mut found = Vec::new();
        for length in LENGTHS {
            // With the last holder, so that each counts once.
            let mut holders: Map<[u16; *LENGTHS.end()], (usize, usize)> = Map::default();
            for (path, number) in paths.iter().zip(1..) {
                for run in runs(path, length, spans) {
                    let (count, last) = holders
                        .entry(std::array::from_fn(|at| run.get(at).map_or(0, |dwell| dwell.area)))
                        .or_default();
                    *count += usize::from(std::mem::replace(last, number) != number);
                }
            }
            found.extend(
                holders
                    .into_iter()
                    .filter(|(_, (holders, _))| *holders > 1)
                    .map(|(areas, (holders, _))| Self { areas: areas[..length].into(), holders }),
            );
        }
        let ranked = crate::util::smallest_by_key(found, 2000, |pattern| {
            (
                Reverse((pattern.holders * (pattern.areas.len() - 1), pattern.holders)),
                pattern.areas.clone(),
            )
        });
        let mut chosen: Vec<Self> = Vec::new();
        for pattern in ranked {
            let repeats = |better: &Self| {
                better
                    .areas
                    .windows(3)
                    .any(|three| pattern.areas.windows(3).any(|ours| ours == three))
            };
            if chosen.len() < MOST && !chosen.iter().any(repeats) {
                chosen.push(pattern);
            }
        }
        chosen.sort_by_key(|pattern| Reverse(pattern.holders));
        chosen
    }

    /// When it starts and ends, each time that a scanpath holds it.
    pub fn places(&self, path: &Scanpath, spans: &[[f64; 2]]) -> Vec<[f64; 2]> {
        let matches = runs(path, self.areas.len(), spans)
            .filter(|run| run.iter().map(|dwell| &dwell.area).eq(&self.areas));
        matches.map(|run| [run[0].start, run[run.len() - 1].end]).collect()
    }
}
