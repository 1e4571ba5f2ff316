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
    /// The byte ranges to highlight in `text`: the item and the selection.
    pub marks: Vec<Range<usize>>,
    /// The other columns.
    pub attributes: String,
}

/// A list of any length, of which only the entries on screen are ever formatted.
pub trait Entries {
    fn len(&self) -> usize;

    fn entry(&self, index: usize) -> Entry;
}

impl Entry {
    /// A cell's text without HTML entities or line breaks, truncated to a readable length.
    pub fn plain_text(cell: &str) -> String {
        const MAX_CHARS: usize = 1200;
        let decoded = html_escape::decode_html_entities(cell);
        let mut text = composed(&decoded).split_whitespace().collect::<Vec<_>>().join(" ");
        if let Some((end, _)) = text.char_indices().nth(MAX_CHARS) {
            text.replace_range(end.., "…");
        }
        text
    }
}
