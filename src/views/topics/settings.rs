//! All that a user can set in the topics view, and the actions that change it.

use std::collections::BTreeMap;
use std::path::Path;

use serde::{Deserialize, Serialize};

use super::read::keywords::read_keywords;
use crate::analysis::BinUnit;
use crate::views::settings::prelude::*;

/// Each topic's words and phrases.
pub type Keywords = BTreeMap<String, Vec<String>>;

options_type! {
    /// The options of the topics view. Each method is the flag of the same name.
    pub struct Options;
}

timed_settings! {
    #[setters(Options)]
    pub struct Settings {
        /// The period of one bin: year, quarter, month, week, day, 4h, 5min, 10steps…
        #[option(bin(Bin), optional("Bin", value("UNIT")).section(TIME_SECTION))]
        pub bin: Option<BinUnit>,

        /// The column of each post's topic, or of several with | or ; between them
        #[option(topic(&str), optional("Topic", column()))]
        pub topic: Option<String>,

        /// For counts with a column for each topic: those columns
        #[option(series(&[&str]), list("Topic columns", column().named("COL,...")).conflicts(&["topic", "topics"]))]
        #[serde(skip_serializing_if = "is_default")]
        pub series: Vec<String>,

        /// A keyword file: a line [topics], and lines such as jobs = ["wage", "minimum pay"]
        #[option(topics(&Path), keyword_file().conflicts(&["topic"]))]
        #[serde(skip_serializing_if = "is_default")]
        pub topics: Keywords,

        /// Keep this many of the largest topics, up to 30 [default: 12]
        #[option(most_topics(usize), optional("Most topics", whole_number("N")))]
        pub most_topics: Option<usize>,

        /// The column of the authors, among whom the leaders are found
        #[option(author(&str), optional("Author", column().or_none()))]
        pub author: Option<String>,

        /// The numeric column that ranks the authors [default: their number of posts]
        #[option(influence(&str), optional("Influence", column()))]
        pub influence: Option<String>,

        /// The column of the leaders' groups; a row without one is the public's
        #[option(group(&str), optional("Group", column().or_none()))]
        pub group: Option<String>,

        /// The bins in one fit [default: 168, or fewer for short data]
        #[option(window(usize), optional("Bins in a fit", whole_number("BINS")))]
        pub window: Option<usize>,

        /// The bins from one fit to the next [default: a quarter of the window]
        #[option(step(usize), optional("Bins in a step", whole_number("BINS")))]
        pub step: Option<usize>,

        /// Leave out bins with fewer topic counts [default: 20]
        #[option(min_posts(u64), optional("Fewest posts", whole_number("N")))]
        pub min_posts: Option<u64>,

        /// A term enters while its p-value times its family's size is below this [default: 0.25]
        #[option(entry(f64), optional("Entry level", number("P")))]
        pub entry: Option<f64>,

        #[option(nested)]
        #[serde(skip_serializing_if = "is_default")]
        pub show: DisplaySettings,
    }
}

settings! {
    /// What changes the picture, and no number.
    #[setters(Options)]
    pub struct DisplaySettings {
        #[option(none)]
        pub period: Option<[String; 2]>,

        /// What the strips show [default: power, unless chance would give as much]
        #[option(mode(Mode), optional("Strips show", choice()))]
        pub mode: Option<Mode>,

        /// The bin of the volume, wherever it can be drawn. By default it follows the zoom.
        #[option(none)]
        pub bin: Option<BinUnit>,

        /// Leave out the leaders' threads
        #[option(no_threads(bool), switch_between("No threads", true, false))]
        pub threads: bool = true,

        /// Split the river open, to show which topics are similar to this one
        #[option(split(&str), optional("Split at", split_point()))]
        pub split: Option<Split>,

        /// Chart this topic's two powers
        #[option(unfold(&str), optional("Unfold", text("TOPIC")))]
        pub unfold: Option<String>,

        /// The posts of the last one are listed.
        #[option(none)]
        #[serde(rename = "cloud", skip_serializing_if = "is_default")]
        pub clouds: Vec<Cloud>,
    }
}

choices! {
    /// What the strips show.
    pub enum Mode {
        /// Cooperative topics above, and competitive ones below
        Power = ("power", "Power"),
        /// A streamgraph of the numbers of posts
        Volume = ("volume", "Volume"),
    }
}

/// The time at which the river is split open, and the topic whose similarities the split shows.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Split {
    pub topic: String,
    pub time: String,
}

/// A word cloud of one group's posts on one topic in one period.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Cloud {
    pub topic: String,
    pub group: String,
    pub period: [String; 2],
    /// If set, only the posts with this word are listed.
    pub word: Option<String>,
}

/// A change to the settings, from a gesture, a key or a button.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Action {
    /// Pans or zooms to a period. None shows all of the data.
    Look(Option<[String; 2]>),
    /// Replaces all that is shown, such as the mode and the open details.
    Show(Box<DisplaySettings>),
}

impl ViewSettings for Settings {
    type Action = Action;

    const ROLES: &[&str] = &[
        "time",
        "time_format",
        "year",
        "tz",
        "topic",
        "series",
        "text",
        "group",
        "author",
        "influence",
        "weight",
    ];

    fn apply(&mut self, action: &Action) {
        match action.clone() {
            Action::Look(period) => self.show.period = period,
            Action::Show(show) => self.show = *show,
        }
    }

    fn is_navigation(action: &Action) -> bool {
        matches!(action, Action::Look(_))
    }

    fn reads_like(&self, other: &Self) -> bool {
        self.model_options() == other.model_options()
    }

    fn apply_options(&mut self, given: &Given) -> Result<(), String> {
        if given.has_any(&["time", "from", "to"]) {
            self.show.period = None;
        }
        if given.has_any(&["topic", "topics", "series"]) {
            self.topic = None;
            self.series.clear();
            self.topics.clear();
        }
        self.set(given)?;
        if given.has("bin") {
            self.show.bin = self.bin;
        }
        Ok(())
    }

    fn after_edit(&mut self, option: &str) {
        if option == "topic" && self.topic.is_some() {
            self.series.clear();
        }
        match option {
            "bin" => self.show.bin = self.bin,
            "from" | "to" => self.show.period = None,
            // The topics that `show` names may be gone.
            "topics" | "most_topics" => self.show = DisplaySettings::default(),
            role if Self::ROLES.contains(&role) => {
                self.bin = None;
                self.show = DisplaySettings::default();
            }
            _ => {}
        }
    }
}

impl Settings {
    /// The settings without those that only change the picture.
    pub(super) fn model_options(&self) -> Self {
        Self { title: None, show: DisplaySettings::default(), ..self.clone() }
    }
}

/// The settings hold the file's content, so that a workspace needs no second file.
fn keyword_file() -> Declaration<Keywords> {
    let read = |keywords: &mut Keywords, paths: Vec<std::path::PathBuf>| {
        for path in paths {
            *keywords = read_keywords(&path).map_err(|error| error.to_string())?;
        }
        Ok(())
    };
    custom("Keyword file", path().named("FILE.toml"), |_| Vec::new(), read)
}

/// The syntax of `--split`.
fn split_point() -> Syntax<Split> {
    let parse = |text: &str| {
        let (topic, time) =
            text.rsplit_once('@').ok_or("write TOPIC@TIME, such as jobs@2021-06-01")?;
        Ok(Split { topic: topic.into(), time: time.into() })
    };
    Syntax::new("TOPIC@TIME", parse, |split| format!("{}@{}", split.topic, split.time))
}
