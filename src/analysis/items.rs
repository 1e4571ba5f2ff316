//! Every record's items, interned, built in parallel.
//!
//! Each worker splits its share of the table and numbers the spellings that it meets. The
//! workers' lists are then merged into one vocabulary, numbered by first appearance in time,
//! and the records are rewritten to those numbers.

use std::sync::Arc;

use rayon::prelude::*;

use super::search::Lines;
use super::stop_words::StopWords;
use super::words::{self, Piece, item_key};
use crate::Map;
use crate::input::times::{MISSING, Time};
use crate::input::{Batch, Column, Error, Row, Table};
use crate::wording::composed;
use crate::work::Progress;

/// Lower numbers appeared earlier.
pub type ItemId = u32;

/// Longer runs rarely come again.
const LONGEST_REMEMBERED_BYTES: usize = 32;
/// Between the items of one cell.
const LIST_SEPARATORS: [char; 2] = ['|', ';'];

/// Where a table's items come from.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct ItemSource {
    pub text: Option<Column>,
    /// Columns whose cells are items as they stand.
    pub columns: Vec<Column>,
    /// Stop words to count all the same.
    pub keep: Vec<String>,
    /// Each item with the item that it counts as.
    pub merges: Vec<(String, String)>,
}

pub struct Items {
    labels: Vec<Arc<str>>,
    by_key: Map<Box<str>, ItemId>,
    /// Row `r` has `ids[starts[r]..starts[r + 1]]`.
    starts: Vec<usize>,
    ids: Vec<ItemId>,
    pub(super) lines: Lines,
    stop_words: StopWords,
}

pub fn listed_items(cell: &str) -> impl Iterator<Item = &str> {
    cell.split(LIST_SEPARATORS).map(str::trim).filter(|item| !item.is_empty())
}

struct Spelling {
    text: Box<str>,
    key: String,
    uses: u64,
    /// The time and the place within the record where it first appeared.
    first: (Time, u32),
}

/// One worker's share of the rows, in its own numbers.
#[derive(Default)]
struct Share {
    spellings: Vec<Spelling>,
    ids: Vec<u32>,
    lengths: Vec<u32>,
}

impl Items {
    pub fn build(
        table: &Table,
        times: &[Time],
        source: &ItemSource,
        progress: &Progress,
    ) -> Result<Self, Error> {
        let mut stop_words = match source.text {
            Some(column) => StopWords::for_texts(
                table.sample(column).step_by(4.min(table.len() / 500 + 1)).map(|(_, text)| text),
            ),
            None => StopWords::default(),
        };
        source.keep.iter().for_each(|word| stop_words.keep(word));
        progress.begin("Counting words", table.len() as u64);
        let batches_a_share = table.batches().len().div_ceil(2 * rayon::current_num_threads());
        let mut shares = table
            .batches()
            .par_chunks(batches_a_share)
            .map(|batches| Splitter::new(&stop_words).read(batches, times, source, progress))
            .collect::<Result<Vec<Share>, Error>>()?;

        let (labels, by_key, lines) = vocabulary(&shares, &source.merges);
        shares.par_iter_mut().for_each(|share| share.renumber(&by_key, labels.len()));
        let mut items = Self {
            labels,
            by_key,
            starts: Vec::with_capacity(table.len() + 1),
            ids: Vec::new(),
            lines,
            stop_words,
        };
        items.ids.reserve_exact(shares.iter().map(|share| share.ids.len()).sum());
        for share in shares {
            let mut start = items.ids.len();
            for length in share.lengths {
                items.starts.push(start);
                start += length as usize;
            }
            items.ids.extend(share.ids);
        }
        items.starts.push(items.ids.len());
        Ok(items)
    }

    /// Each at most once.
    pub fn of_row(&self, row: Row) -> &[ItemId] {
        &self.ids[self.starts[row as usize]..self.starts[row as usize + 1]]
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

type Vocabulary = (Vec<Arc<str>>, Map<Box<str>, ItemId>, Lines);

fn vocabulary(shares: &[Share], merges: &[(String, String)]) -> Vocabulary {
    struct Item<'a> {
        first: (Time, u32),
        spellings: Vec<(&'a str, u64)>,
    }
    let merged: Map<String, String> =
        merges.iter().map(|(from, to)| (item_key(from), item_key(to))).collect();
    let mut items: Map<&str, Item> = Map::default();
    for spelling in shares.iter().flat_map(|share| &share.spellings) {
        let key = merged_key(&spelling.key, &merged);
        let item =
            items.entry(key).or_insert(Item { first: spelling.first, spellings: Vec::new() });
        item.first = item.first.min(spelling.first);
        // A merged item goes by the name of the one that it was merged into.
        let uses = if key == spelling.key { spelling.uses } else { 0 };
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

impl Share {
    /// Rewrites the rows in the vocabulary's numbers, each item once.
    fn renumber(&mut self, by_key: &Map<Box<str>, ItemId>, item_count: usize) {
        let item_of: Vec<ItemId> =
            self.spellings.drain(..).map(|s| by_key[s.key.as_str()]).collect();
        let mut last_row = vec![Row::MAX; item_count];
        let (mut read, mut written) = (0, 0);
        for (length, row) in self.lengths.iter_mut().zip(0..) {
            let start = written;
            for _ in 0..*length {
                let item = item_of[self.ids[read] as usize];
                read += 1;
                if std::mem::replace(&mut last_row[item as usize], row) != row {
                    self.ids[written] = item;
                    written += 1;
                }
            }
            *length = (written - start) as u32;
        }
        self.ids.truncate(written);
        self.ids.shrink_to_fit();
    }
}

struct Splitter<'a> {
    stop_words: &'a StopWords,
    share: Share,
    by_spelling: Map<Box<str>, u32>,
    /// The items of the runs of text met so far, as ranges of `remembered_ids`.
    remembered: Map<&'a str, (u32, u32)>,
    remembered_ids: Vec<u32>,
}

impl<'a> Splitter<'a> {
    fn new(stop_words: &'a StopWords) -> Self {
        Self {
            stop_words,
            share: Share::default(),
            by_spelling: Map::default(),
            remembered: Map::default(),
            remembered_ids: Vec::new(),
        }
    }

    fn read(
        mut self,
        batches: &'a [Batch],
        times: &[Time],
        source: &ItemSource,
        progress: &Progress,
    ) -> Result<Share, Error> {
        for batch in batches {
            if progress.is_cancelled() {
                return Err(Error::Cancelled);
            }
            for row in batch.rows() {
                let (start, time) = (self.share.ids.len(), times[row as usize]);
                if time != MISSING {
                    source
                        .columns
                        .iter()
                        .for_each(|&column| self.add_cell(batch.cell(row, column)));
                    if let Some(column) = source.text {
                        words::pieces(batch.cell(row, column), |piece| self.add_piece(&piece));
                    }
                }
                for (&id, place) in self.share.ids[start..].iter().zip(0..) {
                    let spelling = &mut self.share.spellings[id as usize];
                    spelling.uses += 1;
                    spelling.first = spelling.first.min((time, place));
                }
                self.share.lengths.push((self.share.ids.len() - start) as u32);
            }
            progress.advance(batch.rows().len() as u64);
        }
        Ok(self.share)
    }

    fn add_cell(&mut self, cell: &str) {
        for item in listed_items(cell) {
            let id = self.intern(&composed(item));
            self.share.ids.push(id);
        }
    }

    fn add_piece(&mut self, piece: &Piece<'a>) {
        let memorable = match piece {
            Piece::Run(run) if words::is_link(run) => return,
            Piece::Run(run) if run.len() <= LONGEST_REMEMBERED_BYTES => Some(*run),
            _ => None,
        };
        if let Some(&(from, to)) = memorable.and_then(|run| self.remembered.get(run)) {
            return self.share.ids.extend(&self.remembered_ids[from as usize..to as usize]);
        }
        let start = self.share.ids.len();
        words::split(piece, &mut |spelling| {
            if !self.stop_words.hides(&item_key(spelling), spelling) {
                let id = self.intern(spelling);
                self.share.ids.push(id);
            }
        });
        if let Some(run) = memorable {
            let from = self.remembered_ids.len() as u32;
            self.remembered_ids.extend(&self.share.ids[start..]);
            self.remembered.insert(run, (from, self.remembered_ids.len() as u32));
        }
    }

    fn intern(&mut self, text: &str) -> u32 {
        if let Some(&id) = self.by_spelling.get(text) {
            return id;
        }
        let id = self.share.spellings.len() as u32;
        self.share.spellings.push(Spelling {
            text: text.into(),
            key: item_key(text),
            uses: 0,
            first: (Time::MAX, 0),
        });
        self.by_spelling.insert(text.into(), id);
        id
    }
}
