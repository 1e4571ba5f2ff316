//! Reads eye trackers' exports, and other sequences of states, as fixations in areas.
//!
//! `files` opens each file as a table, `headers` tells what kind it is, and `roles` finds its
//! columns. `long` or `wide` turns its rows into fixations. `collector` takes those of all files,
//! has `trials` divide them, and gives each an area.

mod asc;
mod clock;
mod collector;
mod files;
mod headers;
mod hits;
mod long;
mod outline_table;
mod outlines;
mod pupil;
mod roles;
mod runs;
mod synonyms;
#[cfg(test)]
mod tests;
mod trials;
mod viper;
mod wide;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use glam::Vec2;

use collector::Collector;
pub(super) use files::companion_files;
use files::{ExportFile, areas_in_folder, nearby_area_files, read_export};
use headers::{Headers, TableKind};
pub use outlines::{Outline, Outlines};
use roles::ColumnRoles;
pub use roles::NamedColumns;

use super::files::{File, gather};
use super::times::TimeOptions;
use super::{Column, Diagnostics, Error, Filter, Row, Source, Table, samples};
use crate::wording::{format_count, format_list, quoted};
use crate::work::Progress;

/// How EyeLink writes a missing value.
const MISSING_MARKER: &str = ".";
/// Stands for a quoted `.` in an EyeLink report, where a bare one is a missing value.
const QUOTED_DOT: &str = "\u{2024}";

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
    pub outlines: Outlines,
    /// The options that would select the columns that were used, each with its column's name.
    pub roles: Vec<(&'static str, String)>,
    pub files: Vec<String>,
    pub diagnostics: Diagnostics,
}

/// The user's options for reading the files.
pub struct ReadRequest<'a> {
    pub columns: &'a NamedColumns,
    pub filters: &'a [Filter],
    pub aois: Option<&'a Path>,
    /// Converts the frame numbers of ViPER XML to times.
    pub fps: f64,
}

/// Whether the start of the data is clearly gaze data. Some exports cannot be previewed as a table.
pub fn is_export(source: &Source, preview: Option<&Table>) -> bool {
    let files = gather(source, &mut Diagnostics::default()).unwrap_or_default();
    let head = files.first().and_then(|file| source.read_text(file, 1 << 14).ok());
    let has_gaze_signature = head.is_some_and(|head| {
        asc::is_log(&head) || viper::is_viper(&head) || head.contains("\tFixationIndex\t")
    });
    has_gaze_signature || preview.is_some_and(|table| Headers::new(table).is_gaze_data())
}

impl Recordings {
    pub fn read(
        source: &Source,
        request: &ReadRequest,
        progress: &Progress,
    ) -> Result<Self, Error> {
        let mut collector = Collector::default();
        let files = gather(source, &mut collector.diagnostics)?;
        progress.begin("Reading", files.iter().map(File::size).sum());
        let mut outlines_among_files = None;
        let mut pupil_export = pupil::Export::default();
        let mut summary_error = None;
        for file in &files {
            let ExportFile { table, participant } = match read_export(source, file, progress) {
                Err(Error::Empty { file } | Error::NoRows { files: file, .. })
                    if files.len() > 1 =>
                {
                    collector.diagnostics.warn(format!("{file} holds no fixations."));
                    continue;
                }
                result => result?,
            };
            match Headers::new(&table).kind(request.columns) {
                TableKind::Outlines if request.aois.is_some() => {}
                TableKind::Outlines => outlines_among_files = Some(outline_table::read(&table)?),
                TableKind::Summary { advice } => {
                    collector
                        .diagnostics
                        .guess(format!("Passed over {}, a summary with no order.", file.name));
                    summary_error = Some(Error::Summary { file: file.name.clone(), advice });
                }
                TableKind::Pupil(part) => pupil_export.add(part, table, file.path()),
                TableKind::Fixations => collect(&table, participant, request, &mut collector)?,
            }
        }
        if let Some(table) = pupil_export.join(request.columns)? {
            collect(&table, None, request, &mut collector)?;
        }
        if collector.files.is_empty() {
            return Err(summary_error.unwrap_or(Error::Settings(
                "these files hold no fixations. Name a fixation export first, and a file of areas \
                 after --aois."
                    .into(),
            )));
        }
        let outlines = read_outlines(source, request)?.or(outlines_among_files);
        if outlines.is_none() && collector.lacks_areas() {
            return Err(no_areas_error(source, &collector.files));
        }
        collector.finish(outlines.unwrap_or_default(), request.columns.aoi.is_some())
    }

    /// Where the areas lie on a stimulus at a time.
    pub fn outlines_at(&self, stimulus: u32, time: f64) -> impl Iterator<Item = &Outline> {
        self.outlines.at(&self.stimuli[stimulus as usize], time)
    }

    fn report_counts(&mut self) {
        let noun = if self.has_times { "fixation" } else { "step" };
        let fixations = format_count(self.fixations.len() as u64, noun);
        let participants = format_count(self.participants.len() as u64, "participant");
        let areas = format_count(self.areas.len() as u64, "area");
        self.diagnostics.guess(format!("Found {fixations} of {participants} in {areas}."));
    }
}

/// Adds one table's fixations to the collector.
fn collect(
    table: &Table,
    preamble_participant: Option<String>,
    request: &ReadRequest,
    collector: &mut Collector,
) -> Result<(), Error> {
    collector.diagnostics.extend(&table.diagnostics);
    collector.files.extend(table.files.iter().cloned());
    let passes = Filter::evaluate_all(
        request.filters,
        table,
        |_| TimeOptions::default(),
        &mut collector.diagnostics,
    )?;
    let roles = ColumnRoles::detect(table, request.columns, preamble_participant)?;
    if roles.lacks_location() {
        return wide::collect(table, &roles, passes.as_deref(), collector);
    }
    collector.roles = roles.as_options(table);
    let options: Vec<String> = collector
        .roles
        .iter()
        .map(|(option, column)| format!("{option} {}", quoted(column)))
        .collect();
    let remark = if roles.participant.is_none() { " Each file is one participant." } else { "" };
    collector.diagnostics.guess(format!("Using {}.{remark}", options.join(" ")));
    long::collect(table, &roles, passes.as_deref(), collector)
}

/// The outlines from `--aois`, or else from XML in the source's folder, or else from its sample.
fn read_outlines(source: &Source, request: &ReadRequest) -> Result<Option<Outlines>, Error> {
    let path = request.aois.map(PathBuf::from).or_else(|| areas_in_folder(source));
    let bundled = source.sample.as_deref().and_then(|name| samples::find(name).ok()?.stimulus);
    let file = match (path, bundled) {
        (Some(path), _) => File::existing(&path)?,
        (None, Some(stimulus)) => File::from_bytes("gaze-areas.csv", stimulus.areas),
        (None, None) => return Ok(None),
    };
    Outlines::read(&file, request.fps).map(Some)
}

fn no_areas_error(source: &Source, files: &[String]) -> Error {
    let nearby: Vec<String> =
        nearby_area_files(source).iter().map(|path| path.display().to_string()).collect();
    let suggestion = if nearby.is_empty() {
        String::new()
    } else {
        format!(" Beside it lies {}.", format_list(&nearby, 3))
    };
    Error::NoAreas { files: format_list(files, 2), suggestion }
}

fn cell_or_empty(table: &Table, row: Row, column: Option<Column>) -> &str {
    column.map_or("", |column| table.cell(row, column))
}

/// Whether two rows agree in all of `columns` that exist.
fn have_same_cells(table: &Table, a: Row, b: Row, columns: &[Option<Column>]) -> bool {
    columns.iter().flatten().all(|&column| table.cell(a, column) == table.cell(b, column))
}
