//! The scanpaths to compare, in the areas as the user has merged and hidden them.

use std::sync::Arc;

use glam::Vec2;

use super::settings::{Count, Outside, Ranges};
use crate::input::Error;
use crate::input::gaze::{Fixation, Recordings};
use crate::util::{Map, Set};
use crate::wording::{counted, did_you_mean, fold, grouped, listed, natural, quoted};

pub const OTHER: &str = "other";
pub const ALL: &str = "all";
/// The similarities grow with the square of this: 100 MB.
const MOST_SCANPATHS: usize = 5000;
const MOST_AREAS: usize = 500;

pub struct Area {
    pub name: Arc<str>,
    /// Without the start that all names share.
    pub label: Arc<str>,
    /// Its place in the palette, which hiding others does not change. None for `other`.
    pub color: Option<usize>,
}

/// A fixation on a scanpath, where trials follow each other from time 0.
#[derive(Clone, Copy)]
pub struct Glance {
    pub area: u16,
    pub start: f64,
    pub duration: f64,
    /// Its start on the stimulus's own clock.
    pub clock: f64,
    pub point: Option<Vec2>,
}

/// One visit to an area, from entry to exit.
#[derive(Clone, Copy)]
pub struct Dwell {
    pub area: u16,
    pub start: f64,
    pub end: f64,
    /// The area before it, unless it opens a trial.
    pub from: Option<u16>,
}

pub struct Scanpath {
    pub name: Arc<str>,
    pub participant: u32,
    pub stimulus: u32,
    pub glances: Vec<Glance>,
    pub dwells: Vec<Dwell>,
    pub length: f64,
}

pub struct Study {
    pub recordings: Arc<Recordings>,
    pub scope: Count,
    /// By name, with `other` last.
    pub areas: Vec<Area>,
    /// The area that each name in the files has gone to.
    pub area_of: Map<Arc<str>, u16>,
    /// By name.
    pub scanpaths: Vec<Scanpath>,
    /// The one stimulus, where all scanpaths are on it.
    pub stimulus: Option<Arc<str>>,
}

/// Finds a name as it is spelled, or else in another case.
pub fn position<'a>(
    names: impl Iterator<Item = &'a Arc<str>> + Clone,
    wanted: &str,
) -> Option<usize> {
    let folded = fold(wanted);
    names
        .clone()
        .position(|name| **name == *wanted)
        .or_else(|| names.into_iter().position(|name| fold(name) == folded))
}

pub fn unknown(option: &str, noun: &str, wanted: &str, known: &[Arc<str>]) -> Error {
    let suggestion = did_you_mean(wanted, known.iter().map(|name| &**name));
    let known: Vec<String> = known.iter().map(|name| quoted(name)).collect();
    Error::Settings(format!(
        "{option}: there is no {noun} {}.{suggestion} There are {}.",
        quoted(wanted),
        listed(&known, 20)
    ))
}

/// The stimuli, the one on which most participants hit any area first.
pub fn stimuli(recordings: &Recordings) -> Vec<Arc<str>> {
    let hitters: Set<(u32, u32)> = recordings
        .fixations
        .iter()
        .filter(|fixation| fixation.area.is_some())
        .map(|fixation| (fixation.stimulus, fixation.participant))
        .collect();
    let mut stimuli: Vec<_> = recordings.stimuli.iter().map(|name| (0, name.clone())).collect();
    hitters.into_iter().for_each(|(stimulus, _)| stimuli[stimulus as usize].0 += 1);
    stimuli.sort_by_cached_key(|(hitters, name)| (-hitters, natural(name)));
    stimuli.into_iter().map(|(_, name)| name).collect()
}

impl Study {
    pub fn new(recordings: Arc<Recordings>, count: &Count) -> Result<Self, Error> {
        let find = |option, noun, names: &[Arc<str>], name: &str| {
            position(names.iter(), name)
                .map(|at| at as u32)
                .ok_or_else(|| unknown(option, noun, name, names))
        };
        let participant = count
            .across
            .as_deref()
            .map(|name| find("--across", "participant", &recordings.participants, name))
            .transpose()?;
        let stimulus = match count.stimulus.as_deref() {
            _ if participant.is_some() => None,
            Some(ALL) if position(recordings.stimuli.iter(), ALL).is_none() => None,
            Some(name) => Some(find("--stimulus", "stimulus", &recordings.stimuli, name)?),
            None => {
                Some(find("--stimulus", "stimulus", &recordings.stimuli, &stimuli(&recordings)[0])?)
            }
        };
        let is_wanted = |path: &&[Fixation]| {
            participant.is_none_or(|one| one == path[0].participant)
                && stimulus.is_none_or(|one| one == path[0].stimulus)
        };
        let paths: Vec<&[Fixation]> = recordings
            .fixations
            .chunk_by(|a, b| (a.stimulus, a.participant) == (b.stimulus, b.participant))
            .filter(is_wanted)
            .collect();
        let (areas, area_of) = areas(&recordings, count, &paths);
        for (found, most, noun, remedy) in [
            (
                paths.len(),
                MOST_SCANPATHS,
                "scanpath",
                "Check --participant, or narrow them with --where",
            ),
            (areas.len(), MOST_AREAS, "area", "Check --aoi, or merge them with --parent"),
        ] {
            if found > most {
                return Err(Error::Settings(format!(
                    "there are {}, and the gaze view takes {} at most. {remedy}.",
                    counted(found as u64, noun),
                    grouped(most as u64)
                )));
            }
        }
        if areas.is_empty() {
            return Err(Error::Settings("no fixation lies in an area that is shown. Show more areas, keep those outside as \"other\", or choose another stimulus.".into()));
        }
        let by_id: Vec<Option<u16>> =
            recordings.areas.iter().map(|name| area_of.get(name).copied()).collect();
        let outside = area_of.get(OTHER).copied().filter(|_| count.outside == Outside::Other);
        let scanpath = |path: &&[Fixation]| {
            let (who, what) = (
                &recordings.participants[path[0].participant as usize],
                &recordings.stimuli[path[0].stimulus as usize],
            );
            let name = match (participant, stimulus) {
                _ if what.is_empty() => who.clone(),
                (Some(_), _) => what.clone(),
                (None, Some(_)) => who.clone(),
                (None, None) => format!("{who} · {what}").into(),
            };
            Scanpath::new(name, path, |fixation| {
                fixation.area.map_or(outside, |area| by_id[area as usize])
            })
        };
        let mut scanpaths: Vec<Scanpath> = paths.iter().map(scanpath).collect();
        scanpaths.sort_by_cached_key(|path| natural(&path.name));
        let stimulus = stimulus.map(|stimulus| recordings.stimuli[stimulus as usize].clone());
        Ok(Self { recordings, scope: count.scope(), areas, area_of, scanpaths, stimulus })
    }

    pub fn find(&self, name: &str) -> Option<usize> {
        position(self.scanpaths.iter().map(|path| &path.name), name)
    }

    pub fn area(&self, name: &str) -> Option<u16> {
        position(self.areas.iter().map(|area| &area.name), name)
            .or_else(|| position(self.areas.iter().map(|area| &area.label), name))
            .map(|at| at as u16)
    }

    /// The areas round the ring.
    pub fn ring_order(&self, first: &[String]) -> Vec<u16> {
        let first: Vec<u16> = first.iter().filter_map(|name| self.area(name)).collect();
        let mut order: Vec<u16> = (0..self.areas.len() as u16).collect();
        order
            .sort_by_key(|area| first.iter().position(|first| first == area).unwrap_or(usize::MAX));
        order
    }

    /// The milliseconds in the unit that the user gives times in.
    pub fn unit(&self) -> f64 {
        if self.recordings.has_times { 1e3 } else { 1.0 }
    }

    /// In milliseconds, in order, and with those that overlap joined.
    pub fn spans(&self, ranges: &Ranges) -> Ranges {
        let mut spans: Ranges = ranges
            .iter()
            .filter(|[start, end]| start < end)
            .map(|range| range.map(|time| time * self.unit()))
            .collect();
        spans.sort_by(|a, b| a[0].total_cmp(&b[0]));
        spans.dedup_by(|later, earlier| {
            let joins = later[0] <= earlier[1];
            earlier[1] = if joins { earlier[1].max(later[1]) } else { earlier[1] };
            joins
        });
        spans
    }

    /// `12.5 s`, `3.2 min` or `7 steps`.
    pub fn length(&self, time: f64) -> String {
        let (size, unit) = match time {
            1.0 if !self.recordings.has_times => (1.0, "step"),
            _ if !self.recordings.has_times => (1.0, "steps"),
            172_800_000.0.. => (86_400_000.0, "days"),
            10_800_000.0.. => (3_600_000.0, "h"),
            600_000.0.. => (60_000.0, "min"),
            _ => (1e3, "s"),
        };
        format!("{} {unit}", crate::wording::compact((time / size * 100.0).round() / 100.0))
    }

    pub fn noun(&self) -> &'static str {
        if self.stimulus.is_some() { "participant" } else { "scanpath" }
    }

    pub fn route(&self, from: u16, to: u16) -> String {
        format!("{} → {}", self.areas[usize::from(from)].label, self.areas[usize::from(to)].label)
    }
}

fn areas(
    recordings: &Recordings,
    count: &Count,
    paths: &[&[Fixation]],
) -> (Vec<Area>, Map<Arc<str>, u16>) {
    let hit: Set<Option<u32>> =
        paths.iter().flat_map(|path| path.iter().map(|fixation| fixation.area)).collect();
    let name_of = |area: Option<u32>| {
        area.map(|area| recordings.areas[area as usize].clone())
            .or((count.outside == Outside::Other).then(|| OTHER.into()))
    };
    let shown: Set<String> =
        paths.iter().map(|path| fold(&recordings.stimuli[path[0].stimulus as usize])).collect();
    let drawn = recordings
        .outlines
        .all()
        .filter(|outline| outline.stimulus.is_empty() || shown.contains(&outline.stimulus))
        .map(|outline| outline.area.clone());
    let written: Set<Arc<str>> = hit.into_iter().filter_map(name_of).chain(drawn).collect();
    let parents: Map<String, &str> = count
        .parents
        .iter()
        .flat_map(|(parent, children)| children.iter().map(move |child| (fold(child), &**parent)))
        .collect();
    let parent_of =
        |name: &Arc<str>| parents.get(&fold(name)).map_or(name.clone(), |&parent| parent.into());
    let mut names: Vec<Arc<str>> = written.iter().map(parent_of).collect();
    names.sort_by_cached_key(|name| (&**name == OTHER, natural(name), name.clone()));
    names.dedup();
    let prefix = shared_prefix(
        &written.iter().map(|name| &**name).filter(|name| *name != OTHER).collect::<Vec<_>>(),
    )
    .to_owned();
    let is_hidden = |name: &str| count.hidden.iter().any(|hidden| fold(hidden) == fold(name));
    let area = |(color, name): (usize, Arc<str>)| Area {
        label: name.strip_prefix(&prefix).unwrap_or(&name).into(),
        color: (&*name != OTHER).then_some(color),
        name,
    };
    let areas: Vec<Area> =
        names.into_iter().enumerate().filter(|(_, name)| !is_hidden(name)).map(area).collect();
    let places: Map<&Arc<str>, u16> =
        areas.iter().map(|area| &area.name).zip(0..=u16::MAX).collect();
    let area_of = written
        .into_iter()
        .filter(|name| !is_hidden(name))
        .filter_map(|name| Some((name.clone(), *places.get(&parent_of(&name))?)))
        .collect();
    (areas, area_of)
}

/// Such as `T1-Map-`: up to a separator, and only where words are left after it.
fn shared_prefix<'a>(names: &[&'a str]) -> &'a str {
    let [first, _, _, ..] = names else { return "" };
    let prefixes = first.rmatch_indices(['-', '_', '/', ':']).map(|(at, _)| &first[..=at]);
    let is_shared = |prefix: &&str| {
        names.iter().all(|name| {
            name.strip_prefix(prefix)
                .is_some_and(|rest| rest.starts_with(char::is_alphabetic) && rest.len() > 2)
        })
    };
    prefixes.into_iter().find(is_shared).unwrap_or_default()
}

impl Scanpath {
    fn new(
        name: Arc<str>,
        fixations: &[Fixation],
        area_of: impl Fn(&Fixation) -> Option<u16>,
    ) -> Self {
        let (mut glances, mut dwells, mut length) = (Vec::new(), Vec::<Dwell>::new(), 0.0_f64);
        for trial in fixations.chunk_by(|a, b| a.trial == b.trial) {
            let (offset, mut from) = (length - trial[0].start, None);
            for fixation in trial {
                let (start, end) =
                    (fixation.start + offset, fixation.start + offset + fixation.duration);
                length = length.max(end);
                let Some(area) = area_of(fixation) else { continue };
                glances.push(Glance {
                    area,
                    start,
                    duration: fixation.duration,
                    clock: fixation.start,
                    point: fixation.point,
                });
                match dwells.last_mut() {
                    Some(dwell) if from == Some(area) => dwell.end = end,
                    _ => dwells.push(Dwell { area, start, end, from }),
                }
                from = Some(area);
            }
        }
        Self {
            name,
            participant: fixations[0].participant,
            stimulus: fixations[0].stimulus,
            glances,
            dwells,
            length,
        }
    }

    /// The last fixation that has begun by a time, or else the first.
    pub fn glance_at(&self, time: f64) -> Option<&Glance> {
        self.glances
            .get(self.glances.partition_point(|glance| glance.start <= time).saturating_sub(1))
    }

    pub fn dwell_at(&self, time: f64) -> Option<&Dwell> {
        self.dwells
            .get(self.dwells.partition_point(|dwell| dwell.start <= time).checked_sub(1)?)
            .filter(|_| time <= self.length)
    }
}
