//! A column's commonest values, counted on a worker.

use std::sync::Arc;

use super::PanelContext;
use crate::input::Table;
use crate::work::Query;

/// A column of identifiers can have millions of values. The user can type those that are left out.
const MAX_VALUES: usize = 5000;

pub struct ValueCount {
    pub value: String,
    pub rows: u64,
}

#[derive(Default)]
pub struct ColumnValues {
    /// By the column's name.
    query: Query<String, Vec<ValueCount>>,
}

impl ColumnValues {
    /// The commonest first. None until this column has been counted.
    pub fn get(&mut self, column: &str, context: &PanelContext) -> Option<Arc<Vec<ValueCount>>> {
        let table = context.explorer.table().clone();
        let column = column.to_owned();
        let values =
            self.query.request(&column, context.workers, move |name| commonest(&table, name));
        values.filter(|_| self.query.is_current(&column))
    }
}

fn commonest(table: &Table, column_name: &str) -> Vec<ValueCount> {
    let Some(column) = table.find(column_name) else { return Vec::new() };
    let mut counts: Vec<ValueCount> = (table.categories(column).values.into_iter())
        .map(|(value, rows)| ValueCount { value, rows })
        .collect();
    counts.retain(|count| !count.value.is_empty());
    counts.sort_unstable_by(|a, b| b.rows.cmp(&a.rows).then_with(|| a.value.cmp(&b.value)));
    counts.truncate(MAX_VALUES);
    counts
}
