//! Every scanpath's graph, set against every other's.

use std::sync::Arc;

use super::graph::Graph;
use super::groups::Groups;
use super::settings::{Count, Ranges};
use super::study::Study;
use crate::analysis::Tree;
use crate::host::threads::prelude::*;
use crate::input::Error;

pub struct Comparison {
    pub study: Arc<Study>,
    pub count: Count,
    /// Everybody's ranges, in milliseconds.
    pub spans: Ranges,
    pub graphs: Vec<Graph>,
    /// Each scanpath's, to those before it.
    similarities: Vec<Box<[f32]>>,
    /// Round numbers below the least of them, and above the greatest.
    pub reach: [f64; 2],
    pub groups: Groups,
    pub most_transitions: f64,
    pub most_dwell: f64,
    pub longest: f64,
}

impl Comparison {
    pub fn new(study: Arc<Study>, count: &Count) -> Self {
        let spans = study.spans(&count.ranges);
        let graphs: Vec<Graph> = study
            .scanpaths
            .par_iter()
            .map(|path| Graph::of(path, study.areas.len(), &spans))
            .collect();
        let to_earlier = |(one, graph): (usize, &Graph)| {
            graphs[..one]
                .iter()
                .map(|other| graph.similarity(other, count.measure) as f32)
                .collect()
        };
        let similarities: Vec<Box<[f32]>> = graphs.par_iter().enumerate().map(to_earlier).collect();
        let reach = similarities
            .iter()
            .flatten()
            .fold([1.0_f32, 0.0], |[low, high], &value| [low.min(value), high.max(value)]);
        let mut comparison = Self {
            reach: if reach[0] < reach[1] {
                [
                    (f64::from(reach[0]) * 20.0).floor() / 20.0,
                    (f64::from(reach[1]) * 20.0).ceil() / 20.0,
                ]
            } else {
                [0.0, 1.0]
            },
            groups: Groups::default(),
            most_transitions: graphs
                .iter()
                .flat_map(|graph| &graph.transitions)
                .map(|(_, count)| *count)
                .fold(1.0, f64::max),
            most_dwell: graphs.iter().map(Graph::total_dwell).fold(f64::MIN_POSITIVE, f64::max),
            longest: study.scanpaths.iter().map(|path| path.length).fold(1e-3, f64::max),
            count: count.clone(),
            study,
            spans,
            graphs,
            similarities,
        };
        comparison.groups =
            Groups::find(comparison.graphs.len(), |a, b| 1.0 - comparison.similarity(a, b));
        comparison
    }

    /// Keeps the scanpaths where only ranges or the measure differ.
    pub fn recounted(&self, count: &Count) -> Result<Self, Error> {
        let study = match self.study.scope == count.scope() {
            true => self.study.clone(),
            false => Arc::new(Study::new(self.study.recordings.clone(), count)?),
        };
        Ok(Self::new(study, count))
    }

    /// An order round the ring in which areas with many transitions between them are neighbours.
    pub fn areas_by_transitions(&self) -> Vec<u16> {
        let all = Graph::mean(&self.graphs, self.study.areas.len());
        let distance = |a: usize, b: usize| {
            1.0 / (1.0 + all.count([a as u16, b as u16]) + all.count([b as u16, a as u16])) as f32
        };
        Tree::new(all.dwell.len(), distance).order.into_iter().map(|area| area as u16).collect()
    }

    pub fn similarity(&self, a: usize, b: usize) -> f32 {
        if a == b { 1.0 } else { self.similarities[a.max(b)][a.min(b)] }
    }
}
