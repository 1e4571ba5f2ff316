//! Chooses among the files of an export, so that each recording is read once, from its best file.

use std::path::{Path, PathBuf};

use super::detect::is_gaze_table;
use super::files::{self, Preview};
use super::headers::{Headers, TableKind};
use super::roles::NamedColumns;
use super::{pupil_cloud, pupil_core};
use crate::host;
use crate::input::files::{File, gather};
use crate::input::{Diagnostic, Diagnostics, Error, Source, Table, file_name};
use crate::util::Set;
use crate::wording::format_list;

/// A study's folder holds Pupil Core's surfaces in `PARTICIPANT/000/exports/000/surfaces`.
const MAX_DEPTH: usize = 7;
/// To tell whether a folder is gaze data, only so many of its entries are listed, and of its files
/// opened.
const MAX_PREVIEW_ENTRIES: usize = 2000;
const MAX_PREVIEW_FILES: usize = 8;
/// A folder's own tables are its data if one is larger than this, whatever lies deeper.
const MAX_NOTE_BYTES: u64 = 1 << 16;
/// What vendors add to a recording's name for its samples, and for its fixations.
const SAMPLE_SUFFIXES: [&str; 4] = ["_all_gaze", "_samples", "_gaze", "_raw"];
const FIXATION_SUFFIXES: [&str; 2] = ["_fixations", "_fixation"];

pub struct Member {
    pub file: File,
    pub content: Content,
    /// Whether known software wrote it.
    is_vendors: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Content {
    Table(TableKind),
    /// Pupil Core's list of all fixations, which its surfaces add to.
    SceneFixations,
    /// A row for each sample, with no fixations of its own.
    Samples,
    Log,
    Areas,
    /// A vendor's table with no rows, or with a fault that reading it will report.
    Unread,
    /// Nothing shows it to be gaze data.
    Other,
}

pub struct Selection {
    pub members: Vec<Member>,
    /// The other files, by name.
    pub unused: Vec<String>,
}

pub fn has_gaze_file(source: &Source) -> bool {
    let mut files = gather(source, &mut Diagnostics::default()).unwrap_or_default();
    if files.iter().all(|file| file.size() < MAX_NOTE_BYTES) {
        let deeper = list_folders(source, MAX_PREVIEW_ENTRIES).into_iter();
        files.extend(deeper.filter(|path| has_vendors_name(path)).map(File::on_disk));
    }
    files.sort_by_key(|file| !has_vendors_name(file.name.as_ref()));
    files.truncate(MAX_PREVIEW_FILES);
    // Other formats have no preambles, and the preview of the source has shown them.
    files.retain(|file| files::is_text(source, file) || file.name.ends_with(".xml"));
    let mut members =
        files.into_iter().map(|file| Member::new(source, file, &NamedColumns::default()));
    members.any(|member| {
        !matches!(member.content, Content::Other | Content::Table(TableKind::Outlines))
    })
}

pub fn select(
    source: &Source,
    named: &NamedColumns,
    diagnostics: &mut Diagnostics,
) -> Result<Selection, Error> {
    let listed = list_folders(source, usize::MAX);
    let mut gathering = Diagnostics::default();
    let gathered = match gather(source, &mut gathering) {
        Err(Error::EmptyFolder { .. }) if listed.iter().any(|path| has_vendors_name(path)) => {
            Vec::new()
        }
        result => result?,
    };
    // What was skipped in a folder is said once it is known.
    for diagnostic in gathering.iter() {
        if listed.is_empty() || matches!(diagnostic, Diagnostic::Warning(_)) {
            diagnostics.add(diagnostic.clone());
        }
    }
    let member = |file| Member::new(source, file, named);
    let mut members: Vec<Member> = gathered.into_iter().map(member).collect();
    let deeper: Vec<PathBuf> = if members.iter().any(Member::has_gaze) {
        let scenes = members.iter().filter(|member| member.content == Content::SceneFixations);
        scenes.filter_map(|member| member.file.path()).flat_map(pupil_core::surface_files).collect()
    } else {
        listed.iter().filter(|path| has_vendors_name(path)).cloned().collect()
    };
    let known: Set<String> = members.iter().map(|member| member.file.name.clone()).collect();
    let deeper = deeper.into_iter().map(File::on_disk).filter(|file| !known.contains(&file.name));
    members.extend(deeper.map(member));

    let mut unused: Vec<String> = listed.iter().map(|path| path.display().to_string()).collect();
    unused.extend(members.iter().map(|member| member.file.name.clone()));
    drop_other_files(source, &mut members, diagnostics);
    let is_superseded: Vec<bool> =
        members.iter().map(|member| members.iter().any(|other| other.supersedes(member))).collect();
    let mut is_superseded = is_superseded.into_iter();
    members.retain(|_| is_superseded.next() == Some(false));
    drop_unmapped(&mut members);
    // A log is not read if a report has its recording.
    members.sort_by_key(|member| member.content == Content::Log);

    let mut seen: Set<String> = members.iter().map(|member| member.file.name.clone()).collect();
    unused.retain(|name| seen.insert(name.clone()));
    Ok(Selection { members, unused })
}

/// Pupil Cloud's raw data has the fixations of its enrichments again, with no areas.
fn drop_unmapped(members: &mut Vec<Member>) {
    let is_part =
        |member: &Member, part| member.content == Content::Table(TableKind::PupilCloud(part));
    let folder = |member: &Member| member.path().parent().map(PathBuf::from);
    let folders_with = |part| -> Set<_> {
        members.iter().filter(|member| is_part(member, part)).map(folder).collect()
    };
    let with_areas = folders_with(pupil_cloud::Part::Hits);
    if !with_areas.is_disjoint(&folders_with(pupil_cloud::Part::Fixations)) {
        members.retain(|member| {
            !is_part(member, pupil_cloud::Part::Fixations) || with_areas.contains(&folder(member))
        });
    }
}

/// Beside gaze data, files of other kinds are no error. Next to a vendor's files they are its
/// other exports, and elsewhere they may be recordings that were written differently.
fn drop_other_files(source: &Source, members: &mut Vec<Member>, diagnostics: &mut Diagnostics) {
    if !members.iter().any(|member| {
        member.has_gaze()
            || matches!(member.content, Content::Unread | Content::Table(TableKind::PupilCloud(_)))
    }) {
        return;
    }
    let has_vendor = members.iter().any(|member| member.is_vendors);
    let is_named = |member: &Member| {
        member.file.path().is_some_and(|path| source.files.iter().any(|named| named == path))
    };
    let is_dropped =
        |member: &Member| member.content == Content::Other && (has_vendor || !is_named(member));
    let dropped: Vec<_> = members
        .iter()
        .filter(|member| is_dropped(member))
        .map(|member| file_name(member.file.name.as_ref()))
        .collect();
    if !has_vendor && !dropped.is_empty() {
        diagnostics.warn(format!("Found no columns of fixations in {}.", format_list(&dropped, 3)));
    }
    members.retain(|member| !is_dropped(member));
}

impl Member {
    fn new(source: &Source, file: File, named: &NamedColumns) -> Self {
        let mut is_vendors = true;
        let content = match files::preview(source, &file) {
            Ok(Preview::Log) => Content::Log,
            Ok(Preview::Areas) => Content::Areas,
            Ok(Preview::Summary { advice }) => Content::Table(TableKind::Summary { advice }),
            Ok(Preview::Table(table)) => {
                is_vendors = Headers::new(&table).vendor().is_some();
                table_content(&table, named)
            }
            Err(_) if files::has_vendors_header(source, &file) => Content::Unread,
            Err(_) => {
                is_vendors = false;
                Content::Other
            }
        };
        Self { file, content, is_vendors }
    }

    fn has_gaze(&self) -> bool {
        matches!(
            self.content,
            Content::Table(
                TableKind::Fixations
                    | TableKind::Surface
                    | TableKind::PupilCloud(pupil_cloud::Part::Fixations)
            ) | Content::SceneFixations
                | Content::Samples
                | Content::Log
        )
    }

    pub fn path(&self) -> &Path {
        self.file.name.as_ref()
    }

    pub fn is_pupil_core(&self) -> bool {
        matches!(self.content, Content::SceneFixations | Content::Table(TableKind::Surface))
    }

    /// Whether this file is a better source for the recording in `other`.
    fn supersedes(&self, other: &Self) -> bool {
        if !self.has_gaze() || !other.has_gaze() {
            return false;
        }
        let own = self.path();
        let others = other.path();
        let folder = pupil_core::export_folder(own);
        let other_folder = pupil_core::export_folder(others);
        if folder != other_folder {
            let recording = pupil_core::recording_folder(own);
            // Pupil Player numbers a recording's exports.
            return recording.is_some()
                && recording == pupil_core::recording_folder(others)
                && folder > other_folder;
        }
        let has_samples = |member: &Self| {
            member.content == Content::Samples
                || file_name(member.path()).starts_with("gaze_positions")
        };
        let recording = |path, suffixes: &[&str]| {
            suffixes.iter().find_map(|suffix| stem(path).strip_suffix(suffix))
        };
        let of_fixations = recording(own, &FIXATION_SUFFIXES);
        let is_pair = of_fixations.is_some() && of_fixations == recording(others, &SAMPLE_SUFFIXES);
        let has_fixations =
            stem(own) == "fixations" || stem(own).starts_with("fixations_on_surface");
        let is_mapped =
            self.content == Content::Table(TableKind::Surface) && other.content == Content::Samples;
        is_pair
            || is_mapped
            || (has_fixations
                && (has_samples(other) || ["gaze", "samples"].contains(&stem(others))))
    }
}

fn table_content(table: &Table, named: &NamedColumns) -> Content {
    let headers = Headers::new(table);
    let has_named =
        [&named.aoi, &named.x].into_iter().flatten().any(|name| table.find(name).is_some());
    match headers.kind(named) {
        TableKind::Fixations if headers.has("normposx") && headers.has("starttimestamp") => {
            Content::SceneFixations
        }
        TableKind::Fixations if headers.has("normposx") && headers.has("gazetimestamp") => {
            Content::Samples
        }
        TableKind::Fixations if !has_named && !is_gaze_table(table) => Content::Other,
        kind => Content::Table(kind),
    }
}

/// A file's name without its folders and extensions.
pub fn stem(path: &Path) -> &str {
    let name = path.file_name().and_then(|name| name.to_str()).unwrap_or_default();
    let name = name.trim_end_matches(".gz").trim_end_matches(".zst").trim_end_matches(".bz2");
    name.rsplit_once('.').map_or(name, |(stem, _)| stem)
}

/// The names under which vendors put recordings deep in their folders.
fn has_vendors_name(path: &Path) -> bool {
    let name = file_name(path).to_lowercase();
    pupil_cloud::FILE_NAMES.contains(&name.as_str())
        || pupil_core::is_surface_file(path)
        || ["gaze.csv", "gaze_positions.csv"].contains(&name.as_str())
        || ["_fixations.csv", "_all_gaze.csv", ".asc", ".asc.gz"]
            .iter()
            .any(|end| name.ends_with(end))
}

/// The visible files in and below the source's folders, the shallowest first.
fn list_folders(source: &Source, max_entries: usize) -> Vec<PathBuf> {
    let mut level: Vec<PathBuf> =
        source.files.iter().filter(|path| host::files::is_folder(path)).cloned().collect();
    let mut files = Vec::new();
    let mut entry_count = 0;
    for _ in 0..MAX_DEPTH {
        for folder in std::mem::take(&mut level) {
            let mut entries = host::files::list(&folder).unwrap_or_default();
            entries.sort();
            for path in entries.into_iter().filter(|path| {
                !file_name(path).starts_with(['.', '~']) && !path.ends_with("__MACOSX")
            }) {
                entry_count += 1;
                if entry_count > max_entries {
                    return files;
                }
                if host::files::is_folder(&path) { level.push(path) } else { files.push(path) }
            }
        }
    }
    files
}
