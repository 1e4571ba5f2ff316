//! One worker's part in finding the items: it splits blocks of rows, and numbers the spellings that it meets.

use std::ops::Range;

use super::items::{ItemId, ItemSource, listed_items};
use super::stop_words::StopWords;
use super::words::{self, Piece, item_key};
use crate::input::times::{MISSING, Time};
use crate::input::{Row, Table};
use crate::util::Map;
use crate::wording::composed;

/// Longer runs rarely come again.
const LONGEST_REMEMBERED_BYTES: usize = 32;
/// What is remembered of a run: its one spelling's number, no item, or else this bit and a place in `lists`.
const LISTED: u32 = 1 << 31;
const NO_ITEM: u32 = LISTED - 1;

const RECENT_BITS: u32 = 15;

type ShortKey = [u64; 2];

pub struct Spelling {
    pub text: Box<str>,
    pub key: String,
}

/// Kept apart from the spelling, so that more of them fit the processor's cache.
#[derive(Clone, Copy)]
pub struct Usage {
    /// The time and the place within the record where it first appeared.
    pub first_time: Time,
    pub first_place: u32,
    pub uses: u32,
}

/// A block of rows. Its row `r` has `ids[starts[r]..starts[r + 1]]`.
pub struct Draft {
    pub starts: Vec<u32>,
    pub ids: Vec<u32>,
}

impl Draft {
    /// Rewrites a worker's numbers as the vocabulary's, each item once in a row.
    pub fn renumber(&mut self, item_of: &[ItemId], first_row: Row, last_row_with: &mut [Row]) {
        let (mut read, mut written) = (0, 0);
        for (end, row) in self.starts[1..].iter_mut().zip(first_row..) {
            for at in std::mem::replace(&mut read, *end as usize)..*end as usize {
                let item = item_of[self.ids[at] as usize];
                self.ids[written] = item;
                written +=
                    usize::from(std::mem::replace(&mut last_row_with[item as usize], row) != row);
            }
            *end = written as u32;
        }
        self.ids.truncate(written);
    }
}

/// One worker's blocks, each with its place among all, in its own numbers.
#[derive(Default)]
pub struct Share {
    pub spellings: Vec<Spelling>,
    pub usages: Vec<Usage>,
    pub blocks: Vec<(usize, Draft)>,
}

pub struct Splitter<'a> {
    stop_words: &'a StopWords,
    pub share: Share,
    ids: Vec<u32>,
    by_spelling: Map<Box<str>, u32>,
    /// Nearly all runs are short. With their bytes in the key, finding one reads no other memory.
    short_runs: Map<ShortKey, u32>,
    /// The short run last met for each place. Common ones stay here, and so in the processor's cache.
    recent_runs: Vec<(ShortKey, u32)>,
    /// The pieces in hand that are not among them.
    rare: Vec<usize>,
    long_runs: Map<&'a str, u32>,
    /// Each list is its length, and then its spellings.
    lists: Vec<u32>,
    /// The pieces of the text in hand, each with its short key and what is remembered under that.
    pieces: Vec<(Piece<'a>, Option<ShortKey>, Option<u32>)>,
}

/// A run of under sixteen bytes, with its length, as two numbers. It is a part of `text`.
fn short_key(text: &str, run: &str) -> Option<ShortKey> {
    (run.len() < 16).then_some(())?;
    let rest = &text.as_bytes()[run.as_ptr().addr() - text.as_ptr().addr()..];
    let bytes = rest.first_chunk().copied().unwrap_or_else(|| {
        let mut padded = [0; 16];
        padded[..rest.len()].copy_from_slice(rest);
        padded
    });
    let key = u128::from_le_bytes(bytes) & ((1 << (8 * run.len())) - 1);
    Some([key as u64, (key >> 64) as u64 | (run.len() as u64) << 56])
}

fn recent_place([low, high]: ShortKey) -> usize {
    ((low ^ high.rotate_left(29)).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> (64 - RECENT_BITS))
        as usize
}

impl<'a> Splitter<'a> {
    pub fn new(stop_words: &'a StopWords) -> Self {
        let (share, ids, by_spelling, short_runs, rare, long_runs, lists, pieces) =
            Default::default();
        let recent_runs = vec![Default::default(); 1 << RECENT_BITS];
        Self {
            stop_words,
            share,
            ids,
            by_spelling,
            short_runs,
            recent_runs,
            rare,
            long_runs,
            lists,
            pieces,
        }
    }

    /// None if the rows have more items than a block can number.
    pub fn read(
        &mut self,
        table: &'a Table,
        rows: Range<Row>,
        times: &[Time],
        source: &ItemSource,
    ) -> Option<Draft> {
        let mut starts = vec![0];
        self.ids.clear();
        for (batch, row) in table.walk(rows) {
            let (start, time) = (self.ids.len(), times[row as usize]);
            if time != MISSING {
                source
                    .columns
                    .iter()
                    .for_each(|&column| self.add_cell(batch.cell(row, column), source.are_whole));
                if let Some(text) = source.text.map(|column| batch.cell(row, column)) {
                    self.add_text(text);
                }
            }
            for (&id, place) in self.ids[start..].iter().zip(0..) {
                let usage = &mut self.share.usages[id as usize];
                usage.uses = usage.uses.saturating_add(1);
                if (time, place) < (usage.first_time, usage.first_place) {
                    (usage.first_time, usage.first_place) = (time, place);
                }
            }
            starts.push(self.ids.len().try_into().ok()?);
        }
        Some(Draft { starts, ids: self.ids.clone() })
    }

    fn add_cell(&mut self, cell: &str, is_whole: bool) {
        let mut add = |item: &str| self.add_spelling(&composed(item));
        match is_whole && !cell.is_empty() {
            true => add(cell),
            false => listed_items(cell).for_each(add),
        }
    }

    fn add_text(&mut self, text: &'a str) {
        let mut pieces = std::mem::take(&mut self.pieces);
        words::pieces(text, |piece| {
            let key = if let Piece::Run(run) = piece { short_key(text, run) } else { None };
            pieces.push((piece, key, None));
        });
        self.rare.resize(pieces.len(), 0);
        let mut count = 0;
        for (at, (_, key, remembered)) in pieces.iter_mut().enumerate() {
            let Some(key) = *key else { continue };
            let (recent, id) = self.recent_runs[recent_place(key)];
            (*remembered, self.rare[count]) = (Some(id), at);
            count += usize::from((recent[0] ^ key[0]) | (recent[1] ^ key[1]) != 0);
        }
        // In a loop of their own, the lookups wait for memory together and not in turn.
        for &at in &self.rare[..count] {
            let (_, Some(key), remembered) = &mut pieces[at] else { continue };
            *remembered = self.short_runs.get(key).copied();
            if let Some(id) = *remembered {
                self.recent_runs[recent_place(*key)] = (*key, id);
            }
        }
        pieces
            .drain(..)
            .for_each(|(piece, key, remembered)| self.add_piece(piece, key, remembered));
        self.pieces = pieces;
    }

    #[inline]
    fn add_piece(&mut self, piece: Piece<'a>, key: Option<ShortKey>, remembered: Option<u32>) {
        let Piece::Run(run) = piece else { return self.split(&piece) };
        let remembered = match key {
            Some(_) => remembered,
            None if words::is_link(run) => return,
            None => self.long_runs.get(run).copied(),
        };
        match remembered {
            Some(id) if id < LISTED => {
                // Half of all words are stop words, so a branch here would be a guess.
                self.ids.push(id);
                self.ids.truncate(self.ids.len() - usize::from(id == NO_ITEM));
            }
            Some(place) => {
                let list = &self.lists[(place - LISTED) as usize..];
                self.ids.extend(&list[1..=list[0] as usize]);
            }
            None => self.learn(run, key),
        }
    }

    #[cold]
    fn learn(&mut self, run: &'a str, key: Option<ShortKey>) {
        let start = self.ids.len();
        self.split(&Piece::Run(run));
        let remembered = match &self.ids[start..] {
            _ if run.len() > LONGEST_REMEMBERED_BYTES || self.lists.len() >= NO_ITEM as usize => {
                return;
            }
            [] => NO_ITEM,
            [id] => *id,
            ids => {
                self.lists.push(ids.len() as u32);
                self.lists.extend(ids);
                LISTED + (self.lists.len() - ids.len() - 1) as u32
            }
        };
        match key {
            Some(key) => self.short_runs.insert(key, remembered),
            None => self.long_runs.insert(run, remembered),
        };
    }

    fn split(&mut self, piece: &Piece) {
        words::split(piece, &mut |spelling| match self.by_spelling.get(spelling) {
            Some(&id)
                if !self.stop_words.hides(&self.share.spellings[id as usize].key, spelling) =>
            {
                self.ids.push(id)
            }
            None if !self.stop_words.hides(&item_key(spelling), spelling) => {
                self.add_spelling(spelling)
            }
            _ => {}
        });
    }

    fn add_spelling(&mut self, text: &str) {
        let id = self.by_spelling.get(text).copied().unwrap_or_else(|| {
            let id = self.share.spellings.len() as u32;
            self.share.spellings.push(Spelling { text: text.into(), key: item_key(text) });
            self.share.usages.push(Usage { first_time: Time::MAX, first_place: 0, uses: 0 });
            self.by_spelling.insert(text.into(), id);
            id
        });
        self.ids.push(id);
    }
}
