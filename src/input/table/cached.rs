//! A table in the cache. Its cells stay on the shelf until a batch of a column is asked for.

use std::io;
use std::ops::Range;
use std::path::PathBuf;
use std::sync::{Arc, OnceLock};

use crate::cache::{Cacheable, Entry, Key, Reader, Span, Writer};
use crate::host::{self, cache::Folder};
use crate::input::table::batch::{Batch, Cells, Held, Storage};
use crate::input::{Column, Error, Row, Source, Table};
use crate::work::Progress;

struct Shelf {
    entry: Arc<Entry>,
    source: Source,
    stamps: Vec<String>,
    /// The files as read again, once a block has proved damaged. None if they have changed.
    again: OnceLock<Option<Table>>,
}

pub(in crate::input) struct Shelved {
    shelf: Arc<Shelf>,
    spans: [Span; 3],
    held: OnceLock<Held>,
}

impl Source {
    /// As [`Self::read`], through the cache where the files are large.
    pub fn recall(&self, progress: &Progress) -> Result<Arc<Table>, Error> {
        let (bytes, stamps) = self.stamps().unwrap_or_default();
        let folder =
            Folder::of_user().filter(|folder| !stamps.is_empty() && folder.is_worth_caching(bytes));
        let key = folder.map(|folder| Key::new(folder, (self, &stamps))).unwrap_or_default();
        if let Some(mut table) = key.find(|from| Table::take(from, self, &stamps)) {
            table.key = key;
            return Ok(table.into());
        }
        let mut table = self.read(progress)?;
        if key.is_kept() && table.known.is_none() && self.has_stamps(&stamps) {
            table.key = key;
        }
        let table = Arc::new(table);
        table.key.keep(&table);
        Ok(table)
    }

    /// The files' total size and their fingerprints. None for pipes, and for files that are growing.
    fn stamps(&self) -> Option<(u64, Vec<String>)> {
        let is_on_disk = |path: &PathBuf| {
            path.as_os_str() != "-" && (host::files::is_file(path) || host::files::is_folder(path))
        };
        if self.watch.is_some() || !self.memory.is_empty() || !self.files.iter().all(is_on_disk) {
            return None;
        }
        let mut bytes = 0;
        let mut fingerprints = Vec::new();
        for path in self.paths() {
            bytes += host::files::size(&path).ok()?;
            fingerprints.push(host::files::fingerprint(&path).ok()?);
        }
        Some((bytes, fingerprints))
    }

    fn has_stamps(&self, stamps: &[String]) -> bool {
        self.stamps().is_some_and(|(_, now)| now == stamps)
    }
}

impl Cacheable for Table {
    fn put(&self, out: &mut Writer) -> io::Result<()> {
        let columns = || self.columns().chain([self.file_column()]);
        out.value(&(self, self.batches.len()))?;
        columns().try_for_each(|column| {
            self.sample(column).map(|(_, cell)| cell).collect::<Cells>().put(out)
        })?;
        for batch in &self.batches {
            let same: Vec<Option<&str>> =
                columns().map(|column| batch.held(column).err()).collect();
            out.value(&(batch.length, batch.first_line, batch.file, batch.first_row, same))?;
            out.numbers(&batch.lines)?;
            for held in columns().filter_map(|column| batch.held(column).ok()) {
                held.values.put(out)?;
                out.numbers(&held.codes)?;
            }
        }
        Ok(())
    }
}

impl Table {
    fn take(from: &mut Reader, source: &Source, stamps: &[String]) -> Option<Self> {
        let (mut table, batches): (Self, usize) = from.value()?;
        let shelf = Arc::new(Shelf {
            entry: from.entry.clone(),
            source: source.clone(),
            stamps: stamps.into(),
            again: OnceLock::new(),
        });
        table.samples =
            (0..=table.columns().count()).map(|_| Cells::take(from)).collect::<Option<_>>()?;
        for _ in 0..batches {
            let (length, first_line, file, first_row, same): (_, _, _, _, Vec<Option<String>>) =
                from.value()?;
            let lines = from.numbers()?;
            let storage = |same: Option<String>| match same {
                Some(text) => Some(Storage::Same(text)),
                None => {
                    let spans = [from.span()?, from.span()?, from.span()?];
                    Some(Storage::Shelved(Shelved {
                        shelf: shelf.clone(),
                        spans,
                        held: OnceLock::new(),
                    }))
                }
            };
            let columns = same.into_iter().map(storage).collect::<Option<_>>()?;
            table.batches.push(Batch { columns, length, first_line, lines, file, first_row });
        }
        Some(table)
    }
}

impl Shelved {
    pub(in crate::input) fn held(&self, rows: Range<Row>, column: Column) -> &Held {
        if let Some(held) = self.held.get() {
            return held;
        }
        // Read before the lock is taken: a worker that holds it may be given a job that waits for it.
        let ([text, ends, codes], entry) = (self.spans, &self.shelf.entry);
        let sound =
            Cells::at(entry, [text, ends]).zip(entry.numbers(codes).map(|codes| codes.to_vec()));
        let (values, codes) = sound.unwrap_or_else(|| {
            let table = self.shelf.again.get_or_init(|| self.shelf.read_again());
            (
                rows.map(|row| table.as_ref().map_or("", |table| table.cell(row, column)))
                    .collect(),
                Vec::new(),
            )
        });
        self.held.get_or_init(|| Held { values, codes })
    }
}

impl Shelf {
    /// On workers of its own, since all the others may be waiting for it.
    fn read_again(&self) -> Option<Table> {
        self.entry.discard();
        let table = host::threads::on_separate_pool(|| self.source.read(&Progress::default()).ok())
            .flatten();
        let table = table.filter(|_| self.source.has_stamps(&self.stamps));
        if table.is_none() {
            host::report(
                "warning: The files have changed since they were opened, and their cache is gone. Some cells are missing until you open them again.",
            );
        }
        table
    }
}
