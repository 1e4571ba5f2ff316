//! Selects the files to read from a folder or a zip archive.

use std::io;
use std::path::Path;

use zip::ZipArchive;

use super::archive::{self, Member, ReadSeek};
use super::{File, PACKED_SUFFIXES, ZIP_MAGIC, file_name, read_error};
use crate::host;
use crate::input::formats::exports::folders::{EXPORTS, Export, Precedence};
use crate::input::limits::max_unpacked_bytes;
use crate::input::{Diagnostics, Error};
use crate::util::Set;
use crate::wording::format_list;

/// Only the first of these groups that a folder has is read. Next to delimited text, JSON is more
/// likely to be notes about it, and a workbook a copy of it.
const EXTENSION_GROUPS: [&[&str]; 6] = [
    &["csv", "tsv", "tab", "psv", "asc"],
    &["parquet", "pq"],
    &["xlsx", "xlsm", "xlsb", "xls", "ods"],
    &["jsonl", "ndjson"],
    &["json"],
    &["txt"],
];
const DELIMITED_GROUP: usize = 0;
const FIRST_JSON_GROUP: usize = 3;
const TEXT_GROUP: usize = 5;
/// How many of an export's files are tried, since some may have no messages.
const MAX_CONFIRMATIONS: usize = 100;
/// How many levels of a folder on disk are searched, counting its own.
const MAX_DEPTH: usize = 4;
/// Meta's exports have their chats deeper, below a folder `messages`.
const MAX_MESSAGES_DEPTH: usize = 7;
/// A zip archive with one of these members is a workbook.
const WORKBOOK_MEMBERS: [&str; 2] = ["[Content_Types].xml", "mimetype"];

pub enum Folder<'a> {
    OnDisk(&'a Path),
    Archive(&'a File, ZipArchive<Box<dyn ReadSeek>>),
}

/// The members with the lowest rank are read.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    depth: usize,
    /// An index into [`EXTENSION_GROUPS`].
    group: usize,
}

impl<'a> Folder<'a> {
    /// None unless the file is a zip archive other than a workbook. Fails for archives and
    /// workbooks alike if their declared size is beyond the limit.
    pub fn open_archive(file: &'a File) -> Result<Option<Self>, Error> {
        if file.read_bytes(ZIP_MAGIC.len() as u64)? != ZIP_MAGIC {
            return Ok(None);
        }
        let reader = archive::open_stored(&file.content).map_err(|cause| file.read_error(cause))?;
        let Ok(archive) = ZipArchive::new(reader) else { return Ok(None) };
        let max_bytes = max_unpacked_bytes(file.size());
        if archive.decompressed_size().is_some_and(|size| size > max_bytes.into()) {
            return Err(Error::UnpacksTooLarge { file: file.name.clone() });
        }
        if WORKBOOK_MEMBERS.iter().any(|member| archive.index_for_name(member).is_some()) {
            return Ok(None);
        }
        Ok(Some(Self::Archive(file, archive)))
    }

    /// The records of an app's export, or else the tables. `name` is the folder's own, for
    /// messages.
    pub fn select_files(
        mut self,
        name: &str,
        diagnostics: &mut Diagnostics,
    ) -> Result<Vec<File>, Error> {
        let mut members = self.members().map_err(|cause| read_error(name, cause))?;
        members.sort();
        for export in &EXPORTS {
            if let Some(files) = self.select_export(export, name, &members, diagnostics)? {
                let root = if let Self::OnDisk(root) = self { Some(root) } else { None };
                return Ok(export.inputs(name, files, root));
            }
        }
        self.select_tables(name, &members, diagnostics)
    }

    /// None unless the folder holds this export.
    fn select_export(
        &mut self,
        export: &Export,
        name: &str,
        members: &[String],
        diagnostics: &mut Diagnostics,
    ) -> Result<Option<Vec<File>>, Error> {
        let (mut own, others): (Vec<&String>, Vec<&String>) =
            members.iter().partition(|member| export.members.is_match(&unpacked_name(member)));
        let mut skipped = Vec::new();
        if export.precedence == Precedence::Last {
            skipped = self.remove_unconfirmed(export, &mut own);
        }
        let Some(own_depth) = own.iter().map(|member| depth(member)).min() else { return Ok(None) };
        let mut tables = others.iter().chain(&skipped).filter_map(|member| rank(member));
        let is_outranked = tables.any(|table| match export.precedence {
            Precedence::Always => false,
            Precedence::OverJson => table.depth < own_depth && table.group < FIRST_JSON_GROUP,
            Precedence::Last => table.depth <= own_depth && table.group < TEXT_GROUP,
        });
        if is_outranked {
            return Ok(None);
        }
        let mut files =
            own.iter().map(|member| self.file(member)).collect::<Result<Vec<_>, _>>()?;
        if !files.iter().take(MAX_CONFIRMATIONS).any(|file| export.confirms(file)) {
            return Ok(None);
        }
        for member in others {
            // A file of the export may have been renamed.
            let is_renamed = export.precedence == Precedence::OverJson
                && export.companions.is_empty()
                && rank(member) == rank(own[0])
                && self.file(member).is_ok_and(|file| export.confirms(&file));
            if is_renamed || export.companions.contains(&base_name(member).as_str()) {
                files.push(self.file(member)?);
            } else if rank(member).is_some() {
                skipped.push(member);
            }
        }
        report_skipped(name, &skipped, diagnostics);
        Ok(Some(files))
    }

    /// Returns the members that are not the export's. In a large folder, a confirmed file such as
    /// `access.log.1` answers for all that have the same name up to the first digit.
    fn remove_unconfirmed<'m>(
        &mut self,
        export: &Export,
        members: &mut Vec<&'m String>,
    ) -> Vec<&'m String> {
        let is_large = members.len() > MAX_CONFIRMATIONS;
        let mut confirmed = Set::default();
        let is_other = |member: &mut &'m String| {
            let mut series = base_name(member);
            series.truncate(series.find(|c: char| c.is_ascii_digit()).unwrap_or(series.len()));
            let is_own = (is_large && confirmed.contains(&series))
                || self.file(member).is_ok_and(|file| export.confirms(&file));
            if is_own {
                confirmed.insert(series);
            }
            !is_own
        };
        members.extract_if(.., is_other).collect()
    }

    /// The members of the lowest [`Rank`]. Reports the ones that are skipped.
    fn select_tables(
        &mut self,
        name: &str,
        members: &[String],
        diagnostics: &mut Diagnostics,
    ) -> Result<Vec<File>, Error> {
        let Some(best) = members.iter().filter_map(|member| rank(member)).min() else {
            return Err(Error::EmptyFolder { folder: name.into() });
        };
        let mut selected = Vec::new();
        let mut skipped = Vec::new();
        for member in members.iter().filter(|member| depth(member) == best.depth) {
            let extension = extension(member);
            // Some programs write delimited text with a workbook's extension.
            let is_delimited = best.group == DELIMITED_GROUP
                && (extension == "txt"
                    || (extension == "xls" && self.file(member)?.read_bytes(8)?.is_ascii()));
            if rank(member) == Some(best) || is_delimited {
                selected.push(self.file(member)?);
            } else if extension != "xml" {
                // XML is not reported, because the gaze view may read its areas from it.
                skipped.push(member);
            }
        }
        let is_deeper = |member: &&String| rank(member).is_some_and(|rank| rank.depth > best.depth);
        skipped.extend(members.iter().filter(is_deeper));
        report_skipped(name, &skipped, diagnostics);
        Ok(selected)
    }

    /// The relative paths of the visible files, with `/` between folders.
    fn members(&self) -> io::Result<Vec<String>> {
        match self {
            Self::OnDisk(root) => list_recursively(root),
            Self::Archive(_, archive) => Ok(archive
                .file_names()
                .flatten()
                .filter(|name| !name.ends_with('/') && name.split('/').all(is_visible))
                .map(String::from)
                .collect()),
        }
    }

    fn file(&mut self, member: &str) -> Result<File, Error> {
        match self {
            Self::OnDisk(root) => Ok(File::on_disk(root.join(member))),
            Self::Archive(file, archive) => Member::file(file, archive, member),
        }
    }
}

fn report_skipped(folder: &str, members: &[&String], diagnostics: &mut Diagnostics) {
    if !members.is_empty() {
        diagnostics.guess(format!("Skipped in {folder}: {}.", format_list(members, 5)));
    }
}

fn list_recursively(root: &Path) -> io::Result<Vec<String>> {
    let mut members = Vec::new();
    let mut pending_folders = vec![String::new()];
    while let Some(folder) = pending_folders.pop() {
        let entries = match host::files::list(&root.join(&folder)) {
            // An unreadable subfolder is no error, since the user did not name it.
            Err(_) if !folder.is_empty() => continue,
            entries => entries?,
        };
        for path in entries.iter().filter(|path| is_visible(&file_name(path))) {
            let member = format!("{folder}{}", file_name(path));
            let has_chats = member.split('/').any(|folder| folder == "messages");
            if !host::files::is_folder(path) {
                members.push(member);
            } else if depth(&member) + 1 < if has_chats { MAX_MESSAGES_DEPTH } else { MAX_DEPTH } {
                pending_folders.push(format!("{member}/"));
            }
        }
    }
    Ok(members)
}

fn is_visible(name: &str) -> bool {
    !name.starts_with(['.', '~']) && name != "__MACOSX"
}

fn depth(member: &str) -> usize {
    member.matches('/').count()
}

/// In lower case, without folders.
fn base_name(member: &str) -> String {
    member.rsplit('/').next().unwrap_or_default().to_lowercase()
}

/// In lower case, without a compression suffix.
fn unpacked_name(member: &str) -> String {
    let name = member.to_lowercase();
    PACKED_SUFFIXES.iter().fold(&*name, |name, suffix| name.trim_end_matches(suffix)).into()
}

/// In lower case, ignoring a compression suffix.
fn extension(member: &str) -> String {
    let name = unpacked_name(&base_name(member));
    name.rsplit_once('.').map(|(_, extension)| extension.to_owned()).unwrap_or_default()
}

/// None if the member does not have a table's extension.
fn rank(member: &str) -> Option<Rank> {
    let extension = extension(member);
    let group = EXTENSION_GROUPS.iter().position(|group| group.contains(&extension.as_str()))?;
    Some(Rank { depth: depth(member), group })
}
