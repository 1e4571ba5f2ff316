//! Reads all the files of a [`Source`]: in full, as a preview, or as a stream of batches.

use std::path::PathBuf;

use super::files::{Content, File, gather};
use super::formats::{Format, delimited};
use super::{Batch, Diagnostics, Error, Source, Table, gaze};
use crate::host;
use crate::host::threads::prelude::*;
use crate::wording::format_list;
use crate::work::Progress;

const MAX_PREVIEW_FILES: usize = 3;

impl Source {
    /// Reads every file into one table, matching columns by name.
    pub fn read(&self, progress: &Progress) -> Result<Table, Error> {
        self.read_table(progress, false)
    }

    /// The start of the first few files, to guess the view and the columns from.
    pub fn preview(&self) -> Result<Table, Error> {
        self.read_table(&Progress::default(), true)
    }

    fn read_table(&self, progress: &Progress, is_preview: bool) -> Result<Table, Error> {
        let mut diagnostics = Diagnostics::default();
        let mut files = gather(self, &mut diagnostics)?;
        if is_preview {
            files.truncate(MAX_PREVIEW_FILES);
        }
        progress.begin("Reading", files.iter().map(File::size).sum());
        let results: Vec<_> =
            files.par_iter().map(|file| self.read_file(file, progress, is_preview)).collect();
        let mut parts = Vec::new();
        for result in results {
            match result {
                Err(Error::Empty { file }) if files.len() > 1 => {
                    diagnostics.warn(format!("{file} is empty."));
                }
                result => parts.push(result?),
            }
        }
        let names: Vec<&str> = files.iter().map(|file| file.name.as_str()).collect();
        Table::join(parts, self.decimal, diagnostics).require_rows(format_list(&names, 3))
    }

    /// Reads one file of delimited text, and keeps only what `convert` returns for each batch.
    pub fn stream<T: Send>(
        &self,
        progress: &Progress,
        convert: impl Fn(Batch) -> T + Sync,
    ) -> Result<(Vec<T>, Diagnostics), Error> {
        let mut diagnostics = Diagnostics::default();
        let mut converted = Vec::new();
        for file in gather(self, &mut diagnostics)? {
            progress.begin("Reading", file.size());
            let part = delimited::read(&file, self, progress, usize::MAX, &convert)?;
            diagnostics.guess(format!("Read {}: {}.", part.file, part.format));
            diagnostics.extend(&part.diagnostics);
            converted.extend(part.batches);
        }
        Ok((converted, diagnostics))
    }

    /// Whether the source is a single file that [`Self::stream`] can read.
    pub fn can_stream(&self) -> bool {
        let files = gather(self, &mut Diagnostics::default()).unwrap_or_default();
        let [file] = &files[..] else { return false };
        !matches!(file.content, Content::Columns(_))
            && self.detect_format(file).is_ok_and(|format| format == Format::Delimited)
    }

    /// The files on disk that reading would open.
    pub fn paths(&self) -> Vec<PathBuf> {
        let folders = Self {
            files: self.files.iter().filter(|path| host::files::is_folder(path)).cloned().collect(),
            ..Self::default()
        };
        let in_folders = gather(&folders, &mut Diagnostics::default()).unwrap_or_default();
        let mut paths: Vec<PathBuf> =
            self.files.iter().filter(|path| host::files::is_file(path)).cloned().collect();
        paths.extend(in_folders.iter().flat_map(File::paths));
        let mut companions = gaze::companion_files(self);
        companions.retain(|path| !paths.contains(path));
        paths.extend(companions);
        paths
    }
}
