//! A table's values under labels in another order, without copying them.

use std::borrow::Cow;
use std::sync::Arc;

use crate::scene::{COLUMNS, CellBlock, Grid, ROWS};
use crate::util::Map;
use crate::views::matrix::model::NumberTable;
use crate::wording::match_key;

/// The source index of a label that only a compared table, or another year, has.
const ABSENT: u32 = u32::MAX;

pub struct OrderedTable {
    pub numbers: Arc<NumberTable>,
    /// In the order on screen.
    pub labels: [Vec<Arc<str>>; 2],
    /// The index on screen, by case-folded label.
    indices: [Map<String, usize>; 2],
    /// For each index on screen, the index in `numbers`, or `ABSENT`.
    source_indices: [Vec<u32>; 2],
    /// Whether the columns are in the order of `numbers`, so that a row can be copied as it is.
    has_original_columns: bool,
    /// What the cells of absent labels hold.
    absent_value: f64,
    /// Whether any cell is missing.
    pub has_missing: bool,
    /// What is chosen of the further dimensions.
    name: String,
}

impl OrderedTable {
    pub fn new(numbers: Arc<NumberTable>, labels: [Vec<Arc<str>>; 2], absent_value: f64) -> Self {
        let by_key = |labels: &Vec<Arc<str>>| -> Map<String, usize> {
            labels.iter().map(|label| match_key(label)).zip(0..).collect()
        };
        let source_indices = [COLUMNS, ROWS].map(|axis| -> Vec<u32> {
            if labels[axis] == numbers.labels[axis] {
                return (0..labels[axis].len() as u32).collect();
            }
            let sources = by_key(&numbers.labels[axis]);
            let source = |label| sources.get(&match_key(label)).map_or(ABSENT, |&at| at as u32);
            labels[axis].iter().map(|label| source(label)).collect()
        });
        let has_absent = source_indices.iter().any(|indices| indices.contains(&ABSENT));
        Self {
            indices: labels.each_ref().map(by_key),
            has_original_columns: (source_indices[COLUMNS].iter().copied())
                .eq(0..labels[COLUMNS].len() as u32),
            has_missing: numbers.has_missing || has_absent && absent_value.is_nan(),
            name: numbers.slice.as_ref().map_or(String::new(), |slice| slice.describe()),
            numbers,
            labels,
            source_indices,
            absent_value,
        }
    }

    /// The index on screen of a label, ignoring case.
    pub fn find(&self, axis: usize, label: &str) -> Option<usize> {
        self.indices[axis].get(&match_key(label)).copied()
    }

    /// Whether the numbers have no such row or column.
    pub fn is_absent(&self, axis: usize, index: usize) -> bool {
        self.source_indices[axis][index] == ABSENT
    }

    pub fn has_absent(&self) -> bool {
        self.source_indices.iter().any(|indices| indices.contains(&ABSENT))
    }

    /// The note on a cell, which is given by its place on screen.
    pub fn note(&self, cell: [i64; 2]) -> Option<&str> {
        let [column, row] =
            [COLUMNS, ROWS].map(|axis| self.source_indices[axis][cell[axis] as usize] as usize);
        self.numbers.notes.get(row, column)
    }

    /// The cells in one column and one row. None stands for all along that axis.
    pub fn block(&self, indices: [Option<i64>; 2]) -> CellBlock {
        let mut block = self.extent();
        for axis in [COLUMNS, ROWS] {
            if let Some(index) = indices[axis] {
                block.start[axis] = index;
                block.size[axis] = 1;
            }
        }
        block
    }
}

/// The heat map, the headers and sheets all read the cells through this trait.
impl Grid for OrderedTable {
    fn extent(&self) -> CellBlock {
        CellBlock { start: [0; 2], size: self.labels.each_ref().map(|labels| labels.len() as i64) }
    }

    fn read_inside(&self, [column, row]: [i64; 2], values: &mut [f64]) {
        let source_row = self.source_indices[ROWS][row as usize];
        let Some(row) = self.numbers.rows.get(source_row as usize) else {
            values.fill(self.absent_value);
            return;
        };
        if self.has_original_columns {
            values.copy_from_slice(&row[column as usize..][..values.len()]);
        } else {
            let source_columns = &self.source_indices[COLUMNS][column as usize..];
            for (value, &source_column) in values.iter_mut().zip(source_columns) {
                *value = row.get(source_column as usize).copied().unwrap_or(self.absent_value);
            }
        }
    }

    /// A saved sheet may reach beyond a table that has shrunk since.
    fn label(&self, axis: usize, index: i64) -> Cow<'_, str> {
        Cow::Borrowed(self.labels[axis].get(index as usize).map_or("", |label| label))
    }

    fn name(&self) -> &str {
        &self.name
    }
}
