//! Consecutive rows of one file, stored by column.

use std::ops::Range;

use super::cached::CachedChunk;
use super::{Cells, Column, ColumnChunk, Row};
use crate::cache::Numbers;

/// How a batch stores one column.
pub(super) enum Storage {
    Loaded(ColumnChunk),
    /// The same text in every row: the file's name, say, or nothing if the file lacks the column.
    Constant(String),
    Cached(CachedChunk),
}

/// A column's cells, wherever they are stored.
pub(super) enum ColumnData<'a> {
    Chunk(&'a ColumnChunk),
    Constant(&'a str),
}

pub struct Batch {
    pub(super) columns: Vec<Storage>,
    pub(super) row_count: u32,
    pub(super) first_line: u64,
    /// Each row's line, relative to `first_line`. Empty if the lines are consecutive.
    pub(super) line_offsets: Numbers<u32>,
    /// An index into the table's files.
    pub(in crate::input) file_index: usize,
    pub(super) first_row: Row,
}

impl Batch {
    /// `lines` has each row's line in its file.
    pub(in crate::input) fn new(columns: Vec<Cells>, lines: Vec<u64>) -> Self {
        let first_line = lines.iter().copied().min().unwrap_or(0);
        let chunks = columns.into_iter().map(|cells| ColumnChunk::new(cells, Vec::new()));
        let mut batch = Self::from_chunks(chunks, first_line, lines.len());
        let are_consecutive = lines.iter().copied().eq(first_line..first_line + lines.len() as u64);
        if !are_consecutive {
            let offsets: Vec<u32> = lines.iter().map(|line| (line - first_line) as u32).collect();
            batch.line_offsets = offsets.into();
        }
        batch
    }

    /// For rows on consecutive lines.
    pub(in crate::input) fn from_chunks(
        chunks: impl IntoIterator<Item = ColumnChunk>,
        first_line: u64,
        row_count: usize,
    ) -> Self {
        Self {
            columns: chunks.into_iter().map(Storage::Loaded).collect(),
            row_count: row_count as u32,
            first_line,
            line_offsets: Numbers::default(),
            file_index: 0,
            first_row: 0,
        }
    }

    pub(in crate::input) fn add_constant_column(&mut self, text: &str) {
        self.columns.push(Storage::Constant(text.into()));
    }

    /// Replaces the first column with `count` columns, by splitting its cells.
    pub(in crate::input) fn with_first_column_split(
        mut self,
        separator: char,
        count: usize,
    ) -> Self {
        let mut parts = vec![Cells::default(); count];
        for row in self.rows() {
            let mut pieces = self.cell(row, Column(0)).splitn(count, separator);
            for part in &mut parts {
                part.push(pieces.next().unwrap_or("").trim());
            }
        }
        let loaded = |cells| Storage::Loaded(ColumnChunk::new(cells, Vec::new()));
        self.columns.splice(..1, parts.into_iter().map(loaded));
        self
    }

    /// Leaves out the rows from before that line of the file.
    pub(in crate::input) fn starting_at_line(self, line: u64) -> Self {
        if self.first_line >= line {
            return self;
        }
        let kept = || self.rows().filter(|&row| self.line(row) >= line);
        let cells = |index| kept().map(|row| self.cell(row, Column(index))).collect();
        Self::new(
            (0..self.columns.len()).map(cells).collect(),
            kept().map(|row| self.line(row)).collect(),
        )
    }

    /// Appends empty columns until there are `width`.
    pub(super) fn widen(&mut self, width: usize) {
        let blank = Cells::blank(self.row_count as usize);
        let blank_column = || Storage::Loaded(ColumnChunk::new(blank.clone(), Vec::new()));
        self.columns.resize_with(width, blank_column);
    }

    /// Moves each column to its new index, and fills the gaps with empty columns.
    pub(super) fn rearranged(mut self, new_indices: &[usize]) -> Self {
        let columns = std::mem::take(&mut self.columns);
        self.widen(new_indices.iter().max().map_or(0, |last| last + 1));
        for (column, &index) in columns.into_iter().zip(new_indices) {
            self.columns[index] = column;
        }
        self
    }

    pub fn rows(&self) -> Range<Row> {
        self.first_row..self.first_row + self.row_count
    }

    /// The row's line in its file.
    pub fn line(&self, row: Row) -> u64 {
        let index = row - self.first_row;
        let offset = self.line_offsets.get(index as usize).copied().unwrap_or(index);
        self.first_line + u64::from(offset)
    }

    pub fn cell(&self, row: Row, column: Column) -> &str {
        match self.column_data(column) {
            ColumnData::Chunk(chunk) => chunk.cell((row - self.first_row) as usize),
            ColumnData::Constant(text) => text,
        }
    }

    /// Loads the column from the cache if that has not happened yet.
    pub(super) fn column_data(&self, column: Column) -> ColumnData<'_> {
        match &self.columns[column.0] {
            Storage::Loaded(chunk) => ColumnData::Chunk(chunk),
            Storage::Constant(text) => ColumnData::Constant(text),
            Storage::Cached(cached) => ColumnData::Chunk(cached.load(self.rows(), column)),
        }
    }

    /// Writes each row's converted cell to `output`. A value that is stored once is converted once.
    pub(super) fn convert<'a, T: Clone>(
        &'a self,
        column: Column,
        output: &mut [T],
        mut convert: impl FnMut(&'a str) -> T,
    ) {
        match self.column_data(column) {
            ColumnData::Constant(text) => output.fill(convert(text)),
            ColumnData::Chunk(ColumnChunk { values, codes }) if codes.is_empty() => {
                for (slot, cell) in output.iter_mut().zip(values.iter()) {
                    *slot = convert(cell);
                }
            }
            ColumnData::Chunk(ColumnChunk { values, codes }) => {
                let converted: Vec<T> = values.iter().map(convert).collect();
                for (slot, &code) in output.iter_mut().zip(codes) {
                    *slot = converted[usize::from(code)].clone();
                }
            }
        }
    }
}
