//! Eye trackers' exports and other sequences of states, as fixations in areas.

mod asc;
mod clock;
mod collector;
mod layout;
mod outlines;
mod pupil;
mod runs;
#[cfg(test)]
mod tests;
mod viper;
mod wide;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use glam::Vec2;

use collector::Collector;
pub use layout::Columns;
use layout::{Headers, Kind};
pub use outlines::{Outline, Outlines};

use super::files::{self, File};
use super::times::Spelling;
use super::{Diagnostics, Error, Filter, Source, Table, samples};
use crate::host;
use crate::wording::{counted, listed};
use crate::work::Progress;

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

pub struct Recordings {
    pub participants: Vec<Arc<str>>,
    pub stimuli: Vec<Arc<str>>,
    pub areas: Vec<Arc<str>>,
    /// By stimulus, participant, trial and time.
    pub fixations: Vec<Fixation>,
    /// Without times, each fixation lasts one step.
    pub has_times: bool,
    pub outlines: Outlines,
    /// The options that would name the columns that were used.
    pub roles: Vec<(&'static str, String)>,
    pub files: Vec<String>,
    pub diagnostics: Diagnostics,
}

/// What the user has said about the files.
pub struct ReadRequest<'a> {
    pub columns: &'a Columns,
    pub filters: &'a [Filter],
    pub aois: Option<&'a Path>,
    pub fps: f64,
}

/// Whether the start of the data is plainly about gaze. Some exports make no table at all.
pub fn is_export(source: &Source, preview: Option<&Table>) -> bool {
    let first = super::gather(source, &mut Diagnostics::default())
        .ok()
        .and_then(|files| source.text(files.first()?, 1 << 14).ok());
    first.is_some_and(|head| {
        asc::is_log(&head) || viper::is_viper(&head) || head.contains("\tFixationIndex\t")
    }) || preview.is_some_and(|table| Headers::of(table).are_of_gaze())
}

impl Recordings {
    pub fn read(
        source: &Source,
        request: &ReadRequest,
        progress: &Progress,
    ) -> Result<Self, Error> {
        let mut collector = Collector::default();
        let files = super::gather(source, &mut collector.diagnostics)?;
        progress.begin("Reading", files.iter().map(File::size).sum());
        let (mut outlines, mut pupil, mut summary) = (None, pupil::Export::default(), None);
        for file in &files {
            let (table, participant) = match table_of(source, file, progress, false) {
                Err(Error::Empty { file } | Error::NoRows { files: file, .. })
                    if files.len() > 1 =>
                {
                    collector.diagnostics.warn(format!("{file} holds no fixations."));
                    continue;
                }
                table => table?,
            };
            match Headers::of(&table).kind(request.columns) {
                Kind::Outlines if request.aois.is_some() => {}
                Kind::Outlines => outlines = Some(Outlines::of_table(&table)?),
                Kind::Summary(needed) => {
                    collector
                        .diagnostics
                        .guess(format!("Passed over {}, a summary with no order.", file.name));
                    summary = Some(Error::Summary { file: file.name.clone(), needed });
                }
                Kind::Pupil(part) => pupil.add(part, table, file.path()),
                Kind::Fixations => collect(&table, participant, request, &mut collector)?,
            }
        }
        if let Some(table) = pupil.joined(request.columns)? {
            collect(&table, None, request, &mut collector)?;
        }
        if collector.files.is_empty() {
            return Err(summary.unwrap_or(Error::Settings("these files hold no fixations. Name a fixation export first, and a file of areas after --aois.".into())));
        }
        let bundled = source.sample.as_deref().and_then(|name| samples::named(name).ok()?.stimulus);
        let outlines =
            match (request.aois.map(PathBuf::from).or_else(|| areas_in_folder(source)), bundled) {
                (Some(path), _) => Some(Outlines::read(&files::named(&path)?, request.fps)?),
                (None, Some(stimulus)) => Some(Outlines::read(
                    &File::holding("gaze-areas.csv", stimulus.areas),
                    request.fps,
                )?),
                (None, None) => outlines,
            };
        if outlines.is_none() && !collector.has_hits() {
            let near: Vec<String> =
                neighbours(source).iter().map(|path| path.display().to_string()).collect();
            return Err(Error::NoAreas {
                files: listed(&collector.files, 2),
                suggestion: if near.is_empty() {
                    String::new()
                } else {
                    format!(" Beside it lies {}.", listed(&near, 3))
                },
            });
        }
        collector.finish(outlines.unwrap_or_default(), request.columns.aoi.is_some())
    }

    /// Where an area lies on a stimulus at a time.
    pub fn outlines_at(&self, stimulus: u32, time: f64) -> impl Iterator<Item = &Outline> {
        self.outlines.at(&self.stimuli[stimulus as usize], time)
    }

    fn describe(&mut self) {
        let counts = [
            (self.fixations.len(), if self.has_times { "fixation" } else { "step" }),
            (self.participants.len(), "participant"),
            (self.areas.len(), "area"),
        ];
        let [fixations, participants, areas] =
            counts.map(|(count, noun)| counted(count as u64, noun));
        self.diagnostics.guess(format!("Found {fixations} of {participants} in {areas}."));
    }
}

fn collect(
    table: &Table,
    participant: Option<String>,
    request: &ReadRequest,
    collector: &mut Collector,
) -> Result<(), Error> {
    collector.diagnostics.extend(&table.diagnostics);
    collector.files.extend(table.files.iter().cloned());
    let passes =
        Filter::all(request.filters, table, |_| Spelling::default(), &mut collector.diagnostics)?;
    let layout = Headers::of(table).layout(request.columns, participant)?;
    if layout.has_no_place() {
        return wide::collect(table, &layout, passes.as_deref(), collector);
    }
    collector.roles = layout.roles(table);
    let roles: Vec<String> = collector
        .roles
        .iter()
        .map(|(option, column)| format!("{option} {}", crate::wording::quoted(column)))
        .collect();
    collector.diagnostics.guess(format!(
        "Using {}.{}",
        roles.join(" "),
        if layout.participant.is_none() { " Each file is one participant." } else { "" }
    ));
    runs::collect(table, &layout, passes.as_deref(), collector)
}

/// A file as a table, and the participant that its preamble names.
fn table_of(
    source: &Source,
    file: &File,
    progress: &Progress,
    is_preview: bool,
) -> Result<(Table, Option<String>), Error> {
    let table = |source: &Source, file: &File| {
        Table::of_one(source.read_one(file, progress, is_preview)?, source.decimal)
    };
    let head = source.text(file, 1 << 16).unwrap_or_default();
    let whole = || source.text(file, if is_preview { 1 << 21 } else { usize::MAX });
    let rewritten = |text: String| File::holding(&file.name, text.as_bytes());
    let as_utf8 =
        Source { encoding: Some("utf-8".into()), delimiter: Some('\t'), ..source.clone() };
    if asc::is_log(&head) {
        return Ok((Table::of_one(asc::read(&file.name, &whole()?), None)?, None));
    }
    if viper::is_viper(&head) {
        return Err(Error::Settings(format!(
            "{} holds areas and no fixations. Put it after --aois.",
            file.name
        )));
    }
    if head.contains("CURRENT_FIX_INTEREST_AREA_LABEL") && head.contains('\t') {
        let text = whole()?.replace("\".\"", QUOTED_DOT);
        return Ok((table(&as_utf8, &rewritten(text))?, None));
    }
    // The older Tobii Studio has a preamble, and mixes its line ends.
    let head = head.replace("\r\n", "\n").replace('\r', "\n");
    let field =
        |name: &str| head.lines().find_map(|line| Some(line.strip_prefix(name)?.trim().to_owned()));
    match (
        head.lines().position(|line| line.starts_with("Timestamp\t")),
        field("Participant:").or(field("Recording name:")),
    ) {
        (Some(above), Some(participant)) if source.header_row.is_none() => {
            let text = whole()?.replace("\r\n", "\n").replace('\r', "\n");
            let source = Source { header_row: Some(above as u64 + 1), ..as_utf8 };
            Ok((
                table(&source, &rewritten(text))?,
                Some(participant).filter(|name| !name.is_empty()),
            ))
        }
        _ => Ok((table(source, file)?, None)),
    }
}

/// Files that are read without being named: areas in a folder, and the rest of a Pupil Cloud export.
pub(super) fn companions(source: &Source) -> Vec<PathBuf> {
    let is_pupil = |path: &&PathBuf| {
        pupil::NAMES.contains(&&*files::file_name(path))
            && host::files::is_file(&path.with_file_name(pupil::NAMES[2]))
    };
    let parts = source
        .files
        .iter()
        .filter(is_pupil)
        .flat_map(|path| pupil::NAMES.map(|name| path.with_file_name(name)));
    parts.filter(|path| host::files::is_file(path)).chain(areas_in_folder(source)).collect()
}

fn areas_in_folder(source: &Source) -> Option<PathBuf> {
    source.files.first().filter(|first| host::files::is_folder(first))?;
    neighbours(source)
        .into_iter()
        .find(|path| path.extension().is_some_and(|extension| extension == "xml"))
}

/// The files beside the data that look as if they held areas.
fn neighbours(source: &Source) -> Vec<PathBuf> {
    let Some(first) = source.files.first() else { return Vec::new() };
    let folder = if host::files::is_folder(first) {
        first.as_path()
    } else {
        first.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."))
    };
    let holds_areas = |path: &PathBuf| {
        let name = files::file_name(path).to_lowercase();
        let is_viper = || {
            files::named(path)
                .and_then(|file| Source::default().text(&file, 1024))
                .is_ok_and(|head| viper::is_viper(&head))
        };
        host::files::is_file(path)
            && !source.files.contains(path)
            && (name.starts_with("aois") || name.ends_with(".xml") && is_viper())
    };
    let mut paths: Vec<PathBuf> =
        host::files::list(folder).unwrap_or_default().into_iter().filter(holds_areas).collect();
    paths.sort();
    paths
}
