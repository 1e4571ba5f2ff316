//! All that a user can set in the topics view, and the actions that change it.

use std::collections::BTreeMap;

use serde::{Deserialize, Serialize};

use crate::analysis::Unit;
use crate::input::Filter;
use crate::input::times::Spelling;
use crate::util::is_default;

/// Each topic's words and phrases.
pub type Keywords = BTreeMap<String, Vec<String>>;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Settings {
    pub title: Option<String>,

    pub time: Option<String>,
    pub time_format: Option<String>,
    pub year: Option<i16>,
    pub tz: Option<String>,
    pub from: Option<String>,
    pub to: Option<String>,
    pub text: Option<String>,
    pub weight: Option<String>,
    #[serde(rename = "where", skip_serializing_if = "is_default")]
    pub filters: Vec<Filter>,
    pub topic: Option<String>,
    /// The keyword file's content, so that a workspace needs no second file.
    #[serde(skip_serializing_if = "is_default")]
    pub topics: Keywords,
    pub most_topics: Option<usize>,
    pub author: Option<String>,
    pub influence: Option<String>,
    pub group: Option<String>,

    pub bin: Option<Unit>,
    /// In bins, as is `step`.
    pub window: Option<usize>,
    pub step: Option<usize>,
    pub min_posts: Option<u64>,
    pub entry: Option<f64>,

    #[serde(skip_serializing_if = "is_default")]
    pub show: Show,
}

/// What changes the picture, and no number.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Show {
    pub period: Option<[String; 2]>,
    /// Unless given, the river where it holds more than chance would.
    pub mode: Option<Mode>,
    /// That of the volume, wherever it can be drawn. By default it follows the zoom.
    pub bin: Option<Unit>,
    pub threads: bool,
    pub split: Option<Split>,
    pub unfold: Option<String>,
    /// The posts of the last one are listed.
    #[serde(rename = "cloud", skip_serializing_if = "is_default")]
    pub clouds: Vec<Cloud>,
}

impl Default for Show {
    fn default() -> Self {
        Self {
            period: None,
            mode: None,
            bin: None,
            threads: true,
            split: None,
            unfold: None,
            clouds: Vec::new(),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, clap::ValueEnum)]
#[serde(rename_all = "lowercase")]
pub enum Mode {
    /// Cooperative topics above, and competitive ones below
    Power,
    /// A streamgraph of the numbers of posts
    Volume,
}

/// Where the river lies open, and for which topic.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Split {
    pub topic: String,
    pub time: String,
}

/// One group's posts on one topic.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Cloud {
    pub topic: String,
    pub group: String,
    pub period: [String; 2],
    /// Narrows the list of posts.
    pub word: Option<String>,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Action {
    Look(Option<[String; 2]>),
    Show(Box<Show>),
}

impl Settings {
    pub fn apply(&mut self, action: &Action) {
        match action.clone() {
            Action::Look(period) => self.show.period = period,
            Action::Show(show) => self.show = *show,
        }
    }

    pub fn spelling(&self) -> Spelling {
        Spelling { format: self.time_format.clone(), year: self.year, zone: self.tz.clone() }
    }

    /// All that decides the numbers.
    pub fn reading(&self) -> Self {
        Self { title: None, show: Show::default(), ..self.clone() }
    }
}
