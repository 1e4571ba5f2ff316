//! A transition graph, and how similar two are.

use super::settings::Measure;
use super::study::Scanpath;

/// From one area to another.
pub type Route = [u16; 2];

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Graph {
    /// By area.
    pub dwell: Vec<f64>,
    /// In order, and none with a count of 0.
    pub transitions: Vec<(Route, f64)>,
}

fn summed(mut transitions: Vec<(Route, f64)>) -> Vec<(Route, f64)> {
    transitions.sort_by_key(|(route, _)| *route);
    transitions
        .chunk_by(|a, b| a.0 == b.0)
        .map(|same| (same[0].0, same.iter().map(|(_, count)| count).sum()))
        .collect()
}

/// Two with nothing at all are alike.
fn likeness(pairs: impl Iterator<Item = [f64; 2]>) -> f64 {
    let (apart, together) = pairs
        .fold((0.0, 0.0), |(apart, together), [a, b]| (apart + (a - b).abs(), together + a + b));
    if together > 0.0 { 1.0 - apart / together } else { 1.0 }
}

impl Graph {
    /// Of the part of a scanpath in some spans of time, which do not overlap, or without any of all of it.
    pub fn of(path: &Scanpath, areas: usize, spans: &[[f64; 2]]) -> Self {
        let mut dwell = vec![0.0; areas];
        for glance in &path.glances {
            let inside = |[start, end]: &[f64; 2]| {
                (end.min(glance.start + glance.duration) - start.max(glance.start)).max(0.0)
            };
            dwell[usize::from(glance.area)] +=
                if spans.is_empty() { glance.duration } else { spans.iter().map(inside).sum() };
        }
        let entered = path.dwells.iter().filter(|dwell| {
            spans.is_empty()
                || spans.iter().any(|[start, end]| *start < dwell.start && dwell.start < *end)
        });
        Self {
            dwell,
            transitions: summed(
                entered.filter_map(|dwell| Some(([dwell.from?, dwell.area], 1.0))).collect(),
            ),
        }
    }

    /// The mean, so that groups of different sizes can be compared.
    pub fn mean(graphs: &[Self], areas: usize) -> Self {
        let count = graphs.len().max(1) as f64;
        let transitions =
            summed(graphs.iter().flat_map(|graph| graph.transitions.iter().copied()).collect());
        Self {
            dwell: (0..areas)
                .map(|area| graphs.iter().map(|graph| graph.dwell[area]).sum::<f64>() / count)
                .collect(),
            transitions: transitions.into_iter().map(|(route, sum)| (route, sum / count)).collect(),
        }
    }

    pub fn total_dwell(&self) -> f64 {
        self.dwell.iter().sum()
    }

    pub fn total_transitions(&self) -> f64 {
        self.transitions.iter().fold(0.0, |sum, (_, count)| sum + count)
    }

    pub fn count(&self, route: Route) -> f64 {
        self.transitions
            .binary_search_by_key(&route, |(route, _)| *route)
            .map_or(0.0, |at| self.transitions[at].1)
    }

    /// Every route that either has, with both counts.
    pub fn paired<'a>(&'a self, other: &'a Self) -> impl Iterator<Item = (Route, [f64; 2])> {
        let mut rest = [&self.transitions[..], &other.transitions[..]];
        std::iter::from_fn(move || {
            let route = rest.iter().filter_map(|rest| Some(rest.first()?.0)).min()?;
            let take = |rest: &mut &[(Route, f64)]| match rest.split_first() {
                Some((&(first, count), later)) if first == route => {
                    *rest = later;
                    count
                }
                _ => 0.0,
            };
            Some((route, rest.each_mut().map(take)))
        })
    }

    pub fn similarity(&self, other: &Self, measure: Measure) -> f64 {
        match measure {
            Measure::Transitions => likeness(self.paired(other).map(|(_, counts)| counts)),
            Measure::Dwell => likeness(self.dwell.iter().zip(&other.dwell).map(|(a, b)| [*a, *b])),
            Measure::Both => self
                .similarity(other, Measure::Transitions)
                .midpoint(self.similarity(other, Measure::Dwell)),
        }
    }
}
