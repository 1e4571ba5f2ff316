//! Decides whether a table is in long form, and which columns hold its labels and values.

use super::long::optional_column;
use crate::guess::LongForm;
use crate::input::{Diagnostics, Error, Table};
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
