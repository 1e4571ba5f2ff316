//! The scanpaths that the settings choose for comparison, and their areas.

use std::sync::Arc;

use super::areas::{Area, OTHER, ResolvedAreas, resolve_areas};
use super::coverage;
use super::graph::Route;
use super::names::{find_name, unknown_name};
use super::scanpath::Scanpath;
use crate::input::Error;
use crate::input::gaze::{Fixation, Recordings};
use crate::util::{Map, Set};
use crate::views::Coverage;
use crate::views::gaze::settings::{CountSettings, Outside, Ranges};
use crate::wording::{format_compact, format_count, format_integer, natural_sort_key};

/// Stands for every stimulus in `--stimulus`, and for every scanpath in `--diff`.
pub const ALL: &str = "all";
/// The similarities grow with the square of this: 100 MB.
const MAX_SCANPATHS: usize = 5000;
const MAX_AREAS: usize = 500;

pub struct Study {
    pub recordings: Arc<Recordings>,
    /// The settings that it was built from: see `CountSettings::study_options`.
    pub options: CountSettings,
    /// Sorted by name, with `other` last.
    pub areas: Vec<Area>,
    /// The index into `areas` for each name in the files that is not hidden.
    pub area_by_source_name: Map<Arc<str>, u16>,
    /// Sorted by name.
    pub scanpaths: Vec<Scanpath>,
    /// The chosen stimulus. None if the scanpaths are from all stimuli.
    pub stimulus: Option<Arc<str>>,
    pub coverage: Coverage,
}

/// Which recordings become scanpaths.
#[derive(Clone, Copy)]
enum Scope {
    /// Every participant on this stimulus.
    Stimulus(u32),
    /// This participant on every stimulus.
    Participant(u32),
    Everything,
}

impl Scope {
    fn new(recordings: &Recordings, count: &CountSettings) -> Result<Self, Error> {
        let find = |option, noun, names: &[Arc<str>], name: &str| {
            find_name(names.iter(), name)
                .map(|index| index as u32)
                .ok_or_else(|| unknown_name(option, noun, name, names))
        };
        if let Some(name) = &count.across {
            let participant = find("--across", "participant", &recordings.participants, name)?;
            return Ok(Self::Participant(participant));
        }
        let stimulus = |name: &str| {
            find("--stimulus", "stimulus", &recordings.stimuli, name).map(Self::Stimulus)
        };
        match count.stimulus.as_deref() {
            // A stimulus that is really called "all" wins.
            Some(ALL) if find_name(recordings.stimuli.iter(), ALL).is_none() => {
                Ok(Self::Everything)
            }
            Some(name) => stimulus(name),
            None => stimulus(&ranked_stimuli(recordings)[0]),
        }
    }

    fn contains(self, fixation: &Fixation) -> bool {
        match self {
            Self::Stimulus(stimulus) => fixation.stimulus == stimulus,
            Self::Participant(participant) => fixation.participant == participant,
            Self::Everything => true,
        }
    }

    /// Names a fixation's scanpath by what tells it from the others in this scope.
    fn scanpath_name(self, recordings: &Recordings, fixation: &Fixation) -> Arc<str> {
        let participant = &recordings.participants[fixation.participant as usize];
        let stimulus = &recordings.stimuli[fixation.stimulus as usize];
        if stimulus.is_empty() {
            return participant.clone();
        }
        match self {
            Self::Stimulus(_) => participant.clone(),
            Self::Participant(_) => stimulus.clone(),
            Self::Everything => format!("{participant} · {stimulus}").into(),
        }
    }
}

impl Study {
    pub fn new(recordings: Arc<Recordings>, count: &CountSettings) -> Result<Self, Error> {
        let scope = Scope::new(&recordings, count)?;
        let paths: Vec<&[Fixation]> = recordings
            .fixations
            .chunk_by(|a, b| a.stimulus == b.stimulus && a.participant == b.participant)
            .filter(|path| scope.contains(&path[0]))
            .collect();
        let ResolvedAreas { areas, by_source_name } = resolve_areas(&recordings, count, &paths);
        check_size(paths.len(), areas.len())?;

        let area_by_id: Vec<Option<u16>> =
            recordings.areas.iter().map(|name| by_source_name.get(name).copied()).collect();
        let outside_area = match count.outside {
            Outside::Other => by_source_name.get(OTHER).copied(),
            Outside::Drop => None,
        };
        let area_of =
            |fixation: &Fixation| fixation.area.map_or(outside_area, |id| area_by_id[id as usize]);
        let mut scanpaths: Vec<Scanpath> = paths
            .iter()
            .map(|path| Scanpath::new(scope.scanpath_name(&recordings, &path[0]), path, area_of))
            .collect();
        scanpaths.sort_by_cached_key(|path| natural_sort_key(&path.name));

        let stimulus = match scope {
            Scope::Stimulus(stimulus) => Some(recordings.stimuli[stimulus as usize].clone()),
            Scope::Participant(_) | Scope::Everything => None,
        };
        let mut study = Self {
            recordings: recordings.clone(),
            options: count.study_options(),
            areas,
            area_by_source_name: by_source_name,
            scanpaths,
            stimulus,
            coverage: Coverage::default(),
        };
        study.coverage = coverage::of_study(&study, &paths);
        Ok(study)
    }

    /// The index of the scanpath with this name.
    pub fn find_scanpath(&self, name: &str) -> Option<usize> {
        find_name(self.scanpaths.iter().map(|path| &path.name), name)
    }

    pub fn scanpath_name(&self, index: usize) -> &str {
        &self.scanpaths[index].name
    }

    /// The index of the area with this name or label.
    pub fn find_area(&self, name: &str) -> Option<u16> {
        find_name(self.areas.iter().map(|area| &area.name), name)
            .or_else(|| find_name(self.areas.iter().map(|area| &area.label), name))
            .map(|index| index as u16)
    }

    pub fn area(&self, index: u16) -> &Area {
        &self.areas[usize::from(index)]
    }

    /// The areas clockwise round the ring: those named in `first`, then the rest by name.
    pub fn ring_order(&self, first: &[String]) -> Vec<u16> {
        let first: Vec<u16> = first.iter().filter_map(|name| self.find_area(name)).collect();
        let mut order: Vec<u16> = (0..self.areas.len() as u16).collect();
        order
            .sort_by_key(|area| first.iter().position(|named| named == area).unwrap_or(usize::MAX));
        order
    }

    /// Converts the user's times to the model's: seconds to milliseconds, or steps to steps.
    pub fn time_unit(&self) -> f64 {
        if self.recordings.has_times { 1e3 } else { 1.0 }
    }

    /// Converts the user's ranges to sorted spans of the model's time, joining those that overlap.
    pub fn spans(&self, ranges: &Ranges) -> Ranges {
        let mut spans: Ranges = ranges
            .iter()
            .filter(|[start, end]| start < end)
            .map(|range| range.map(|time| time * self.time_unit()))
            .collect();
        spans.sort_by(|a, b| a[0].total_cmp(&b[0]));
        spans.dedup_by(|[start, end], [_, previous_end]| {
            let overlaps = *start <= *previous_end;
            if overlaps {
                *previous_end = previous_end.max(*end);
            }
            overlaps
        });
        spans
    }

    /// Formats a time or a duration, such as `12.5 s`, `3.2 min` or `7 steps`.
    pub fn format_time(&self, time: f64) -> String {
        let (unit_size, unit) = match time {
            1.0 if !self.recordings.has_times => (1.0, "step"),
            _ if !self.recordings.has_times => (1.0, "steps"),
            172_800_000.0.. => (86_400_000.0, "days"),
            10_800_000.0.. => (3_600_000.0, "h"),
            600_000.0.. => (60_000.0, "min"),
            _ => (1e3, "s"),
        };
        format!("{} {unit}", format_compact((time / unit_size * 100.0).round() / 100.0))
    }

    /// What to call a scanpath in text.
    pub fn scanpath_noun(&self) -> &'static str {
        if self.stimulus.is_some() { "participant" } else { "scanpath" }
    }

    pub fn route_label(&self, [from, to]: Route) -> String {
        format!("{} → {}", self.area(from).label, self.area(to).label)
    }
}

/// The stimuli, ordered by how many participants hit any area on them, the most first.
pub fn ranked_stimuli(recordings: &Recordings) -> Vec<Arc<str>> {
    let pairs_with_hits: Set<(u32, u32)> = recordings
        .fixations
        .iter()
        .filter(|fixation| fixation.area.is_some())
        .map(|fixation| (fixation.stimulus, fixation.participant))
        .collect();
    let mut participant_counts = vec![0; recordings.stimuli.len()];
    for (stimulus, _) in pairs_with_hits {
        participant_counts[stimulus as usize] += 1;
    }
    let mut ranked: Vec<_> = participant_counts.into_iter().zip(&recordings.stimuli).collect();
    ranked.sort_by_cached_key(|(participants, name)| (-participants, natural_sort_key(name)));
    ranked.into_iter().map(|(_, name)| name.clone()).collect()
}

fn check_size(scanpath_count: usize, area_count: usize) -> Result<(), Error> {
    let too_many = |count: usize, noun: &str, max: usize, remedy: &str| {
        Err(Error::Settings(format!(
            "there are {}, and the gaze view takes {} at most. {remedy}.",
            format_count(count as u64, noun),
            format_integer(max as u64)
        )))
    };
    if scanpath_count > MAX_SCANPATHS {
        let remedy = "Check --participant, or narrow them with --where";
        return too_many(scanpath_count, "scanpath", MAX_SCANPATHS, remedy);
    }
    if area_count > MAX_AREAS {
        let remedy = "Check --aoi, or merge them with --parent. If each trial has its own, give \
                      the trials' column to --stimulus-column";
        return too_many(area_count, "area", MAX_AREAS, remedy);
    }
    if area_count == 0 {
        return Err(Error::Settings(
            "no fixation lies in an area that is shown. Show more areas, keep those outside as \
             \"other\", or choose another stimulus."
                .into(),
        ));
    }
    Ok(())
}
