//! A table of text cells, stored by column in batches that can be scanned in parallel.

mod batch;
mod builder;
mod cached;
mod categories;
mod cells;
mod join;
mod part;

use std::ops::Range;

use serde::{Deserialize, Serialize};

pub use batch::Batch;
use batch::Storage;
pub use builder::TableBuilder;
pub use categories::Categories;
pub use cells::{Cells, ColumnChunk};
pub use part::{DecimalHint, FixedSchema, Hints, TablePart, WideLayout};

use super::{Decimal, Diagnostics, Error, reduced};
use crate::cache::Key;
use crate::host::threads::prelude::*;
use crate::util::Map;
use crate::wording::{did_you_mean, format_count, format_list, match_key, quoted};

const MAX_SAMPLE_ROWS: usize = 2000;
/// Knuth's multiplicative hash: about 2^32 divided by the golden ratio.
const HASH_MULTIPLIER: usize = 2_654_435_761;

pub type Row = u32;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Column(pub(super) usize);

/// The rows of one or more files. The last column says which file each row is from.
#[derive(Serialize, Deserialize)]
pub struct Table {
    /// The columns' names. No two are the same, and none is empty.
    names: Vec<String>,
    /// The names as the header has them, which may be empty or repeat.
    written_names: Vec<String>,
    /// By case-folded name.
    by_name: Map<String, Column>,
    #[serde(skip)]
    batches: Vec<Batch>,
    /// Each column's [`Self::sample`] if the table came from the cache, so that sampling loads no
    /// batch. Otherwise empty.
    #[serde(skip)]
    cached_samples: Vec<Cells>,
    /// Identifies the table in the cache.
    #[serde(skip)]
    pub cache_key: Key,
    pub files: Vec<String>,
    /// A description of the files' formats, for messages.
    pub format: String,
    #[serde(skip)]
    pub schema: Option<FixedSchema>,
    pub diagnostics: Diagnostics,
    /// The decimal mark, if the user gave one.
    pub(super) decimal: Option<Decimal>,
    #[serde(rename = "numerals")]
    pub(super) decimal_hint: DecimalHint,
    pub hints: Hints,
    /// Each file's [`TablePart::row_noun`].
    row_nouns: Vec<String>,
}

impl Table {
    /// The number of rows.
    pub fn len(&self) -> usize {
        self.batches.last().map_or(0, |batch| batch.rows().end as usize)
    }

    pub fn is_empty(&self) -> bool {
        self.batches.is_empty()
    }

    pub fn batches(&self) -> &[Batch] {
        &self.batches
    }

    /// All columns but [`Self::file_column`].
    pub fn columns(&self) -> impl Iterator<Item = Column> + use<> {
        (0..self.names.len() - 1).map(Column)
    }

    /// The added column that names each row's file.
    pub fn file_column(&self) -> Column {
        Column(self.names.len() - 1)
    }

    pub fn name(&self, column: Column) -> &str {
        &self.names[column.0]
    }

    pub fn is_unnamed(&self, column: Column) -> bool {
        self.written_names[column.0].is_empty()
    }

    /// As the header has it, even if another column has the same.
    pub fn name_as_written(&self, column: Column) -> &str {
        if self.is_unnamed(column) { self.name(column) } else { &self.written_names[column.0] }
    }

    /// The name as written, with any headings and unit that the header gives the column.
    pub fn label(&self, column: Column) -> &str {
        let label = self.hints.layout.column_labels.get(column.0).filter(|label| !label.is_empty());
        label.map_or(self.name_as_written(column), String::as_str)
    }

    /// The files whose headers lack a column that others have.
    pub fn files_lacking(&self, column: Column) -> Vec<&str> {
        let lacks_column = |batch: &&Batch| match &batch.columns[column.0] {
            Storage::Constant(text) => text.is_empty(),
            _ => false,
        };
        let batches = self.batches.iter().filter(lacks_column);
        let mut files: Vec<&str> = batches.map(|batch| &*self.files[batch.file_index]).collect();
        files.dedup();
        files
    }

    /// The columns' names as a list for messages.
    pub fn column_list(&self) -> String {
        format_list(&self.columns().map(|column| quoted(self.name(column))).collect::<Vec<_>>(), 24)
    }

    /// Finds a column by its name or alias. Case counts only where names differ in nothing else.
    pub fn find(&self, name: &str) -> Option<Column> {
        let aliases = self.schema.map_or(&[][..], |schema| schema.aliases);
        let alias = aliases.iter().find(|(alias, _)| alias.eq_ignore_ascii_case(name));
        let name = alias.map_or(name, |(_, column)| column);
        let column = *self.by_name.get(&match_key(name))?;
        if self.name(column) == name {
            return Some(column);
        }
        Some(self.names.iter().position(|known| known == name).map_or(column, Column))
    }

    /// As [`Self::find`], with an error that names the `option` which asked for the column.
    pub fn column(&self, option: &'static str, name: &str) -> Result<Column, Error> {
        self.find(name).ok_or_else(|| Error::UnknownColumn {
            option,
            name: name.into(),
            suggestion: did_you_mean(name, self.names.iter().map(String::as_str)),
            known: self.column_list(),
        })
    }

    pub fn cell(&self, row: Row, column: Column) -> &str {
        self.batch_of(row).cell(row, column)
    }

    pub(super) fn line(&self, row: Row) -> u64 {
        self.batch_of(row).line(row)
    }

    /// Where a row came from: `posts.csv, line 17`.
    pub fn location(&self, row: Row) -> String {
        let batch = self.batch_of(row);
        let line = batch.line(row);
        format!("{}, {} {line}", self.files[batch.file_index], self.row_nouns[batch.file_index])
    }

    /// `3 rows (posts.csv, line 17: "soon"; …)`, for a warning about those rows' cells.
    pub fn cite_rows(&self, rows: &[Row], column: Column) -> String {
        let cite =
            |&row: &Row| format!("{}: {}", self.location(row), quoted(self.cell(row, column)));
        let cited: Vec<String> = rows.iter().take(3).map(cite).collect();
        let more = if rows.len() > cited.len() { "; …" } else { "" };
        format!("{} ({}{more})", format_count(rows.len() as u64, "row"), cited.join("; "))
    }

    /// Consecutive rows, each with its batch.
    pub fn rows_with_batches(&self, rows: Range<Row>) -> impl Iterator<Item = (&Batch, Row)> {
        let first = self.batches.partition_point(|batch| batch.rows().end <= rows.start);
        let batches = self.batches[first..].iter();
        batches.take_while(move |batch| batch.first_row < rows.end).flat_map(move |batch| {
            let overlap = batch.first_row.max(rows.start)..batch.rows().end.min(rows.end);
            overlap.map(move |row| (batch, row))
        })
    }

    fn batch_of(&self, row: Row) -> &Batch {
        &self.batches[self.batches.partition_point(|batch| batch.first_row <= row) - 1]
    }

    /// Converts every cell of a column, in parallel.
    pub fn map<T: Send + Clone + Default>(
        &self,
        column: Column,
        convert: impl Fn(&str) -> T + Sync,
    ) -> Vec<T> {
        let mut values = vec![T::default(); self.len()];
        let batches = self.batches.par_iter().zip(self.split_by_batch(&mut values));
        batches.for_each(|(batch, values)| batch.convert(column, values, &convert));
        values
    }

    /// Cells spread over the whole table, since files are often sorted by stream.
    pub fn sample(&self, column: Column) -> impl Iterator<Item = (Row, &str)> {
        let row_count = self.len();
        let sample_size = row_count.min(MAX_SAMPLE_ROWS);
        (0..sample_size).map(move |index| {
            // One row from each equal range, at a hashed offset: a fixed stride could miss one of
            // two streams whose rows alternate.
            let start = index * row_count / sample_size;
            let end = (index + 1) * row_count / sample_size;
            let offset = (index.wrapping_mul(HASH_MULTIPLIER) >> 8) % (end - start);
            let row = (start + offset) as Row;
            match self.cached_samples.get(column.0) {
                Some(sample) => (row, sample.get(index)),
                None => (row, self.cell(row, column)),
            }
        })
    }

    /// Splits a slice with one value per row into one slice per batch.
    fn split_by_batch<'a, T>(&self, mut by_row: &'a mut [T]) -> Vec<&'a mut [T]> {
        self.batches.iter().filter_map(|batch| by_row.split_off_mut(..batch.rows().len())).collect()
    }

    /// Whether the table has counts instead of records, as `twinriver reduce` writes them.
    pub fn is_reduced(&self) -> bool {
        [reduced::TIME, reduced::ITEM, reduced::COUNT].iter().all(|name| self.find(name).is_some())
    }
}
