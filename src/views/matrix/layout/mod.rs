//! Puts the rows and columns in the order on screen, without copying the values.
//!
//! This step knows no pixels: `scene::GridZoom` maps the sorted cells to the screen in each frame.

mod sort;

use std::borrow::Cow;
use std::sync::Arc;

use super::model::{NumberTable, axis_noun};
use super::settings::{Order, Settings};
use crate::input::{Error, Source};
use crate::scene::{COLUMNS, CellBlock, Grid, ROWS, identity_hash};
use crate::util::Map;
use crate::wording::{format_count, format_list, match_key, quoted};

/// The source index of a label that only a compared table has.
const ABSENT: u32 = u32::MAX;

/// A `NumberTable` seen through an order of its rows and columns.
pub struct SortedTable {
    pub numbers: Arc<NumberTable>,
    /// Changes whenever the values or their order do. It is the key of cached drawings.
    pub identity: u64,
    /// In the order on screen.
    pub labels: [Vec<Arc<str>>; 2],
    /// The index on screen, by case-folded label.
    indices: [Map<String, usize>; 2],
    /// For each index on screen, the index in `numbers`, or `ABSENT`.
    source_indices: [Vec<u32>; 2],
    /// Whether the columns are in the order of `numbers`, so that a row can be copied as it is.
    has_original_columns: bool,
}

impl SortedTable {
    pub fn new(
        source: &Source,
        numbers: Arc<NumberTable>,
        settings: &Settings,
    ) -> Result<Self, Error> {
        let identity = identity_hash((source, settings.read_options(), settings.layout_options()));
        let labels = numbers.labels.clone();
        let source_indices = labels.each_ref().map(|labels| (0..labels.len() as u32).collect());
        let mut table = Self::from_parts(numbers, identity, labels, source_indices);

        if let Some(labels) = &settings.labels
            && labels.iter().all(|labels| !labels.is_empty())
        {
            let to_arcs =
                |labels: &Vec<String>| labels.iter().map(|label| label.as_str().into()).collect();
            table = table.with_labels(labels.each_ref().map(to_arcs));
        }
        let orders = settings.orders();
        if orders != [Order::File, Order::File] {
            table = table.with_labels(sort::sorted_labels(&table, &orders)?);
        }
        Ok(table)
    }

    /// The same values under other labels, or in another order. An unknown label has no values.
    fn with_labels(&self, labels: [Vec<Arc<str>>; 2]) -> Self {
        let source_indices = [COLUMNS, ROWS].map(|axis| {
            let source_index = |label: &Arc<str>| {
                self.find(axis, label).map_or(ABSENT, |index| self.source_indices[axis][index])
            };
            labels[axis].iter().map(source_index).collect()
        });
        Self::from_parts(self.numbers.clone(), self.identity, labels, source_indices)
    }

    fn from_parts(
        numbers: Arc<NumberTable>,
        identity: u64,
        labels: [Vec<Arc<str>>; 2],
        source_indices: [Vec<u32>; 2],
    ) -> Self {
        let indices = labels
            .each_ref()
            .map(|labels| labels.iter().map(|label| match_key(label)).zip(0..).collect());
        let has_original_columns =
            source_indices[COLUMNS].iter().copied().eq(0..labels[COLUMNS].len() as u32);
        Self { numbers, identity, labels, indices, source_indices, has_original_columns }
    }

    /// The index on screen of a label, ignoring case.
    pub fn find(&self, axis: usize, label: &str) -> Option<usize> {
        self.indices[axis].get(&match_key(label)).copied()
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

    /// Names the rows and columns that only a table compared with this one has, if any.
    pub fn absent_labels_warning(&self) -> Option<String> {
        let mut parts = Vec::new();
        for axis in [ROWS, COLUMNS] {
            let absent: Vec<String> =
                std::iter::zip(&self.labels[axis], &self.source_indices[axis])
                    .filter(|(_, index)| **index == ABSENT)
                    .map(|(label, _)| quoted(label))
                    .collect();
            if !absent.is_empty() {
                let count = format_count(absent.len() as u64, axis_noun(axis));
                parts.push(format!("{count} ({})", format_list(&absent, 3)));
            }
        }
        if parts.is_empty() {
            return None;
        }
        Some(format!(
            "{} lacks {} of the other table, shown as missing.",
            self.numbers.name(),
            parts.join(" and ")
        ))
    }
}

/// The heat map, the headers and sheets all read the cells through this trait.
impl Grid for SortedTable {
    fn extent(&self) -> CellBlock {
        CellBlock { start: [0; 2], size: self.labels.each_ref().map(|labels| labels.len() as i64) }
    }

    fn read_inside(&self, [column, row]: [i64; 2], values: &mut [f64]) {
        let source_row = self.source_indices[ROWS][row as usize];
        let Some(row) = self.numbers.rows.get(source_row as usize) else {
            values.fill(f64::NAN);
            return;
        };
        if self.has_original_columns {
            values.copy_from_slice(&row[column as usize..][..values.len()]);
        } else {
            let source_columns = &self.source_indices[COLUMNS][column as usize..];
            for (value, &source_column) in values.iter_mut().zip(source_columns) {
                *value = row.get(source_column as usize).copied().unwrap_or(f64::NAN);
            }
        }
    }

    fn label(&self, axis: usize, index: i64) -> Cow<'_, str> {
        Cow::Borrowed(&self.labels[axis][index as usize])
    }
}
