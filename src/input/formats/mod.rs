//! A reader for each file format, and the dispatch to them.

pub mod delimited;
mod detect;
pub mod exports;
mod football;
mod json;
mod panic_guard;
mod parquet;
mod smi_events;
mod tables;
#[cfg(test)]
mod tests;
mod text;
mod workbook;

pub use detect::{FileLayout, Format};
pub use panic_guard::is_panic_expected;

use super::files::{Content, File};
use super::table::TablePart;
use super::{Error, Source};
use crate::work::Progress;

const PREVIEW_ROWS: usize = 5000;

/// What a format's reader needs to know besides the data.
#[derive(Clone, Copy)]
pub struct ReadContext<'a> {
    /// The file's name, for messages.
    pub file: &'a str,
    pub progress: &'a Progress,
    pub is_preview: bool,
    /// Whether the file is still being written, so that its last line may be incomplete.
    pub is_growing: bool,
}

impl ReadContext<'_> {
    pub fn max_rows(self) -> usize {
        if self.is_preview { PREVIEW_ROWS } else { usize::MAX }
    }

    pub fn check_cancelled(self) -> Result<(), Error> {
        if self.progress.is_cancelled() { Err(Error::Cancelled) } else { Ok(()) }
    }
}

/// A format that is told by its first bytes. To add one, list it in its folder's `READERS`.
pub struct Reader {
    pub name: &'static str,
    /// Gets the start of the file, as bytes and as decoded text.
    pub detect: fn(&[u8], &str) -> bool,
    pub read: fn(&Source, &File, ReadContext) -> Result<TablePart, Error>,
}

impl PartialEq for Reader {
    fn eq(&self, other: &Self) -> bool {
        self.name == other.name
    }
}

impl Source {
    /// A preview reads only the start of the file, if its format allows that.
    pub(super) fn read_file(
        &self,
        file: &File,
        progress: &Progress,
        is_preview: bool,
    ) -> Result<TablePart, Error> {
        let is_growing = self.watch.is_some();
        let context = ReadContext { file: &file.name, progress, is_preview, is_growing };
        if let Content::Columns(columns) = &file.content {
            return columns.read(context);
        }
        let format = self.detect_format(file)?;
        let mut part = match format {
            Format::Delimited => {
                let max_chunks = if is_preview { 1 } else { usize::MAX };
                delimited::read(file, self, progress, max_chunks, |batch| batch)
            }
            Format::Json => json::read(self, file, context),
            Format::Bundle => exports::folders::read(self, file, context),
            Format::Workbook => workbook::read(file, self, context),
            Format::Parquet => parquet::read(file, context),
            Format::Listed(reader) => (reader.read)(self, file, context),
        }?;
        if self.worksheet.is_some() && format != Format::Workbook {
            part.diagnostics
                .warn(format!("{} is not a workbook, so --worksheet does nothing.", file.name));
        }
        Ok(part)
    }
}
