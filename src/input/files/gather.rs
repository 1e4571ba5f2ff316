//! From the names that the user gave to the files to read. A zip archive is a folder.

use std::io::{self, Read, Seek};
use std::path::Path;

use crate::host;
use crate::input::files::{Content, File, file_name, unreadable};
use crate::input::{Diagnostics, Error, Source, formats::exports, limits, samples};
use crate::wording::listed;

/// A folder gives the first of these kinds that it has. Beside tables, JSON is likelier to be notes
/// about them, and a workbook a copy.
const KINDS: [&[&str]; 6] = [
    &["csv", "tsv", "tab", "psv", "asc"],
    &["parquet", "pq"],
    &["xlsx", "xlsm", "xlsb", "xls", "ods"],
    &["jsonl", "ndjson"],
    &["json"],
    &["txt"],
];
const DEEPEST: usize = 4;

trait Bytes: Read + Seek {}
impl<T: Read + Seek> Bytes for T {}

enum Folder<'a> {
    OnDisk(&'a Path),
    Packed(&'a File, zip::ZipArchive<Box<dyn Bytes + 'a>>),
}

pub fn gather(source: &Source, diagnostics: &mut Diagnostics) -> Result<Vec<File>, Error> {
    if let Some(name) = &source.sample {
        let sample = samples::named(name)?;
        return Ok(vec![File::holding(sample.name, sample.data)]);
    }
    let mut files = Vec::new();
    for memory in &source.memory {
        let file = memory.file();
        let members = archive(&file)?
            .map(|archive| Folder::Packed(&file, archive).chosen(&file.name, diagnostics));
        files.extend(members.unwrap_or_else(|| Ok(vec![file]))?);
    }
    for path in &source.files {
        let name = path.display().to_string();
        if name != "-" && host::files::is_folder(path) {
            files.extend(Folder::OnDisk(path).chosen(&name, diagnostics)?);
            continue;
        }
        let file = match name != "-" && host::files::is_file(path) {
            true => File::on_disk(path.clone()),
            false => File {
                content: Content::InMemory(
                    host::files::read_pipe(path).map_err(|cause| unreadable(&name, cause))?,
                ),
                name: if name == "-" { "standard input".into() } else { name },
            },
        };
        let members = archive(&file)?
            .map(|archive| Folder::Packed(&file, archive).chosen(&file.name, diagnostics))
            .transpose()?;
        match members {
            Some(members) => files.extend(members),
            None if exports::slack::is_day(&file.name) && exports::slack::holds_messages(&file) => {
                files.push(slack(file.name.clone(), vec![file], path.parent()))
            }
            None => files.push(file),
        }
    }
    let mut seen = crate::util::Set::default();
    files.retain(|file| {
        let path = file.path().and_then(|path| host::files::canonical(path).ok());
        let is_new = path.is_none_or(|path| seen.insert(path));
        if !is_new {
            diagnostics.warn(format!("{} was named twice, and is read once.", file.name));
        }
        is_new
    });
    Ok(files)
}

/// A zip archive that is no workbook. Either is refused if it says that it unpacks beyond the limit.
fn archive(file: &File) -> Result<Option<zip::ZipArchive<Box<dyn Bytes + '_>>>, Error> {
    let bytes: Box<dyn Bytes> = match &file.content {
        _ if file.bytes(4)? != b"PK\x03\x04" => return Ok(None),
        Content::OnDisk(path) => Box::new(io::BufReader::new(
            host::files::open(path).map_err(|cause| file.unreadable(cause))?,
        )),
        Content::InMemory(bytes) => Box::new(io::Cursor::new(&bytes[..])),
        Content::Columns(_) | Content::Slack(_) => return Ok(None),
    };
    let Ok(archive) = zip::ZipArchive::new(bytes) else { return Ok(None) };
    if archive
        .decompressed_size()
        .is_some_and(|size| size > limits::most_unpacked(file.size()).into())
    {
        return Err(Error::Swells { file: file.name.clone() });
    }
    Ok(["[Content_Types].xml", "mimetype"]
        .iter()
        .all(|part| archive.index_for_name(part).is_none())
        .then_some(archive))
}

/// One channel or day finds the users' names in the folders above it.
fn slack(name: String, mut files: Vec<File>, folder: Option<&Path>) -> File {
    let above =
        folder.into_iter().flat_map(|folder| [folder.join("..").join(exports::slack::USERS)]);
    files.extend(above.filter(|path| host::files::is_file(path)).map(File::on_disk));
    File { name, content: Content::Slack(files) }
}

impl Folder<'_> {
    /// With `/` between folders.
    fn members(&self) -> io::Result<Vec<String>> {
        let is_shown = |name: &str| !name.starts_with(['.', '~']) && name != "__MACOSX";
        let root = match self {
            Self::Packed(_, archive) => {
                return Ok(archive
                    .file_names()
                    .flatten()
                    .filter(|name| !name.ends_with('/') && name.split('/').all(is_shown))
                    .map(String::from)
                    .collect());
            }
            Self::OnDisk(root) => root,
        };
        let (mut members, mut folders) = (Vec::new(), vec![String::new()]);
        while let Some(folder) = folders.pop() {
            // A folder further down that may not be read holds nothing that was asked for.
            let entries = match host::files::list(&root.join(&folder)) {
                Err(_) if !folder.is_empty() => continue,
                entries => entries?,
            };
            for path in entries {
                match format!("{folder}{}", file_name(&path)) {
                    _ if !is_shown(&file_name(&path)) => {}
                    name if host::files::is_folder(&path) => folders.extend(
                        (name.matches('/').count() + 1 < DEEPEST).then(|| format!("{name}/")),
                    ),
                    name => members.push(name),
                }
            }
        }
        Ok(members)
    }

    fn file(&mut self, member: &str) -> Result<File, Error> {
        let (file, archive) = match self {
            Self::OnDisk(root) => return Ok(File::on_disk(root.join(member))),
            Self::Packed(file, archive) => (file, archive),
        };
        let (name, mut bytes) = (format!("{}/{member}", file.name), Vec::new());
        let packed = archive.by_name(member).map_err(|cause| Error::Damaged {
            file: name.clone(),
            kind: "a part of a zip archive",
            cause: cause.to_string(),
        })?;
        limits::Unpacked::new(packed, file.size())
            .read_to_end(&mut bytes)
            .map_err(|cause| unreadable(&name, cause))?;
        Ok(File { name, content: Content::InMemory(bytes.into()) })
    }

    fn chosen(mut self, name: &str, diagnostics: &mut Diagnostics) -> Result<Vec<File>, Error> {
        let mut members = self.members().map_err(|cause| unreadable(name, cause))?;
        members.sort();
        let last = |member: &str| member.rsplit('/').next().unwrap_or_default().to_lowercase();
        let those = |is_wanted: &dyn Fn(&str) -> bool| {
            members.iter().filter(|member| is_wanted(member)).collect::<Vec<_>>()
        };
        let tweets = those(&|member| exports::twitter::holds_tweets(&last(member)));
        if !tweets.is_empty() {
            return tweets.into_iter().map(|member| self.file(member)).collect();
        }
        if let Some(day) = those(&exports::slack::is_day).first()
            && exports::slack::holds_messages(&self.file(day)?)
        {
            let files = those(&|member| {
                exports::slack::is_day(member) || last(member) == exports::slack::USERS
            })
            .into_iter()
            .map(|member| self.file(member))
            .collect::<Result<_, _>>()?;
            return Ok(vec![slack(
                name.into(),
                files,
                if let Self::OnDisk(root) = self { Some(root) } else { None },
            )]);
        }

        let extension = |member: &str| {
            last(member)
                .trim_end_matches(".gz")
                .trim_end_matches(".zst")
                .rsplit_once('.')
                .map(|(_, after)| after.to_owned())
                .unwrap_or_default()
        };
        let rank = |member: &str| {
            Some((
                member.matches('/').count(),
                KINDS.iter().position(|kind| kind.contains(&&*extension(member)))?,
            ))
        };
        let (depth, kind) = members
            .iter()
            .filter_map(|member| rank(member))
            .min()
            .ok_or_else(|| Error::EmptyFolder { folder: name.into() })?;
        let (mut chosen, mut others) = (Vec::new(), Vec::new());
        for member in members.iter().filter(|member| member.matches('/').count() == depth) {
            // Some programs write delimited text under the name of a workbook.
            let is_text = kind == 0
                && (extension(member) == "txt"
                    || extension(member) == "xls" && self.file(member)?.bytes(8)?.is_ascii());
            match rank(member) == Some((depth, kind)) || is_text {
                true => chosen.push(self.file(member)?),
                // The gaze view takes areas from XML.
                false => others.extend((extension(member) != "xml").then_some(member)),
            }
        }
        others.extend(
            members.iter().filter(|member| rank(member).is_some_and(|(own, _)| own > depth)),
        );
        if !others.is_empty() {
            diagnostics.guess(format!("Passed over in {name}: {}.", listed(&others, 5)));
        }
        Ok(chosen)
    }
}
