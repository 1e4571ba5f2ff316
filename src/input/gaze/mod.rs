//! Reads eye trackers' exports, and other sequences of states, as fixations in areas.
//!
//! `folder` chooses among the files, and `reader` has `files` open each as a table. `roles` finds
//! its columns, with the names in `vendors` and `synonyms`. `long`, `wide` or `strings` turns its
//! rows into fixations. `collector` takes those of all files, has `trials` divide them, and has
//! `placing` give each an area.

mod area_files;
mod area_names;
mod asc;
mod clock;
mod collector;
mod detect;
mod file_names;
mod files;
mod finder;
mod folder;
mod grouping;
mod headers;
mod hit_columns;
mod hits;
mod ias;
mod long;
mod outline_table;
mod outlines;
mod placing;
mod pupil_cloud;
mod pupil_core;
mod reader;
mod roles;
mod runs;
mod scopes;
mod strings;
mod synonyms;
#[cfg(test)]
mod tests;
mod trials;
mod vendors;
mod viper;
mod wide;

use std::path::Path;
use std::sync::Arc;

use glam::Vec2;

pub(super) use area_files::companion_files;
pub use detect::is_export;
pub use outlines::{Outline, Outlines};
pub use roles::NamedColumns;

use super::{Column, Diagnostics, Error, Filter, Row, Source, Table};
use crate::wording::format_count;
use crate::work::Progress;

/// How EyeLink writes a missing value.
const MISSING_MARKER: &str = ".";
/// Stands for a quoted `.` in an EyeLink report, where a bare one is a missing value.
const QUOTED_DOT: &str = "\u{2024}";

/// More areas than this are likely those of several pictures or texts.
const MAX_AREAS_OF_ONE_STIMULUS: usize = 30;

#[derive(Clone, Copy, Debug)]
pub struct Fixation {
    pub participant: u32,
    pub stimulus: u32,
    /// Equal for the fixations of one trial, and for no others.
    pub trial: u32,
    /// In milliseconds, on the stimulus's clock where the export has one.
    pub start: f64,
    pub duration: f64,
    pub point: Option<Vec2>,
    pub area: Option<u32>,
}

impl Fixation {
    fn middle(&self) -> f64 {
        self.start + self.duration / 2.0
    }
}

/// The fixations of all participants. Their ids are indices into the lists of names.
pub struct Recordings {
    pub participants: Vec<Arc<str>>,
    pub stimuli: Vec<Arc<str>>,
    pub areas: Vec<Arc<str>>,
    /// Sorted by stimulus, participant, trial and time.
    pub fixations: Vec<Fixation>,
    /// Without times, each fixation lasts one step.
    pub has_times: bool,
    /// What one of `fixations` is: "fixation", "sample" or "step".
    pub noun: &'static str,
    pub left_out: LeftOut,
    pub outlines: Outlines,
    /// The options that would select the columns that were used, each with its column's name.
    pub roles: Vec<(&'static str, String)>,
    pub files: Vec<String>,
    pub diagnostics: Diagnostics,
}

/// The numbers of fixations that the files have and [`Recordings::fixations`] does not.
#[derive(Clone, Copy, Default)]
pub struct LeftOut {
    pub lost: u64,
    /// With no participant or no proper time.
    pub faulty: u64,
    pub between_stimuli: u64,
    /// In files that have no areas, beside others that do.
    pub without_areas: u64,
}

impl LeftOut {
    pub fn total(self) -> u64 {
        self.lost + self.faulty + self.between_stimuli + self.without_areas
    }

    pub fn lost_text(self, noun: &str) -> Option<String> {
        let lost = format_count(self.lost, noun);
        (self.lost > 0)
            .then(|| format!("Left out {lost} with no known place, where tracking was lost."))
    }
}

/// The user's options for reading the files.
pub struct ReadRequest<'a> {
    pub columns: &'a NamedColumns,
    pub filters: &'a [Filter],
    pub aois: Option<&'a Path>,
    /// Converts the frame numbers of ViPER XML to times.
    pub fps: f64,
    /// In pixels, for places or areas that are fractions of it.
    pub screen: Option<Vec2>,
}

impl Recordings {
    pub fn read(
        source: &Source,
        request: &ReadRequest,
        progress: &Progress,
    ) -> Result<Self, Error> {
        reader::read(source, request, progress)
    }

    fn report_counts(&mut self) {
        let fixations = format_count(self.fixations.len() as u64, self.noun);
        let participants = format_count(self.participants.len() as u64, "participant");
        let areas = format_count(self.areas.len() as u64, "area");
        self.diagnostics.guess(format!("Found {fixations} of {participants} in {areas}."));
        let has_trials = self
            .fixations
            .array_windows()
            .any(|[a, b]| a.participant == b.participant && a.trial != b.trial);
        if has_trials && self.stimuli.len() == 1 && self.areas.len() > MAX_AREAS_OF_ONE_STIMULUS {
            self.diagnostics.guess("All trials are taken to show one stimulus. If they do not, name the column that tells \
 them apart with --stimulus-column COL.");
        }
    }
}

fn is_any_of(cell: &str, words: &[&str]) -> bool {
    words.iter().any(|word| cell.eq_ignore_ascii_case(word))
}

fn cell_or_empty(table: &Table, row: Row, column: Option<Column>) -> &str {
    column.map_or("", |column| table.cell(row, column))
}

/// Whether two rows agree in all of `columns` that exist.
fn have_same_cells(table: &Table, a: Row, b: Row, columns: &[Option<Column>]) -> bool {
    columns.iter().flatten().all(|&column| table.cell(a, column) == table.cell(b, column))
}
