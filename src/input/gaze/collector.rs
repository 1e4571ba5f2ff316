//! Gathers the fixations of all files, divides them into trials, and gives each one area.

use std::sync::Arc;

use glam::Vec2;

use super::{Fixation, Outlines, Recordings};
use crate::input::{Diagnostics, Error};
use crate::util::Map;
use crate::wording::{composed, counted, listed};

/// Neighbouring fixations may share this many milliseconds through rounding.
const SLACK: f64 = 2.0;

pub enum Hits<'a> {
    /// The export has no areas.
    Unknown,
    /// The tracker did not know.
    Lost,
    In(Vec<&'a str>),
}

pub struct Found<'a> {
    pub participant: &'a str,
    pub stimulus: &'a str,
    /// The trial column's cell, and a number for each further division.
    pub trial: (&'a str, u32),
    pub start: Option<f64>,
    /// Stands in for a start.
    pub order: f64,
    pub duration: Option<f64>,
    pub point: Option<Vec2>,
    pub hits: Hits<'a>,
}

#[derive(Default)]
struct Names {
    names: Vec<Arc<str>>,
    ids: Map<Arc<str>, u32>,
}

impl Names {
    fn id(&mut self, name: &str) -> u32 {
        let name = composed(name);
        self.ids.get(&*name).copied().unwrap_or_else(|| {
            self.names.push(name.into());
            self.ids.insert(self.names[self.names.len() - 1].clone(), self.names.len() as u32 - 1);
            self.names.len() as u32 - 1
        })
    }
}

struct Pending {
    /// Its start is its order where it has none, and its duration NaN.
    fixation: Fixation,
    has_start: bool,
    /// The file, the trial's number or else its name's, and the further division.
    trial: (usize, i64, u32),
    /// None where they are unknown.
    hits: Option<Vec<u32>>,
}

#[derive(Default)]
pub struct Collector {
    participants: Names,
    stimuli: Names,
    trials: Names,
    areas: Names,
    pending: Vec<Pending>,
    pub roles: Vec<(&'static str, String)>,
    pub files: Vec<String>,
    pub diagnostics: Diagnostics,
}

impl Collector {
    pub fn add(&mut self, found: Found) {
        let (participant, stimulus) =
            (self.participants.id(found.participant), self.stimuli.id(found.stimulus));
        let trial = found
            .trial
            .0
            .parse::<i32>()
            .map_or_else(|_| i64::from(self.trials.id(found.trial.0)) + (1 << 32), i64::from);
        self.pending.push(Pending {
            fixation: Fixation {
                participant,
                stimulus,
                trial: 0,
                start: found.start.unwrap_or(found.order),
                duration: found.duration.unwrap_or(f64::NAN),
                point: found.point,
                area: None,
            },
            has_start: found.start.is_some(),
            trial: (self.files.len(), trial, found.trial.1),
            hits: match found.hits {
                Hits::In(names) => {
                    Some(names.into_iter().map(|name| self.areas.id(name)).collect())
                }
                Hits::Unknown | Hits::Lost => None,
            },
        });
    }

    /// With no fixation at all, a later error says why.
    pub fn has_hits(&self) -> bool {
        !self.areas.names.is_empty() || self.pending.is_empty()
    }

    /// Unless `trusts_column`, outlines decide the areas of fixations with a point.
    pub fn finish(mut self, outlines: Outlines, trusts_column: bool) -> Result<Recordings, Error> {
        let has_times = self
            .pending
            .iter()
            .any(|pending| pending.has_start || !pending.fixation.duration.is_nan());
        self.divide(has_times);
        self.diagnostics.extend(&outlines.diagnostics);
        if outlines.all().next().is_some() && !trusts_column {
            self.place(&outlines)?;
        }
        let fixations = self.choose(&outlines);
        if fixations.is_empty() {
            let reasons: String =
                self.diagnostics.warnings().map(|text| format!(" {text}")).collect();
            return Err(Error::Settings(format!(
                "no fixation of {} is left to show.{reasons} Check the export, and any --where.",
                listed(&self.files, 2)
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
        recordings.describe();
        Ok(recordings)
    }

    /// Numbers the trials, sorts within each, and fills in the starts or durations that are missing.
    fn divide(&mut self, has_times: bool) {
        let key = |pending: &Pending| {
            (pending.fixation.stimulus, pending.fixation.participant, pending.trial)
        };
        self.pending.sort_by_key(key);
        let (mut trial, mut restarts, mut unsorted, mut open_ended) = (0, 0, 0, false);
        let mut overlaps = 0;
        for stretch in self.pending.chunk_by_mut(|a, b| key(a) == key(b)) {
            let descents = stretch
                .array_windows()
                .filter(|[a, b]| b.fixation.start < a.fixation.start)
                .count();
            let has_restarts = descents > 0 && 2 * collisions(stretch) >= descents;
            (restarts, unsorted) = (
                restarts + if has_restarts { descents } else { 0 },
                unsorted + usize::from(descents > 0 && !has_restarts),
            );
            if !has_restarts {
                stretch.sort_by(|a, b| a.fixation.start.total_cmp(&b.fixation.start));
            }
            for fixations in stretch.chunk_by_mut(|a, b| a.fixation.start <= b.fixation.start) {
                let mut elapsed = 0.0;
                overlaps += fixations
                    .array_windows()
                    .filter(|[a, b]| {
                        a.has_start
                            && b.fixation.start
                                < a.fixation.start + a.fixation.duration / 2.0 - SLACK
                    })
                    .count();
                trial += 1;
                for at in 0..fixations.len() {
                    let next = fixations[(at + 1).min(fixations.len() - 1)].fixation.start;
                    let Pending { fixation, has_start, .. } = &mut fixations[at];
                    if fixation.duration.is_nan() {
                        open_ended |= has_times;
                        fixation.duration = if *has_start { next - fixation.start } else { 1.0 };
                    }
                    (fixation.trial, fixation.start) =
                        (trial, if *has_start { fixation.start } else { elapsed });
                    elapsed += fixation.duration;
                }
            }
        }
        if overlaps > 0 {
            self.diagnostics.warn(format!("Counted twice: the time of {} that mostly overlap the one before. Remove repeated rows, or tell recordings apart with --trial COL.", counted(overlaps as u64, "fixation")));
        }
        let guesses = [
            (
                restarts > 0,
                format!(
                    "The clock starts again {}. Each is taken as a new trial; --trial COL names a column instead.",
                    counted(restarts as u64, "time")
                ),
            ),
            (
                unsorted > 0,
                format!("Sorted the rows of {} by time.", counted(unsorted as u64, "scanpath")),
            ),
            (
                open_ended,
                "With no end or duration, each row lasts until the next, and the last no time."
                    .into(),
            ),
            (!has_times, "With no times, each row counts as one step.".into()),
        ];
        guesses
            .into_iter()
            .filter(|(holds, _)| *holds)
            .for_each(|(_, text)| self.diagnostics.guess(text));
    }

    fn place(&mut self, outlines: &Outlines) -> Result<(), Error> {
        let points = || self.pending.iter().filter_map(|pending| pending.fixation.point);
        let Some(reach) = points().reduce(Vec2::max) else {
            return match self.has_hits() {
                true => Ok(()),
                false => Err(Error::Settings(
                    "--aois needs each fixation's place. Name its columns with --x and --y.".into(),
                )),
            };
        };
        let written = std::mem::take(&mut self.areas);
        for Pending { fixation, hits, .. } in &mut self.pending {
            let present = outlines.at(
                &self.stimuli.names[fixation.stimulus as usize],
                fixation.start + fixation.duration / 2.0,
            );
            *hits = match fixation.point {
                Some(point) => Some(
                    present
                        .filter(|outline| outline.contains(point))
                        .map(|outline| self.areas.id(&outline.area))
                        .collect(),
                ),
                None => hits.take().filter(|hits| !hits.is_empty()).map(|hits| {
                    hits.iter().map(|&hit| self.areas.id(&written.names[hit as usize])).collect()
                }),
            };
        }
        if self.areas.names.is_empty() {
            return Err(Error::Settings(format!(
                "no fixation lies in any area of {}. The fixations reach x {} and y {}, and the areas x {} and y {}. Give both in one unit, and check the areas' stimuli and times.",
                outlines.file, reach.x, reach.y, outlines.reach.x, outlines.reach.y
            )));
        }
        self.diagnostics
            .guess(format!("The areas are those of {}, at each fixation's middle.", outlines.file));
        Ok(())
    }

    /// Of several areas, a fixation goes to the smallest, or else to the one least often hit.
    fn choose(&mut self, outlines: &Outlines) -> Vec<Fixation> {
        let mut often: Map<(u32, u32), u32> = Map::default();
        for Pending { fixation, hits, .. } in &mut self.pending {
            if let Some(hits) = hits {
                hits.sort_unstable();
                hits.dedup();
                hits.iter()
                    .for_each(|&hit| *often.entry((fixation.stimulus, hit)).or_default() += 1);
            }
        }
        let choose = |Pending { fixation, hits, .. }: &Pending| {
            let size = |hit: u32| {
                let present = outlines.at(
                    &self.stimuli.names[fixation.stimulus as usize],
                    fixation.start + fixation.duration / 2.0,
                );
                let own = present.filter(|outline| {
                    outline.area == self.areas.names[hit as usize]
                        && fixation.point.is_none_or(|point| outline.contains(point))
                });
                own.map(|outline| outline.size().to_bits()).min().unwrap_or(u32::MAX)
            };
            let area = match hits.as_deref()? {
                [only] => Some(*only),
                several => several.iter().copied().min_by_key(|&hit| {
                    (size(hit), often[&(fixation.stimulus, hit)], &self.areas.names[hit as usize])
                }),
            };
            Some(Fixation { area, ..*fixation })
        };
        let fixations: Vec<Fixation> = self.pending.iter().filter_map(choose).collect();
        let shared = self
            .pending
            .iter()
            .filter(|pending| pending.hits.as_ref().is_some_and(|hits| hits.len() > 1))
            .count();
        if shared > 0 {
            let rule = if outlines.all().next().is_some() {
                "the smallest"
            } else {
                "the one least often hit"
            };
            self.diagnostics.guess(format!(
                "{} lay in several areas, and went to {rule}.",
                counted(shared as u64, "fixation")
            ));
        }
        if fixations.len() < self.pending.len() {
            self.diagnostics.warn(format!(
                "Left out {} with no known place, where tracking was lost.",
                counted((self.pending.len() - fixations.len()) as u64, "fixation")
            ));
        }
        fixations
    }
}

/// How many fixations would overlap the one before on a single clock. Rows that are merely out of
/// order have none.
fn collisions(stretch: &[Pending]) -> usize {
    let length = |pending: &Pending| {
        if pending.has_start { pending.fixation.duration.max(0.0) } else { 0.0 }
    };
    let mut spans: Vec<(f64, f64)> =
        stretch.iter().map(|pending| (pending.fixation.start, length(pending))).collect();
    spans.sort_by(|a, b| a.0.total_cmp(&b.0));
    spans
        .array_windows()
        .filter(|[a, b]| b.0 == a.0 || b.0 < a.0 + a.1 - SLACK.min(a.1 / 2.0))
        .count()
}
