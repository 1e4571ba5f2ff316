//! Every record's items, interned, built in parallel.
//!
//! Each worker splits chunks of the table and numbers the spellings that it meets. The
//! workers' lists are then merged into one vocabulary, numbered by first appearance in time,
//! and the records are rewritten to those numbers.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::Records;
use super::search::KeyIndex;
use super::splitter::{SplitChunk, Splitter, TooManyItems, WorkerOutput};
use super::stop_words::StopWords;
use super::vocabulary::Vocabulary;
use super::words::item_key;
use crate::cache::{Cacheable, Key, Numbers, Reader, Writer};
use crate::host::threads::prelude::*;
use crate::input::times::Time;
use crate::input::{Cells, Column, Error, Row, Table};
use crate::work::Progress;

/// Lower numbers appeared earlier.
pub type ItemId = u32;

/// Tests use small chunks, so that small tables have several.
const CHUNK_ROWS: usize = if cfg!(test) { 1 << 5 } else { 1 << 13 };
/// Between the items of one cell.
const LIST_SEPARATORS: [char; 2] = ['|', ';'];

/// Where a table's items come from.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ItemSource {
    pub text: Option<Column>,
    /// Columns whose cells are items, or lists of items, and are not split into words.
    pub columns: Vec<Column>,
    /// Whether a cell is one item even if it looks like a list.
    pub cells_are_single_items: bool,
    /// By default, those of the text's language.
    pub stop_words: Option<StopWords>,
    /// Words to count even if they are stop words.
    pub kept_stop_words: Vec<String>,
    /// Pairs of an item and the item that it counts as.
    pub merges: Vec<(String, String)>,
}

pub struct Items {
    pub(super) vocabulary: Vocabulary,
    chunks: Vec<ItemChunk>,
    stop_words: StopWords,
    pub key: Key,
}

/// The items of [`CHUNK_ROWS`] rows. Its row `r` has `ids[starts[r]..starts[r + 1]]`.
struct ItemChunk {
    starts: Numbers<u32>,
    ids: Numbers<ItemId>,
}

impl ItemChunk {
    /// Sets the flag of each row that has the item. For speed it scans the ids in one pass, and
    /// finds the row only at a match.
    fn mark_rows_with(&self, item: ItemId, rows: &mut [bool]) {
        /// This many ids are compared at once, in vector registers.
        const LANES: usize = 32;
        let starts = &*self.starts;
        let mut row = 0;
        let mut mark_matches = |ids: &[ItemId], first_index: usize| {
            for (&id, index) in ids.iter().zip(first_index..) {
                if id == item {
                    row += starts[row + 1..]
                        .iter()
                        .take_while(|&&start| start as usize <= index)
                        .count();
                    rows[row] = true;
                }
            }
        };
        let (groups, rest) = self.ids.as_chunks::<LANES>();
        for (group_index, ids) in groups.iter().enumerate() {
            // Unlike `any`, a fold has no early exit to prevent vectorisation.
            if ids.iter().fold(false, |found, &id| found | (id == item)) {
                mark_matches(ids, group_index * LANES);
            }
        }
        mark_matches(rest, groups.len() * LANES);
    }
}

/// The items of a cell that holds a list, such as `a | b`.
pub fn split_list_cell(cell: &str) -> impl Iterator<Item = &str> {
    cell.split(LIST_SEPARATORS).map(str::trim).filter(|item| !item.is_empty())
}

impl ItemSource {
    fn resolve_stop_words(&self, table: &Table) -> StopWords {
        let mut stop_words = match (&self.stop_words, self.text) {
            (Some(given), _) => given.clone(),
            (None, Some(column)) => StopWords::from_column(table, column),
            (None, None) => StopWords::default(),
        };
        for word in &self.kept_stop_words {
            stop_words.remove(word);
        }
        stop_words
    }
}

impl Items {
    /// Reads the items from the cache, or else finds them in the table.
    pub fn build(
        table: &Table,
        records: &Records,
        source: &ItemSource,
        progress: &Progress,
    ) -> Result<Arc<Self>, Error> {
        let key = records.key.derive(source);
        key.load_or_build(
            |reader| Self::from_cache(reader, key.clone()),
            || Self::from_table(table, &records.times, source, progress, key.clone()),
        )
    }

    fn from_cache(reader: &mut Reader, key: Key) -> Option<Self> {
        let stop_words = reader.value()?;
        let labels = Cells::read_from(reader)?;
        let keys = Cells::read_from(reader)?;
        let aliases: Vec<(Box<str>, ItemId)> = reader.value()?;
        let (chunks, vocabulary) = crate::host::threads::join(
            || reader.remaining_pairs(),
            || Vocabulary {
                labels: labels.iter().map(Arc::from).collect(),
                id_by_key: keys.iter().map(Box::from).zip(0..).chain(aliases).collect(),
                key_index: KeyIndex::new(keys.iter()),
            },
        );
        let chunks = chunks?.into_iter().map(|(starts, ids)| ItemChunk { starts, ids }).collect();
        Some(Self { vocabulary, chunks, stop_words, key })
    }

    fn from_table(
        table: &Table,
        times: &[Time],
        source: &ItemSource,
        progress: &Progress,
        key: Key,
    ) -> Result<Self, Error> {
        let stop_words = source.resolve_stop_words(table);
        progress.begin("Counting words", table.len() as u64);
        let outputs = split_in_parallel(table, times, source, &stop_words, progress)?;
        let vocabulary = Vocabulary::new(&outputs, &source.merges);
        let chunks = renumber_in_parallel(outputs, &vocabulary);
        Ok(Self { vocabulary, chunks, stop_words, key })
    }

    /// A row's items, each at most once.
    pub fn in_row(&self, row: Row) -> &[ItemId] {
        let ItemChunk { starts, ids } = &self.chunks[row as usize / CHUNK_ROWS];
        let index = row as usize % CHUNK_ROWS;
        &ids[starts[index] as usize..starts[index + 1] as usize]
    }

    /// Whether each row has any of these items.
    pub fn rows_with(&self, wanted: &[ItemId]) -> Vec<bool> {
        let row_count = self.chunks.iter().map(|chunk| chunk.starts.len() - 1).sum();
        let mut rows = vec![false; row_count];
        rows.par_chunks_mut(CHUNK_ROWS).zip(&self.chunks).for_each(|(rows, chunk)| {
            for &item in wanted {
                chunk.mark_rows_with(item, rows);
            }
        });
        rows
    }

    /// The number of distinct items.
    pub fn len(&self) -> usize {
        self.vocabulary.labels.len()
    }

    /// The commonest spelling.
    pub fn label(&self, item: ItemId) -> &Arc<str> {
        &self.vocabulary.labels[item as usize]
    }

    pub fn labels(&self) -> impl Iterator<Item = &str> {
        self.vocabulary.labels.iter().map(|label| &**label)
    }

    pub fn is_stop_word(&self, spelling: &str) -> bool {
        self.stop_words.hides(&item_key(spelling), spelling)
    }

    pub fn find(&self, spelling: &str) -> Option<ItemId> {
        self.vocabulary.id_by_key.get(item_key(spelling).as_str()).copied()
    }
}

impl Cacheable for Items {
    fn write_to(&self, out: &mut Writer) -> std::io::Result<()> {
        let Vocabulary { id_by_key, key_index, .. } = &self.vocabulary;
        let keys: Cells = key_index.keys().collect();
        // The keys that were merged into another item.
        let aliases: Vec<_> =
            id_by_key.iter().filter(|&(key, &id)| keys.get(id as usize) != &**key).collect();
        out.value(&self.stop_words)?;
        self.labels().collect::<Cells>().write_to(out)?;
        keys.write_to(out)?;
        out.value(&aliases)?;
        for chunk in &self.chunks {
            out.numbers(&chunk.starts)?;
            out.numbers(&chunk.ids)?;
        }
        Ok(())
    }
}

/// Runs one [`Splitter`] a thread. Each takes the next free chunk until none is left.
fn split_in_parallel(
    table: &Table,
    times: &[Time],
    source: &ItemSource,
    stop_words: &StopWords,
    progress: &Progress,
) -> Result<Vec<WorkerOutput>, Error> {
    let chunk_count = table.len().div_ceil(CHUNK_ROWS);
    let next_chunk = AtomicUsize::new(0);
    let run_worker = |_| {
        let mut splitter = Splitter::new(stop_words);
        loop {
            let index = next_chunk.fetch_add(1, Relaxed);
            if index >= chunk_count {
                return Ok(splitter.finish());
            }
            if progress.is_cancelled() {
                return Err(Error::Cancelled);
            }
            let start = index * CHUNK_ROWS;
            let end = (start + CHUNK_ROWS).min(table.len());
            progress.advance((end - start) as u64);
            splitter
                .split_chunk(table, index, start as Row..end as Row, times, source)
                .map_err(too_many_items_error)?;
        }
    };
    (0..crate::host::threads::count()).into_par_iter().map(run_worker).collect()
}

fn too_many_items_error(_: TooManyItems) -> Error {
    let message = "a few thousand rows hold over 4 billion words. Split the longest texts.";
    Error::Settings(message.into())
}

/// All workers' chunks in the table's order, with the vocabulary's ids.
fn renumber_in_parallel(outputs: Vec<WorkerOutput>, vocabulary: &Vocabulary) -> Vec<ItemChunk> {
    let renumber = |WorkerOutput { spellings, mut chunks, .. }| {
        let item_of: Vec<ItemId> =
            spellings.iter().map(|spelling| vocabulary.id_by_key[spelling.key.as_str()]).collect();
        let mut last_row_with = vec![Row::MAX; vocabulary.labels.len()];
        for chunk in &mut chunks {
            let first_row = (chunk.index * CHUNK_ROWS) as Row;
            chunk.renumber(&item_of, first_row, &mut last_row_with);
        }
        chunks
    };
    let mut chunks: Vec<SplitChunk> = outputs.into_par_iter().flat_map_iter(renumber).collect();
    chunks.sort_unstable_by_key(|chunk| chunk.index);
    chunks
        .into_iter()
        .map(|chunk| ItemChunk { starts: chunk.starts.into(), ids: chunk.ids.into() })
        .collect()
}
