//! All that a user can set in the gaze view, and the actions that change it.

use std::collections::BTreeMap;
use std::ops::Range;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::input::gaze::NamedColumns;
use crate::views::settings::prelude::*;

/// The `[start, end]` of some periods, from a scanpath's start. An empty list stands for the whole.
/// The settings hold them in seconds, or in steps if the data has no times.
pub type Ranges = Vec<[f64; 2]>;

options_type! {
    /// The options of the gaze view. Each method is the flag of the same name.
    pub struct Options;
}

view_settings! {
    #[setters(Options)]
    pub struct Settings {
        /// The column of the participants [default: found by its name, or each file is one]
        #[option(participant(&str) in participant, optional("Participant", column()))]
        /// The column of each fixation's area, or of several with | between them; or columns of 0 and 1: A,B
        #[option(aoi(&str) in aoi, optional("Area", column()))]
        /// The column of the fixations' starts, in milliseconds unless its name ends in another unit
        #[option(start(&str) in start, optional("Start", column()))]
        /// The column of their ends
        #[option(end(&str) in end, optional("End", column()))]
        /// The column of their durations
        #[option(duration(&str) in duration, optional("Duration", column()))]
        /// The column of the trials; no transition crosses two
        #[option(trial(&str) in trial, optional("Trial", column()))]
        /// The column of the fixations' x
        #[option(x(&str) in x, optional("x", column()))]
        /// The column of their y
        #[option(y(&str) in y, optional("y", column()))]
        /// The column of the stimuli
        #[option(stimulus_column(&str) in stimulus, optional("Stimulus", column()))]
        #[serde(skip_serializing_if = "is_default")]
        pub columns: NamedColumns,

        /// Assign areas from x and y: a table of aoi,left,top,right,bottom or aoi,x,y, EyeLink's .ias, or ViPER XML
        #[option(aois(&Path), optional("File of areas", path()))]
        pub aois: Option<PathBuf>,

        /// The screen's size in pixels, where x and y or the areas are fractions of it
        #[option(screen(&str), optional("Screen size", screen_size()))]
        pub screen: Option<[u32; 2]>,

        /// The stimulus, as PNG or JPEG; {stimulus} and {participant} in its name are filled in
        #[option(image(&Path), optional("Image file", path()))]
        pub image: Option<PathBuf>,

        /// A video whose frame at the slider is shown, named likewise; needs ffmpeg
        #[option(video(&Path), optional("Video file", path()).conflicts(&["image"]))]
        pub video: Option<PathBuf>,

        /// The frames a second of the video and of ViPER's boxes [default: 25]
        #[option(fps(f64), optional("Frames a second", number("N")))]
        pub fps: Option<f64>,

        #[option(nested)]
        #[serde(skip_serializing_if = "is_default")]
        pub count: CountSettings,

        #[option(nested)]
        #[serde(skip_serializing_if = "is_default")]
        pub show: DisplaySettings,
    }
}

settings! {
    /// What decides the numbers, once the files are read.
    #[setters(Options)]
    pub struct CountSettings {
        /// The stimulus to show, or all
        #[option(stimulus(&str), optional("Stimulus shown", text("NAME")))]
        pub stimulus: Option<String>,

        /// Compare this participant's stimuli instead
        #[option(across(&str), optional("Stimuli of", text("NAME")).conflicts(&["stimulus"]))]
        pub across: Option<String>,

        /// What becomes of fixations in no area [default: other]
        #[option(outside(Outside), required("Outside areas", choice()))]
        pub outside: Outside,

        /// Merge areas into one; repeatable
        #[option(parent(&[(&str, &[&str])]), parent_areas())]
        #[serde(skip_serializing_if = "is_default")]
        pub parents: BTreeMap<String, Vec<String>>,

        /// Drop the fixations in these areas
        #[option(hide_area(&[&str]), list("Hide areas", text("A,...")))]
        #[serde(skip_serializing_if = "is_default")]
        pub hidden: Vec<String>,

        /// Count only these seconds of each scanpath; repeatable
        #[option(range(&[Range<f64>]), repeated("Ranges", seconds_range()))]
        #[serde(skip_serializing_if = "is_default")]
        pub ranges: Ranges,

        /// What similarity compares [default: transitions]
        #[option(measure(Measure), required("Similarity of", choice()))]
        pub measure: Measure,
    }
}

settings! {
    /// What changes the picture, and no number.
    #[setters(Options)]
    pub struct DisplaySettings {
        /// Show the grid of all pairs in place of the list
        #[option(grid(bool), switch_between("Grid of pairs", Overview::List, Overview::Grid))]
        /// Show everybody's scarf plots, and the sequences that they share
        #[option(sequences(bool), switch_between("Sequences", Overview::List, Overview::Sequences).conflicts(&["grid"]))]
        pub overview: Overview,

        /// The visible part of the overview: its start and end on each axis, as fractions of the whole.
        #[option(none)]
        pub window: Option<[[f64; 2]; 2]>,

        /// The sizes of the ring's sectors [default: dwell]
        #[option(sectors(Sectors), required("Sectors", choice()))]
        pub sectors: Sectors,

        /// The areas that come first round the ring [default: by name]
        #[option(area_order(&[&str]), list("Order of areas", text("A,...")))]
        #[serde(skip_serializing_if = "is_default")]
        pub area_order: Vec<String>,

        /// The participants' order [default: name in the list, and cluster elsewhere]
        #[option(order(Order), optional("Order", choice()))]
        pub order: Option<Order>,

        /// Scanpaths that the user has put in order, before all others.
        #[option(none)]
        #[serde(skip_serializing_if = "is_default")]
        pub arranged: Vec<String>,

        /// The participant to enlarge, and to shade the others by
        #[option(focus(&str), optional("Focus", text("NAME")))]
        pub selected: Option<String>,

        /// Enlarge the diff of two: participants, several joined by +, "Group A", marked, unmarked or all
        #[option(diff([&str; 2]), optional("Diff", two_sides()))]
        pub diff: Option<[String; 2]>,

        /// Mark these: the grid and the sequences then show them alone
        #[option(mark(&[&str]), list("Marked", text("A,...")))]
        #[serde(skip_serializing_if = "is_default")]
        pub marked: Vec<String>,

        /// Keep those at least this similar to the one in focus
        #[option(min_similarity(f64), optional("Least similarity", similarity()))]
        pub min_similarity: Option<f64>,

        /// Which of the shared sequences is marked.
        #[option(none)]
        pub pattern: usize,

        #[option(nested)]
        #[serde(skip_serializing_if = "is_default")]
        pub sliders: Sliders,
    }
}

settings! {
    #[setters(Options)]
    pub struct Sliders {
        /// What the slider under a scarf plot does [default: time]
        #[option(slider(Slider), required("Slider picks", choice()))]
        pub mode: Slider,

        /// Where the slider stands
        #[option(at(f64), optional("Slider at", number("SECONDS")))]
        pub at: Option<f64>,

        /// The scarf plot whose handle was moved last, from the top.
        #[option(none)]
        pub plot: usize,

        /// For each side of a diff, in place of everybody's.
        #[option(none)]
        #[serde(skip_serializing_if = "is_default")]
        pub ranges: [Ranges; 2],

        #[option(none)]
        pub playing: bool,
    }
}

choices! {
    /// What becomes of fixations in no area.
    #[derive(Default)]
    pub enum Outside {
        /// They count as the area "other"
        #[default]
        Other = ("other", "Count as “other”"),
        /// They are removed before fixations merge into dwells
        Drop = ("drop", "Drop"),
    }
}

choices! {
    /// What similarity compares.
    #[derive(Default)]
    pub enum Measure {
        /// The moves between areas
        #[default]
        Transitions = ("transitions", "Transitions"),
        /// The time in each area
        Dwell = ("dwell", "Dwell"),
        /// The mean of the two
        Both = ("both", "Both"),
    }
}

/// What the pane left of the enlarged graph shows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Overview {
    /// A card for each scanpath.
    #[default]
    List,
    /// The similarity of every pair.
    Grid,
    /// Everybody's scarf plots, and the patterns that they share.
    Sequences,
}

choices! {
    /// The sizes of the ring's sectors.
    #[derive(Default)]
    pub enum Sectors {
        /// As large as their dwell times
        #[default]
        Dwell = ("dwell", "By dwell time"),
        /// All of one size
        Equal = ("equal", "Equal"),
    }
}

choices! {
    /// The participants' order.
    pub enum Order {
        /// Alphabetical
        Name = ("name", "Name"),
        /// Similar ones together, and outliers last
        Cluster = ("cluster", "Clusters"),
        /// The most like the selected one first
        Similarity = ("similarity", "Similarity"),
        /// The longest total dwell time first
        Dwell = ("dwell", "Dwell time"),
    }
}

choices! {
    /// What the slider under a scarf plot does.
    #[derive(Default)]
    pub enum Slider {
        /// Picks ranges of time
        #[default]
        Time = ("time", "Ranges of time"),
        /// Picks one transition
        Transition = ("transition", "One transition"),
    }
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub enum Action {
    /// Moves the overview's camera: sets `DisplaySettings::window`.
    Look(Option<[[f64; 2]; 2]>),
    /// Sets the sliders, and the ranges that apply to all scanpaths.
    Slide(Sliders, Ranges),
    /// Replaces all settings that do not need the files to be read again.
    Set(Box<(CountSettings, DisplaySettings)>),
}

impl ViewSettings for Settings {
    type Action = Action;

    const ROLES: &[&str] = &[
        "participant",
        "stimulus_column",
        "trial",
        "aoi",
        "start",
        "end",
        "duration",
        "x",
        "y",
        "aois",
        "screen",
        "image",
        "stimulus",
    ];

    fn apply(&mut self, action: &Action) {
        match action.clone() {
            Action::Look(window) => self.show.window = window,
            Action::Slide(sliders, ranges) => {
                self.show.sliders = sliders;
                self.count.ranges = ranges;
            }
            Action::Set(settings) => {
                let (count, show) = *settings;
                self.count = count;
                self.show = show;
            }
        }
    }

    fn is_navigation(action: &Action) -> bool {
        matches!(action, Action::Look(_) | Action::Slide(..))
    }

    fn reads_like(&self, other: &Self) -> bool {
        self.read_options() == other.read_options()
    }

    fn apply_options(&mut self, given: &Given) -> Result<(), String> {
        if given.has("stimulus") {
            self.count.across = None;
        }
        if given.has("focus") {
            self.show.diff = None;
        }
        if given.has("image") {
            self.video = None;
        }
        if given.has_any(&["grid", "sequences"]) {
            self.show.window = None;
        }
        self.set(given)
    }

    fn after_edit(&mut self, option: &str) {
        match option {
            "image" | "stimulus" => {}
            "focus" => self.show.diff = None,
            "grid" | "sequences" => self.show.window = None,
            // Other columns give other participants and areas.
            role if Self::ROLES.contains(&role) => {
                self.count = CountSettings::default();
                self.show = DisplaySettings::default();
            }
            _ => {}
        }
    }

    fn files_mut(&mut self) -> Vec<&mut Option<PathBuf>> {
        vec![&mut self.aois, &mut self.image, &mut self.video]
    }
}

impl Settings {
    /// The options that decide what is read from the files.
    pub(super) fn read_options(&self) -> impl PartialEq {
        (&self.columns, &self.filters, &self.aois, self.screen, self.fps)
    }
}

impl CountSettings {
    /// A copy with only the options that decide the `Study`: its scanpaths and areas.
    pub(super) fn study_options(&self) -> Self {
        Self { ranges: Vec::new(), measure: Measure::default(), ..self.clone() }
    }
}

impl DisplaySettings {
    /// The chosen order, or the default for the overview.
    pub fn order(&self) -> Order {
        self.order.unwrap_or(match self.overview {
            Overview::List => Order::Name,
            Overview::Grid | Overview::Sequences => Order::Cluster,
        })
    }

    /// Switches to another overview, zoomed out.
    pub fn set_overview(&mut self, overview: Overview) {
        self.overview = overview;
        self.window = None;
    }

    /// Selects and enlarges one scanpath, or with `second` opens a diff and keeps the selection.
    /// The sliders are reset, except for their mode and position.
    pub fn set_focus(&mut self, first: &str, second: Option<&str>) {
        match second {
            Some(second) => self.diff = Some([first.into(), second.into()]),
            None => {
                self.diff = None;
                self.selected = Some(first.into());
            }
        }
        self.sliders =
            Sliders { mode: self.sliders.mode, at: self.sliders.at, ..Sliders::default() };
    }

    pub fn toggle_mark(&mut self, name: &str) {
        if let Some(index) = self.marked.iter().position(|marked| marked == name) {
            self.marked.remove(index);
        } else {
            self.marked.push(name.into());
        }
    }
}

/// The declaration of `--parent NAME=A+B`.
fn parent_areas() -> Declaration<BTreeMap<String, Vec<String>>> {
    let parse = |text: &str| {
        let (name, children) = text
            .split_once('=')
            .filter(|(name, _)| !name.trim().is_empty())
            .ok_or("write NAME=A+B, such as maps=north+south")?;
        let children: Vec<String> = children.split('+').map(|child| child.trim().into()).collect();
        Ok((name.trim().to_owned(), children))
    };
    let syntax =
        Syntax::new("NAME=A+B", parse, |(name, children)| format!("{name}={}", children.join("+")));
    let add = |parents: &mut BTreeMap<_, _>, added| {
        parents.extend(added);
        Ok(())
    };
    let entries = |parents: &BTreeMap<_, _>| parents.clone().into_iter().collect();
    custom("Merge areas", syntax, entries, add).arity(Arity::Repeated)
}

/// The syntax of `--range FROM..TO`, where either end may be left out.
fn seconds_range() -> Syntax<[f64; 2]> {
    /// Stands for a range with no end.
    const FOREVER: f64 = 1e12;
    const USAGE: &str = "write two rising numbers of seconds, such as 0..2.5, or 10.. for the rest";
    let parse = |text: &str| {
        let bound = |text: &str, default: f64| {
            if text.is_empty() { Some(default) } else { text.trim().parse().ok() }
        };
        text.split_once("..")
            .and_then(|(from, to)| Some([bound(from, 0.0)?, bound(to, FOREVER)?]))
            .filter(|[from, to]| (0.0..*to).contains(from) && *to <= FOREVER)
            .ok_or(USAGE.into())
    };
    let format = |&[from, to]: &[f64; 2]| {
        if to == FOREVER { format!("{from}..") } else { format!("{from}..{to}") }
    };
    Syntax::new("FROM..TO", parse, format)
}

/// The syntax of `--screen WxH`.
fn screen_size() -> Syntax<[u32; 2]> {
    let parse = |text: &str| {
        let side = |text: &str| text.trim().parse().ok().filter(|&side| side > 0);
        text.split_once(['x', 'X', '×'])
            .and_then(|(width, height)| Some([side(width)?, side(height)?]))
            .ok_or("write a width and a height in pixels, such as 1920x1080".into())
    };
    Syntax::new("WxH", parse, |[width, height]| format!("{width}x{height}"))
}

/// The syntax of `--diff A,B`.
fn two_sides() -> Syntax<[String; 2]> {
    let parse = |text: &str| {
        let (inner, outer) = text
            .split_once(',')
            .ok_or("write two names with a comma between them, such as P1,P2")?;
        Ok([inner, outer].map(|name| name.trim().into()))
    };
    Syntax::new("A,B", parse, |sides| sides.join(","))
}

/// The syntax of `--min-similarity`. Rounding removes the noise from widening an `f32`.
fn similarity() -> Syntax<f64> {
    let parse = |text: &str| Ok((f64::from(number_in(text, 0.0_f32..=1.0)?) * 1e6).round() / 1e6);
    Syntax::new("0..1", parse, f64::to_string)
}
