//! A table in the cache. Each column of each batch is loaded when it is first used.

use std::io;
use std::ops::Range;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use super::batch::{ColumnData, Storage};
use super::{Batch, Cells, Column, ColumnChunk, Row, Table};
use crate::cache::{Cacheable, Key, MappedFile, Reader, Span, Writer};
use crate::host::{self, cache::Folder};
use crate::input::{Error, Source};
use crate::work::Progress;

/// A table's cache entry, with all that is needed to read the files again if it is damaged.
struct CacheSlot {
    entry: Arc<MappedFile>,
    source: Source,
    fingerprints: Vec<String>,
    /// Set once the entry has proved damaged: the table as read again from its files, or None if
    /// they have changed.
    fallback: OnceLock<Option<Table>>,
}

/// A [`ColumnChunk`] that may not have been loaded yet.
pub(super) struct CachedChunk {
    slot: Arc<CacheSlot>,
    text: Span,
    ends: Span,
    codes: Span,
    loaded: OnceLock<ColumnChunk>,
}

/// Identifies the present content of a source's files.
#[derive(Default)]
struct FileState {
    total_bytes: u64,
    fingerprints: Vec<String>,
}

impl Source {
    /// As [`Self::read`], but through the cache if the files are large.
    pub fn read_cached(&self, progress: &Progress) -> Result<Arc<Table>, Error> {
        let FileState { total_bytes, fingerprints } = self.file_state().unwrap_or_default();
        let folder = Folder::from_env()
            .filter(|folder| !fingerprints.is_empty() && folder.is_worth_caching(total_bytes));
        let key = folder.map(|folder| Key::new(folder, (self, &fingerprints))).unwrap_or_default();
        if let Some(mut table) = key.load(|reader| Table::from_cache(reader, self, &fingerprints)) {
            table.cache_key = key;
            return Ok(table.into());
        }
        let mut table = self.read(progress)?;
        // The cache does not store a schema, and the files may have changed while they were read.
        if key.is_enabled() && table.schema.is_none() && self.has_fingerprints(&fingerprints) {
            table.cache_key = key;
        }
        let table = Arc::new(table);
        table.cache_key.store(&table);
        Ok(table)
    }

    /// None for pipes, for data in memory, for files that are still growing, and for only their start.
    fn file_state(&self) -> Option<FileState> {
        let is_on_disk = |path: &PathBuf| {
            path.as_os_str() != "-" && (host::files::is_file(path) || host::files::is_folder(path))
        };
        let is_part = self.watch.is_some() || self.is_start_only;
        if is_part || !self.memory.is_empty() || !self.files.iter().all(is_on_disk) {
            return None;
        }
        let mut state = FileState::default();
        for path in self.paths() {
            state.total_bytes += host::files::size(&path).ok()?;
            state.fingerprints.push(host::files::fingerprint(&path).ok()?);
        }
        Some(state)
    }

    fn has_fingerprints(&self, fingerprints: &[String]) -> bool {
        self.file_state().is_some_and(|state| state.fingerprints == fingerprints)
    }
}

impl Cacheable for Table {
    fn write_to(&self, writer: &mut Writer) -> io::Result<()> {
        let columns = || self.columns().chain([self.file_column()]);
        writer.value(&(self, self.batches.len()))?;
        for column in columns() {
            let sample: Cells = self.sample(column).map(|(_, cell)| cell).collect();
            sample.write_to(writer)?;
        }
        for batch in &self.batches {
            let constant_of = |column| match batch.column_data(column) {
                ColumnData::Constant(text) => Some(text),
                ColumnData::Chunk(_) => None,
            };
            let constants: Vec<Option<&str>> = columns().map(constant_of).collect();
            let Batch { row_count, first_line, file_index, first_row, .. } = batch;
            writer.value(&(row_count, first_line, file_index, first_row, constants))?;
            writer.numbers(&batch.line_offsets)?;
            for column in columns() {
                if let ColumnData::Chunk(chunk) = batch.column_data(column) {
                    chunk.values.write_to(writer)?;
                    writer.numbers(&chunk.codes)?;
                }
            }
        }
        Ok(())
    }
}

impl Table {
    /// Reads what [`Cacheable::write_to`] wrote, except for the batches' cells.
    fn from_cache(reader: &mut Reader, source: &Source, fingerprints: &[String]) -> Option<Self> {
        let (mut table, batch_count): (Self, usize) = reader.value()?;
        let slot = Arc::new(CacheSlot {
            entry: reader.file.clone(),
            source: source.clone(),
            fingerprints: fingerprints.into(),
            fallback: OnceLock::new(),
        });
        for _ in 0..table.names.len() {
            table.cached_samples.push(Cells::read_from(reader)?);
        }
        for _ in 0..batch_count {
            table.batches.push(read_batch(reader, &slot)?);
        }
        Some(table)
    }
}

fn read_batch(reader: &mut Reader, slot: &Arc<CacheSlot>) -> Option<Batch> {
    let (row_count, first_line, file_index, first_row, constants) =
        reader.value::<(u32, u64, usize, Row, Vec<Option<String>>)>()?;
    let line_offsets = reader.numbers()?;
    let mut columns = Vec::with_capacity(constants.len());
    for constant in constants {
        columns.push(match constant {
            Some(text) => Storage::Constant(text),
            None => Storage::Cached(CachedChunk {
                slot: slot.clone(),
                text: reader.skip_block()?,
                ends: reader.skip_block()?,
                codes: reader.skip_block()?,
                loaded: OnceLock::new(),
            }),
        });
    }
    Some(Batch { columns, row_count, first_line, line_offsets, file_index, first_row })
}

impl CachedChunk {
    /// `rows` and `column` locate the chunk in the table, in case the cache entry is damaged.
    pub(super) fn load(&self, rows: Range<Row>, column: Column) -> &ColumnChunk {
        if let Some(chunk) = self.loaded.get() {
            return chunk;
        }
        // Read outside `get_or_init`: a worker that holds its lock may be given a job that waits
        // for the same lock.
        let chunk = self.read_entry().unwrap_or_else(|| self.slot.recover(rows, column));
        self.loaded.get_or_init(|| chunk)
    }

    fn read_entry(&self) -> Option<ColumnChunk> {
        let entry = &self.slot.entry;
        Some(ColumnChunk {
            values: Cells::from_spans(entry, self.text, self.ends)?,
            codes: entry.numbers(self.codes)?.to_vec(),
        })
    }
}

impl CacheSlot {
    /// Takes a chunk from the original files. Its cells are empty if they have changed.
    fn recover(&self, rows: Range<Row>, column: Column) -> ColumnChunk {
        let table = self.fallback.get_or_init(|| self.read_files_again()).as_ref();
        let values = rows.map(|row| table.map_or("", |table| table.cell(row, column))).collect();
        ColumnChunk { values, codes: Vec::new() }
    }

    /// Uses a thread pool of its own, since every other worker may be waiting for the result.
    fn read_files_again(&self) -> Option<Table> {
        self.entry.discard();
        let read = || self.source.read(&Progress::default()).ok();
        let table = host::threads::on_separate_pool(read).flatten();
        let table = table.filter(|_| self.source.has_fingerprints(&self.fingerprints));
        if table.is_none() {
            host::report(
                "warning: The files have changed since they were opened, and their cache is gone. \
                 Some cells are missing until you open them again.",
            );
        }
        table
    }
}
