//! What is enlarged: one scanpath or group, or the two sides of a diff.

use std::sync::Arc;

use super::graph::{Graph, Route};
use super::groups::Groups;
use super::roster::Roster;
use super::study::{ALL, Study};
use crate::views::gaze::settings::Ranges;

/// Names for the sides of a diff.
pub const MARKED: &str = "marked";
pub const UNMARKED: &str = "unmarked";

/// One scanpath, or several that are shown as their mean.
pub struct Subject {
    pub name: Arc<str>,
    pub members: Vec<usize>,
}

/// One move from an area to another.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Transition {
    pub time: f64,
    pub route: Route,
    pub scanpath: usize,
}

/// Each subject has a scarf plot. A diff has a third plot, for both sides together.
pub struct Focus {
    pub study: Arc<Study>,
    /// One subject, or the inner and the outer side of a diff.
    pub subjects: Vec<Subject>,
    /// The transitions of each scarf plot, in order of time.
    pub transitions: Vec<Vec<Transition>>,
    /// The duration of the subjects' longest scanpath.
    pub duration: f64,
}

impl Subject {
    /// `name` is a scanpath, several joined by `+`, a group such as `Group A`, `marked`, `unmarked`
    /// or `all`. None if it is unknown or has no members.
    pub fn from_name(roster: &Roster, name: &str) -> Option<Self> {
        let study = &roster.comparison.study;
        if let Some(scanpath) = study.find_scanpath(name) {
            return Some(Self::from_scanpath(study, scanpath));
        }
        for (group, members) in roster.comparison.groups.members.iter().enumerate() {
            let group_name = Groups::name(group);
            if group_name.eq_ignore_ascii_case(name.trim()) {
                return Self::from_members(&group_name, members.clone());
            }
        }
        let all = 0..study.scanpaths.len();
        let is_marked = |scanpath: &usize| roster.is_marked[*scanpath];
        match name {
            MARKED => Self::from_members("The marked", all.filter(is_marked).collect()),
            UNMARKED => {
                let members = all.filter(|scanpath| !is_marked(scanpath)).collect();
                Self::from_members("The unmarked", members)
            }
            ALL => Self::from_members("Everybody", all.collect()),
            _ => {
                let members = name.split('+').map(|part| study.find_scanpath(part.trim()));
                Self::from_members(name, members.collect::<Option<_>>()?)
            }
        }
    }

    fn from_scanpath(study: &Study, scanpath: usize) -> Self {
        Self { name: study.scanpaths[scanpath].name.clone(), members: vec![scanpath] }
    }

    fn from_members(name: &str, members: Vec<usize>) -> Option<Self> {
        (!members.is_empty()).then(|| Self { name: name.into(), members })
    }

    /// The transitions of all members, one member after another.
    fn transitions(&self, study: &Study) -> Vec<Transition> {
        let mut transitions = Vec::new();
        for &scanpath in &self.members {
            for dwell in &study.scanpaths[scanpath].dwells {
                if let Some(from) = dwell.from {
                    let route = [from, dwell.area];
                    transitions.push(Transition { time: dwell.start, route, scanpath });
                }
            }
        }
        transitions
    }
}

impl Focus {
    /// The two sides named in `diff` if both exist, or else the selected scanpath.
    pub fn new(roster: &Roster, diff: Option<&[String; 2]>) -> Self {
        let study = roster.comparison.study.clone();
        let subjects: Vec<Subject> = diff
            .and_then(|names| names.iter().map(|name| Subject::from_name(roster, name)).collect())
            .unwrap_or_else(|| vec![Subject::from_scanpath(&study, roster.selected)]);

        let mut transitions: Vec<Vec<Transition>> =
            subjects.iter().map(|subject| subject.transitions(&study)).collect();
        if subjects.len() == 2 {
            transitions.push(transitions.concat());
        }
        for plot_transitions in &mut transitions {
            plot_transitions.sort_by(|a, b| a.time.total_cmp(&b.time));
        }

        let duration = subjects
            .iter()
            .flat_map(|subject| &subject.members)
            .map(|&scanpath| study.scanpaths[scanpath].duration)
            .fold(1e-3, f64::max);
        Self { study, subjects, transitions, duration }
    }

    pub fn is_diff(&self) -> bool {
        self.subjects.len() == 2
    }

    /// Such as `P1`, or `P1 against Group B`.
    pub fn title(&self) -> String {
        let names: Vec<&str> = self.subjects.iter().map(|subject| &*subject.name).collect();
        names.join(" against ")
    }

    pub fn plot_count(&self) -> usize {
        self.transitions.len()
    }

    /// The last plot, whose slider sets the ranges for all scanpaths.
    pub fn shared_plot(&self) -> usize {
        self.plot_count() - 1
    }

    /// Whether a plot's slider sets the ranges for one side of a diff alone.
    pub fn is_side_plot(&self, plot: usize) -> bool {
        plot < self.shared_plot()
    }

    /// The scanpath of a subject that has exactly one.
    pub fn single_scanpath(&self, subject: usize) -> Option<usize> {
        match self.subjects.get(subject)?.members[..] {
            [scanpath] => Some(scanpath),
            _ => None,
        }
    }

    /// Each subject's graph, counted within the spans of its plot.
    pub fn graphs(&self, spans_by_plot: &[Ranges]) -> Vec<Graph> {
        let area_count = self.study.areas.len();
        let mean_graph = |(subject, spans): (&Subject, &Ranges)| {
            let paths = subject.members.iter().map(|&member| &self.study.scanpaths[member]);
            let graphs: Vec<Graph> =
                paths.map(|path| Graph::from_scanpath(path, area_count, spans)).collect();
            Graph::mean(&graphs, area_count)
        };
        self.subjects.iter().zip(spans_by_plot).map(mean_graph).collect()
    }
}
