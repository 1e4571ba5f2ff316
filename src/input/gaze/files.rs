//! Opens the files of a gaze export, some of which need repair, and finds the files that go with
//! them.

use std::path::{Path, PathBuf};

use super::{QUOTED_DOT, asc, pupil, viper};
use crate::host;
use crate::input::files::File;
use crate::input::{Error, Source, Table, file_name};
use crate::work::Progress;

pub struct ExportFile {
    pub table: Table,
    /// The participant that the file's preamble names.
    pub participant: Option<String>,
}

pub fn read_export(source: &Source, file: &File, progress: &Progress) -> Result<ExportFile, Error> {
    let read_table = |source: &Source, file: &File| {
        Table::from_part(source.read_file(file, progress, false)?, source.decimal)
    };
    let read_rewritten = |text: String, header_row: Option<u64>| {
        let source = Source {
            encoding: Some("utf-8".into()),
            delimiter: Some('\t'),
            header_row,
            ..source.clone()
        };
        read_table(&source, &File::from_bytes(&file.name, text.as_bytes()))
    };
    let whole_text = || source.read_text(file, usize::MAX);
    let head = source.read_text(file, 1 << 16).unwrap_or_default();

    let mut participant = None;
    let table = if asc::is_log(&head) {
        Table::from_part(asc::read(&file.name, &whole_text()?), None)?
    } else if viper::is_viper(&head) {
        return Err(Error::Settings(format!(
            "{} holds areas and no fixations. Put it after --aois.",
            file.name
        )));
    } else if head.contains("CURRENT_FIX_INTEREST_AREA_LABEL") && head.contains('\t') {
        read_rewritten(whole_text()?.replace("\".\"", QUOTED_DOT), source.header_row)?
    } else if source.header_row.is_none()
        && let Some(preamble) = TobiiPreamble::parse(&head)
    {
        participant = Some(preamble.participant).filter(|name| !name.is_empty());
        read_rewritten(normalize_line_ends(&whole_text()?), Some(preamble.header_row))?
    } else {
        read_table(source, file)?
    };
    Ok(ExportFile { table, participant })
}

/// Older versions of Tobii Studio write a preamble above the header, and mix their line ends.
struct TobiiPreamble {
    participant: String,
    header_row: u64,
}

impl TobiiPreamble {
    fn parse(head: &str) -> Option<Self> {
        let head = normalize_line_ends(head);
        let field = |name: &str| head.lines().find_map(|line| line.strip_prefix(name));
        let participant = field("Participant:").or(field("Recording name:"))?;
        let lines_above = head.lines().position(|line| line.starts_with("Timestamp\t"))?;
        Some(Self { participant: participant.trim().into(), header_row: lines_above as u64 + 1 })
    }
}

fn normalize_line_ends(text: &str) -> String {
    text.replace("\r\n", "\n").replace('\r', "\n")
}

/// Files that are read without being named: the rest of a Pupil Cloud export, and areas in a
/// folder.
pub fn companion_files(source: &Source) -> Vec<PathBuf> {
    let is_pupil_part = |path: &&PathBuf| {
        pupil::FILE_NAMES.contains(&&*file_name(path))
            && host::files::is_file(&path.with_file_name(pupil::SECTIONS_FILE))
    };
    let pupil_parts = source
        .files
        .iter()
        .filter(is_pupil_part)
        .flat_map(|path| pupil::FILE_NAMES.map(|name| path.with_file_name(name)));
    pupil_parts.filter(|path| host::files::is_file(path)).chain(areas_in_folder(source)).collect()
}

/// An XML file of areas, if the source is a folder that has one.
pub fn areas_in_folder(source: &Source) -> Option<PathBuf> {
    if !host::files::is_folder(source.files.first()?) {
        return None;
    }
    nearby_area_files(source)
        .into_iter()
        .find(|path| path.extension().is_some_and(|extension| extension == "xml"))
}

/// The files next to the data that seem to define areas.
pub fn nearby_area_files(source: &Source) -> Vec<PathBuf> {
    let Some(first) = source.files.first() else { return Vec::new() };
    let folder = if host::files::is_folder(first) {
        first.as_path()
    } else {
        first.parent().filter(|folder| *folder != Path::new("")).unwrap_or(Path::new("."))
    };
    let mut paths = host::files::list(folder).unwrap_or_default();
    paths.retain(|path| {
        host::files::is_file(path) && !source.files.contains(path) && has_areas(path)
    });
    paths.sort();
    paths
}

fn has_areas(path: &Path) -> bool {
    let name = file_name(path).to_lowercase();
    let is_viper = || {
        File::existing(path)
            .and_then(|file| Source::default().read_text(&file, 1024))
            .is_ok_and(|head| viper::is_viper(&head))
    };
    name.starts_with("aois") || (name.ends_with(".xml") && is_viper())
}
