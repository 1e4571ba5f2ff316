//! All that a user can set in the bridges view, and the actions that change it.

use std::fmt;
use std::str::FromStr;

use serde::{Deserialize, Serialize};

use crate::analysis::{BinUnit, item_key};
use crate::input::Filter;
use crate::views::settings::prelude::*;

/// Between the items of one river, in the window's field for `--multiples`.
const ITEM_JOINER: &str = " + ";
const STREAMS_SECTION: &str = "Streams";
const SELECTION_SECTION: &str = "Selection";

options_type! {
    /// The options of the bridges view. Each method is the flag of the same name.
    pub struct Options;
}

timed_settings! {
    #[setters(Options)]
    pub struct Settings {
        /// What to call a record, in the singular.
        #[option(none)]
        pub record_noun: Option<String>,

        /// What to call an item, in the singular.
        #[option(none)]
        pub item_noun: Option<String>,

        /// The column that tells the streams apart, or none for all records as one stream
        #[option(stream(&str), optional("Streams", column().or_none()).section(COLUMNS_SECTION))]
        pub stream: Option<String>,

        /// Columns whose cells are items as they stand
        #[option(items(&[&str]), list("Items", column().named("COL,...")).section(COLUMNS_SECTION))]
        #[serde(skip_serializing_if = "is_default")]
        pub items: Vec<String>,

        /// The numeric column for the corner bars, or none
        #[option(bar(&str), optional("Corner bars", column().or_none()).section(COLUMNS_SECTION))]
        pub bar: Option<String>,

        /// The left stream's value [default: the two largest, in alphabetical order]
        #[option(left(&str) in value, stream_option("Left stream", "V"))]
        /// The left stream is the records that have this item
        #[option(left_item(&str) in item, stream_option("Left has item", "ITEM"))]
        /// The left stream's own start; with --right-from, the two are aligned from their starts
        #[option(left_from(&str) in from, stream_option("Left from", "T"))]
        /// The left stream's own end (excluded)
        #[option(left_to(&str) in to, stream_option("Left before", "T"))]
        /// The left stream is all records that are not in the right one
        #[option(left_rest(bool) in is_rest, switch("Left is all others").section(STREAMS_SECTION))]
        #[serde(skip_serializing_if = "is_default")]
        pub left: Stream,

        /// The right stream's value
        #[option(right(&str) in value, stream_option("Right stream", "V"))]
        /// The right stream is the records that have this item
        #[option(right_item(&str) in item, stream_option("Right has item", "ITEM"))]
        /// The right stream's own start
        #[option(right_from(&str) in from, stream_option("Right from", "T"))]
        /// The right stream's own end (excluded)
        #[option(right_to(&str) in to, stream_option("Right before", "T"))]
        /// The right stream is all records that are not in the left one
        #[option(right_rest(bool) in is_rest, switch("Right is all others").section(STREAMS_SECTION))]
        #[serde(skip_serializing_if = "is_default")]
        pub right: Stream,

        /// Keep records that have this item; repeatable, and all must occur; "a|b" is either
        #[option(select(&[&str]), repeated("Select", text("ITEM")).section(SELECTION_SECTION))]
        #[serde(skip_serializing_if = "is_default")]
        pub select: Vec<String>,

        /// Add the records that led to each selected one in its possession, or in the episode that COL names
        #[option(widen(&str), optional("Widen to", column()).arity(Arity::OneOr("possession")).section(SELECTION_SECTION))]
        pub widen: Option<String>,

        /// One more river for each of these items
        #[option(multiples(&[&str]), list("More rivers", river_selection()).section(SELECTION_SECTION))]
        #[serde(skip_serializing_if = "is_default")]
        pub multiples: Vec<Vec<String>>,

        /// Items a bridge [default: as many as read well]
        #[option(top(usize), optional("Items a bridge", value("N|all")))]
        pub top: Option<Top>,

        /// Choose items by their counts, or by how much they set the streams apart
        #[option(rank(Rank), required("Rank by", choice()))]
        pub rank: Rank,

        /// Items not to show: more stop words
        #[option(hide(&[&str]), list("Hide", text("ITEM,...")).appending())]
        #[serde(skip_serializing_if = "is_default")]
        pub hide: Vec<String>,

        /// Stop words to show all the same
        #[option(keep(&[&str]), list("Keep stop words", text("WORD,...")).appending())]
        #[serde(skip_serializing_if = "is_default")]
        pub keep: Vec<String>,

        /// Count the first item as the second; repeatable
        #[option(merge(&[(&str, &str)]), repeated("Merge", merged_items()).appending())]
        #[serde(skip_serializing_if = "is_default")]
        pub merge: Vec<(String, String)>,

        /// Split each bridge into lanes by this column
        #[option(lanes(&str), optional("Lanes", column()))]
        pub lanes: Option<String>,

        /// What the corner bars show of their column [default: sum]
        #[option(statistic(Statistic), required("Bars show", choice()))]
        pub statistic: Statistic,

        #[option(nested)]
        pub camera: Viewpoint,
    }
}

/// The records on one side of the river: those that meet every condition given.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Stream {
    /// In the stream column.
    pub value: Option<String>,
    pub item: Option<String>,
    /// Two streams with a start each are aligned from those starts.
    pub from: Option<String>,
    pub to: Option<String>,
    /// The record is not in the other stream.
    #[serde(rename = "rest", skip_serializing_if = "is_default")]
    pub is_rest: bool,
}

impl Stream {
    /// All records that the other stream leaves.
    pub fn rest() -> Self {
        Self { is_rest: true, ..Self::default() }
    }

    /// Whether the user has given no condition for it.
    pub(super) fn is_unset(&self) -> bool {
        *self == Self::default()
    }

    /// Whether it needs a value from the stream column. An unset stream is given one.
    pub(super) fn needs_value(&self) -> bool {
        self.value.is_some() || self.is_unset()
    }
}

settings! {
    /// The settings that need no counting.
    #[setters(Options)]
    pub struct Viewpoint {
        /// The visible period; everything by default.
        #[option(none)]
        pub period: Option<[String; 2]>,

        /// The visible part of every bridge, as fractions of its length.
        #[option(none)]
        pub across: Option<[f64; 2]>,

        /// The period of one bridge or bin: year, quarter, month, week, day, 4h, 5min, 10steps…
        #[option(bin(Bin), optional("Bin", value("UNIT")).section(TIME_SECTION))]
        pub bin: Option<BinUnit>,

        /// The way that time runs
        #[option(flow(Flow), required("Time runs", choice()).section(TIME_SECTION))]
        pub flow: Flow,
    }
}

choices! {
    /// The way that time runs.
    #[derive(Default)]
    pub enum Flow {
        /// From the top
        #[default]
        Down = ("down", "Down"),
        /// From the left
        Right = ("right", "Right"),
    }
}

choices! {
    /// Which items a bridge shows.
    #[derive(Default)]
    pub enum Rank {
        /// Those in the most records
        #[default]
        Frequent = ("frequent", "Commonest"),
        /// Those that set the streams apart the most
        Distinctive = ("distinctive", "Most distinctive"),
    }
}

choices! {
    /// What a corner bar shows of its column.
    #[derive(Default)]
    pub enum Statistic {
        /// The total
        #[default]
        Sum = ("sum", "Total"),
        /// The mean
        Mean = ("mean", "Mean"),
        /// The middle value
        Median = ("median", "Median"),
        /// The highest value
        Max = ("max", "Highest"),
        /// The lowest value
        Min = ("min", "Lowest"),
    }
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

fn stream_option(label: &'static str, value_name: &'static str) -> Declaration<Option<String>> {
    optional(label, text(value_name)).section(STREAMS_SECTION)
}

/// The selection of one multiple. On the command line it is a single item.
fn river_selection() -> Syntax<Vec<String>> {
    Syntax::new("ITEM,...", |item| Ok(vec![item.trim().into()]), |items| items.join(ITEM_JOINER))
}

fn merged_items() -> Syntax<(String, String)> {
    let parse = |text: &str| match text.split_once('=').map(|(from, to)| (from.trim(), to.trim())) {
        Some((from, to)) if !from.is_empty() && !to.is_empty() => Ok((from.into(), to.into())),
        _ => Err("write ITEM=ITEM, such as jobs=job".into()),
    };
    Syntax::new("ITEM=ITEM", parse, |(from, to)| format!("{from}={to}"))
}

/// A change to the settings. Unless noted, it replaces the setting of the same name.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Action {
    /// Moves the camera.
    Look(Viewpoint),
    /// Sets the selection of the river with this index; 0 is the main one.
    Select(usize, Vec<String>),
    /// Adds a river for each of these selections that has none yet.
    OpenBeside(Vec<Vec<String>>),
    Multiples(Vec<Vec<String>>),
    Filters(Vec<Filter>),
    Widen(Option<String>),
    /// Clears `from` and `to`.
    AllTime,
    /// Sets `stream`, `left` and `right`.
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

impl ViewSettings for Settings {
    type Action = Action;

    const ROLES: &[&str] = &[
        "time",
        "time_format",
        "year",
        "tz",
        "stream",
        "left",
        "right",
        "text",
        "items",
        "weight",
        "bar",
    ];

    fn apply(&mut self, action: &Action) {
        match action.clone() {
            Action::Look(viewpoint) => self.camera = viewpoint,
            Action::Select(0, selection) => self.select = selection,
            Action::Select(river_index, selection) => {
                if let Some(multiple) = self.multiples.get_mut(river_index - 1) {
                    *multiple = selection;
                }
            }
            Action::OpenBeside(selections) => {
                for selection in selections {
                    if !self.multiples.iter().any(|open| is_same_selection(open, &selection)) {
                        self.multiples.push(selection);
                    }
                }
            }
            Action::Multiples(selections) => self.multiples = selections,
            Action::Filters(filters) => self.filters = filters,
            Action::Widen(column) => self.widen = column,
            Action::AllTime => self.clear_limits(),
            Action::Streams { column, sides } => self.set_streams(column, *sides),
            Action::Items(columns) => {
                self.items = columns;
                self.item_noun = None;
            }
            Action::Hide(items) => self.hide = items,
            Action::Keep(words) => self.keep = words,
            Action::Merge(merges) => self.merge = merges,
            Action::Rank(rank) => self.rank = rank,
            Action::Lanes(column) => self.lanes = column,
            Action::Bar(column, statistic) => {
                self.bar = Some(column);
                self.statistic = statistic;
            }
        }
    }

    fn is_navigation(action: &Action) -> bool {
        matches!(action, Action::Look(_))
    }

    /// The view holds its whole table, so any settings can be counted from that.
    fn reads_like(&self, _: &Self) -> bool {
        true
    }

    fn apply_options(&mut self, given: &Given) -> Result<(), String> {
        // A new option clears the saved settings that depended on its old value.
        let current_stream = self.stream.as_deref().map(std::ffi::OsStr::new);
        let changes_stream_column = given
            .get("stream")
            .is_some_and(|names| names.last().map(|name| &**name) != current_stream);
        if changes_stream_column {
            self.left.value = None;
            self.right.value = None;
        }
        if given.has_any(&["time", "from", "to", "left_from"]) {
            self.camera.period = None;
        }
        if given.has_any(&["text", "items"]) {
            self.text = None;
            self.items.clear();
            self.item_noun = None;
        }
        if given.has_any(&["left", "left_item", "left_from", "left_to", "left_rest"]) {
            self.left = Stream::default();
        }
        if given.has_any(&["right", "right_item", "right_from", "right_to", "right_rest"]) {
            self.right = Stream::default();
        }
        self.set(given)?;
        // `--left V` with only a period for the right compares two periods of the stream V.
        let is_only_period =
            given.has_any(&["right_from", "right_to"]) && !given.has_any(&["right", "right_item"]);
        if is_only_period && given.has("left") {
            self.right.value.clone_from(&self.left.value);
        }
        Ok(())
    }

    fn after_edit(&mut self, option: &str) {
        match option {
            "stream" => {
                self.left = Stream::default();
                self.right = Stream::default();
            }
            "left_rest" if self.left.is_rest => self.left = Stream::rest(),
            "right_rest" if self.right.is_rest => self.right = Stream::rest(),
            "left" | "left_item" => self.left.is_rest = false,
            "right" | "right_item" => self.right.is_rest = false,
            "time" | "time_format" | "year" => {
                self.camera = Viewpoint::default();
                self.clear_limits();
            }
            "multiples" => {
                for selection in &mut self.multiples {
                    *selection =
                        selection.join(ITEM_JOINER).split(ITEM_JOINER).map(String::from).collect();
                }
            }
            "from" | "to" | "left_from" | "right_from" => self.camera.period = None,
            _ => {}
        }
    }
}

impl Settings {
    /// Whether they differ in the camera at most, so that one model serves both.
    pub(super) fn has_same_counts(&self, other: &Self) -> bool {
        *self == Self { camera: self.camera.clone(), ..other.clone() }
    }

    fn clear_limits(&mut self) {
        self.from = None;
        self.to = None;
    }

    fn set_streams(&mut self, column: Option<String>, [left, right]: [Stream; 2]) {
        let has_same_period = |a: &Stream, b: &Stream| a.from == b.from && a.to == b.to;
        if !has_same_period(&self.left, &left) || !has_same_period(&self.right, &right) {
            self.camera.period = None;
            self.clear_limits();
        }
        self.stream = column;
        self.left = left;
        self.right = right;
    }
}

/// Ignores how each term is spelled.
fn is_same_selection(a: &[String], b: &[String]) -> bool {
    a.iter().map(|term| item_key(term)).eq(b.iter().map(|term| item_key(term)))
}
