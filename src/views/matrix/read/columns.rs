//! Decides whether a table is in long form, and which columns hold its labels and values.

use super::long::optional_column;
use crate::guess::{Guess, LongForm};
use crate::input::times::TimeOptions;
use crate::input::{Column, Diagnostics, Error, Filter, Table};
use crate::views::matrix::settings::Settings;

/// Whether the table is in long form. If it is, writes any guessed columns into `settings`, and with
/// them a value for each further dimension.
pub fn detect(
    table: &Table,
    settings: &mut Settings,
    diagnostics: &mut Diagnostics,
) -> Result<bool, Error> {
    let named = LongForm {
        rows: optional_column(table, "--rows", &settings.rows)?,
        columns: optional_column(table, "--columns", &settings.columns)?,
        value: optional_column(table, "--value", &settings.value)?,
    };
    let is_requested = named.columns.is_some() || named.value.is_some() || !settings.sum.is_empty();
    let form = match named.rows {
        _ if is_requested => Some(named.complete(table)),
        Some(_) => None,
        None => LongForm::detect(table),
    };
    let Some(form) = form else { return Ok(false) };
    if form.rows.is_none() || form.columns.is_none() {
        return Err(Error::Settings(format!(
            "a table in long form needs columns for --rows and --columns. Its columns are {}.",
            table.column_list()
        )));
    }
    let mut guesses = form.guesses(table, named);
    if guesses.is_empty() {
        return Ok(true);
    }
    for (name, column) in [
        (&mut settings.rows, form.rows),
        (&mut settings.columns, form.columns),
        (&mut settings.value, form.value),
    ] {
        if let Some(column) = column {
            name.get_or_insert_with(|| table.name(column).into());
        }
    }
    for filter in slices(table, form, settings)? {
        guesses.push(Guess { flag: "--where", value: filter.to_string() });
        settings.filters.push(filter);
    }
    let flags = Guess::to_flags(&guesses);
    diagnostics.guess(format!("Read in long form, a line for each cell: {flags}"));
    Ok(true)
}

/// A filter for each further dimension that the user has neither chosen nor summed.
fn slices(table: &Table, form: LongForm, settings: &Settings) -> Result<Vec<Filter>, Error> {
    let summed = settings.sum.iter().map(|name| table.column("--sum", name));
    let summed: Vec<Column> = summed.collect::<Result<_, _>>()?;
    // Their errors and warnings are given when the rows are read.
    let mut unreported = Diagnostics::default();
    let passes =
        Filter::evaluate_all(&settings.filters, table, |_| TimeOptions::default(), &mut unreported)
            .unwrap_or_default();
    Ok(form.slices(table, &summed, passes.as_deref()))
}
