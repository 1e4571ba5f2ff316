//! Collects the fixations of all files, and gives each of them one area.

use std::hash::BuildHasher;
use std::sync::Arc;

use glam::Vec2;

use super::area_names;
use super::hits::{Hit, Hits};
use super::vendors::{EYELINK, Vendor};
use super::{Fixation, LeftOut, Outlines, ReadRequest, Recordings, placing, scopes, trials};
use crate::input::{Diagnostics, Error};
use crate::util::{Map, Set};
use crate::wording::{format_count, format_list, quoted, to_nfc, value_key};

/// Fewer fixations than this can equal those of another file by chance.
const MIN_COPY_LENGTH: usize = 2;

/// A fixation as a file states it.
pub struct RawFixation<'a> {
    pub participant: &'a str,
    pub stimulus: &'a str,
    /// The trial column's cell.
    pub trial: &'a str,
    /// Divides a trial further, such as into presentations of a stimulus.
    pub segment: u32,
    pub start: Option<f64>,
    /// Orders the fixations that have no start.
    pub order: f64,
    pub duration: Option<f64>,
    /// The usual time to the next row, if this is only a sample.
    pub sample_interval: Option<f64>,
    pub point: Option<Vec2>,
    pub hits: Hits<Hit<'a>>,
}

/// A fixation that does not have its final trial and area yet.
pub struct PendingFixation {
    /// A missing start is replaced by the order, and a missing duration by NaN.
    pub fixation: Fixation,
    pub has_start: bool,
    pub sample_interval: Option<f64>,
    pub trial_key: TrialKey,
    /// Indices into [`Collector::areas`].
    pub hits: Hits<u32>,
}

/// Tells trials apart, and orders them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct TrialKey {
    /// From 1.
    pub file: usize,
    pub label: TrialLabel,
    segment: u32,
}

/// Numbered trials come first, by number. Named ones follow, in order of appearance.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum TrialLabel {
    Number(i32),
    NameId(u32),
}

/// Gives each distinct name an id, in order of appearance.
#[derive(Default)]
pub struct Interner {
    pub names: Vec<Arc<str>>,
    ids: Map<Arc<str>, u32>,
}

impl Interner {
    pub fn intern(&mut self, name: &str) -> u32 {
        let name = to_nfc(name);
        if let Some(&id) = self.ids.get(&*name) {
            return id;
        }
        let id = self.names.len() as u32;
        let name: Arc<str> = name.into();
        self.names.push(name.clone());
        self.ids.insert(name, id);
        id
    }

    /// The first two names that differ only in case, width or trailing marks.
    fn similar_pair(&self) -> Option<[&str; 2]> {
        let mut by_key: Map<String, &str> = Map::default();
        self.names.iter().find_map(|name| Some([by_key.insert(value_key(name), name)?, name]))
    }

    pub fn name(&self, id: u32) -> &str {
        &self.names[id as usize]
    }
}

#[derive(Default)]
pub struct Collector {
    pub participants: Interner,
    pub stimuli: Interner,
    pub trials: Interner,
    pub areas: area_names::RawAreas,
    pub pending: Vec<PendingFixation>,
    /// Where the latest file's fixations start in `pending`.
    file_start: usize,
    /// The files that are EyeLink's reports, as in [`TrialKey::file`].
    reports: Vec<usize>,
    /// The hashes of the fixations before `hashed_count`.
    hashes: Set<u64>,
    hashed_count: usize,
    /// See [`Recordings::roles`].
    pub roles: Vec<(&'static str, String)>,
    pub files: Vec<String>,
    /// Those that have no column of areas, as in [`TrialKey::file`].
    pub files_without_areas: Vec<usize>,
    pub left_out: LeftOut,
    pub diagnostics: Diagnostics,
}

impl Collector {
    pub fn begin_file(&mut self, name: &str, vendor: &Vendor) {
        self.files.push(name.into());
        self.file_start = self.pending.len();
        if vendor.name == EYELINK {
            self.reports.push(self.files.len());
        }
    }

    /// For one who may turn out to have no fixations.
    pub fn add_participant(&mut self, name: &str) {
        self.participants.intern(name);
    }

    pub fn add(&mut self, raw: RawFixation) {
        let label = match raw.trial.parse() {
            Ok(number) => TrialLabel::Number(number),
            Err(_) => TrialLabel::NameId(self.trials.intern(raw.trial)),
        };
        let hits = match raw.hits {
            Hits::Areas(hits) => {
                Hits::Areas(hits.into_iter().map(|hit| self.areas.intern(hit)).collect())
            }
            Hits::Unknown => Hits::Unknown,
            Hits::Moving => Hits::Moving,
            Hits::Outside => Hits::Outside,
        };
        self.pending.push(PendingFixation {
            fixation: Fixation {
                participant: self.participants.intern(raw.participant),
                stimulus: self.stimuli.intern(raw.stimulus),
                trial: 0,
                start: raw.start.unwrap_or(raw.order),
                duration: raw.duration.unwrap_or(f64::NAN),
                point: raw.point,
                area: None,
            },
            has_start: raw.start.is_some(),
            sample_interval: raw.sample_interval,
            trial_key: TrialKey { file: self.files.len(), label, segment: raw.segment },
            hits,
        });
    }

    /// Takes the latest file back if earlier ones have all its fixations.
    pub fn drop_file_if_copy(&mut self) {
        if self.file_start == 0 || self.pending.len() - self.file_start < MIN_COPY_LENGTH {
            return;
        }
        let hasher = self.hashes.hasher().clone();
        let hash = |item: &PendingFixation| {
            let Fixation { participant, stimulus, start, duration, point, .. } = item.fixation;
            let point = point.map(|point| point.to_array().map(f32::to_bits));
            let times = [start, duration].map(f64::to_bits);
            hasher.hash_one((participant, stimulus, item.trial_key.label, times, point, &item.hits))
        };
        self.hashes.extend(self.pending[self.hashed_count..self.file_start].iter().map(hash));
        self.hashed_count = self.file_start;
        if self.pending[self.file_start..].iter().all(|item| self.hashes.contains(&hash(item))) {
            self.pending.truncate(self.file_start);
            let file = &self.files[self.files.len() - 1];
            self.diagnostics.warn(format!("Skipped {file}: another file has the same fixations."));
        }
    }

    /// Whether an EyeLink report has the recording of the log with this name.
    pub fn is_in_report(&self, name: &str) -> bool {
        let index =
            self.participants.names.iter().position(|known| known.eq_ignore_ascii_case(name));
        let is_theirs = |item: &PendingFixation| {
            Some(item.fixation.participant as usize) == index
                && self.reports.contains(&item.trial_key.file)
        };
        index.is_some() && self.pending.iter().any(is_theirs)
    }

    /// Whether there are fixations, and none names an area. Having no fixations is another error.
    pub fn lacks_areas(&self) -> bool {
        self.areas.list.is_empty() && !self.pending.is_empty()
    }

    pub fn has_points(&self) -> bool {
        self.pending.iter().any(|item| item.fixation.point.is_some())
    }

    pub fn has_fractional_points(&self) -> bool {
        placing::are_fractional(&self.pending)
    }

    /// The outlines decide the areas of fixations with a point, unless the user named an area
    /// column.
    pub fn finish(
        mut self,
        mut outlines: Outlines,
        request: &ReadRequest,
    ) -> Result<Recordings, Error> {
        let has_times =
            self.pending.iter().any(|item| item.has_start || !item.fixation.duration.is_nan());
        let noun = match self.pending.first() {
            _ if !has_times => "step",
            Some(first) if first.sample_interval.is_some() => "sample",
            _ => "fixation",
        };
        trials::divide(&mut self.pending, has_times, &mut self.diagnostics);
        self.pending.retain(|item| item.hits != Hits::Moving);
        self.diagnostics.extend(&outlines.diagnostics);
        if outlines.is_empty() {
            self.drop_files_without_areas();
        } else {
            let decide_areas = request.columns.aoi.is_none() && self.has_points();
            scopes::assign(&mut self, &mut outlines, decide_areas)?;
            if decide_areas {
                placing::match_units(&mut self, &mut outlines, request.screen)?;
                placing::hit_test(&mut self, &outlines)?;
            } else if self.lacks_areas() {
                return Err(Error::Settings(
                    "--aois needs each fixation's place. Name its columns with --x and --y.".into(),
                ));
            }
        }
        let areas = area_names::resolve(&mut self, &mut outlines);
        let fixations = placing::choose_areas(&self.pending, &areas, &outlines);
        self.report_choices(&outlines, noun);
        for (names, plural) in [(&self.participants, "participants"), (&self.stimuli, "stimuli")] {
            if let Some([a, b]) = names.similar_pair() {
                self.diagnostics.warn(format!(
                    "{} and {} differ only in spelling, and count as two {plural}.",
                    quoted(a),
                    quoted(b)
                ));
            }
        }
        if fixations.is_empty() {
            let reasons: String =
                self.diagnostics.warnings().map(|text| format!(" {text}")).collect();
            return Err(Error::Settings(format!(
                "no fixation of {} is left to show.{reasons} Check the export, and any --where.",
                format_list(&self.files, 2)
            )));
        }
        let mut recordings = Recordings {
            participants: self.participants.names,
            stimuli: self.stimuli.names,
            areas,
            fixations,
            has_times,
            noun,
            left_out: self.left_out,
            outlines,
            roles: self.roles,
            files: self.files,
            diagnostics: self.diagnostics,
        };
        recordings.report_counts();
        Ok(recordings)
    }

    /// Tracking was not lost in these, so they are not counted with the fixations where it was.
    fn drop_files_without_areas(&mut self) {
        let count = self.pending.len();
        self.pending.retain(|item| !self.files_without_areas.contains(&item.trial_key.file));
        self.left_out.without_areas = (count - self.pending.len()) as u64;
        if self.left_out.without_areas > 0 {
            let files: Vec<&String> =
                self.files_without_areas.iter().map(|file| &self.files[file - 1]).collect();
            self.diagnostics
                .warn(format!("Left out {}: no column has the areas.", format_list(&files, 3)));
        }
    }

    fn report_choices(&mut self, outlines: &Outlines, noun: &str) {
        let is_in_several =
            |item: &&PendingFixation| matches!(&item.hits, Hits::Areas(hits) if hits.len() > 1);
        let in_several = self.pending.iter().filter(is_in_several).count();
        if in_several > 0 {
            let rule = if outlines.is_empty() { "the one least often hit" } else { "the smallest" };
            self.diagnostics.guess(format!(
                "{} lay in several areas, and went to {rule}.",
                format_count(in_several as u64, noun)
            ));
        }
        self.left_out.lost =
            self.pending.iter().filter(|item| item.hits == Hits::Unknown).count() as u64;
        if let Some(text) = self.left_out.lost_text(noun) {
            self.diagnostics.warn(text);
        }
    }
}
