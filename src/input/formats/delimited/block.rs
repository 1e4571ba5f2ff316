//! Finds the columns of numbers in a table's first rows, and the columns of labels before them.

use super::dialect::SampleRow;
use crate::input::{CellKind, is_flag};
use crate::util::Set;

/// The layout of a wider table shows in its first columns.
const MAX_COLUMNS: usize = 300;

pub struct NumberBlock {
    /// The number of columns before the numbers. At least 1.
    pub label_columns: usize,
    pub value_columns: Vec<usize>,
    /// Those that hold the flags of the numbers to their left.
    pub flag_columns: Vec<usize>,
    /// For each sampled row.
    pub tallies: Vec<Tally>,
}

/// How many cells of each kind a column has, or a row has in the columns of numbers.
#[derive(Clone, Copy, Default)]
pub struct Tally {
    pub numbers: usize,
    pub marks: usize,
    pub texts: usize,
}

impl Tally {
    pub fn of(kinds: impl Iterator<Item = CellKind>) -> Self {
        let mut tally = Self::default();
        for kind in kinds {
            match kind {
                CellKind::Number => tally.numbers += 1,
                CellKind::Mark => tally.marks += 1,
                CellKind::Text => tally.texts += 1,
                CellKind::Empty => {}
            }
        }
        tally
    }

    pub fn filled(self) -> usize {
        self.numbers + self.marks + self.texts
    }

    /// Whether at least half of it is numbers, or marks in their place. Among texts alone, a mark
    /// such as `x` is a name.
    pub fn is_data(self) -> bool {
        self.numbers + self.marks >= self.texts.max(1) && (self.numbers > 0 || self.texts == 0)
    }
}

#[derive(Clone, Copy, PartialEq)]
enum ColumnKind {
    Empty,
    Values,
    Flags,
    Text,
}

impl NumberBlock {
    /// None unless numbers fill a good part of the table.
    pub fn detect(rows: &[SampleRow]) -> Option<Self> {
        let kinds_of = |row: &SampleRow| -> Vec<CellKind> {
            row.cells.iter().take(MAX_COLUMNS).map(|cell| CellKind::of(cell)).collect()
        };
        let kinds: Vec<Vec<CellKind>> = rows.iter().map(kinds_of).collect();
        let columns = column_kinds(rows, &kinds);
        let label_columns = first_value_column(&columns)?;
        let of_kind = |kind| -> Vec<usize> {
            (label_columns..columns.len()).filter(|&column| columns[column] == kind).collect()
        };
        let value_columns = of_kind(ColumnKind::Values);
        // Text among the numbers is a sign of records, as is text before them to a lesser degree.
        if label_columns + 2 * of_kind(ColumnKind::Text).len() > 2 * value_columns.len() {
            return None;
        }
        let tally = |row: &Vec<CellKind>| {
            Tally::of(value_columns.iter().filter_map(|&column| row.get(column).copied()))
        };
        let tallies = kinds.iter().map(tally).collect();
        let flag_columns = of_kind(ColumnKind::Flags);
        Some(Self { label_columns, value_columns, flag_columns, tallies })
    }

    /// The row's cells in the columns of numbers, without the empty ones.
    pub fn values<'a>(&self, row: &'a SampleRow) -> impl Iterator<Item = &'a str> {
        self.value_columns.iter().map(|&column| row.cell(column)).filter(|cell| !cell.is_empty())
    }

    /// The row's cells in the columns of labels, without the empty ones.
    pub fn labels<'a>(&self, row: &'a SampleRow) -> impl Iterator<Item = &'a str> {
        (0..self.label_columns).map(|column| row.cell(column)).filter(|cell| !cell.is_empty())
    }

    /// Whether the row alone tells nearly all the columns of numbers apart.
    pub fn has_distinct_names(&self, row: &SampleRow) -> bool {
        self.is_nearly_all(self.values(row).collect::<Set<_>>().len())
    }

    pub fn is_nearly_all(&self, column_count: usize) -> bool {
        column_count * 10 >= self.value_columns.len() * 9
    }
}

/// Judged by the rows that have a number beyond their first cell, which titles and notes lack.
fn column_kinds(rows: &[SampleRow], kinds: &[Vec<CellKind>]) -> Vec<ColumnKind> {
    let has_number = |row: &usize| kinds[*row].iter().skip(1).any(|&kind| kind == CellKind::Number);
    let mut body: Vec<usize> = (0..rows.len()).filter(has_number).collect();
    // The first of them may be a header of years.
    if body.len() > 2 {
        body.remove(0);
    }
    let width = body.iter().map(|&row| kinds[row].len()).max().unwrap_or(0);
    let mut columns = Vec::with_capacity(width);
    for column in 0..width {
        let tally = Tally::of(body.iter().filter_map(|&row| kinds[row].get(column).copied()));
        let mut cells = body.iter().map(|&row| rows[row].cell(column));
        // One text among numbers stands for those that are missing, however often it does.
        let has_own_mark = || {
            let texts = body.iter().filter(|&&row| kinds[row].get(column) == Some(&CellKind::Text));
            tally.numbers > 1
                && texts.map(|&row| rows[row].cell(column)).collect::<Set<_>>().len() == 1
        };
        let follows_values = columns.last() == Some(&ColumnKind::Values);
        columns.push(if tally.filled() == 0 {
            ColumnKind::Empty
        } else if follows_values
            && tally.numbers == 0
            && tally.texts > 0
            && cells.all(|cell| cell.is_empty() || is_flag(cell))
        {
            ColumnKind::Flags
        } else if tally.is_data() || has_own_mark() {
            ColumnKind::Values
        } else {
            ColumnKind::Text
        });
    }
    columns
}

/// The first column of numbers that no text follows directly, as a name follows its code. The
/// table's first column is taken for labels in any case.
fn first_value_column(columns: &[ColumnKind]) -> Option<usize> {
    let is_content = |kind: &&ColumnKind| matches!(kind, ColumnKind::Values | ColumnKind::Text);
    let first_filled = columns.iter().position(|kind| *kind != ColumnKind::Empty)?;
    (first_filled + 1..columns.len()).find(|&column| {
        columns[column] == ColumnKind::Values
            && columns[column + 1..].iter().find(is_content) != Some(&ColumnKind::Text)
    })
}
