//! Consecutive rows of one file, by column.

use std::io;
use std::ops::Range;

use crate::cache::{Entry, Numbers, Reader, Span, Writer};
use crate::input::table::cached::Shelved;
use crate::input::table::{Column, Row};

/// Many short texts in one allocation.
#[derive(Clone, Default)]
pub struct Cells {
    text: String,
    ends: Vec<u32>,
}

impl Cells {
    pub fn push(&mut self, cell: &str) {
        self.text.push_str(cell);
        self.ends.push(self.text.len() as u32);
    }

    /// Fills the rows that have no cell yet, up to this many.
    pub fn pad(&mut self, rows: usize) {
        self.ends.resize(rows.max(self.ends.len()), self.text.len() as u32);
    }

    /// Sets the last row's cell, or adds another item to it.
    pub fn set(&mut self, row: usize, cell: &str) {
        self.pad(row + 1);
        if !self.get(row).is_empty() && !cell.is_empty() {
            self.text.push('|');
        }
        self.text.push_str(cell);
        self.ends[row] = self.text.len() as u32;
    }

    pub fn get(&self, index: usize) -> &str {
        let start = index.checked_sub(1).map_or(0, |before| self.ends[before]);
        &self.text[start as usize..self.ends[index] as usize]
    }

    pub fn iter(&self) -> impl ExactSizeIterator<Item = &str> {
        (0..self.ends.len()).map(|index| self.get(index))
    }

    pub fn put(&self, out: &mut Writer) -> io::Result<()> {
        out.numbers(self.text.as_bytes())?;
        out.numbers(&self.ends)
    }

    pub fn take(from: &mut Reader) -> Option<Self> {
        let spans = [from.span()?, from.span()?];
        Self::at(&from.entry, spans)
    }

    pub(in crate::input) fn at(entry: &Entry, [text, ends]: [Span; 2]) -> Option<Self> {
        Some(Self {
            text: str::from_utf8(&entry.numbers(text)?).ok()?.into(),
            ends: entry.numbers(ends)?.to_vec(),
        })
    }
}

impl<S: AsRef<str>> FromIterator<S> for Cells {
    fn from_iter<I: IntoIterator<Item = S>>(texts: I) -> Self {
        let mut cells = Self::default();
        texts.into_iter().for_each(|text| cells.push(text.as_ref()));
        cells
    }
}

/// One column of one batch.
#[derive(Default)]
pub struct Held {
    pub values: Cells,
    /// Each row's place in `values`. Empty where each row has its own.
    pub codes: Vec<u16>,
}

impl Held {
    pub fn new(mut values: Cells, codes: Vec<u16>) -> Self {
        values.text.shrink_to_fit();
        values.ends.shrink_to_fit();
        Self { values, codes }
    }

    pub fn place_of(&self, index: usize) -> usize {
        self.codes.get(index).map_or(index, |&code| code.into())
    }
}

pub(in crate::input) enum Storage {
    Held(Held),
    /// The file's name, say, or nothing where the file lacks the column.
    Same(String),
    Shelved(Shelved),
}

pub struct Batch {
    pub(in crate::input) columns: Vec<Storage>,
    pub(in crate::input) length: u32,
    pub(in crate::input) first_line: u64,
    /// Each row's line, counted from the first's. Empty where they follow each other.
    pub(in crate::input) lines: Numbers<u32>,
    pub(in crate::input) file: usize,
    pub(in crate::input) first_row: Row,
}

impl Batch {
    pub(in crate::input) fn new(columns: Vec<Cells>, lines: Vec<u64>) -> Self {
        let first_line = lines.iter().copied().min().unwrap_or(0);
        let columns = columns.into_iter().map(|cells| Held::new(cells, Vec::new()));
        let mut batch = Self::of_held(columns, first_line, lines.len());
        if !lines.iter().copied().eq(first_line..first_line + lines.len() as u64) {
            batch.lines =
                lines.iter().map(|line| (line - first_line) as u32).collect::<Vec<_>>().into();
        }
        batch
    }

    pub(in crate::input) fn of_held(
        columns: impl IntoIterator<Item = Held>,
        first_line: u64,
        length: usize,
    ) -> Self {
        let columns = columns.into_iter().map(Storage::Held).collect();
        Self {
            columns,
            length: length as u32,
            first_line,
            lines: Numbers::default(),
            file: 0,
            first_row: 0,
        }
    }

    /// Adds empty columns, up to this many.
    pub(in crate::input) fn widen(&mut self, columns: usize) {
        let empty = Cells { text: String::new(), ends: vec![0; self.length as usize] };
        self.columns.resize_with(columns, || Storage::Held(Held::new(empty.clone(), Vec::new())));
    }

    /// Moves each column to its place among more.
    pub(in crate::input) fn rearranged(mut self, places: &[usize]) -> Self {
        let columns = std::mem::take(&mut self.columns);
        self.widen(places.iter().max().map_or(0, |last| last + 1));
        columns.into_iter().zip(places).for_each(|(column, &place)| self.columns[place] = column);
        self
    }

    pub fn rows(&self) -> Range<Row> {
        self.first_row..self.first_row + self.length
    }

    pub fn line(&self, row: Row) -> u64 {
        let index = row - self.first_row;
        self.first_line + u64::from(self.lines.get(index as usize).copied().unwrap_or(index))
    }

    pub fn cell(&self, row: Row, column: Column) -> &str {
        let index = (row - self.first_row) as usize;
        self.held(column).map_or_else(|same| same, |held| held.values.get(held.place_of(index)))
    }

    /// Or else the one text that all its rows have.
    pub(in crate::input) fn held(&self, column: Column) -> Result<&Held, &str> {
        match &self.columns[column.0] {
            Storage::Held(held) => Ok(held),
            Storage::Same(text) => Err(text),
            Storage::Shelved(shelved) => Ok(shelved.held(self.rows(), column)),
        }
    }

    /// Fills `converted` by row. A value that is held once is converted once.
    pub(in crate::input) fn convert<'a, T: Clone>(
        &'a self,
        column: Column,
        converted: &mut [T],
        mut convert: impl FnMut(&'a str) -> T,
    ) {
        match self.held(column) {
            Err(same) => converted.fill(convert(same)),
            Ok(Held { values, codes }) if codes.is_empty() => {
                converted.iter_mut().zip(values.iter()).for_each(|(to, cell)| *to = convert(cell));
            }
            Ok(Held { values, codes }) => {
                let values: Vec<T> = values.iter().map(convert).collect();
                converted
                    .iter_mut()
                    .zip(codes)
                    .for_each(|(to, &code)| *to = values[usize::from(code)].clone());
            }
        }
    }
}
