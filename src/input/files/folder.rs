//! Selects the files to read from a folder or a zip archive.

use std::io::{self, Read, Seek};
use std::path::Path;

use zip::ZipArchive;

use super::{Content, File, ZIP_MAGIC, file_name, read_error};
use crate::host;
use crate::input::formats::exports::{slack, twitter};
use crate::input::limits::{LimitedReader, max_unpacked_bytes};
use crate::input::{Diagnostics, Error};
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
/// How many levels of a folder on disk are searched, counting its own.
const MAX_DEPTH: usize = 4;
/// A zip archive with one of these members is a workbook.
const WORKBOOK_MEMBERS: [&str; 2] = ["[Content_Types].xml", "mimetype"];

pub trait ReadSeek: Read + Seek {}
impl<T: Read + Seek> ReadSeek for T {}

pub enum Folder<'a> {
    OnDisk(&'a Path),
    Archive(&'a File, ZipArchive<Box<dyn ReadSeek + 'a>>),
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
        let reader: Box<dyn ReadSeek> = match &file.content {
            Content::OnDisk(path) => {
                let opened = host::files::open(path).map_err(|cause| file.read_error(cause))?;
                Box::new(io::BufReader::new(opened))
            }
            Content::InMemory(bytes) => Box::new(io::Cursor::new(&bytes[..])),
            Content::Columns(_) | Content::Slack(_) => return Ok(None),
        };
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

    /// The tweets of a Twitter archive, or a Slack export, or else the tables. `name` is the
    /// folder's own, for messages.
    pub fn select_files(
        mut self,
        name: &str,
        diagnostics: &mut Diagnostics,
    ) -> Result<Vec<File>, Error> {
        let mut members = self.members().map_err(|cause| read_error(name, cause))?;
        members.sort();
        let tweets =
            self.files_where(&members, |member| twitter::is_tweets_file(&base_name(member)))?;
        if !tweets.is_empty() {
            return Ok(tweets);
        }
        if let Some(day) = members.iter().find(|member| slack::is_day_file(member))
            && slack::has_messages(&self.file(day)?)
        {
            let files = self.files_where(&members, |member| {
                slack::is_day_file(member) || base_name(member) == slack::USERS_FILE
            })?;
            let root = if let Self::OnDisk(root) = self { Some(root) } else { None };
            return Ok(vec![slack::bundle(name.into(), files, root)]);
        }
        self.select_tables(name, &members, diagnostics)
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
        if !skipped.is_empty() {
            diagnostics.guess(format!("Passed over in {name}: {}.", format_list(&skipped, 5)));
        }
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

    fn files_where(
        &mut self,
        members: &[String],
        is_wanted: impl Fn(&str) -> bool,
    ) -> Result<Vec<File>, Error> {
        members.iter().filter(|member| is_wanted(member)).map(|member| self.file(member)).collect()
    }

    /// A member of an archive is unpacked into memory.
    fn file(&mut self, member: &str) -> Result<File, Error> {
        match self {
            Self::OnDisk(root) => Ok(File::on_disk(root.join(member))),
            Self::Archive(file, archive) => {
                let name = format!("{}/{member}", file.name);
                let reader = archive.by_name(member).map_err(|cause| Error::Damaged {
                    file: name.clone(),
                    kind: "a part of a zip archive",
                    cause: cause.to_string(),
                })?;
                let mut bytes = Vec::new();
                LimitedReader::new(reader, file.size())
                    .read_to_end(&mut bytes)
                    .map_err(|cause| read_error(&name, cause))?;
                Ok(File { name, content: Content::InMemory(bytes.into()) })
            }
        }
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
            if !host::files::is_folder(path) {
                members.push(member);
            } else if depth(&member) + 1 < MAX_DEPTH {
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

/// In lower case, ignoring a compression suffix.
fn extension(member: &str) -> String {
    let name = base_name(member);
    let name = name.trim_end_matches(".gz").trim_end_matches(".zst");
    name.rsplit_once('.').map(|(_, extension)| extension.to_owned()).unwrap_or_default()
}

/// None if the member does not have a table's extension.
fn rank(member: &str) -> Option<Rank> {
    let extension = extension(member);
    let group = EXTENSION_GROUPS.iter().position(|group| group.contains(&extension.as_str()))?;
    Some(Rank { depth: depth(member), group })
}
