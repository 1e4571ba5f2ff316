//! The graph of every scanpath, and the similarity of every pair.

use std::sync::Arc;

use super::graph::Graph;
use super::groups::Groups;
use super::study::Study;
use crate::analysis::Dendrogram;
use crate::host::threads::prelude::*;
use crate::input::Error;
use crate::views::gaze::settings::{CountSettings, Ranges};

pub struct Comparison {
    pub study: Arc<Study>,
    /// The settings that it was counted with.
    pub count: CountSettings,
    /// The spans of time counted in every scanpath. Empty for the whole.
    pub spans: Ranges,
    /// One for each scanpath.
    pub graphs: Vec<Graph>,
    /// A lower triangle: row `i` has the similarities of scanpath `i` to scanpaths `0..i`.
    similarities: Vec<Box<[f32]>>,
    /// The lowest and the highest similarity, rounded outwards.
    pub similarity_range: [f64; 2],
    pub groups: Groups,
    /// The largest count on any route of any graph.
    pub max_transitions: f64,
    /// The largest total dwell time of any graph.
    pub max_dwell: f64,
    /// The duration of the longest scanpath.
    pub max_duration: f64,
}

impl Comparison {
    pub fn new(study: Arc<Study>, count: &CountSettings) -> Self {
        let spans = study.spans(&count.ranges);
        let graphs: Vec<Graph> = study
            .scanpaths
            .par_iter()
            .map(|path| Graph::from_scanpath(path, study.areas.len(), &spans))
            .collect();
        let similarity_row = |(index, graph): (usize, &Graph)| {
            graphs[..index]
                .iter()
                .map(|other| graph.similarity(other, count.measure) as f32)
                .collect()
        };
        let similarities: Vec<Box<[f32]>> =
            graphs.par_iter().enumerate().map(similarity_row).collect();
        let mut comparison = Self {
            similarity_range: rounded_range(&similarities),
            groups: Groups::default(),
            max_transitions: Graph::max_count(&graphs, 1.0),
            max_dwell: graphs.iter().map(Graph::total_dwell).fold(f64::MIN_POSITIVE, f64::max),
            max_duration: study.scanpaths.iter().map(|path| path.duration).fold(1e-3, f64::max),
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

    /// Counts again with other settings. Reuses the study if only the ranges or the measure differ.
    pub fn recounted(&self, count: &CountSettings) -> Result<Self, Error> {
        let study = if self.study.options == count.study_options() {
            self.study.clone()
        } else {
            Arc::new(Study::new(self.study.recordings.clone(), count)?)
        };
        Ok(Self::new(study, count))
    }

    /// An order round the ring in which areas with many transitions between them are neighbours.
    pub fn areas_by_transitions(&self) -> Vec<u16> {
        let mean = Graph::mean(&self.graphs, self.study.areas.len());
        let count = |from: usize, to: usize| mean.count([from as u16, to as u16]);
        let distance = |a: usize, b: usize| 1.0 / (1.0 + count(a, b) + count(b, a)) as f32;
        Dendrogram::new(mean.dwell.len(), distance)
            .order
            .into_iter()
            .map(|area| area as u16)
            .collect()
    }

    pub fn similarity(&self, a: usize, b: usize) -> f32 {
        if a == b { 1.0 } else { self.similarities[a.max(b)][a.min(b)] }
    }
}

/// The range of the similarities, widened to multiples of 0.05. It is 0 to 1 if they do not vary.
fn rounded_range(similarities: &[Box<[f32]>]) -> [f64; 2] {
    let mut low = 1.0_f32;
    let mut high = 0.0_f32;
    for &similarity in similarities.iter().flatten() {
        low = low.min(similarity);
        high = high.max(similarity);
    }
    if low < high {
        [(f64::from(low) * 20.0).floor() / 20.0, (f64::from(high) * 20.0).ceil() / 20.0]
    } else {
        [0.0, 1.0]
    }
}
