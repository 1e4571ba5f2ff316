//! A record as a list shows it.

use std::ops::Range;

use crate::wording::composed;

#[derive(Clone, Debug, PartialEq)]
pub struct Entry {
    /// Which of two streams it is in, where there are two.
    pub side: Option<usize>,
    pub stream: String,
    pub time: String,
    pub text: String,
    /// Where the item and the selection stand in the text.
    pub marks: Vec<Range<usize>>,
    /// The other columns.
    pub attributes: String,
}

/// A list of any length, of which only the entries on screen are ever worded.
pub trait Entries {
    fn len(&self) -> usize;

    fn entry(&self, index: usize) -> Entry;
}

impl Entry {
    /// A cell's text without escapes or line breaks, cut to a length that can be read.
    pub fn plain_text(cell: &str) -> String {
        const LONGEST_CHARS: usize = 1200;
        let decoded = html_escape::decode_html_entities(cell);
        let mut words = composed(&decoded).split_whitespace().collect::<Vec<_>>().join(" ");
        if let Some((end, _)) = words.char_indices().nth(LONGEST_CHARS) {
            words.replace_range(end.., "…");
        }
        words
    }
}
