//! Builds a table row by row, for formats whose columns turn up as they are read.

use crate::input::Diagnostics;
use crate::input::table::batch::{Batch, Cells};
use crate::input::table::{Numerals, Part};
use crate::util::Map;

/// Batches of this size keep all cores busy, and their text within 32-bit offsets.
const BATCH_ROWS: usize = 1 << 14;
const BATCH_BYTES: usize = 1 << 24;

#[derive(Default)]
pub struct Rows {
    names: Vec<String>,
    by_name: Map<String, usize>,
    columns: Vec<Cells>,
    lines: Vec<u64>,
    bytes: usize,
    batches: Vec<Batch>,
}

impl Rows {
    /// Names may repeat.
    pub fn named(names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let mut rows = Self::default();
        names.into_iter().for_each(|name| _ = rows.add_column(name.into()));
        rows
    }

    fn add_column(&mut self, name: String) -> usize {
        self.by_name.insert(name.clone(), self.names.len());
        self.names.push(name);
        self.columns.push(Cells::default());
        self.names.len() - 1
    }

    /// Sets a cell of the current row. A second value for it joins the first, as another item.
    pub fn set(&mut self, name: &str, cell: &str) {
        let column = self.column(name);
        self.bytes += cell.len();
        self.columns[column].set(self.lines.len(), cell.trim());
    }

    pub fn push(&mut self, line: u64, cells: impl IntoIterator<Item = impl AsRef<str>>) {
        for (column, cell) in self.columns.iter_mut().zip(cells) {
            self.bytes += cell.as_ref().len();
            column.set(self.lines.len(), cell.as_ref().trim());
        }
        self.end_row(line);
    }

    pub fn width(&self) -> usize {
        self.names.len()
    }

    /// Columns are matched by name.
    pub fn followed_by(mut self, mut later: Self) -> Self {
        self.end_batch();
        later.end_batch();
        let places: Vec<usize> = later.names.iter().map(|name| self.column(name)).collect();
        self.batches.extend(later.batches.into_iter().map(|batch| batch.rearranged(&places)));
        self
    }

    fn column(&mut self, name: &str) -> usize {
        self.by_name.get(name).copied().unwrap_or_else(|| self.add_column(name.into()))
    }

    pub fn end_row(&mut self, line: u64) {
        self.lines.push(line);
        if self.lines.len() >= BATCH_ROWS || self.bytes >= BATCH_BYTES {
            self.end_batch();
        }
    }

    fn end_batch(&mut self) {
        let (mut columns, lines) = (
            std::mem::replace(&mut self.columns, vec![Cells::default(); self.names.len()]),
            std::mem::take(&mut self.lines),
        );
        columns.iter_mut().for_each(|column| column.pad(lines.len()));
        self.batches.push(Batch::new(columns, lines));
        self.bytes = 0;
    }

    pub fn add_batch(&mut self, batch: Batch) {
        self.batches.push(batch);
    }

    /// As a table of its own, for rows that no file has.
    pub fn into_table(self, name: &str) -> crate::input::Table {
        crate::input::Table::join(vec![self.finish(name, "rows")], None, Diagnostics::default())
    }

    pub fn finish(mut self, file: &str, format: impl Into<String>) -> Part {
        self.end_batch();
        self.batches.iter_mut().for_each(|batch| batch.widen(self.names.len()));
        Part {
            file: file.into(),
            format: format.into(),
            numerals: Numerals::Point,
            row_noun: "line",
            usual_stream: None,
            names: self.names,
            batches: self.batches,
            known: None,
            diagnostics: Diagnostics::default(),
        }
    }
}
