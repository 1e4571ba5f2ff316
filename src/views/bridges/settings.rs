//! All that a user can set in the bridges view, and the actions that change it.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::analysis::{Unit, item_key};
use crate::input::Filter;
use crate::input::times::Spelling;
use crate::util::is_default;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    pub title: Option<String>,
    /// What to call a record and an item, in the singular.
    pub record_noun: Option<String>,
    pub item_noun: Option<String>,

    pub time: Option<String>,
    pub time_format: Option<String>,
    pub year: Option<i16>,
    pub tz: Option<String>,
    pub text: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub items: Vec<String>,
    pub weight: Option<String>,
    pub stream: Option<String>,

    pub from: Option<String>,
    pub to: Option<String>,
    #[serde(rename = "where", skip_serializing_if = "is_default")]
    pub filters: Vec<Filter>,
    /// Items that every record must have; of those joined by `|`, any one.
    #[serde(skip_serializing_if = "is_default")]
    pub select: Vec<String>,
    /// Brings in the earlier records that share this column's value with a selected one.
    pub widen: Option<String>,
    /// The selection of each river beside the main one.
    #[serde(skip_serializing_if = "is_default")]
    pub multiples: Vec<Vec<String>>,
    #[serde(skip_serializing_if = "is_default")]
    pub hide: Vec<String>,
    /// Stop words to show all the same.
    #[serde(skip_serializing_if = "is_default")]
    pub keep: Vec<String>,
    /// Each item with the one that it counts as.
    #[serde(skip_serializing_if = "is_default")]
    pub merge: Vec<(String, String)>,

    pub top: Option<Top>,
    pub rank: Rank,
    pub bar: Option<String>,
    pub statistic: Statistic,
    pub lanes: Option<String>,

    #[serde(skip_serializing_if = "is_default")]
    pub left: Stream,
    #[serde(skip_serializing_if = "is_default")]
    pub right: Stream,
    pub camera: Viewpoint,
}

/// The records on one side of the river: those that meet every condition given.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Stream {
    /// In the stream column.
    pub value: Option<String>,
    pub item: Option<String>,
    /// Two streams with a start each are aligned from those starts.
    pub from: Option<String>,
    pub to: Option<String>,
}

/// The settings that need no counting.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Viewpoint {
    /// The visible period; everything by default.
    pub period: Option<[String; 2]>,
    /// The visible part of every bridge, as fractions of its length.
    pub across: Option<[f64; 2]>,
    pub bin: Option<Unit>,
    pub flow: Flow,
}

/// The way that time runs.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Flow {
    #[default]
    Down,
    Right,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Rank {
    #[default]
    Frequent,
    Distinctive,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Statistic {
    #[default]
    Sum,
    Mean,
    Median,
    Max,
    Min,
}

/// How many items a bridge shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(try_from = "String", into = "String")]
pub struct Top(pub usize);

impl Top {
    pub const ALL: Self = Self(usize::MAX);
}

impl FromStr for Top {
    type Err = String;

    fn from_str(text: &str) -> Result<Self, String> {
        match text.parse() {
            Ok(count @ 1..) => Ok(Self(count)),
            _ if text.eq_ignore_ascii_case("all") => Ok(Self::ALL),
            _ => Err("write a number from 1 up, or all".into()),
        }
    }
}

impl fmt::Display for Top {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        if *self == Self::ALL { out.write_str("all") } else { self.0.fmt(out) }
    }
}

crate::util::serde_as_text!(Top);

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Action {
    Look(Viewpoint),
    /// Sets the selection of the river at this place; 0 is the main one.
    Select(usize, Vec<String>),
    /// Adds rivers with these selections, unless they are there.
    OpenBeside(Vec<Vec<String>>),
    Multiples(Vec<Vec<String>>),
    Filters(Vec<Filter>),
    Widen(Option<String>),
    /// Lifts `from` and `to`.
    AllTime,
    Streams {
        column: Option<String>,
        sides: Box<[Stream; 2]>,
    },
    Items(Vec<String>),
    Hide(Vec<String>),
    Keep(Vec<String>),
    Merge(Vec<(String, String)>),
    Rank(Rank),
    Lanes(Option<String>),
    Bar(String, Statistic),
}

impl Settings {
    pub fn apply(&mut self, action: &Action) {
        match action.clone() {
            Action::Look(viewpoint) => self.camera = viewpoint,
            Action::Select(0, selection) => self.select = selection,
            Action::Select(place, selection) => self
                .multiples
                .get_mut(place - 1)
                .into_iter()
                .for_each(|river| river.clone_from(&selection)),
            Action::OpenBeside(selections) => {
                for selection in selections {
                    let is_open = self.multiples.iter().any(|open| {
                        open.iter()
                            .map(|term| item_key(term))
                            .eq(selection.iter().map(|term| item_key(term)))
                    });
                    self.multiples.extend((!is_open).then_some(selection));
                }
            }
            Action::Multiples(selections) => self.multiples = selections,
            Action::Filters(filters) => self.filters = filters,
            Action::Widen(column) => self.widen = column,
            Action::AllTime => (self.from, self.to) = (None, None),
            Action::Streams { column, sides } => {
                let periods =
                    |sides: [&Stream; 2]| sides.map(|side| (side.from.clone(), side.to.clone()));
                if periods([&self.left, &self.right]) != periods(sides.each_ref()) {
                    (self.camera.period, self.from, self.to) = (None, None, None);
                }
                (self.stream, [self.left, self.right]) = (column, *sides);
            }
            Action::Items(columns) => (self.items, self.item_noun) = (columns, None),
            Action::Hide(items) => self.hide = items,
            Action::Keep(words) => self.keep = words,
            Action::Merge(merges) => self.merge = merges,
            Action::Rank(rank) => self.rank = rank,
            Action::Lanes(column) => self.lanes = column,
            Action::Bar(column, statistic) => {
                (self.bar, self.statistic) = (Some(column), statistic)
            }
        }
    }

    pub fn spelling(&self) -> Spelling {
        Spelling { format: self.time_format.clone(), year: self.year, zone: self.tz.clone() }
    }

    /// Whether a start is set, and an end.
    pub(super) fn limited(&self) -> [bool; 2] {
        [&self.from, &self.to].map(Option::is_some)
    }

    /// Whether both give the same counts.
    pub(super) fn counts_like(&self, other: &Self) -> bool {
        *self == Self { camera: self.camera.clone(), ..other.clone() }
    }
}
