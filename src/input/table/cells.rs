//! Storage for the text of a column's cells.

use std::io;

use crate::cache::{MappedFile, Reader, Span, Writer};

/// Many short strings in one allocation.
#[derive(Clone, Default)]
pub struct Cells {
    text: String,
    /// The offset in `text` at which each cell ends.
    ends: Vec<u32>,
}

impl Cells {
    pub(super) fn blank(count: usize) -> Self {
        Self { text: String::new(), ends: vec![0; count] }
    }

    pub fn push(&mut self, cell: &str) {
        self.text.push_str(cell);
        self.ends.push(self.text.len() as u32);
    }

    /// Appends empty cells until there are at least `count`.
    pub(super) fn pad(&mut self, count: usize) {
        self.ends.resize(count.max(self.ends.len()), self.text.len() as u32);
    }

    /// Adds an item to the cell of `row`, which must be the last cell or lie beyond it. Several
    /// items in one cell are separated by `|`.
    pub(super) fn add_item(&mut self, row: usize, item: &str) {
        self.pad(row + 1);
        if !self.get(row).is_empty() && !item.is_empty() {
            self.text.push('|');
        }
        self.text.push_str(item);
        self.ends[row] = self.text.len() as u32;
    }

    pub fn get(&self, index: usize) -> &str {
        let start = index.checked_sub(1).map_or(0, |previous| self.ends[previous]);
        &self.text[start as usize..self.ends[index] as usize]
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> {
        (0..self.ends.len()).map(|index| self.get(index))
    }

    /// Writes the cells to the cache, as two spans: the text and the ends.
    pub fn write_to(&self, writer: &mut Writer) -> io::Result<()> {
        writer.numbers(self.text.as_bytes())?;
        writer.numbers(&self.ends)
    }

    /// Reads what [`Self::write_to`] wrote.
    pub fn read_from(reader: &mut Reader) -> Option<Self> {
        let text = reader.skip_block()?;
        let ends = reader.skip_block()?;
        Self::from_spans(&reader.file, text, ends)
    }

    pub(super) fn from_spans(entry: &MappedFile, text: Span, ends: Span) -> Option<Self> {
        Some(Self {
            text: str::from_utf8(&entry.numbers(text)?).ok()?.into(),
            ends: entry.numbers(ends)?.to_vec(),
        })
    }
}

impl<S: AsRef<str>> FromIterator<S> for Cells {
    fn from_iter<I: IntoIterator<Item = S>>(texts: I) -> Self {
        let mut cells = Self::default();
        for text in texts {
            cells.push(text.as_ref());
        }
        cells
    }
}

/// One column of one batch, optionally dictionary-encoded.
#[derive(Default)]
pub struct ColumnChunk {
    pub values: Cells,
    /// Each row's index in `values`. Empty if `values` has one cell per row.
    pub codes: Vec<u16>,
}

impl ColumnChunk {
    pub fn new(mut values: Cells, codes: Vec<u16>) -> Self {
        values.text.shrink_to_fit();
        values.ends.shrink_to_fit();
        Self { values, codes }
    }

    /// `index` counts from the batch's first row.
    pub fn cell(&self, index: usize) -> &str {
        self.values.get(self.codes.get(index).map_or(index, |&code| code.into()))
    }
}
