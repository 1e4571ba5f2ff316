//! One worker's part in finding the items: it splits chunks of rows, and numbers the spellings that
//! it meets.

use std::ops::{ControlFlow, Range};

use super::items::{ItemId, ItemSource, split_list_cell};
use super::markup::{may_start_markup, strip_markup};
use super::run_cache::{CachedSplit, RunCache, ShortKey, SpellingId};
use super::stop_words::StopWords;
use super::words::{self, Token, item_key};
use crate::input::times::{MISSING, Time};
use crate::input::{Row, Table};
use crate::util::Map;
use crate::wording::to_nfc;

pub struct Spelling {
    pub text: Box<str>,
    /// See [`item_key`].
    pub key: String,
}

/// Stored apart from the [`Spelling`], so that more of them fit in the processor's cache.
#[derive(Clone, Copy)]
pub struct Usage {
    /// The time of the record in which it first appeared, and its index among that record's items.
    pub first_time: Time,
    pub first_index: u32,
    pub count: u32,
}

/// A chunk of rows after splitting. Its row `r` has `ids[starts[r]..starts[r + 1]]`.
pub struct SplitChunk {
    /// Among all chunks of the table.
    pub index: usize,
    pub starts: Vec<u32>,
    /// Spelling ids at first, and item ids after [`Self::renumber`].
    pub ids: Vec<u32>,
}

impl SplitChunk {
    /// Replaces spelling ids by item ids in place, and drops repeats of an item within a row.
    /// `last_row_with` holds, for each item, the last row in which it was seen.
    pub fn renumber(&mut self, item_of: &[ItemId], first_row: Row, last_row_with: &mut [Row]) {
        let mut row_start = 0;
        let mut written = 0;
        for (end, row) in self.starts[1..].iter_mut().zip(first_row..) {
            let row_end = *end as usize;
            for index in row_start..row_end {
                let item = item_of[self.ids[index] as usize];
                // To avoid a branch, a repeat is written too, and then overwritten.
                self.ids[written] = item;
                let previous_row = std::mem::replace(&mut last_row_with[item as usize], row);
                written += usize::from(previous_row != row);
            }
            row_start = row_end;
            *end = written as u32;
        }
        self.ids.truncate(written);
    }
}

/// All that one worker found. `spellings` and `usages` are indexed by [`SpellingId`].
#[derive(Default)]
pub struct WorkerOutput {
    pub spellings: Vec<Spelling>,
    pub usages: Vec<Usage>,
    pub chunks: Vec<SplitChunk>,
}

/// The rows of one chunk have more items than a `u32` can index.
pub struct TooManyItems;

/// A token of the current text, with the result of its lookup among the short runs.
struct PendingToken<'a> {
    token: Token<'a>,
    short_key: Option<ShortKey>,
    cached: Option<CachedSplit>,
}

pub struct Splitter<'a> {
    stop_words: &'a StopWords,
    output: WorkerOutput,
    id_by_spelling: Map<Box<str>, SpellingId>,
    cache: RunCache<'a>,
    /// The spellings of the current chunk.
    ids: Vec<SpellingId>,
    /// The tokens of the current text.
    pending: Vec<PendingToken<'a>>,
    /// Indices into `pending` of the short runs that are not among the cache's recent ones.
    misses: Vec<usize>,
}

impl<'a> Splitter<'a> {
    pub fn new(stop_words: &'a StopWords) -> Self {
        Self {
            stop_words,
            output: WorkerOutput::default(),
            id_by_spelling: Map::default(),
            cache: RunCache::new(),
            ids: Vec::new(),
            pending: Vec::new(),
            misses: Vec::new(),
        }
    }

    pub fn finish(self) -> WorkerOutput {
        self.output
    }

    /// Rows without a time get no items.
    pub fn split_chunk(
        &mut self,
        table: &'a Table,
        chunk_index: usize,
        rows: Range<Row>,
        times: &[Time],
        source: &ItemSource,
    ) -> Result<(), TooManyItems> {
        let mut starts = vec![0];
        self.ids.clear();
        for (batch, row) in table.rows_with_batches(rows) {
            let time = times[row as usize];
            if time != MISSING {
                let row_start = self.ids.len();
                for &column in &source.columns {
                    self.add_cell(batch.cell(row, column), source.cells_are_single_items);
                }
                if let Some(column) = source.text {
                    self.add_text(batch.cell(row, column));
                }
                self.count_usages(row_start, time);
            }
            starts.push(self.ids.len().try_into().map_err(|_| TooManyItems)?);
        }
        self.output.chunks.push(SplitChunk { index: chunk_index, starts, ids: self.ids.clone() });
        Ok(())
    }

    /// Counts the spellings of the row that starts at `ids[row_start]`.
    #[inline]
    fn count_usages(&mut self, row_start: usize, time: Time) {
        for (&id, index) in self.ids[row_start..].iter().zip(0..) {
            let usage = &mut self.output.usages[id as usize];
            usage.count = usage.count.saturating_add(1);
            if (time, index) < (usage.first_time, usage.first_index) {
                usage.first_time = time;
                usage.first_index = index;
            }
        }
    }

    fn add_cell(&mut self, cell: &str, is_one_item: bool) {
        if is_one_item && !cell.is_empty() {
            self.add_spelling(&to_nfc(cell));
        } else {
            for item in split_list_cell(cell) {
                self.add_spelling(&to_nfc(item));
            }
        }
    }

    fn add_text(&mut self, text: &'a str) {
        let mut pending = std::mem::take(&mut self.pending);
        words::for_each_token(text, |token| {
            let short_key = match token {
                Token::Run(run) => ShortKey::new(text, run),
                Token::Tag(_) => None,
            };
            pending.push(PendingToken { token, short_key, cached: None });
        });
        self.look_up_short_runs(&mut pending);
        let start = self.ids.len();
        if pending.drain(..).try_for_each(|token| self.add_token(token)).is_break() {
            self.ids.truncate(start);
            self.add_stripped_text(&strip_markup(text));
        }
        self.pending = pending;
    }

    /// As [`Self::add_text`], for a text that does not live as long as the cache.
    #[cold]
    fn add_stripped_text(&mut self, text: &str) {
        words::for_each_token(text, |token| {
            let key = match token {
                Token::Run(run) if !may_start_markup(run) => ShortKey::new(text, run),
                _ => None,
            };
            if let Some(split) = key.and_then(|key| self.cache.find_short(key)) {
                self.cache.append_ids(split, &mut self.ids);
                return;
            }
            let start = self.ids.len();
            self.split(&token);
            if let Some(key) = key {
                self.cache.insert_short(key, &self.ids[start..]);
            }
        });
    }

    /// Sets `cached` for each token that has a short key.
    #[inline]
    fn look_up_short_runs(&mut self, pending: &mut [PendingToken]) {
        self.misses.resize(pending.len(), 0);
        let mut miss_count = 0;
        for (index, token) in pending.iter_mut().enumerate() {
            let Some(key) = token.short_key else { continue };
            // To avoid a branch, every token is written both as a hit and as a miss. The next token
            // overwrites a false miss, and the loop below corrects a false hit.
            let probe = self.cache.probe_recent(key);
            token.cached = Some(probe.split);
            self.misses[miss_count] = index;
            miss_count += usize::from(probe.is_miss);
        }
        // In a loop of their own, these lookups can overlap their waits for memory.
        for &index in &self.misses[..miss_count] {
            let token = &mut pending[index];
            if let Some(key) = token.short_key {
                token.cached = self.cache.find_short(key);
            }
        }
    }

    /// Breaks at a run that may start markup. Such runs are never cached, so that cached ones need
    /// no test.
    #[inline]
    fn add_token(&mut self, pending: PendingToken<'a>) -> ControlFlow<()> {
        let PendingToken { token, short_key, cached } = pending;
        let Token::Run(run) = token else {
            self.split(&token);
            return ControlFlow::Continue(());
        };
        let cached = match short_key {
            Some(_) => cached,
            None if words::is_link(run) => {
                return ControlFlow::Continue(());
            }
            None => self.cache.find_long(run),
        };
        match cached {
            Some(split) => self.cache.append_ids(split, &mut self.ids),
            None => return self.split_and_cache(run, short_key),
        }
        ControlFlow::Continue(())
    }

    #[cold]
    fn split_and_cache(&mut self, run: &'a str, short_key: Option<ShortKey>) -> ControlFlow<()> {
        if may_start_markup(run) {
            return ControlFlow::Break(());
        }
        let start = self.ids.len();
        self.split(&Token::Run(run));
        match short_key {
            Some(key) => self.cache.insert_short(key, &self.ids[start..]),
            None => self.cache.insert_long(run, &self.ids[start..]),
        }
        ControlFlow::Continue(())
    }

    /// Adds a token's spellings, except for stop words.
    fn split(&mut self, token: &Token) {
        words::for_each_item(token, &mut |spelling| {
            if let Some(&id) = self.id_by_spelling.get(spelling) {
                if !self.stop_words.hides(&self.output.spellings[id as usize].key, spelling) {
                    self.ids.push(id);
                }
            } else if !self.stop_words.hides(&item_key(spelling), spelling) {
                self.add_spelling(spelling);
            }
        });
    }

    fn add_spelling(&mut self, text: &str) {
        let id = match self.id_by_spelling.get(text) {
            Some(&id) => id,
            None => self.intern(text),
        };
        self.ids.push(id);
    }

    fn intern(&mut self, text: &str) -> SpellingId {
        let id = self.output.spellings.len() as SpellingId;
        self.output.spellings.push(Spelling { text: text.into(), key: item_key(text) });
        self.output.usages.push(Usage { first_time: Time::MAX, first_index: 0, count: 0 });
        self.id_by_spelling.insert(text.into(), id);
        id
    }
}
