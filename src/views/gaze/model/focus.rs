//! What is enlarged: one scanpath or group, or two to set against each other.

use std::sync::Arc;

use super::graph::{Graph, Route};
use super::groups::Groups;
use super::roster::Roster;
use super::settings::{Ranges, Settings, Slider};
use super::study::{ALL, Study};
use crate::scene::Seconds;

pub const MARKED: &str = "marked";
pub const UNMARKED: &str = "unmarked";
const TRANSITIONS_A_SECOND: f64 = 2.0;
/// Playing runs in real time, unless that would take longer than this.
const LONGEST_PLAY: Seconds = 60.0;

pub struct Subject {
    pub name: Arc<str>,
    pub members: Vec<usize>,
}

/// One transition, at its time.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Moment {
    pub time: f64,
    pub route: Route,
    pub scanpath: usize,
}

pub struct Focus {
    pub study: Arc<Study>,
    /// One, or the inner and the outer.
    pub subjects: Vec<Subject>,
    /// For each scarf plot. A diff has a third, with both sides'.
    pub moments: Vec<Vec<Moment>>,
    pub length: f64,
}

/// Where the sliders stand in one frame, in milliseconds.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Playhead {
    /// For each scarf plot.
    pub spans: Vec<Ranges>,
    pub plot: usize,
    pub time: Option<f64>,
    /// The transition picked on that plot, with its number.
    pub moment: Option<(usize, Moment)>,
}

impl Subject {
    /// A scanpath, several joined by `+`, a group that was found, the marked, the unmarked or all.
    pub fn named(roster: &Roster, name: &str) -> Option<Self> {
        let (study, groups) = (&roster.comparison.study, &roster.comparison.groups);
        if let Some(one) = study.find(name) {
            return Some(Self { name: study.scanpaths[one].name.clone(), members: vec![one] });
        }
        let those = |is_in: &dyn Fn(usize) -> bool| {
            (0..study.scanpaths.len()).filter(|&one| is_in(one)).collect()
        };
        let group = (0..groups.members.len())
            .find(|&group| Groups::name(group).eq_ignore_ascii_case(name.trim()));
        let (name, members): (String, Vec<usize>) = match (group, name) {
            (Some(group), _) => (Groups::name(group), groups.members[group].clone()),
            (_, MARKED) => ("The marked".into(), those(&|one| roster.is_marked[one])),
            (_, UNMARKED) => ("The unmarked".into(), those(&|one| !roster.is_marked[one])),
            (_, ALL) => ("Everybody".into(), those(&|_| true)),
            _ => (
                name.into(),
                name.split('+').map(|part| study.find(part.trim())).collect::<Option<_>>()?,
            ),
        };
        (!members.is_empty()).then(|| Self { name: name.into(), members })
    }
}

impl Focus {
    pub fn new(roster: &Roster, diff: Option<&[String; 2]>) -> Self {
        let study = roster.comparison.study.clone();
        let selected = || {
            vec![Subject {
                name: study.scanpaths[roster.selected].name.clone(),
                members: vec![roster.selected],
            }]
        };
        let subjects = diff
            .and_then(|names| names.iter().map(|name| Subject::named(roster, name)).collect())
            .unwrap_or_else(selected);
        let of_one = |&scanpath: &usize| {
            study.scanpaths[scanpath].dwells.iter().filter_map(move |dwell| {
                Some(Moment { time: dwell.start, route: [dwell.from?, dwell.area], scanpath })
            })
        };
        let mut moments: Vec<Vec<Moment>> = subjects
            .iter()
            .map(|subject| subject.members.iter().flat_map(of_one).collect())
            .collect();
        moments.extend((subjects.len() == 2).then(|| moments.concat()));
        moments.iter_mut().for_each(|moments| moments.sort_by(|a, b| a.time.total_cmp(&b.time)));
        let length = subjects
            .iter()
            .flat_map(|subject| &subject.members)
            .map(|&one| study.scanpaths[one].length)
            .fold(1e-3, f64::max);
        Self { study, subjects, moments, length }
    }

    pub fn is_diff(&self) -> bool {
        self.subjects.len() == 2
    }

    /// Whether a plot's slider is for one side alone. The last plot's is for everybody.
    pub fn is_own(&self, plot: usize) -> bool {
        plot + 1 < self.moments.len()
    }

    pub fn graphs(&self, playhead: &Playhead) -> Vec<Graph> {
        let areas = self.study.areas.len();
        let mean = |(subject, spans): (&Subject, &Ranges)| {
            Graph::mean(
                &subject
                    .members
                    .iter()
                    .map(|&one| Graph::of(&self.study.scanpaths[one], areas, spans))
                    .collect::<Vec<_>>(),
                areas,
            )
        };
        self.subjects.iter().zip(&playhead.spans).map(mean).collect()
    }

    /// `played` is how long the sliders have been moving by themselves.
    pub fn playhead(&self, settings: &Settings, played: Option<Seconds>) -> Playhead {
        let (sliders, last) = (&settings.show.sliders, self.moments.len() - 1);
        let plot = if sliders.at.is_some() { sliders.plot.min(last) } else { last };
        let mut time = sliders
            .at
            .filter(|at| at.is_finite())
            .map(|at| (at * self.study.unit()).min(self.length).max(0.0));
        let mut spans: Vec<Ranges> = (0..=last)
            .map(|plot| {
                self.study.spans(if self.is_own(plot) {
                    &sliders.ranges[plot]
                } else {
                    &settings.count.ranges
                })
            })
            .collect();
        let mut moment = None;
        match (sliders.mode, played) {
            (Slider::Transition, _) => {
                let moments = &self.moments[plot];
                let picked = moments
                    .partition_point(|moment| moment.time <= time.unwrap_or(0.0) + 1e-6)
                    .saturating_sub(1);
                let number = (picked + (played.unwrap_or(0.0) * TRANSITIONS_A_SECOND) as usize)
                    % moments.len().max(1);
                moment = moments.get(number).map(|moment| (number, *moment));
                time = moment.map(|(_, moment)| moment.time);
            }
            (Slider::Time, Some(played)) => {
                let moved = played * self.study.unit().max(self.length / LONGEST_PLAY);
                // A range from the start grows, and any other slides along.
                let [start, end] = spans[plot]
                    .first()
                    .copied()
                    .unwrap_or_default()
                    .map(|time| time.min(self.length).max(0.0));
                let width = if start > 0.0 { end - start } else { 0.0 };
                let end = width + (end - width + moved) % (self.length - width).max(1e-3);
                (spans[plot], time) =
                    (vec![[if width > 0.0 { end - width } else { 0.0 }, end.max(1e-3)]], Some(end));
            }
            (Slider::Time, None) => {}
        }
        let shared = spans[last].clone();
        spans.iter_mut().filter(|own| own.is_empty()).for_each(|own| own.clone_from(&shared));
        Playhead { spans, plot, time, moment }
    }
}
