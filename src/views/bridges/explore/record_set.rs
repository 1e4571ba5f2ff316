//! The records that a query is about, and the actions that select them.

use std::ops::Range;
use std::sync::Arc;

use crate::analysis::{Bins, ItemId};
use crate::views::bridges::model::Model;
use crate::views::bridges::model::river::River;
use crate::views::bridges::model::selection::term_name;
use crate::views::bridges::model::substream::Substream;
use crate::views::bridges::model::tally::Counts;
use crate::views::bridges::read::streams::LEFT;
use crate::views::bridges::settings::Action;

/// Some records of one river: all that are in view, a bridge's, or a block's.
#[derive(Clone)]
pub struct RecordSet {
    pub(in crate::views::bridges) model: Arc<Model>,
    /// The river's index: 0 for the main one.
    pub river_index: usize,
    pub(in crate::views::bridges) bins: Bins,
    pub(in crate::views::bridges) indices: Range<i64>,
    pub(in crate::views::bridges) lane: Option<usize>,
    /// Set for a block.
    pub item: Option<Arc<str>>,
}

/// An item with its counts on both sides.
#[derive(Clone, Debug, PartialEq)]
pub struct ItemCounts {
    pub label: Arc<str>,
    pub counts: [u64; 2],
}

impl ItemCounts {
    pub(super) fn new(model: &Model, item: ItemId, counts: [u64; 2]) -> Self {
        Self { label: model.items.label(item).clone(), counts }
    }
}

impl PartialEq for RecordSet {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.model, &other.model)
            && self.river_index == other.river_index
            && self.bins.unit == other.bins.unit
            && self.indices == other.indices
            && self.lane == other.lane
            && self.item == other.item
    }
}

impl RecordSet {
    /// The selection, the lane and the period, such as `“great”, Jul 25 to Jul 31, 2016`.
    pub fn name(&self) -> String {
        let model = &self.model;
        let terms = self.selection().iter().map(String::as_str).chain(self.item.as_deref());
        let mut terms: Vec<String> = terms.map(|term| term_name(term, &model.items)).collect();
        terms.dedup();

        let mut parts = Vec::new();
        if !terms.is_empty() {
            parts.push(terms.join(" + "));
        }
        if let Some(lane) = self.lane {
            parts.push(format!("lane {}", model.lanes.names[lane]));
        }
        let first = model.streams.period(LEFT, &self.bins, self.indices.start);
        let last = model.streams.period(LEFT, &self.bins, self.indices.end - 1);
        parts.push(self.bins.describe(&(first.start..last.end)));
        parts.join(", ")
    }

    /// The selection of its river.
    pub fn selection(&self) -> &[String] {
        &self.river().selection
    }

    /// The action that adds the item to its river's selection. None if it is there already.
    pub fn narrow_action(&self) -> Option<Action> {
        let item = self.item.as_ref()?;
        (!self.is_selected(item))
            .then(|| Action::Select(self.river_index, self.selection_with(item)))
    }

    /// The action that opens the river's selection, narrowed to the item, as a river of its own.
    pub fn open_beside_action(&self) -> Option<Action> {
        let item = self.item.as_ref()?;
        Some(Action::OpenBeside(vec![self.selection_with(item)]))
    }

    fn is_selected(&self, label: &str) -> bool {
        let items = &self.model.items;
        self.selection().iter().any(|term| items.find(term) == items.find(label))
    }

    fn selection_with(&self, label: &str) -> Vec<String> {
        let mut selection = self.selection().to_vec();
        if !self.is_selected(label) {
            selection.push(label.into());
        }
        selection
    }

    pub(super) fn river(&self) -> &River {
        &self.model.rivers[self.river_index]
    }

    /// The substreams of its lane, or else of its river.
    pub(super) fn sides(&self) -> &[Substream; 2] {
        match self.lane {
            Some(lane) => &self.river().lanes[lane],
            None => &self.river().sides,
        }
    }

    /// Where its period lies in the rows of `sides`.
    pub(super) fn ranges(&self) -> [Range<usize>; 2] {
        self.model.ranges_of_bins(self.sides(), &self.bins, &self.indices)
    }

    /// Of all records in its period, whether or not they have its item.
    pub(super) fn counts(&self) -> Counts {
        Counts::unranked(&self.model, self.sides(), &self.ranges())
    }
}
