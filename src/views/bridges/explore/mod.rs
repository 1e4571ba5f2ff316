//! What the panels query: records, completions, differences and the graph of items.
//!
//! An [`Explorer`] is a snapshot of the picture that shares its data, so that each query can run on
//! a worker.

mod benchmark;
mod completion;
mod differences;
mod graph;
mod graph_layout;
mod record_list;
mod record_set;

use std::cmp::Reverse;
use std::sync::Arc;

pub use completion::Completion;
pub use differences::Difference;
pub use graph::{Graph, ItemKind};
pub use record_list::MatchingRecords;
pub use record_set::{ItemCounts, RecordSet};

use super::Bridges;
use super::layout::blocks::RowSpace;
use super::layout::timeline::{Timeline, round_period};
use super::model::selection::term_name;
use super::model::substream::Substream;
use super::model::{MAIN_RIVER, Model};
use super::read::streams::{LEFT, RIGHT};
use super::settings::Settings;
use crate::input::Table;
use crate::scene::Interval;

/// A picture as it stood in the last frame.
#[derive(Clone)]
pub struct Explorer {
    /// The main river's bridges in the period that the camera is moving towards.
    pub in_view: RecordSet,
    /// As the user has set them; the counts may still be catching up.
    pub settings: Settings,
    pub rivers: Vec<RiverSummary>,
    pub is_camera_moving: bool,
    timeline: Timeline,
    /// Of the main river, with no zoom across.
    row_space: RowSpace,
}

/// One river's totals over the bridges in view.
#[derive(Clone)]
pub struct RiverSummary {
    pub selection: Vec<String>,
    pub name: String,
    pub volumes: [u64; 2],
    /// The absolute difference between each item's two counts, summed over items and bridges.
    pub difference: u64,
}

/// A way to sort the multiples.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum RiverOrder {
    Difference,
    Volume,
    Name,
}

impl Bridges {
    /// None before the first frame.
    pub fn explorer(&self) -> Option<Explorer> {
        let state = self.frame_state.as_ref()?;
        let period = self.camera_along.target();
        let bins = self.timeline.bridge_bins(period.length());
        let in_view = RecordSet {
            model: self.model.clone(),
            river_index: MAIN_RIVER,
            indices: bins.covering(&round_period(period)),
            bins,
            lane: None,
            item: None,
        };
        let summary = |index| self.summarize(&RecordSet { river_index: index, ..in_view.clone() });
        Some(Explorer {
            rivers: (0..self.model.rivers.len()).map(summary).collect(),
            settings: self.settings.clone(),
            is_camera_moving: self.drag.is_some() || state.shared_scale.period != period,
            timeline: self.timeline.clone(),
            row_space: state.row_space_at(&self.rivers.main()?.plot, Interval::UNIT),
            in_view,
        })
    }

    /// The difference leaves out bridges that have not been counted yet.
    fn summarize(&self, records: &RecordSet) -> RiverSummary {
        let river = records.river();
        let tally_of = |index| self.tallies.get(records.river_index, records.bins.unit, index);
        let tallies = records.indices.clone().filter_map(tally_of);
        RiverSummary {
            selection: river.selection.clone(),
            name: river.name(&records.model),
            volumes: Substream::volumes(&river.sides, &records.ranges()),
            difference: tallies.map(|tally| tally.total.difference).sum(),
        }
    }
}

impl Explorer {
    fn model(&self) -> &Model {
        &self.in_view.model
    }

    pub fn table(&self) -> &Arc<Table> {
        &self.model().table
    }

    /// The settings that the picture shows, with every guess written in.
    pub fn resolved_settings(&self) -> &Settings {
        &self.model().settings
    }

    pub fn stream_names(&self) -> &[String; 2] {
        &self.model().streams.names
    }

    pub fn is_single_stream(&self) -> bool {
        self.model().streams.is_single()
    }

    pub fn record_noun(&self) -> &str {
        self.model().record_noun()
    }

    pub fn item_noun(&self) -> &str {
        self.model().item_noun()
    }

    /// Such as `1,200 posts`.
    pub fn format_record_count(&self, count: u64) -> String {
        self.model().format_volume(count)
    }

    /// The same without its unit.
    pub fn format_amount(&self, count: u64) -> String {
        self.model().format_amount(count)
    }

    /// A term of a selection, in quotes and as the data spells it.
    pub fn term_name(&self, term: &str) -> String {
        term_name(term, &self.model().items)
    }

    pub fn is_stop_word(&self, spelling: &str) -> bool {
        self.model().items.is_stop_word(spelling)
    }

    pub fn is_item(&self, spelling: &str) -> bool {
        self.model().items.find(spelling).is_some()
    }

    /// The start, the middle and the end of the data, as a user would type them.
    pub fn start_middle_end(&self) -> [String; 3] {
        let bins = self.timeline.bridge_bins(self.timeline.full_period.length());
        let records = &self.model().records;
        let first_time = records.time(records.rows_by_time[0]);
        let last_time = records.time(records.rows_by_time[records.rows_by_time.len() - 1]);
        let indices = bins.covering(&(first_time..last_time + 1));
        let middle = (indices.start + indices.end + 1).div_euclid(2);
        [indices.start, middle, indices.end].map(|index| bins.axis.format_short(bins.start(index)))
    }

    /// The multiples' selections: by name, or with the largest difference or volume first.
    pub fn sorted_multiples(&self, order: RiverOrder) -> Vec<Vec<String>> {
        let mut rivers: Vec<&RiverSummary> = self.rivers.iter().skip(1).collect();
        match order {
            RiverOrder::Difference => rivers.sort_by_key(|river| Reverse(river.difference)),
            RiverOrder::Volume => {
                rivers.sort_by_key(|river| Reverse(river.volumes[LEFT] + river.volumes[RIGHT]))
            }
            RiverOrder::Name => {
                rivers.sort_by_key(|river| river.name.to_lowercase().replace(['#', '@'], ""))
            }
        }
        rivers.into_iter().map(|river| river.selection.clone()).collect()
    }
}
