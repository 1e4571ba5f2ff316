//! The questions that panels ask of a picture. Each can be answered on a worker.

mod differences;
mod graph;
mod record_list;

use std::cmp::Reverse;
use std::ops::Range;
use std::sync::Arc;

pub use differences::Difference;
pub use graph::{Graph, Kind};
pub use record_list::Listing;

use crate::analysis::{Bins, ItemId};
use crate::input::Table;
use crate::util::smallest_by_key;
use crate::views::bridges::layout::blocks::Room;
use crate::views::bridges::layout::timeline::Timeline;
use crate::views::bridges::model::selection::{similar_items, term_name};
use crate::views::bridges::model::substream::Substream;
use crate::views::bridges::model::tally::Counts;
use crate::views::bridges::model::{Model, river::River};
use crate::views::bridges::read::streams::{LEFT, RIGHT};
use crate::views::bridges::settings::{Action, Settings};
use crate::wording::counted;

/// An item with its counts on both sides.
#[derive(Clone, Debug, PartialEq)]
pub struct Counted {
    pub label: Arc<str>,
    pub counts: [u64; 2],
}

pub struct Completion {
    pub items: Vec<Counted>,
    /// Whether nothing holds what was typed, so that these are near spellings.
    pub is_guess: bool,
}

/// Some records of one river: all that are in view, a bridge's, or a block's.
#[derive(Clone)]
pub struct Subject {
    pub(super) model: Arc<Model>,
    /// The river's place: 0 for the main one.
    pub place: usize,
    pub(super) bins: Bins,
    pub(super) indices: Range<i64>,
    pub(super) lane: Option<usize>,
    pub item: Option<Arc<str>>,
}

impl PartialEq for Subject {
    fn eq(&self, other: &Self) -> bool {
        let rest = |subject: &Self| {
            (
                subject.place,
                subject.bins.unit,
                subject.indices.clone(),
                subject.lane,
                subject.item.clone(),
            )
        };
        Arc::ptr_eq(&self.model, &other.model) && rest(self) == rest(other)
    }
}

impl Subject {
    /// Such as `Posts with “great”, Jul 25 to Jul 31, 2016`.
    pub fn name(&self) -> String {
        let model = &self.model;
        let mut terms: Vec<String> = self
            .river()
            .selection
            .iter()
            .map(String::as_str)
            .chain(self.item.as_deref())
            .map(|term| term_name(term, &model.items))
            .collect();
        terms.dedup();
        let [first, last] = [self.indices.start, self.indices.end - 1]
            .map(|index| model.streams.period(LEFT, &self.bins, index));
        let lane = self.lane.map(|lane| format!("lane {}", model.lanes.names[lane]));
        let parts =
            Some(terms.join(" + ")).filter(|terms| !terms.is_empty()).into_iter().chain(lane);
        parts.chain([self.bins.describe(&(first.start..last.end))]).collect::<Vec<_>>().join(", ")
    }

    /// Adds the item to its river's selection, unless it is there.
    pub fn narrowing(&self) -> Option<Action> {
        let item = self.item.as_ref()?;
        let is_it = |term: &String| self.model.items.find(term) == self.model.items.find(item);
        let selection = [self.selection(), &[item.to_string()]].concat();
        (!self.selection().iter().any(is_it)).then_some(Action::Select(self.place, selection))
    }

    /// Opens the narrowed selection as a river of its own.
    pub fn opening(&self) -> Option<Action> {
        match self.narrowing() {
            Some(Action::Select(_, selection)) => Some(Action::OpenBeside(vec![selection])),
            _ => self.item.as_ref().map(|_| Action::OpenBeside(vec![self.selection().to_vec()])),
        }
    }

    pub fn selection(&self) -> &[String] {
        &self.river().selection
    }

    fn river(&self) -> &River {
        &self.model.rivers[self.place]
    }

    fn sides(&self) -> &[Substream; 2] {
        self.lane.map_or(&self.river().sides, |lane| &self.river().lanes[lane])
    }

    fn places(&self) -> [Range<usize>; 2] {
        let [first, last] = [self.indices.start, self.indices.end - 1]
            .map(|index| self.model.ranges(self.sides(), &self.bins, index));
        [LEFT, RIGHT].map(|side| first[side].start..last[side].end)
    }

    fn counts(&self) -> Counts {
        Counts::unranked(&self.model, self.sides(), &self.places())
    }

    fn counted(&self, item: ItemId, counts: [u64; 2]) -> Counted {
        Counted { label: self.model.items.label(item).clone(), counts }
    }

    /// Items for what has been typed: an exact match, and then the commonest in the river.
    pub fn complete(&self, typed: &str, most: usize) -> Completion {
        let (model, river) = (&*self.model, self.river());
        let overall = river.overall_counts(model);
        let (exact, background) = (model.items.find(typed), &model.background.counts);
        let mut found = model.items.completing(typed);
        found.extend(exact.filter(|item| !found.contains(item)));
        let is_guess = found.is_empty();
        if is_guess {
            found = similar_items(typed, &model.items, background, most);
        } else {
            let rank = |&item: &ItemId| {
                (
                    Some(item) != exact,
                    Reverse(overall.of_item(item).iter().sum::<u64>()),
                    Reverse(background[item as usize]),
                    item,
                )
            };
            found = smallest_by_key(found.iter().map(rank), most, |rank| *rank)
                .into_iter()
                .map(|(.., item)| item)
                .collect();
        }
        Completion {
            items: found
                .into_iter()
                .map(|item| self.counted(item, overall.of_item(item)))
                .collect(),
            is_guess,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Order {
    Difference,
    Volume,
    Name,
}

/// One river's figures over the bridges in view.
#[derive(Clone)]
pub struct RiverSummary {
    pub selection: Vec<String>,
    pub name: String,
    pub volumes: [u64; 2],
    /// Each item's left count minus its right on each bridge, summed without sign.
    pub difference: u64,
}

/// A picture as it stood in the last frame.
#[derive(Clone)]
pub struct Explorer {
    /// The main river's bridges where the camera is heading.
    pub in_view: Subject,
    /// As the user has set them; the counts may still be catching up.
    pub settings: Settings,
    pub rivers: Vec<RiverSummary>,
    pub is_camera_moving: bool,
    pub(super) timeline: Timeline,
    /// On the main river's decks, with no zoom across.
    pub(super) room: Room,
}

impl Explorer {
    pub fn table(&self) -> &Arc<Table> {
        &self.model().table
    }

    /// The settings that the picture shows, with every guess written in.
    pub fn settled(&self) -> &Settings {
        &self.model().settings
    }

    pub fn stream_names(&self) -> &[String; 2] {
        &self.model().streams.names
    }

    pub fn record_noun(&self) -> &str {
        self.model().record_noun()
    }

    pub fn item_noun(&self) -> &str {
        self.model().item_noun()
    }

    pub fn records(&self, count: u64) -> String {
        counted(count, self.record_noun())
    }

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
    pub fn halves(&self) -> [String; 3] {
        let bins = self.timeline.bridge_bins(self.timeline.home.length());
        let records = &self.model().records;
        let Range { start, end } = bins.covering(
            &(records.time(records.in_order[0])
                ..records.time(records.in_order[records.in_order.len() - 1]) + 1),
        );
        [start, (start + end + 1).div_euclid(2), end]
            .map(|index| bins.axis.write_briefly(bins.start(index)))
    }

    /// The multiples' selections, the largest difference or volume first.
    pub fn multiples_by(&self, order: Order) -> Vec<Vec<String>> {
        let mut rivers: Vec<&RiverSummary> = self.rivers.iter().skip(1).collect();
        match order {
            Order::Difference => rivers.sort_by_key(|river| Reverse(river.difference)),
            Order::Volume => {
                rivers.sort_by_key(|river| Reverse(river.volumes[LEFT] + river.volumes[RIGHT]))
            }
            Order::Name => {
                rivers.sort_by_key(|river| river.name.to_lowercase().replace(['#', '@'], ""))
            }
        }
        rivers.into_iter().map(|river| river.selection.clone()).collect()
    }

    fn model(&self) -> &Model {
        &self.in_view.model
    }
}

impl RiverSummary {
    pub(super) fn new(subject: &Subject, difference: u64) -> Self {
        let (river, places) = (subject.river(), subject.places());
        Self {
            selection: river.selection.clone(),
            name: river.name(&subject.model),
            volumes: [LEFT, RIGHT].map(|side| river.sides[side].volume(&places[side])),
            difference,
        }
    }
}
