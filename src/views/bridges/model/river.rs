//! A river: the records of both streams that match one selection.

use std::sync::OnceLock;

use super::Model;
use super::background::Background;
use super::lanes::Lanes;
use super::selection::{Episodes, SelectionMatcher, explain_empty, term_name};
use super::substream::Substream;
use super::tally::Counts;
use crate::analysis::ItemId;
use crate::cache::Numbers;
use crate::input::Row;
use crate::views::bridges::read::Dataset;
use crate::views::bridges::read::streams::Streams;

pub struct River {
    /// The terms as the user gave them. A record must match them all.
    pub selection: Vec<String>,
    /// The items that those terms name.
    pub selected_items: Vec<ItemId>,
    pub sides: [Substream; 2],
    /// The same, split by lane; empty without lanes.
    pub lanes: Vec<[Substream; 2]>,
    /// Computed when a search first needs them.
    overall_counts: OnceLock<Counts>,
    /// Why it has no records, if it has none.
    pub empty_reason: Option<String>,
}

impl River {
    pub(super) fn new(
        data: &Dataset,
        streams: &Streams,
        lanes: &Lanes,
        episodes: Option<&Episodes>,
        background: &Background,
        selection: &[String],
    ) -> Self {
        let Dataset { records, items, .. } = *data;
        let matcher = SelectionMatcher::new(selection, items);
        let rows: [Numbers<Row>; 2] =
            streams.rows.each_ref().map(|rows| matcher.select_rows(rows, data, episodes));
        let is_empty = rows.iter().all(|rows| rows.is_empty());
        let empty_reason = is_empty
            .then(|| explain_empty(selection, data, &background.counts, streams.is_single()));
        let lane_sides = |lane: u8| {
            rows.each_ref()
                .map(|rows| Substream::new(lanes.rows_in(lane, rows).into(), records, items))
        };
        Self {
            selection: selection.to_vec(),
            selected_items: matcher.items(),
            lanes: (0..lanes.names.len() as u8).map(lane_sides).collect(),
            sides: rows.map(|rows| Substream::new(rows, records, items)),
            overall_counts: OnceLock::new(),
            empty_reason,
        }
    }

    /// Such as `“great” + “wall”`, or `All posts`.
    pub fn name(&self, model: &Model) -> String {
        if self.selection.is_empty() {
            return format!("All {}s", model.record_noun());
        }
        let terms: Vec<String> =
            self.selection.iter().map(|term| term_name(term, &model.items)).collect();
        terms.join(" + ")
    }

    /// The number of records on both sides.
    pub fn total_volume(&self) -> u64 {
        self.sides.iter().map(Substream::total_volume).sum()
    }

    /// The counts over the river's whole length.
    pub fn overall_counts(&self, model: &Model) -> &Counts {
        self.overall_counts.get_or_init(|| {
            let ranges = self.sides.each_ref().map(|side| 0..side.rows.len());
            Counts::unranked(model, &self.sides, &ranges)
        })
    }
}
