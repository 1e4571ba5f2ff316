//! Assigns each row to a lane, by its value in the lanes column.

use std::cmp::Reverse;

use crate::input::{Column, Row, Table};

/// More would be too thin to read. If there are more values, the smallest share the last lane.
const MAX_LANES: usize = 5;

#[derive(Default)]
pub struct Lanes {
    /// The largest first. Empty if there is no lanes column.
    pub names: Vec<String>,
    lane_of_row: Vec<u8>,
}

impl Lanes {
    pub fn new(table: &Table, column: Option<Column>) -> Self {
        let Some(column) = column else { return Self::default() };
        let categories = table.categories(column);
        let values = &categories.values;
        let mut ids_by_size: Vec<usize> = (0..values.len()).collect();
        ids_by_size.sort_by_key(|&id| {
            let (value, row_count) = &values[id];
            (Reverse(*row_count), value)
        });

        let has_shared_lane = values.len() > MAX_LANES;
        let own_lane_count = if has_shared_lane { MAX_LANES - 1 } else { values.len() };
        let mut lane_of_value = vec![own_lane_count as u8; values.len()];
        let mut names = Vec::new();
        for (&id, lane) in ids_by_size[..own_lane_count].iter().zip(0..) {
            let (value, _) = &values[id];
            lane_of_value[id] = lane;
            names.push(if value.is_empty() { "(empty)".into() } else { value.clone() });
        }
        if has_shared_lane {
            names.push("(others)".into());
        }
        let lane_of_row = categories.by_row.iter().map(|&id| lane_of_value[id as usize]).collect();
        Self { names, lane_of_row }
    }

    /// Those of `rows` that are in one lane.
    pub fn rows_in(&self, lane: u8, rows: &[Row]) -> Vec<Row> {
        rows.iter().copied().filter(|&row| self.lane_of_row[row as usize] == lane).collect()
    }
}
