//! Reads all the files of a [`Source`]: in full, as a preview, or as a stream of batches.

use std::path::PathBuf;

use super::files::{Content, File, gather};
use super::formats::{Format, delimited};
use super::table::TablePart;
use super::{Batch, Diagnostics, Error, Source, Table, gaze};
use crate::host;
use crate::host::threads::prelude::*;
use crate::wording::{format_list, match_key, quoted};
use crate::work::Progress;

const MAX_PREVIEW_FILES: usize = 3;

impl Source {
    /// Reads every file into one table, matching columns by name.
    pub fn read(&self, progress: &Progress) -> Result<Table, Error> {
        self.read_table(progress, self.is_start_only)
    }

    /// The start of the first few files, to guess the view and the columns from.
    pub fn preview(&self) -> Result<Table, Error> {
        self.read_table(&Progress::default(), true)
    }

    /// The start of each file as a table of its own. Empty unless there are two to `max_files`.
    pub fn previews_by_file(&self, max_files: usize) -> Vec<Table> {
        let files = gather(self, &mut Diagnostics::default()).unwrap_or_default();
        if !(2..=max_files).contains(&files.len()) {
            return Vec::new();
        }
        let preview = |file: &File| {
            let part = self.read_file(file, &Progress::default(), true).ok()?;
            Table::from_part(part, self.decimal).ok()
        };
        let previews: Vec<Option<Table>> = files.par_iter().map(preview).collect();
        previews.into_iter().flatten().collect()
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
        self.rename_columns(&mut parts, &mut diagnostics, is_preview);
        let mut table = Table::join(parts, self.decimal, diagnostics);
        for (old, new) in &self.rename {
            table.add_alias(old, new);
        }
        table.require_rows(format_list(&names, 3))
    }

    /// A file that has both names keeps them.
    fn rename_columns(
        &self,
        parts: &mut [TablePart],
        diagnostics: &mut Diagnostics,
        is_preview: bool,
    ) {
        for (old, new) in &self.rename {
            let mut renamed_files = Vec::new();
            for part in parts.iter_mut() {
                let position = |name: &str| {
                    part.column_names.iter().position(|known| match_key(known) == match_key(name))
                };
                if let Some(index) = position(old)
                    && position(new).is_none_or(|other| other == index)
                {
                    part.column_names[index].clone_from(new);
                    renamed_files.push(part.file.as_str());
                }
            }
            let [old, new] = [old, new].map(|name| quoted(name));
            if !renamed_files.is_empty() {
                let files = format_list(&renamed_files, 3);
                diagnostics
                    .guess(format!("{old} in {files} is read as {new} (--rename sets that)."));
            } else if !is_preview {
                diagnostics.warn(format!(
                    "--rename does nothing, since no file has a column {old} and lacks {new}."
                ));
            }
        }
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
        !self.is_start_only
            && !matches!(file.content, Content::Columns(_))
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
