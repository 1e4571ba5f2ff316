//! Finds items by part of their spelling, and finds them in a text.

use std::ops::Range;

use super::items::{ItemId, Items};
use super::words::{self, Token, item_key};
use crate::wording::near_spellings;

/// Every item's key on a line of its own, so that one scan searches them all.
pub(super) struct KeyIndex {
    text: String,
    /// For each item, the index in `text` of the line break before its key.
    starts: Vec<usize>,
}

impl KeyIndex {
    pub fn new<'a>(keys: impl Iterator<Item = &'a str>) -> Self {
        let mut text = String::new();
        let mut starts = Vec::new();
        for key in keys {
            starts.push(text.len());
            text.push('\n');
            text.push_str(key);
        }
        Self { text, starts }
    }

    fn containing(&self, pattern: &str) -> Vec<ItemId> {
        let item_at = |index| (self.starts.partition_point(|&start| start <= index) - 1) as ItemId;
        memchr::memmem::find_iter(self.text.as_bytes(), pattern).map(item_at).collect()
    }

    pub fn keys(&self) -> impl Iterator<Item = &str> {
        let ends = self.starts.iter().skip(1).copied().chain([self.text.len()]);
        self.starts.iter().zip(ends).map(|(&start, end)| &self.text[start + 1..end])
    }
}

impl Items {
    /// The items with a word that starts with `typed`. If there are none, those that contain it.
    pub fn completions(&self, typed: &str) -> Vec<ItemId> {
        let typed = item_key(typed);
        let mut found: Vec<ItemId> = ["\n", "\n#", "\n@", " "]
            .iter()
            .flat_map(|prefix| self.vocabulary.key_index.containing(&format!("{prefix}{typed}")))
            .collect();
        if found.is_empty() {
            found = self.vocabulary.key_index.containing(&typed);
        }
        found.sort_unstable();
        found.dedup();
        found
    }

    /// The items spelled nearly as `typed`, as pairs of edit distance and item.
    pub fn near_matches(&self, typed: &str) -> Vec<(usize, ItemId)> {
        near_spellings(&item_key(typed), self.vocabulary.key_index.keys().zip(0..))
    }

    /// The byte ranges of some items in a text whose HTML entities are already decoded.
    pub fn ranges_in(&self, text: &str, wanted: &[ItemId]) -> Vec<Range<usize>> {
        let mut ranges = Vec::new();
        words::for_each_token(text, |token| {
            let (Token::Run(token_text) | Token::Tag(token_text)) = token;
            let token_start = token_text.as_ptr().addr() - text.as_ptr().addr();
            let mut searched = 0;
            words::for_each_item(&token, &mut |spelling| {
                let range = match token_text[searched..].find(spelling) {
                    Some(offset) => searched + offset..searched + offset + spelling.len(),
                    // A tag's spelling has a `#` that its token lacks, so the whole token is taken.
                    None => searched..token_text.len(),
                };
                searched = range.end;
                if self.find(spelling).is_some_and(|item| wanted.contains(&item)) {
                    ranges.push(token_start + range.start..token_start + range.end);
                }
            });
        });
        ranges
    }
}
