//! Finds items by part of their spelling, and finds them in a text.

use std::ops::Range;

use super::items::{ItemId, Items};
use super::words::{self, Piece, item_key};
use crate::wording::near_spellings;

/// Every item's key on a line of its own, so that one scan searches them all.
pub(super) struct Lines {
    text: String,
    starts: Vec<usize>,
}

impl Lines {
    pub fn new<'a>(keys: impl Iterator<Item = &'a str>) -> Self {
        let (mut text, mut starts) = (String::new(), Vec::new());
        for key in keys {
            starts.push(text.len());
            text.push('\n');
            text.push_str(key);
        }
        Self { text, starts }
    }

    fn holding(&self, pattern: &str) -> Vec<ItemId> {
        let found = memchr::memmem::find_iter(self.text.as_bytes(), pattern);
        found.map(|at| (self.starts.partition_point(|&start| start <= at) - 1) as ItemId).collect()
    }

    pub fn keys(&self) -> impl Iterator<Item = &str> {
        let ends = self.starts.iter().skip(1).copied().chain([self.text.len()]);
        self.starts.iter().zip(ends).map(|(&start, end)| &self.text[start + 1..end])
    }
}

impl Items {
    /// The items with a word that starts as typed or, failing any, that hold it anywhere.
    pub fn completing(&self, typed: &str) -> Vec<ItemId> {
        let typed = item_key(typed);
        let mut found: Vec<ItemId> = ["\n", "\n#", "\n@", " "]
            .iter()
            .flat_map(|lead| self.lines.holding(&format!("{lead}{typed}")))
            .collect();
        if found.is_empty() {
            found = self.lines.holding(&typed);
        }
        found.sort_unstable();
        found.dedup();
        found
    }

    /// The items spelled nearly as typed, each with its number of edits.
    pub fn near(&self, typed: &str) -> Vec<(usize, ItemId)> {
        near_spellings(&item_key(typed), self.lines.keys().zip(0..))
    }

    /// Where some items stand in a text whose entities are decoded.
    pub fn places_in(&self, text: &str, wanted: &[ItemId]) -> Vec<Range<usize>> {
        let mut places = Vec::new();
        words::pieces(text, |piece| {
            let (Piece::Run(part) | Piece::Tag(part)) = piece;
            let (start, mut done) = (part.as_ptr().addr() - text.as_ptr().addr(), 0);
            words::split(&piece, &mut |spelling| {
                // A tag's spelling has a sign that its piece lacks, and so is marked whole.
                let within = part[done..]
                    .find(spelling)
                    .map_or(done..part.len(), |at| done + at..done + at + spelling.len());
                done = within.end;
                if self.find(spelling).is_some_and(|item| wanted.contains(&item)) {
                    places.push(start + within.start..start + within.end);
                }
            });
        });
        places
    }
}
