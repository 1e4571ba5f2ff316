//! Reads a table in long form: a line for each cell, with its two labels and perhaps a value.

use super::RowFilter;
use super::pivot::{self, Entry, LINKS_UNIT, ValueKind};
use crate::analysis::split_list_cell;
use crate::guess;
use crate::input::{Column, Diagnostics, Error, Row, Table};
use crate::views::matrix::model::NumberTable;
use crate::views::matrix::settings::Settings;

/// Whether the first line is data like the others, and was mistaken for a header.
pub fn header_is_data(table: &Table, settings: &Settings) -> bool {
    let names = [&settings.rows, &settings.columns].into_iter().flatten();
    let label_columns: Vec<Column> = names.filter_map(|name| table.find(name)).collect();
    guess::header_is_data(table, &label_columns, settings.value.as_deref())
}

/// Without a column of values, each cell counts the lines that name it.
pub fn read(
    table: &Table,
    settings: &Settings,
    filter: RowFilter,
    mut diagnostics: Diagnostics,
) -> Result<NumberTable, Error> {
    let row_labels = table.column("--rows", settings.rows.as_deref().unwrap_or_default())?;
    let column_labels =
        table.column("--columns", settings.columns.as_deref().unwrap_or_default())?;
    let value_column = optional_column(table, "--value", &settings.value)?;
    let values = value_column
        .map(|column| table.numbers("--value", column, &mut diagnostics))
        .transpose()?;

    let mut entries = Vec::new();
    let mut unlabelled = Vec::new();
    for line in (0..table.len() as Row).filter(|&line| filter.keeps(line)) {
        let row = table.cell(line, row_labels);
        let column = table.cell(line, column_labels);
        if row.is_empty() || (column.is_empty() && values.is_some()) {
            unlabelled.push(line);
        } else if let Some(values) = &values {
            entries.push(Entry { row, column: Some(column), value: values[line as usize] });
        } else {
            entries.extend(Entry::links(row, split_list_cell(column)));
        }
    }
    if !unlabelled.is_empty() {
        let lines = table.cite_rows(&unlabelled, row_labels);
        diagnostics.warn(format!("Left out for want of a label: {lines}."));
    }

    let kind = if values.is_some() { ValueKind::Given } else { ValueKind::LinkCount };
    let mut numbers = pivot::pivot(table, &entries, kind, diagnostics)?;
    let header = |column| (!table.is_unnamed(column)).then(|| table.name(column).to_owned());
    numbers.axis_names = [column_labels, row_labels].map(header);
    numbers.unit = match value_column {
        Some(column) => header(column),
        None => Some(LINKS_UNIT.into()),
    };
    Ok(numbers)
}

/// The column that an option names, if it is set.
pub fn optional_column(
    table: &Table,
    option: &'static str,
    name: &Option<String>,
) -> Result<Option<Column>, Error> {
    name.as_deref().map(|name| table.column(option, name)).transpose()
}
