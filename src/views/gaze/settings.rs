//! All that a user can set in the gaze view, and the actions that change it.

use std::collections::BTreeMap;
use std::path::PathBuf;

use serde::{Deserialize, Serialize};

use crate::input::Filter;
use crate::input::gaze::Columns;
use crate::util::is_default;

/// In seconds from a scanpath's start, or in steps. None at all stands for the whole.
pub type Ranges = Vec<[f64; 2]>;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    pub title: Option<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub columns: Columns,
    #[serde(rename = "where", skip_serializing_if = "is_default")]
    pub filters: Vec<Filter>,
    pub aois: Option<PathBuf>,
    pub fps: Option<f64>,
    /// In both, `{participant}` and `{stimulus}` stand for those on show.
    pub image: Option<PathBuf>,
    pub video: Option<PathBuf>,
    #[serde(skip_serializing_if = "is_default")]
    pub count: Count,
    #[serde(skip_serializing_if = "is_default")]
    pub show: Show,
}

/// What decides the numbers, once the files are read.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Count {
    /// `all` gives a scanpath for each participant on each stimulus.
    pub stimulus: Option<String>,
    /// One participant, with a scanpath for each stimulus.
    pub across: Option<String>,
    pub outside: Outside,
    /// Each with the areas that it takes in.
    #[serde(skip_serializing_if = "is_default")]
    pub parents: BTreeMap<String, Vec<String>>,
    #[serde(skip_serializing_if = "is_default")]
    pub hidden: Vec<String>,
    #[serde(skip_serializing_if = "is_default")]
    pub ranges: Ranges,
    pub measure: Measure,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Show {
    pub overview: Overview,
    /// Of the overview: its start and end on each axis, as fractions of the whole.
    pub window: Option<[[f64; 2]; 2]>,
    pub sectors: Sectors,
    /// These come first round the ring, and the others follow by name.
    #[serde(skip_serializing_if = "is_default")]
    pub area_order: Vec<String>,
    /// Unless given, by name in the list and by clustering elsewhere.
    pub order: Option<Order>,
    /// Scanpaths that the user has put in order, before all others.
    #[serde(skip_serializing_if = "is_default")]
    pub arranged: Vec<String>,
    pub selected: Option<String>,
    /// The inner one, then the outer.
    pub diff: Option<[String; 2]>,
    /// Two or more make the subset that the grid and the sequences show.
    #[serde(skip_serializing_if = "is_default")]
    pub marked: Vec<String>,
    pub min_similarity: Option<f64>,
    /// Which of the shared sequences is marked.
    pub pattern: usize,
    #[serde(skip_serializing_if = "is_default")]
    pub sliders: Sliders,
}

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Sliders {
    pub mode: Slider,
    /// The handle that was moved last, and its scarf plot from the top.
    pub at: Option<f64>,
    pub plot: usize,
    /// For each side of a diff, in place of everybody's.
    #[serde(skip_serializing_if = "is_default")]
    pub ranges: [Ranges; 2],
    pub playing: bool,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Outside {
    /// They count as the area "other"
    #[default]
    Other,
    /// They are removed before fixations merge into dwells
    Drop,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Measure {
    #[default]
    Transitions,
    Dwell,
    /// The mean of the two
    Both,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Overview {
    #[default]
    List,
    Grid,
    Sequences,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Sectors {
    /// As large as their dwell times
    #[default]
    Dwell,
    Equal,
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Order {
    Name,
    /// Similar ones together, and outliers last
    Cluster,
    /// The most like the selected one first
    Similarity,
    /// The longest total dwell time first
    Dwell,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Slider {
    /// Picks ranges of time
    #[default]
    Time,
    /// Picks one transition
    Transition,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Action {
    Look(Option<[[f64; 2]; 2]>),
    /// With everybody's ranges.
    Slide(Sliders, Ranges),
    Set(Box<(Count, Show)>),
}

impl Settings {
    pub fn apply(&mut self, action: &Action) {
        match action.clone() {
            Action::Look(window) => self.show.window = window,
            Action::Slide(sliders, ranges) => {
                (self.show.sliders, self.count.ranges) = (sliders, ranges)
            }
            Action::Set(both) => (self.count, self.show) = *both,
        }
    }

    /// All that decides what is read.
    pub fn reading(&self) -> impl PartialEq {
        (&self.columns, &self.filters, &self.aois, self.fps)
    }
}

impl Count {
    /// All that decides the scanpaths.
    pub(super) fn scope(&self) -> Self {
        Self { ranges: Vec::new(), measure: Measure::default(), ..self.clone() }
    }
}

impl Show {
    pub fn order(&self) -> Order {
        self.order.unwrap_or(if self.overview == Overview::List {
            Order::Name
        } else {
            Order::Cluster
        })
    }

    pub fn turn_to(&mut self, overview: Overview) {
        (self.overview, self.window) = (overview, None);
    }

    /// One scanpath, or two sides to set against each other. Their sliders start afresh.
    pub fn focus(&mut self, first: &str, second: Option<&str>) {
        self.diff = second.map(|second| [first, second].map(String::from));
        self.selected = self
            .selected
            .take()
            .filter(|_| second.is_some())
            .or(second.is_none().then(|| first.into()));
        self.sliders =
            Sliders { mode: self.sliders.mode, at: self.sliders.at, ..Sliders::default() };
    }

    pub fn toggle_mark(&mut self, name: &str) {
        match self.marked.iter().position(|marked| marked == name) {
            Some(at) => drop(self.marked.remove(at)),
            None => self.marked.push(name.into()),
        }
    }
}
