//! Reads a table in wide form: a line for each row of the matrix, and a column for each column.

use super::RowFilter;
use super::wide_columns::WideColumns;
use super::wide_labels::RowLabels;
use super::wide_rows::{self, ParsedRow};
use super::wide_sections;
use crate::host::threads::prelude::*;
use crate::input::{Column, Diagnostics, Error, Source, Table};
use crate::scene::{COLUMNS, ROWS};
use crate::views::matrix::model::{CellNotes, NumberTable};
use crate::views::matrix::settings::Settings;
use crate::wording::{format_count, format_list, quoted};
use crate::work::Progress;

/// How many cells of text a warning quotes.
const MAX_EXAMPLES: usize = 3;

pub fn read(
    table: &Table,
    settings: &Settings,
    filter: RowFilter,
    mut diagnostics: Diagnostics,
) -> Result<NumberTable, Error> {
    let columns = WideColumns::detect(table, settings, &mut diagnostics)?;
    let batches =
        table.batches().par_iter().map(|batch| wide_rows::parse(batch, &columns, filter)).collect();
    assemble(table, &columns, batches, diagnostics)
}

/// Like `read`, but never holds all of the text. `preview` is the start of the one file.
pub fn stream(
    source: &Source,
    preview: &Table,
    settings: &Settings,
    progress: &Progress,
) -> Result<NumberTable, Error> {
    let mut guesses = Diagnostics::default();
    let columns = WideColumns::detect(preview, settings, &mut guesses)?;
    let (batches, mut diagnostics) =
        source.stream(progress, |batch| wide_rows::parse(&batch, &columns, RowFilter::ALL))?;
    diagnostics.extend(&guesses);
    assemble(preview, &columns, batches, diagnostics)
}

/// Joins the batches into one table.
fn assemble(
    table: &Table,
    columns: &WideColumns,
    batches: Vec<Vec<ParsedRow>>,
    mut diagnostics: Diagnostics,
) -> Result<NumberTable, Error> {
    let layout = &table.hints.layout;
    let column_labels: Vec<String> =
        columns.values.iter().map(|&column| table.label(column).to_owned()).collect();
    let mut rows: Vec<ParsedRow> = batches.into_iter().flatten().collect();
    let mut rows_below =
        wide_sections::remove_headers(&mut rows, &column_labels, table, &mut diagnostics);
    if table.files.len() == 1 {
        rows_below += wide_sections::remove_repeated_tables(&mut rows, &mut diagnostics);
    }
    wide_sections::remove_footnotes(&mut rows, &mut diagnostics);
    wide_sections::take_headings(&mut rows, layout.is_report, &mut diagnostics);
    if rows.is_empty() {
        return Err(Error::Settings("no line holds numbers. Check --header-row.".into()));
    }
    let RowLabels { labels: mut row_labels, columns: label_columns, unit } =
        RowLabels::new(&rows, &columns.labels, table);
    for (label, number) in row_labels.iter_mut().zip(1_u64..).filter(|(label, _)| label.is_empty())
    {
        *label = number.to_string();
    }
    report_labels(table, &label_columns, &columns.labels, &mut diagnostics);
    report_text_cells(&rows, &column_labels, &mut diagnostics);
    let notes = flag_notes(&rows, table, &mut diagnostics);

    let values = rows.into_iter().map(|row| row.values).collect();
    let mut numbers =
        NumberTable::new([column_labels, row_labels], values, table.files.clone(), diagnostics);
    numbers.notes = notes;
    numbers.unit = layout.unit.clone().or(unit);
    numbers.coverage.read += rows_below;
    let named = label_columns.iter().filter(|&&column| !table.is_unnamed(column));
    let row_axis = named.map(|&column| table.name(column)).collect::<Vec<_>>().join(", ");
    for (axis, name) in [(ROWS, Some(row_axis)), (COLUMNS, layout.column_axis.clone())] {
        if numbers.axis_names[axis].is_none() {
            numbers.axis_names[axis] = name.filter(|name| !name.is_empty());
        }
    }
    Ok(numbers)
}

fn report_labels(table: &Table, used: &[Column], all: &[Column], diagnostics: &mut Diagnostics) {
    let list = |is_used: bool| {
        let columns = all.iter().filter(|column| used.contains(column) == is_used);
        format_list(&columns.map(|&column| quoted(table.name(column))).collect::<Vec<_>>(), 5)
    };
    diagnostics.guess(if used.is_empty() {
        "No column holds the rows' labels (--rows names one), so they are numbered.".into()
    } else {
        format!("The rows' labels are in {}.", list(true))
    });
    if used.len() < all.len() {
        diagnostics.guess(format!(
            "Columns left out because the labels do not need them: {}.",
            list(false)
        ));
    }
}

fn report_text_cells(rows: &[ParsedRow], column_labels: &[String], diagnostics: &mut Diagnostics) {
    let cells = || rows.iter().flat_map(|row| row.texts.iter().map(|cell| (row.line, cell)));
    let examples: Vec<String> = cells()
        .take(MAX_EXAMPLES)
        .map(|(line, cell)| {
            format!("line {line}, {}: {}", quoted(&column_labels[cell.index]), quoted(&cell.text))
        })
        .collect();
    if !examples.is_empty() {
        diagnostics.warn(format!(
            "Shown as missing because they hold text: {} ({}).",
            format_count(cells().count() as u64, "cell"),
            examples.join("; ")
        ));
    }
}

/// Each flag as it is written, with its meaning where the format gives one.
fn flag_notes(rows: &[ParsedRow], table: &Table, diagnostics: &mut Diagnostics) -> CellNotes {
    let meaning = |letter: char| {
        let mut meanings = table.hints.layout.flag_meanings.iter();
        meanings.find(|(own, _)| *own == letter).map(|(_, meaning)| meaning.as_str())
    };
    let mut notes = CellNotes::default();
    for (index, row) in rows.iter().enumerate() {
        for flag in &row.flags {
            match flag.text.chars().map(meaning).collect::<Option<Vec<_>>>() {
                Some(meanings) => notes.add(
                    index,
                    flag.index,
                    &format!("{} ({})", flag.text, meanings.join(", ")),
                ),
                None => notes.add(index, flag.index, &flag.text),
            }
        }
    }
    let flags = || rows.iter().flat_map(|row| &row.flags);
    if let Some(first) = flags().next() {
        diagnostics.guess(format!(
            "Read flags such as {} on {}. Pointing at a cell shows its flag.",
            quoted(&first.text),
            format_count(flags().count() as u64, "cell")
        ));
    }
    notes
}
