//! Collects the fixations of all files, and gives each of them one area.

use std::sync::Arc;

use glam::Vec2;

use super::hits::Hits;
use super::{Fixation, Outlines, Recordings, trials};
use crate::input::{Diagnostics, Error};
use crate::util::Map;
use crate::wording::{format_count, format_list, to_nfc};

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
    pub point: Option<Vec2>,
    pub hits: Hits<'a>,
}

/// A fixation that does not have its final trial and area yet.
pub struct PendingFixation {
    /// A missing start is replaced by the order, and a missing duration by NaN.
    pub fixation: Fixation,
    pub has_start: bool,
    pub trial_key: TrialKey,
    /// The ids of the areas that it hit. None if they are unknown.
    hits: Option<Vec<u32>>,
}

/// Tells trials apart, and orders them.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct TrialKey {
    file: usize,
    label: TrialLabel,
    segment: u32,
}

/// Numbered trials come first, by number. Named ones follow, in order of appearance.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum TrialLabel {
    Number(i32),
    NameId(u32),
}

/// Gives each distinct name an id, in order of appearance.
#[derive(Default)]
struct Interner {
    names: Vec<Arc<str>>,
    ids: Map<Arc<str>, u32>,
}

impl Interner {
    fn intern(&mut self, name: &str) -> u32 {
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

    fn name(&self, id: u32) -> &str {
        &self.names[id as usize]
    }
}

#[derive(Default)]
pub struct Collector {
    participants: Interner,
    stimuli: Interner,
    trials: Interner,
    areas: Interner,
    pending: Vec<PendingFixation>,
    /// See [`Recordings::roles`].
    pub roles: Vec<(&'static str, String)>,
    pub files: Vec<String>,
    pub diagnostics: Diagnostics,
}

impl Collector {
    pub fn add(&mut self, raw: RawFixation) {
        let label = match raw.trial.parse() {
            Ok(number) => TrialLabel::Number(number),
            Err(_) => TrialLabel::NameId(self.trials.intern(raw.trial)),
        };
        let hits = match raw.hits {
            Hits::Areas(names) => {
                Some(names.into_iter().map(|name| self.areas.intern(name)).collect())
            }
            Hits::Unknown | Hits::Lost => None,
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
            trial_key: TrialKey { file: self.files.len(), label, segment: raw.segment },
            hits,
        });
    }

    /// Whether there are fixations, and none names an area. Having no fixations is another error.
    pub fn lacks_areas(&self) -> bool {
        self.areas.names.is_empty() && !self.pending.is_empty()
    }

    /// The outlines decide the areas of fixations with a point, unless the user named an area
    /// column.
    pub fn finish(
        mut self,
        outlines: Outlines,
        is_area_column_named: bool,
    ) -> Result<Recordings, Error> {
        let has_times =
            self.pending.iter().any(|item| item.has_start || !item.fixation.duration.is_nan());
        trials::divide(&mut self.pending, has_times, &mut self.diagnostics);
        self.diagnostics.extend(&outlines.diagnostics);
        if !outlines.is_empty() && !is_area_column_named {
            self.hit_test(&outlines)?;
        }
        let fixations = self.choose_areas(&outlines);
        self.report_choices(&outlines);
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
            areas: self.areas.names,
            fixations,
            has_times,
            outlines,
            roles: self.roles,
            files: self.files,
            diagnostics: self.diagnostics,
        };
        recordings.report_counts();
        Ok(recordings)
    }

    /// Replaces each fixation's hits by the outlines that contain its point. A fixation without a
    /// point keeps the areas that the export gave it.
    fn hit_test(&mut self, outlines: &Outlines) -> Result<(), Error> {
        let points = self.pending.iter().filter_map(|item| item.fixation.point);
        let Some(max_point) = points.reduce(Vec2::max) else {
            if self.lacks_areas() {
                return Err(Error::Settings(
                    "--aois needs each fixation's place. Name its columns with --x and --y.".into(),
                ));
            }
            return Ok(());
        };
        let exported_areas = std::mem::take(&mut self.areas);
        for PendingFixation { fixation, hits, .. } in &mut self.pending {
            *hits = match fixation.point {
                Some(point) => {
                    let shown =
                        outlines.at(self.stimuli.name(fixation.stimulus), fixation.middle());
                    let containing = shown.filter(|outline| outline.contains(point));
                    Some(containing.map(|outline| self.areas.intern(&outline.area)).collect())
                }
                None => hits.take().filter(|hits| !hits.is_empty()).map(|hits| {
                    hits.iter().map(|&hit| self.areas.intern(exported_areas.name(hit))).collect()
                }),
            };
        }
        if self.areas.names.is_empty() {
            return Err(Error::Settings(format!(
                "no fixation lies in any area of {}. The fixations reach x {} and y {}, and the \
                 areas x {} and y {}. Give both in one unit, and check the areas' stimuli and \
                 times.",
                outlines.file, max_point.x, max_point.y, outlines.max_point.x, outlines.max_point.y
            )));
        }
        self.diagnostics
            .guess(format!("The areas are those of {}, at each fixation's middle.", outlines.file));
        Ok(())
    }

    /// A fixation in several areas goes to the smallest, or else to the one that is least often
    /// hit. Fixations with unknown hits are left out.
    fn choose_areas(&mut self, outlines: &Outlines) -> Vec<Fixation> {
        // By stimulus and area.
        let mut hit_counts: Map<(u32, u32), u32> = Map::default();
        for PendingFixation { fixation, hits, .. } in &mut self.pending {
            let Some(hits) = hits else { continue };
            hits.sort_unstable();
            hits.dedup();
            for &area in hits.iter() {
                *hit_counts.entry((fixation.stimulus, area)).or_default() += 1;
            }
        }
        let with_area = |PendingFixation { fixation, hits, .. }: &PendingFixation| {
            let area = match hits.as_deref()? {
                [only] => Some(*only),
                several => several.iter().copied().min_by_key(|&area| {
                    let hit_count = hit_counts[&(fixation.stimulus, area)];
                    (self.size_rank(outlines, fixation, area), hit_count, self.areas.name(area))
                }),
            };
            Some(Fixation { area, ..*fixation })
        };
        self.pending.iter().filter_map(with_area).collect()
    }

    /// Orders areas by the size of their smallest outline around the fixation. Sizes are never
    /// negative, so their bits sort as they do. An area without an outline comes last.
    fn size_rank(&self, outlines: &Outlines, fixation: &Fixation, area: u32) -> u32 {
        outlines
            .at(self.stimuli.name(fixation.stimulus), fixation.middle())
            .filter(|outline| *outline.area == *self.areas.name(area))
            .filter(|outline| fixation.point.is_none_or(|point| outline.contains(point)))
            .map(|outline| outline.size().to_bits())
            .min()
            .unwrap_or(u32::MAX)
    }

    fn report_choices(&mut self, outlines: &Outlines) {
        let known_hits = || self.pending.iter().filter_map(|item| item.hits.as_ref());
        let in_several = known_hits().filter(|hits| hits.len() > 1).count();
        let lost = self.pending.len() - known_hits().count();
        if in_several > 0 {
            let rule = if outlines.is_empty() { "the one least often hit" } else { "the smallest" };
            self.diagnostics.guess(format!(
                "{} lay in several areas, and went to {rule}.",
                format_count(in_several as u64, "fixation")
            ));
        }
        if lost > 0 {
            self.diagnostics.warn(format!(
                "Left out {} with no known place, where tracking was lost.",
                format_count(lost as u64, "fixation")
            ));
        }
    }
}
