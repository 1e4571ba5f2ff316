//! Bytes to typed columns: formats, encodings, numbers and times.

mod diagnostics;
mod error;
mod files;
mod filter;
mod formats;
pub mod gaze;
mod limits;
mod memory;
pub mod names;
mod numbers;
pub mod reduced;

pub mod samples;
mod source;
pub mod stills;
mod table;
#[cfg(test)]
mod tests;
pub mod times;

use std::path::PathBuf;

pub use diagnostics::{Diagnostic, Diagnostics};
pub use error::Error;
pub use files::encoding::read_typed;
use files::gather::gather;
pub use files::{file_name, is_panic_expected, matching};
pub use filter::{Filter, Relation};
pub use formats::Layout;
use formats::delimited;
pub use memory::{Columns, Memory};
pub use numbers::{Decimal, any_number, is_missing};
pub use source::{ReadOptions, Source};
pub use table::batch::{Batch, Cells};
pub use table::builder::Rows;
pub use table::categories::Categories;
pub use table::{Column, Row, Table};

use crate::host;
use crate::host::threads::prelude::*;
use crate::work::Progress;

impl Source {
    /// Reads every file into one table, matching columns by name.
    pub fn read(&self, progress: &Progress) -> Result<Table, Error> {
        self.read_some(progress, false)
    }

    /// The start of the first few files, to guess from.
    pub fn preview(&self) -> Result<Table, Error> {
        self.read_some(&Progress::default(), true)
    }

    /// Reads one file of delimited text without keeping it: only what `digest` makes of each batch.
    pub fn stream<T: Send>(
        &self,
        progress: &Progress,
        digest: impl Fn(Batch) -> T + Sync,
    ) -> Result<(Vec<T>, Diagnostics), Error> {
        let (mut diagnostics, mut digested) = (Diagnostics::default(), Vec::new());
        for file in gather(self, &mut diagnostics)? {
            progress.begin("Reading", file.size());
            let part = delimited::read(
                &file,
                self.decode(&file, progress)?,
                self,
                progress,
                usize::MAX,
                &digest,
            )?;
            diagnostics.guess(format!("Read {}: {}.", part.file, part.format));
            diagnostics.extend(&part.diagnostics);
            digested.extend(part.batches);
        }
        Ok((digested, diagnostics))
    }

    fn read_some(&self, progress: &Progress, is_preview: bool) -> Result<Table, Error> {
        let mut diagnostics = Diagnostics::default();
        let mut files = gather(self, &mut diagnostics)?;
        files.truncate(if is_preview { 3 } else { usize::MAX });
        progress.begin("Reading", files.iter().map(files::File::size).sum());
        let parts: Vec<_> =
            files.par_iter().map(|file| self.read_one(file, progress, is_preview)).collect();
        let mut readable = Vec::new();
        for part in parts {
            match part {
                Err(Error::Empty { file }) if files.len() > 1 => {
                    diagnostics.warn(format!("{file} is empty."));
                }
                part => readable.push(part?),
            }
        }
        let names: Vec<&str> = files.iter().map(|file| file.name.as_str()).collect();
        Table::join(readable, self.decimal, diagnostics)
            .with_rows(crate::wording::listed(&names, 3))
    }

    /// Whether it is one file that [`Self::stream`] can read.
    pub fn can_stream(&self) -> bool {
        let files = gather(self, &mut Diagnostics::default()).unwrap_or_default();
        matches!(&files[..], [file] if !matches!(file.content, files::Content::Columns(_)) && self.format(file).is_ok_and(|format| format == formats::Format::Delimited))
    }

    /// The files on disk that reading would open.
    pub fn paths(&self) -> Vec<PathBuf> {
        let folders = Self {
            files: self.files.iter().filter(|path| host::files::is_folder(path)).cloned().collect(),
            ..Self::default()
        };
        let inside = gather(&folders, &mut Diagnostics::default()).unwrap_or_default();
        let mut paths: Vec<PathBuf> = self
            .files
            .iter()
            .filter(|path| host::files::is_file(path))
            .cloned()
            .chain(inside.iter().flat_map(files::File::paths))
            .collect();
        paths.extend(
            gaze::companions(self)
                .into_iter()
                .filter(|path| !paths.contains(path))
                .collect::<Vec<_>>(),
        );
        paths
    }
}
