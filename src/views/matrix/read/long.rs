//! Reads a table in long form: a line for each cell, with its two labels and perhaps a value.

use super::RowFilter;
use super::pivot::{self, Entry, LINKS_UNIT, ValueKind};
use crate::analysis::split_list_cell;
use crate::guess::{self, LongForm};
use crate::input::{Column, Diagnostics, Error, Row, Table};
use crate::views::matrix::model::NumberTable;
use crate::views::matrix::settings::Settings;

/// Whether the table is in long form. If it is, writes any guessed columns into `settings`.
pub fn detect(
    table: &Table,
    settings: &mut Settings,
    diagnostics: &mut Diagnostics,
) -> Result<bool, Error> {
    let is_requested = settings.columns.is_some() || settings.value.is_some();
    if !is_requested && (settings.rows.is_some() || !LongForm::is_likely(table)) {
        return Ok(false);
    }
    let named = LongForm {
        rows: optional_column(table, "--rows", &settings.rows)?,
        columns: optional_column(table, "--columns", &settings.columns)?,
        value: optional_column(table, "--value", &settings.value)?,
    };
    let (form, guesses) = named.guess(table);
    for (name, column) in [
        (&mut settings.rows, form.rows),
        (&mut settings.columns, form.columns),
        (&mut settings.value, form.value),
    ] {
        if let Some(column) = column {
            name.get_or_insert_with(|| table.name(column).into());
        }
    }
    if form.rows.is_none() || form.columns.is_none() {
        return Err(Error::Settings(format!(
            "a table in long form needs columns for --rows and --columns. Its columns are {}.",
            table.column_list()
        )));
    }
    if !guesses.is_empty() {
        let flags: Vec<String> = guesses
            .iter()
            .map(|guess| format!("{} {:?}", guess.option, table.name(guess.column)))
            .collect();
        diagnostics.guess(format!("Read in long form, a line for each cell: {}", flags.join(" ")));
    }
    Ok(true)
}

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
fn optional_column(
    table: &Table,
    option: &'static str,
    name: &Option<String>,
) -> Result<Option<Column>, Error> {
    name.as_deref().map(|name| table.column(option, name)).transpose()
}
