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
        let [columns, rows] = &self.table.labels;
        Ok(json!({ "view": "matrix", "rows": rows, "columns": columns, "values": values }))
    }

    fn tables(&self) -> Result<Vec<DataTable>, Error> {
        let [column_labels, row_labels] = &self.table.labels;
        let corner = self.table.numbers.axis_names[ROWS].as_deref().unwrap_or("row");
        let mut header = vec![corner.to_owned()];
        header.extend(column_labels.iter().map(ToString::to_string));

        let mut rows = Vec::new();
        for (label, values) in row_labels.iter().zip(self.exported_rows()?) {
            let mut row = vec![Value::from(&**label)];
            row.extend(values.into_iter().map(Value::from));
            rows.push(row);
        }
        Ok(vec![DataTable { name: "Values", header, rows }])
    }

    fn coverage(&self) -> Coverage {
        self.table.numbers.coverage.clone()
    }
}

impl Matrix {
    /// The values of each row, unless there are too many. NaN becomes null in JSON.
    fn exported_rows(&self) -> Result<impl Iterator<Item = Vec<f64>>, Error> {
        let extent = self.table.extent();
        if extent.count() > MAX_EXPORTED_CELLS {
            return Err(Error::Settings(format!(
                "an export of numbers holds at most {} cells, and this has {}. \
                 Narrow it with --where.",
                format_integer(MAX_EXPORTED_CELLS as u64),
                format_integer(extent.count() as u64)
            )));
        }
        Ok(extent.range(ROWS).map(move |row| {
            let mut values = vec![0.0; extent.size[COLUMNS] as usize];
            self.table.read([0, row], &mut values);
            values
        }))
    }
}
