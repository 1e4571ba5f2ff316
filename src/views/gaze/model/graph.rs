//! Transition graphs, and the similarity of two.

use super::scanpath::Scanpath;
use crate::views::gaze::settings::Measure;

/// A directed edge between two areas: `[from, to]`.
pub type Route = [u16; 2];

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Graph {
    /// The dwell time in each area.
    pub dwell: Vec<f64>,
    /// The count for each route, sorted by route. Routes with a count of 0 are left out.
    pub transitions: Vec<(Route, f64)>,
}

impl Graph {
    /// Counts the part of a scanpath inside `spans`, which must not overlap. With no spans, it
    /// counts the whole.
    pub fn from_scanpath(path: &Scanpath, area_count: usize, spans: &[[f64; 2]]) -> Self {
        let mut dwell = vec![0.0; area_count];
        for fixation in &path.fixations {
            let overlap = |[start, end]: &[f64; 2]| {
                (end.min(fixation.start + fixation.duration) - start.max(fixation.start)).max(0.0)
            };
            dwell[usize::from(fixation.area)] +=
                if spans.is_empty() { fixation.duration } else { spans.iter().map(overlap).sum() };
        }
        let is_counted = |time: f64| {
            spans.is_empty() || spans.iter().any(|[start, end]| *start < time && time < *end)
        };
        let transitions = path
            .dwells
            .iter()
            .filter(|dwell| is_counted(dwell.start))
            .filter_map(|dwell| Some(([dwell.from?, dwell.area], 1.0)));
        Self { dwell, transitions: sum_by_route(transitions.collect()) }
    }

    /// A group's graph. It is a mean so that groups of different sizes can be compared.
    pub fn mean(graphs: &[Self], area_count: usize) -> Self {
        let count = graphs.len().max(1) as f64;
        let mean_dwell = |area| graphs.iter().map(|graph| graph.dwell[area]).sum::<f64>() / count;
        let sums = sum_by_route(
            graphs.iter().flat_map(|graph| graph.transitions.iter().copied()).collect(),
        );
        Self {
            dwell: (0..area_count).map(mean_dwell).collect(),
            transitions: sums.into_iter().map(|(route, sum)| (route, sum / count)).collect(),
        }
    }

    pub fn total_dwell(&self) -> f64 {
        self.dwell.iter().sum()
    }

    pub fn total_transitions(&self) -> f64 {
        self.transitions.iter().fold(0.0, |sum, (_, count)| sum + count)
    }

    /// The largest count on any route of any of the graphs, and at least `floor`.
    pub fn max_count(graphs: &[Self], floor: f64) -> f64 {
        let transitions = graphs.iter().flat_map(|graph| &graph.transitions);
        transitions.map(|(_, count)| *count).fold(floor, f64::max)
    }

    pub fn count(&self, route: Route) -> f64 {
        self.transitions
            .binary_search_by_key(&route, |(route, _)| *route)
            .map_or(0.0, |index| self.transitions[index].1)
    }

    /// Every route of either graph, in order, with its count in `self` and in `other`.
    pub fn paired_counts<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = (Route, [f64; 2])> {
        let mut remaining = [&self.transitions[..], &other.transitions[..]];
        std::iter::from_fn(move || {
            let route = remaining.iter().filter_map(|list| Some(list.first()?.0)).min()?;
            let take_count = |list: &mut &[(Route, f64)]| match list.split_first() {
                Some((&(first, count), rest)) if first == route => {
                    *list = rest;
                    count
                }
                _ => 0.0,
            };
            Some((route, remaining.each_mut().map(take_count)))
        })
    }

    /// From 0 for nothing in common to 1 for equal graphs.
    pub fn similarity(&self, other: &Self, measure: Measure) -> f64 {
        match measure {
            Measure::Transitions => {
                bray_curtis(self.paired_counts(other).map(|(_, counts)| counts))
            }
            Measure::Dwell => {
                bray_curtis(self.dwell.iter().zip(&other.dwell).map(|(a, b)| [*a, *b]))
            }
            Measure::Both => {
                let by_transitions = self.similarity(other, Measure::Transitions);
                by_transitions.midpoint(self.similarity(other, Measure::Dwell))
            }
        }
    }
}

/// Sorts by route, and adds up the counts of equal routes.
fn sum_by_route(mut transitions: Vec<(Route, f64)>) -> Vec<(Route, f64)> {
    transitions.sort_by_key(|(route, _)| *route);
    transitions
        .chunk_by(|a, b| a.0 == b.0)
        .map(|same| (same[0].0, same.iter().map(|(_, count)| count).sum()))
        .collect()
}

/// The Bray-Curtis similarity, 1 − Σ|a − b| / Σ(a + b). It is 1 if both sides are all zero.
fn bray_curtis(pairs: impl Iterator<Item = [f64; 2]>) -> f64 {
    let mut difference = 0.0;
    let mut total = 0.0;
    for [a, b] in pairs {
        difference += (a - b).abs();
        total = total + a + b;
    }
    if total > 0.0 { 1.0 - difference / total } else { 1.0 }
}
