//! Every record's items, interned, built in parallel.
//!
//! Each worker splits blocks of the table and numbers the spellings that it meets. The
//! workers' lists are then merged into one vocabulary, numbered by first appearance in time,
//! and the records are rewritten to those numbers.

use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering::Relaxed};

use super::Records;
use super::search::Lines;
use super::splitter::{Share, Splitter};
use super::stop_words::StopWords;
use super::words::item_key;
use crate::cache::{Cacheable, Key, Numbers, Reader, Writer};
use crate::host::threads::prelude::*;
use crate::input::times::Time;
use crate::input::{Cells, Column, Error, Row, Table};
use crate::util::Map;
use crate::work::Progress;

/// Lower numbers appeared earlier.
pub type ItemId = u32;

/// Tests use small blocks, so that small tables have several.
const BLOCK_ROWS: usize = if cfg!(test) { 1 << 5 } else { 1 << 13 };
/// Between the items of one cell.
const LIST_SEPARATORS: [char; 2] = ['|', ';'];

/// Where a table's items come from.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ItemSource {
    pub text: Option<Column>,
    /// Columns whose cells are items as they stand.
    pub columns: Vec<Column>,
    /// Whether a cell is one item even if it looks like a list.
    pub are_whole: bool,
    /// By default, those of the text's language.
    pub stop_words: Option<StopWords>,
    /// Stop words to count all the same.
    pub keep: Vec<String>,
    /// Each item with the item that it counts as.
    pub merges: Vec<(String, String)>,
}

pub struct Items {
    labels: Vec<Arc<str>>,
    by_key: Map<Box<str>, ItemId>,
    blocks: Vec<Block>,
    pub(super) lines: Lines,
    stop_words: StopWords,
    pub key: Key,
}

/// The items of [`BLOCK_ROWS`] rows. Its row `r` has `ids[starts[r]..starts[r + 1]]`.
struct Block {
    starts: Numbers<u32>,
    ids: Numbers<ItemId>,
}

impl Block {
    /// One pass over all its items, with no step for each row.
    fn mark_rows_with(&self, item: ItemId, rows: &mut [bool]) {
        /// Compared at once, in vector registers.
        const LANES: usize = 32;
        let ((chunks, rest), starts, mut row) = (self.ids.as_chunks::<LANES>(), &*self.starts, 0);
        let holds = |(_, ids): &(usize, &[ItemId; LANES])| {
            ids.iter().fold(false, |any, &id| any | (id == item))
        };
        let holding = chunks.iter().enumerate().filter(holds).map(|(chunk, ids)| (chunk, &ids[..]));
        for (chunk, ids) in holding.chain([(chunks.len(), rest)]) {
            for (_, at) in ids.iter().zip(chunk * LANES..).filter(|(id, _)| **id == item) {
                row += starts[row + 1..].iter().take_while(|&&start| start as usize <= at).count();
                rows[row] = true;
            }
        }
    }
}

pub fn listed_items(cell: &str) -> impl Iterator<Item = &str> {
    cell.split(LIST_SEPARATORS).map(str::trim).filter(|item| !item.is_empty())
}

impl Items {
    pub fn build(
        table: &Table,
        records: &Records,
        source: &ItemSource,
        progress: &Progress,
    ) -> Result<Arc<Self>, Error> {
        let key = records.key.and(source);
        key.recall(
            |from| Self::take(from, key.clone()),
            || {
                Ok(Self {
                    key: key.clone(),
                    ..Self::split(table, &records.times, source, progress)?
                })
            },
        )
    }

    fn take(from: &mut Reader, key: Key) -> Option<Self> {
        let (stop_words, labels, keys) = (from.value()?, Cells::take(from)?, Cells::take(from)?);
        let aliases: Vec<(Box<str>, ItemId)> = from.value()?;
        let (blocks, (labels, by_key, lines)) = crate::host::threads::join(
            || from.pairs(),
            || {
                (
                    labels.iter().map(Arc::from).collect(),
                    keys.iter().map(Box::from).zip(0..).chain(aliases).collect(),
                    Lines::new(keys.iter()),
                )
            },
        );
        Some(Self {
            labels,
            by_key,
            blocks: blocks?.into_iter().map(|(starts, ids)| Block { starts, ids }).collect(),
            lines,
            stop_words,
            key,
        })
    }

    fn split(
        table: &Table,
        times: &[Time],
        source: &ItemSource,
        progress: &Progress,
    ) -> Result<Self, Error> {
        let of_text = || source.text.map(|column| StopWords::of_column(table, column));
        let mut stop_words = source.stop_words.clone().or_else(of_text).unwrap_or_default();
        source.keep.iter().for_each(|word| stop_words.keep(word));
        progress.begin("Counting words", table.len() as u64);
        let (next, count) = (AtomicUsize::new(0), table.len().div_ceil(BLOCK_ROWS));
        let work = |_| {
            let mut splitter = Splitter::new(&stop_words);
            for place in std::iter::repeat_with(|| next.fetch_add(1, Relaxed))
                .take_while(|place| *place < count)
            {
                let rows =
                    (place * BLOCK_ROWS) as Row..((place + 1) * BLOCK_ROWS).min(table.len()) as Row;
                if progress.is_cancelled() {
                    return Err(Error::Cancelled);
                }
                progress.advance(rows.len() as u64);
                let crowded = || {
                    Error::Settings(
                        "a few thousand rows hold over 4 billion words. Split the longest texts."
                            .into(),
                    )
                };
                let block = splitter.read(table, rows, times, source).ok_or_else(crowded)?;
                splitter.share.blocks.push((place, block));
            }
            Ok(splitter.share)
        };
        let shares: Vec<Share> = (0..crate::host::threads::count())
            .into_par_iter()
            .map(work)
            .collect::<Result<_, _>>()?;

        let (labels, by_key, lines) = vocabulary(&shares, &source.merges);
        let renumber = |Share { spellings, mut blocks, .. }| {
            let item_of: Vec<ItemId> =
                spellings.iter().map(|spelling| by_key[spelling.key.as_str()]).collect();
            let mut last_row_with = vec![Row::MAX; labels.len()];
            for (place, block) in &mut blocks {
                block.renumber(&item_of, (*place * BLOCK_ROWS) as Row, &mut last_row_with);
            }
            blocks
        };
        let mut blocks: Vec<_> = shares.into_par_iter().flat_map_iter(renumber).collect();
        blocks.sort_unstable_by_key(|(place, _)| *place);
        let blocks = blocks
            .into_iter()
            .map(|(_, draft)| Block { starts: draft.starts.into(), ids: draft.ids.into() })
            .collect();
        Ok(Self { labels, by_key, blocks, lines, stop_words, key: Key::default() })
    }

    /// Each at most once.
    pub fn of_row(&self, row: Row) -> &[ItemId] {
        let (Block { starts, ids }, at) =
            (&self.blocks[row as usize / BLOCK_ROWS], row as usize % BLOCK_ROWS);
        &ids[starts[at] as usize..starts[at + 1] as usize]
    }

    /// Whether each row has any of these items.
    pub fn rows_with(&self, wanted: &[ItemId]) -> Vec<bool> {
        let mut rows = vec![false; self.blocks.iter().map(|block| block.starts.len() - 1).sum()];
        rows.par_chunks_mut(BLOCK_ROWS).zip(&self.blocks).for_each(|(rows, block)| {
            wanted.iter().for_each(|&item| block.mark_rows_with(item, rows));
        });
        rows
    }

    pub fn len(&self) -> usize {
        self.labels.len()
    }

    /// The commonest spelling.
    pub fn label(&self, item: ItemId) -> &Arc<str> {
        &self.labels[item as usize]
    }

    pub fn labels(&self) -> impl Iterator<Item = &str> {
        self.labels.iter().map(|label| &**label)
    }

    pub fn is_stop_word(&self, spelling: &str) -> bool {
        self.stop_words.hides(&item_key(spelling), spelling)
    }

    pub fn find(&self, spelling: &str) -> Option<ItemId> {
        self.by_key.get(item_key(spelling).as_str()).copied()
    }
}

impl Cacheable for Items {
    fn put(&self, out: &mut Writer) -> std::io::Result<()> {
        let keys: Cells = self.lines.keys().collect();
        let aliases: Vec<_> =
            self.by_key.iter().filter(|(key, id)| keys.get(**id as usize) != &***key).collect();
        out.value(&self.stop_words)?;
        self.labels().collect::<Cells>().put(out)?;
        keys.put(out)?;
        out.value(&aliases)?;
        self.blocks
            .iter()
            .try_for_each(|block| out.numbers(&block.starts).and_then(|()| out.numbers(&block.ids)))
    }
}

type Vocabulary = (Vec<Arc<str>>, Map<Box<str>, ItemId>, Lines);

fn vocabulary(shares: &[Share], merges: &[(String, String)]) -> Vocabulary {
    struct Item<'a> {
        first: (Time, u32),
        spellings: Vec<(&'a str, u64)>,
    }
    let merged: Map<String, String> =
        merges.iter().map(|(from, to)| (item_key(from), item_key(to))).collect();
    let mut items: Map<&str, Item> = Map::default();
    for (spelling, usage) in
        shares.iter().flat_map(|share| share.spellings.iter().zip(&share.usages))
    {
        let first = (usage.first_time, usage.first_place);
        let key = merged_key(&spelling.key, &merged);
        let item = items.entry(key).or_insert(Item { first, spellings: Vec::new() });
        item.first = item.first.min(first);
        // A merged item goes by the name of the one that it was merged into.
        let uses = if key == spelling.key { usage.uses.into() } else { 0 };
        match item.spellings.iter_mut().find(|(text, _)| **text == *spelling.text) {
            Some((_, total)) => *total += uses,
            None => item.spellings.push((&spelling.text, uses)),
        }
    }
    let mut items: Vec<(&str, Item)> = items.into_iter().collect();
    items.par_sort_unstable_by_key(|(key, item)| (item.first, *key));
    let commonest = |item: &Item| {
        let best = item.spellings.iter().max_by_key(|(text, uses)| (*uses, *text));
        Arc::from(best.map_or("", |(text, _)| *text))
    };
    let mut by_key: Map<Box<str>, ItemId> =
        items.iter().zip(0..).map(|((key, _), id)| ((*key).into(), id)).collect();
    for from in merged.keys() {
        if let Some(&id) = by_key.get(merged_key(from, &merged)) {
            by_key.insert(from.as_str().into(), id);
        }
    }
    (
        items.iter().map(|(_, item)| commonest(item)).collect(),
        by_key,
        Lines::new(items.iter().map(|(key, _)| *key)),
    )
}

/// Follows a chain of merges to its end, or to the least key of a circle.
fn merged_key<'a>(key: &'a str, merged: &'a Map<String, String>) -> &'a str {
    let chain = || std::iter::successors(Some(key), |key| merged.get(*key).map(String::as_str));
    let circle = chain().skip(merged.len() + 1).take(merged.len()).min();
    circle.or_else(|| chain().last()).unwrap_or(key)
}
