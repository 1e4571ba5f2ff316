//! Builds a table row by row, for formats whose columns are discovered while reading.

use super::{Batch, Cells, DecimalHint, Hints, Table, TablePart};
use crate::input::Diagnostics;
use crate::util::Map;

/// Batches of this size keep all cores busy, and keep their text within 32-bit offsets.
const BATCH_ROWS: usize = 1 << 14;
const BATCH_BYTES: usize = 1 << 24;

#[derive(Default)]
pub struct TableBuilder {
    names: Vec<String>,
    index_by_name: Map<String, usize>,
    /// The cells of the unfinished batch.
    columns: Vec<Cells>,
    /// The line of each finished row in the unfinished batch.
    lines: Vec<u64>,
    /// The size of the text in the unfinished batch.
    bytes: usize,
    batches: Vec<Batch>,
}

impl TableBuilder {
    /// Starts with these columns. Their names may repeat.
    pub fn with_columns(names: impl IntoIterator<Item = impl Into<String>>) -> Self {
        let mut rows = Self::default();
        for name in names {
            rows.add_column(name.into());
        }
        rows
    }

    fn add_column(&mut self, name: String) -> usize {
        let index = self.names.len();
        self.index_by_name.insert(name.clone(), index);
        self.names.push(name);
        self.columns.push(Cells::default());
        index
    }

    fn find_or_add_column(&mut self, name: &str) -> usize {
        self.index_by_name.get(name).copied().unwrap_or_else(|| self.add_column(name.into()))
    }

    pub fn column_count(&self) -> usize {
        self.names.len()
    }

    /// Sets a cell of the current row. A second value for the same cell is added as another item.
    pub fn set(&mut self, name: &str, cell: &str) {
        let index = self.find_or_add_column(name);
        self.bytes += cell.len();
        self.columns[index].add_item(self.lines.len(), cell.trim());
    }

    /// Finishes the current row, which came from `line` of the file.
    pub fn end_row(&mut self, line: u64) {
        self.lines.push(line);
        if self.lines.len() >= BATCH_ROWS || self.bytes >= BATCH_BYTES {
            self.end_batch();
        }
    }

    /// Adds a whole row, with its cells in the order of the columns.
    pub fn push(&mut self, line: u64, cells: impl IntoIterator<Item = impl AsRef<str>>) {
        for (column, cell) in self.columns.iter_mut().zip(cells) {
            self.bytes += cell.as_ref().len();
            column.add_item(self.lines.len(), cell.as_ref().trim());
        }
        self.end_row(line);
    }

    fn end_batch(&mut self) {
        let empty_columns = vec![Cells::default(); self.names.len()];
        let mut columns = std::mem::replace(&mut self.columns, empty_columns);
        let lines = std::mem::take(&mut self.lines);
        for column in &mut columns {
            column.pad(lines.len());
        }
        self.batches.push(Batch::new(columns, lines));
        self.bytes = 0;
    }

    pub fn add_batch(&mut self, batch: Batch) {
        self.batches.push(batch);
    }

    /// Appends the rows of `other`, matching columns by name.
    pub fn concat(mut self, mut other: Self) -> Self {
        self.end_batch();
        other.end_batch();
        let indices: Vec<usize> =
            other.names.iter().map(|name| self.find_or_add_column(name)).collect();
        self.batches.extend(other.batches.into_iter().map(|batch| batch.rearranged(&indices)));
        self
    }

    /// For rows that come from no file. `name` stands for the file in messages.
    pub fn into_table(self, name: &str) -> Table {
        Table::join(vec![self.finish(name, "rows")], None, Diagnostics::default())
    }

    pub fn finish(mut self, file: &str, format: impl Into<String>) -> TablePart {
        self.end_batch();
        for batch in &mut self.batches {
            batch.widen(self.names.len());
        }
        TablePart {
            file: file.into(),
            format: format.into(),
            decimal_hint: DecimalHint::Point,
            row_noun: "line",
            hints: Hints::default(),
            column_names: self.names,
            batches: self.batches,
            schema: None,
            diagnostics: Diagnostics::default(),
        }
    }
}
