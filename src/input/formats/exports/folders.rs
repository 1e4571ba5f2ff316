//! The folders and zip archives of exports, as data: which of their many files hold the records.

use std::path::Path;

use super::notes::Notes;
use super::{Pattern, compile, discord, mail, slack, web_log, whatsapp, xes};
use crate::host::threads::prelude::*;
use crate::input::files::{Content, File};
use crate::input::formats::{ReadContext, text};
use crate::input::table::{Hints, TablePart};
use crate::input::{Error, Source, TableBuilder, file_name};
use crate::util::Map;

const HEAD_BYTES: usize = 1 << 14;
const MAX_PREVIEW_FILES: usize = 12;
const MAX_PREVIEW_BYTES: u64 = 1 << 20;

type ReadFiles = fn(&Source, &str, &[File], ReadContext) -> Result<TablePart, Error>;

pub struct Export {
    /// Matches the paths of the files with records, in lower case and without a suffix like `.gz`.
    pub members: Pattern,
    /// Confirms from the start of such a file that it is this export's.
    confirms: fn(&str) -> bool,
    /// The names of further files that `read` needs.
    pub companions: &'static [&'static str],
    pub precedence: Precedence,
    /// Reads the files as one table. Without it, each is an input of its own.
    pub read: Option<ReadFiles>,
}

/// Whether an export is read where the folder has other tables too.
#[derive(Clone, Copy, PartialEq)]
pub enum Precedence {
    Always,
    /// Unless delimited text, Parquet or a workbook lies higher up.
    OverJson,
    /// Unless any table but plain text lies beside it or higher up. Such files may be strays, so
    /// each is confirmed.
    Last,
}

macro_rules! export {
    ($members:literal, $confirms:expr, $precedence:ident, $read:expr $(, $companion:expr)*) => {
        Export {
            members: Pattern::new(|| compile(concat!("(?:^|/)(?:", $members, ")$"))),
            confirms: $confirms,
            companions: &[$($companion),*],
            precedence: Precedence::$precedence,
            read: $read,
        }
    };
}

/// The first that fits is taken.
pub static EXPORTS: [Export; 10] = [
    export!(r"tweets?(?:-part[^/]*)?\.js", |_| true, Always, Some(concatenate)),
    export!(
        r"[0-9]{4}-[0-9]{2}-[0-9]{2}\.json",
        slack::has_messages,
        Always,
        Some(slack::read),
        slack::USERS_FILE
    ),
    export!(
        r"messages\.(?:json|csv)",
        |head| ["ID", "Timestamp", "Contents"].iter().all(|key| head.contains(key)),
        OverJson,
        Some(discord::read),
        "channel.json",
        "index.json"
    ),
    export!(
        r"message(?:_[0-9]+)?\.json",
        |head| head.contains("\"sender_name\"") || head.contains("\"participants\""),
        OverJson,
        Some(concatenate)
    ),
    export!(
        r"outbox\.json",
        |head| head.contains("OrderedCollection") && head.contains("\"published\""),
        OverJson,
        None
    ),
    export!(
        r"result\.json",
        |head| head.contains("Remember: Telegram") || head.contains("\"from_id\""),
        OverJson,
        None
    ),
    export!(r"(?:_chat|[^/]*whatsapp[^/]*)\.txt", whatsapp::is_chat, OverJson, None),
    export!(r"[^/]*\.xes", xes::is_log, Last, None),
    export!(
        r"[^/]*\.(?:mbox|mbx|eml)|mbox|(?:cur|new)/[^/]+|[0-9]{4}-[a-z]+\.txt",
        mail::is_mail,
        Last,
        Some(concatenate)
    ),
    export!(r"[^/]*(?:[._-]log|access)[^/]*", web_log::is_log, Last, Some(concatenate)),
];

impl Export {
    pub fn confirms(&self, file: &File) -> bool {
        let head = text::Head::read(&Source::default(), file, HEAD_BYTES);
        head.is_ok_and(|head| (self.confirms)(&head.text))
    }

    /// The input files for these members. `folder` is the one that was named, if it is on disk.
    pub fn inputs(&self, name: &str, mut files: Vec<File>, folder: Option<&Path>) -> Vec<File> {
        let Some(read) = self.read.filter(|_| files.len() > 1 || !self.companions.is_empty())
        else {
            return files;
        };
        // One channel's folder has the names of users or channels in its parent.
        let above = self.companions.iter().filter_map(|name| Some(folder?.join("..").join(name)));
        files.extend(above.filter(|path| crate::host::files::is_file(path)).map(File::on_disk));
        vec![File { name: name.into(), content: Content::Bundle(Bundle { files, read }) }]
    }
}

/// A single day of Slack is read as an export, with its channel and its users' names.
pub fn inputs_for_file(file: File, path: &Path) -> Vec<File> {
    let slack = &EXPORTS[1];
    if slack::is_day_file(&file.name) && slack.confirms(&file) {
        return slack.inputs(&file.name.clone(), vec![file], path.parent());
    }
    vec![file]
}

/// The files of an export, which together make one table.
#[derive(Clone)]
pub struct Bundle {
    pub files: Vec<File>,
    read: ReadFiles,
}

pub fn read(source: &Source, file: &File, context: ReadContext) -> Result<TablePart, Error> {
    match &file.content {
        Content::Bundle(bundle) => (bundle.read)(source, &file.name, &bundle.files, context),
        _ => Err(Error::Empty { file: file.name.clone() }),
    }
}

/// For files that are parts of one whole, and so not streams to compare.
fn concatenate(
    source: &Source,
    name: &str,
    files: &[File],
    context: ReadContext,
) -> Result<TablePart, Error> {
    let labels = labels(files);
    let files = if context.is_preview { &files[..preview_count(files)] } else { files };
    let results: Vec<_> = files
        .par_iter()
        .map(|file| source.read_file(file, context.progress, context.is_preview))
        .collect();
    let mut rows = TableBuilder::default();
    let mut notes = Notes::default();
    let mut model: Option<TablePart> = None;
    for (result, label) in results.into_iter().zip(labels) {
        let mut part = match result {
            Err(Error::Empty { .. }) => continue,
            result => result?,
        };
        notes.add(&part);
        let names = part.column_names.iter().map(String::as_str);
        let mut own_rows = TableBuilder::with_columns(names.chain(["file"]));
        for mut batch in std::mem::take(&mut part.batches) {
            batch.add_constant_column(&label);
            own_rows.add_batch(batch);
        }
        rows = rows.concat(own_rows);
        if model.as_ref().is_none_or(|model| model.hints == Hints::default()) {
            model = Some(part);
        }
    }
    let model = model.ok_or_else(|| Error::Empty { file: name.into() })?;
    let TablePart { file, column_names, batches, .. } = rows.finish(name, "");
    Ok(TablePart { file, column_names, batches, diagnostics: notes.finish(name), ..model })
}

fn preview_count(files: &[File]) -> usize {
    let mut bytes = 0;
    let has_room = |file: &&File| {
        let had_room = bytes < MAX_PREVIEW_BYTES;
        bytes += file.size();
        had_room
    };
    files.iter().take(MAX_PREVIEW_FILES).take_while(has_room).count()
}

/// Each file's stem, or `folder/name` where stems collide.
fn labels(files: &[File]) -> Vec<String> {
    let paths = || files.iter().map(|file| Path::new(&file.name));
    let mut counts = Map::default();
    for path in paths() {
        *counts.entry(path.file_stem()).or_insert(0) += 1;
    }
    let label = |path: &Path| match path.file_stem() {
        Some(stem) if counts[&Some(stem)] == 1 => stem.to_string_lossy().into_owned(),
        _ => format!("{}/{}", file_name(path.parent().unwrap_or(path)), file_name(path)),
    };
    paths().map(label).collect()
}
