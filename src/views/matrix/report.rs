//! Exports the values, in the order on screen, as JSON or as a table.

use serde_json::{Value, json};

use super::Matrix;
use crate::input::Error;
use crate::scene::{COLUMNS, Grid, ROWS};
use crate::views::{Coverage, DataTable, Report};
use crate::wording::format_integer;

/// An export is built in memory, at 32 bytes a cell.
const MAX_EXPORTED_CELLS: i64 = 25_000_000;

impl Report for Matrix {
    fn numbers(&self) -> Result<Value, Error> {
        let values: Vec<Vec<f64>> = self.exported_rows()?.collect();
        let [columns, rows] = self.exported_labels();
        let mut numbers =
            json!({ "view": "matrix", "rows": rows, "columns": columns, "values": values });
        if let Some(slice) = &self.layout.table.numbers.slice {
            let dimension = |(index, value): (usize, &Option<usize>)| {
                let choice = slice.cube.choice(index, *value);
                let values = &slice.cube.dimensions[index].values;
                json!({ "name": choice.column, "chosen": choice.value, "values": values })
            };
            numbers["dimensions"] = slice.selection.iter().enumerate().map(dimension).collect();
        }
        Ok(numbers)
    }

    fn tables(&self) -> Result<Vec<DataTable>, Error> {
        let [column_labels, row_labels] = self.exported_labels();
        let corner = self.layout.table.numbers.axis_names[ROWS].as_deref().unwrap_or("row");
        let mut header = vec![corner.to_owned()];
        header.extend(column_labels.iter().map(ToString::to_string));

        let mut rows = Vec::new();
        for (label, values) in row_labels.iter().zip(self.exported_rows()?) {
            let mut row = vec![Value::from(*label)];
            row.extend(values.into_iter().map(Value::from));
            rows.push(row);
        }
        Ok(vec![DataTable { name: "Values", header, rows }])
    }

    fn coverage(&self) -> Coverage {
        self.layout.table.numbers.coverage.clone()
    }
}

impl Matrix {
    /// The places on screen of the columns or rows to export. Those that only other years have are
    /// left out, unless the user has stepped to this year or lined the table up with another.
    fn exported_indices(&self, axis: usize) -> Vec<usize> {
        let table = &self.layout.table;
        let keeps_all = self.settings.labels.is_some() || !self.settings.ordered_for.is_empty();
        let is_kept = |&index: &usize| keeps_all || !table.is_absent(axis, index);
        (0..table.labels[axis].len()).filter(is_kept).collect()
    }

    fn exported_labels(&self) -> [Vec<&str>; 2] {
        [COLUMNS, ROWS].map(|axis| {
            let labels = &self.layout.table.labels[axis];
            self.exported_indices(axis).into_iter().map(|index| &*labels[index]).collect()
        })
    }

    /// The values of each row, unless there are too many. NaN becomes null in JSON.
    fn exported_rows(&self) -> Result<impl Iterator<Item = Vec<f64>>, Error> {
        let extent = self.layout.table.extent();
        if extent.count() > MAX_EXPORTED_CELLS {
            return Err(Error::Settings(format!(
                "an export of numbers holds at most {} cells, and this has {}. \
                 Narrow it with --where.",
                format_integer(MAX_EXPORTED_CELLS as u64),
                format_integer(extent.count() as u64)
            )));
        }
        let columns = self.exported_indices(COLUMNS);
        Ok(self.exported_indices(ROWS).into_iter().map(move |row| {
            let mut values = vec![0.0; extent.size[COLUMNS] as usize];
            self.layout.table.read([0, row as i64], &mut values);
            columns.iter().map(|&column| values[column]).collect()
        }))
    }
}
