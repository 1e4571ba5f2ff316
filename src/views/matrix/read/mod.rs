//! Reads the input into a `NumberTable`, from whichever of three forms it has.
//!
//! - `wide`: a line for each row of the matrix, and a column for each column.
//! - `long`: a line for each cell, with its two labels and its value.
//! - `adjacency`: a line for each node of a network, followed by its neighbours.

mod adjacency;
mod columns;
mod dimensions;
mod long;
mod wide;
mod wide_columns;
mod wide_labels;
mod wide_profile;
mod wide_rows;
mod wide_sections;

use super::model::NumberTable;
use super::settings::Settings;
use crate::input::times::TimeOptions;
use crate::input::{Diagnostics, Error, Filter, Row, Source, Table};
use crate::work::Progress;

/// A file with more columns is converted to numbers as it is read, since its text would take more
/// memory than the numbers.
const MAX_COLUMNS_KEPT_AS_TEXT: usize = 256;

/// The unit of a table whose cells count links.
const LINKS_UNIT: &str = "Links";

/// Writes the columns that it guesses into `settings`.
pub fn read_numbers(
    source: &Source,
    settings: &mut Settings,
    progress: &Progress,
) -> Result<NumberTable, Error> {
    if settings.adjacency {
        // Row 0 means no header, which is usual for an adjacency list.
        let source = Source { header_row: source.header_row.or(Some(0)), ..source.clone() };
        return adjacency::read(&source.read(progress)?);
    }

    let preview = source.preview()?;
    let mut diagnostics = Diagnostics::default();
    let should_stream = preview.columns().count() > MAX_COLUMNS_KEPT_AS_TEXT
        && source.can_stream()
        && settings.filters.is_empty()
        && !columns::detect(&preview, &mut settings.clone(), &mut Diagnostics::default())?;
    if should_stream {
        return wide::stream(source, &preview, settings, progress);
    }

    // The start of a sorted file has only one value of some dimensions.
    let mut table = source.read(progress)?;
    let is_long = columns::detect(&table, settings, &mut diagnostics)?;
    if is_long && source.header_row.is_none() && long::header_is_data(&table, settings) {
        let mut numbered = with_numbered_columns(settings, &table);
        table = Source { header_row: Some(0), ..source.clone() }.read(progress)?;
        columns::detect(&table, &mut numbered, &mut diagnostics)?;
        return long::read(&table, &numbered, table.diagnostics.clone());
    }

    let mut all_diagnostics = table.diagnostics.clone();
    all_diagnostics.extend(&diagnostics);
    if is_long {
        return long::read(&table, settings, all_diagnostics);
    }
    let passes = passing_rows(&table, &settings.filters, &mut all_diagnostics)?;
    wide::read(&table, settings, RowFilter(passes.as_deref()), all_diagnostics)
}

fn passing_rows(
    table: &Table,
    filters: &[Filter],
    diagnostics: &mut Diagnostics,
) -> Result<Option<Vec<bool>>, Error> {
    let passes = Filter::evaluate_all(filters, table, |_| TimeOptions::default(), diagnostics)?;
    if passes.as_ref().is_some_and(|passes| !passes.contains(&true)) {
        return Err(Error::Settings("no row passes all of --where. Remove one of them.".into()));
    }
    Ok(passes)
}

/// For each row of the input, whether it passes `--where`. None if there is no filter.
#[derive(Clone, Copy)]
struct RowFilter<'a>(Option<&'a [bool]>);

impl RowFilter<'_> {
    const ALL: Self = Self(None);

    fn keeps(self, row: Row) -> bool {
        self.0.is_none_or(|passes| passes[row as usize])
    }
}

/// The same settings, with each column named as in a table without a header: `column 1` and so on.
fn with_numbered_columns(settings: &Settings, table: &Table) -> Settings {
    let numbered = |name: &Option<String>| {
        let index =
            table.columns().position(|column| Some(table.name(column)) == name.as_deref())?;
        Some(format!("column {}", index + 1))
    };
    Settings {
        rows: numbered(&settings.rows),
        columns: numbered(&settings.columns),
        value: numbered(&settings.value),
        ..settings.clone()
    }
}
