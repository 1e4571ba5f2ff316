//! A record as a list shows it.

use std::ops::Range;

use super::markup::strip_markup;
use crate::wording::to_nfc;

#[derive(Clone, Debug, PartialEq)]
pub struct RecordEntry {
    /// Which of two streams it is in, where there are two.
    pub side: Option<usize>,
    pub stream: String,
    pub time: String,
    pub text: String,
    /// The byte ranges to highlight in `text`: the item and the selection.
    pub highlights: Vec<Range<usize>>,
    /// The other columns.
    pub attributes: String,
}

/// A list of any length, of which only the entries on screen are ever formatted.
pub trait RecordSource {
    fn len(&self) -> usize;

    fn entry(&self, index: usize) -> RecordEntry;
}

impl RecordEntry {
    /// A cell's text without HTML or line breaks, truncated to a readable length.
    pub fn plain_text(cell: &str) -> String {
        const MAX_CHARS: usize = 1200;
        let stripped = strip_markup(cell);
        let decoded = html_escape::decode_html_entities(&stripped);
        let mut text = to_nfc(&decoded).split_whitespace().collect::<Vec<_>>().join(" ");
        if let Some((end, _)) = text.char_indices().nth(MAX_CHARS) {
            text.replace_range(end.., "…");
        }
        text
    }
}
