//! The numbers behind the picture.

use std::sync::Arc;

use super::Matrix;
use crate::input::Error;
use crate::scene::{COLUMNS, Grid, ROWS};
use crate::views;
use crate::wording::grouped;

/// The JSON is built in memory, at 32 bytes a cell.
const MOST_EXPORTED_CELLS: i64 = 25_000_000;

impl Matrix {
    pub(super) fn json(&self) -> Result<serde_json::Value, Error> {
        let extent = self.arranged.extent();
        if extent.count() > MOST_EXPORTED_CELLS {
            let [count, most] =
                [extent.count(), MOST_EXPORTED_CELLS].map(|count| grouped(count as u64));
            return Err(Error::Settings(format!(
                "an export of numbers holds at most {most} cells, and this has {count}. Narrow it with --where."
            )));
        }
        let row = |row: i64| {
            let mut values = vec![0.0; extent.size[COLUMNS] as usize];
            self.arranged.read([0, row], &mut values);
            values
        };
        let ([columns, rows], values) =
            (&self.arranged.labels, extent.range(ROWS).map(row).collect::<Vec<_>>());
        Ok(
            serde_json::json!({ "view": "matrix", "rows": rows, "columns": columns, "values": values }),
        )
    }

    pub(super) fn data_tables(&self) -> Result<Vec<views::DataTable>, Error> {
        let (mut numbers, [columns, labels]) = (self.json()?, &self.arranged.labels);
        let corner = self.arranged.numbers.axis_names[ROWS].clone().unwrap_or("row".into());
        let row = |(label, values): (&Arc<str>, &mut serde_json::Value)| {
            [label.to_string().into()]
                .into_iter()
                .chain(values.as_array_mut().map(std::mem::take).unwrap_or_default())
                .collect()
        };
        let rows = labels
            .iter()
            .zip(numbers["values"].as_array_mut().into_iter().flatten())
            .map(row)
            .collect();
        Ok(vec![views::DataTable {
            name: "Values",
            header: [corner]
                .into_iter()
                .chain(columns.iter().map(|label| label.to_string()))
                .collect(),
            rows,
        }])
    }
}
