//! Bytes to typed columns: formats, encodings, times and the roles of columns.

mod chunks;
mod delimited;
mod dialect;
mod encoding;
mod error;
mod files;
mod filter;
mod football;
pub mod gaze;
mod notes;
mod numbers;
pub mod roles;
mod rows;
pub mod samples;
pub mod stills;
mod table;
#[cfg(test)]
mod tests;
pub mod times;

use std::io::Read;
use std::path::PathBuf;

use rayon::prelude::*;
use serde::{Deserialize, Serialize};

pub use error::Error;
pub use filter::{Filter, Relation};
pub use notes::{Note, Notes};
pub use numbers::{Decimal, any_number, is_missing};
pub use table::{Batch, Categories, Column, Row, Table};

use crate::work::Progress;

/// Where a table comes from, and what the user has said about its spelling.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(default, deny_unknown_fields)]
pub struct Source {
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub files: Vec<PathBuf>,
    pub sample: Option<String>,
    pub encoding: Option<String>,
    pub delimiter: Option<char>,
    /// Counted from 1; 0 says that there is no header.
    pub header_row: Option<u64>,
    pub decimal: Option<Decimal>,
}

impl Source {
    /// Reads every file into one table, matching columns by name.
    pub fn read(&self, progress: &Progress) -> Result<Table, Error> {
        self.read_some(progress, usize::MAX)
    }

    /// The start of the first few files, to guess from.
    pub fn preview(&self) -> Result<Table, Error> {
        self.read_some(&Progress::default(), 1)
    }

    /// Reads one file of delimited text without keeping it: only what `digest` makes of each batch.
    pub fn stream<T: Send>(
        &self,
        progress: &Progress,
        digest: impl Fn(Batch) -> T + Sync,
    ) -> Result<(Vec<T>, Notes), Error> {
        let (mut notes, mut digested) = (Notes::default(), Vec::new());
        for file in files::gather(self, &mut notes)? {
            progress.begin(file.size());
            let part = delimited::read(
                &file,
                self.decode(&file, progress)?.0,
                self,
                progress,
                usize::MAX,
                &digest,
            )?;
            notes.guess(format!("Read {}: {}.", part.file, part.format));
            notes.extend(&part.notes);
            digested.extend(part.batches);
        }
        Ok((digested, notes))
    }

    fn read_some(&self, progress: &Progress, most_chunks: usize) -> Result<Table, Error> {
        let mut notes = Notes::default();
        let mut files = files::gather(self, &mut notes)?;
        files.truncate(most_chunks.saturating_mul(3));
        progress.begin(files.iter().map(files::File::size).sum());
        let parts: Vec<_> =
            files.par_iter().map(|file| self.read_one(file, progress, most_chunks)).collect();
        let mut readable = Vec::new();
        for part in parts {
            match part {
                Err(Error::Empty { file }) if files.len() > 1 => {
                    notes.warn(format!("{file} is empty."));
                }
                part => readable.push(part?),
            }
        }
        let names: Vec<&str> = files.iter().map(|file| file.name.as_str()).collect();
        Table::join(readable, self.decimal, notes).with_rows(crate::wording::listed(&names, 3))
    }

    /// A file's text, and whether it is JSON: that goes by its content, whatever its name.
    fn decode<'a>(
        &self,
        file: &'a files::File,
        progress: &'a Progress,
    ) -> Result<(encoding::Decoded<impl Read + Send + 'a>, bool), Error> {
        let (failed, uncounted) = (|cause| file.unreadable(cause), Progress::default());
        let mut head = Vec::new();
        file.open(&uncounted)
            .and_then(|bytes| bytes.take(256).read_to_end(&mut head))
            .map_err(failed)?;
        if let Some(kind) = files::other_format(&head) {
            return Err(Error::NotText { file: file.name.clone(), kind });
        }
        let encoding = match &self.encoding {
            Some(label) => {
                encoding::named(label).ok_or_else(|| Error::UnknownEncoding(label.clone()))?
            }
            None => file.open(&uncounted).and_then(encoding::detect).map_err(failed)?,
        };
        let text = encoding::Decoded::new(file.open(progress).map_err(failed)?, encoding);
        Ok((text, files::is_json(&encoding.decode(&head).0)))
    }

    /// Up to `most` bytes of a file, decoded.
    fn text(&self, file: &files::File, most: usize) -> Result<String, Error> {
        let (mut text, uncounted) = (String::new(), Progress::default());
        self.decode(file, &uncounted)?
            .0
            .append_to(&mut text, most)
            .map_err(|cause| file.unreadable(cause))?;
        Ok(text)
    }

    fn read_one(
        &self,
        file: &files::File,
        progress: &Progress,
        most_chunks: usize,
    ) -> Result<table::Part, Error> {
        let (mut text, is_json) = self.decode(file, progress)?;
        if !is_json {
            return delimited::read(file, text, self, progress, most_chunks, |batch| batch);
        }
        let mut json = String::new();
        text.append_to(&mut json, usize::MAX).map_err(|cause| file.unreadable(cause))?;
        let mut part = football::read(file, &json)?;
        text.report(&file.name, &mut part.notes);
        Ok(part)
    }

    /// The files on disk that reading would open.
    pub fn paths(&self) -> Vec<PathBuf> {
        let files = files::gather(self, &mut Notes::default()).unwrap_or_default();
        files.iter().filter_map(|file| file.path().map(PathBuf::from)).collect()
    }
}
