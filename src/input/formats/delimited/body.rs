//! Finds the rows among and under a table's numbers that are not data: its header again, and notes.

use std::borrow::Cow;

use super::block::{NumberBlock, Tally};
use super::dialect::{Dialect, SampleRow};
use super::fields;
use crate::input::{CellKind, times};

/// A longer text is a sentence, not a label.
const MAX_LABEL_WORDS: usize = 7;

pub struct Body {
    label_columns: usize,
    value_count: usize,
    header_rows: Vec<Vec<String>>,
}

pub struct Footer {
    /// Where it starts in the chunk's text.
    pub offset: usize,
    pub row_count: u64,
    pub first_text: String,
}

impl Body {
    pub fn new(block: &NumberBlock, header_rows: &[SampleRow]) -> Self {
        let header_rows = header_rows.iter().map(|row| row.cells.clone()).collect();
        Self {
            label_columns: block.label_columns,
            value_count: block.value_columns.len(),
            header_rows,
        }
    }

    /// Long tables repeat their header for each printed page.
    pub fn repeats_header(&self, record: &[Cow<str>]) -> bool {
        let cells = || record.iter().map(|cell| cell.trim());
        self.header_rows.iter().any(|row| cells().eq(row.iter().map(String::as_str)))
    }

    /// The notes after the last row of numbers. `text` is the end of the file.
    pub fn footer(&self, text: &str, dialect: Dialect) -> Option<Footer> {
        let mut footer: Option<Footer> = None;
        let mut record = Vec::new();
        let mut offset = 0;
        let mut follows_data = false;
        let mut follows_blank = false;
        // In a file with a blank line after every row, one more sets nothing apart.
        let mut has_adjacent_rows = false;
        while offset < text.len() {
            let start = offset;
            offset += fields::split_row(&text[start..], dialect, &mut record).bytes;
            let Some(first) = filled(&record).next() else {
                follows_blank = true;
                continue;
            };
            if self.is_data(&record, footer.is_some()) {
                footer = None;
                follows_data = true;
            } else if let Some(footer) = &mut footer {
                footer.row_count += 1;
            } else if follows_data && starts_notes(&record, follows_blank && has_adjacent_rows) {
                footer = Some(Footer { offset: start, row_count: 1, first_text: first.into() });
            }
            has_adjacent_rows |= !follows_blank && start > 0;
            follows_blank = false;
        }
        footer
    }

    /// Among notes a mark is explained, not used, so only a number counts there.
    fn is_data(&self, record: &[Cow<str>], is_among_notes: bool) -> bool {
        let kinds = || record.iter().skip(self.label_columns).map(|cell| CellKind::of(cell.trim()));
        if !is_among_notes {
            return kinds().any(|kind| matches!(kind, CellKind::Number | CellKind::Mark));
        }
        let tally = Tally::of(kinds());
        // "Updated:, 2024" is a note.
        let is_note = tally.numbers == 1
            && self.value_count > 2
            && filled(record).next().is_some_and(|cell| cell.ends_with(':'));
        tally.numbers > 0 && !is_note
    }
}

fn filled<'a>(record: &'a [Cow<str>]) -> impl Iterator<Item = &'a str> {
    record.iter().map(|cell| cell.trim()).filter(|cell| !cell.is_empty())
}

/// Whether a row without numbers is a note, and not a label whose numbers are all missing.
fn starts_notes(record: &[Cow<str>], is_set_apart: bool) -> bool {
    let mut texts: Vec<&str> = filled(record).collect();
    texts.dedup();
    match texts[..] {
        [first, ..] if times::is_date(first) => false,
        [only] => is_set_apart || reads_like_note(only),
        [first, _] => is_set_apart || first.ends_with(':'),
        _ => false,
    }
}

fn reads_like_note(text: &str) -> bool {
    let first_word = text.split(|c: char| !c.is_alphabetic()).next().unwrap_or("").to_lowercase();
    text.contains(": ")
        || text.ends_with(':')
        || text.split_whitespace().count() > MAX_LABEL_WORDS
        || text.starts_with(['©', '*', '_', '†', '[', '(', '（', '#', '※', '注'])
        || text.starts_with("--")
        || text.chars().nth(1) == Some(')')
        || ["source", "sources", "note", "notes", "footnotes"].contains(&first_word.as_str())
}
