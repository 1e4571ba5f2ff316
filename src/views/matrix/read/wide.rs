//! Reads a table in wide form: a line for each row of the matrix, and a column for each column.

use super::RowFilter;
use super::wide_columns::WideColumns;
use crate::host::threads::prelude::*;
use crate::input::{Batch, Column, Diagnostics, Error, Source, Table, is_missing};
use crate::scene::ROWS;
use crate::util::Set;
use crate::views::matrix::model::NumberTable;
use crate::views::matrix::settings::Settings;
use crate::wording::{format_count, format_list, quoted};
use crate::work::Progress;

/// How many cells of text a warning quotes.
const MAX_EXAMPLES: usize = 3;

/// One batch of lines, as numbers.
#[derive(Default)]
struct ParsedBatch {
    rows: Vec<ParsedRow>,
    /// The numbers of the lines that have words in place of values, such as further headers.
    header_lines: Vec<u64>,
    /// How many cells of `rows` held text in place of a number.
    text_cell_count: u64,
    /// The first few of those cells.
    examples: Vec<TextCell>,
}

struct ParsedRow {
    label: String,
    values: Box<[f64]>,
}

struct TextCell {
    line: u64,
    column: Column,
    text: String,
}

pub fn read(
    table: &Table,
    settings: &Settings,
    filter: RowFilter,
    mut diagnostics: Diagnostics,
) -> Result<NumberTable, Error> {
    let columns = WideColumns::detect(table, settings, &mut diagnostics)?;
    let batches = table.batches().par_iter().map(|batch| parse(batch, &columns, filter)).collect();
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
        source.stream(progress, |batch| parse(&batch, &columns, RowFilter::ALL))?;
    diagnostics.extend(&guesses);
    assemble(preview, &columns, batches, diagnostics)
}

fn parse(batch: &Batch, columns: &WideColumns, filter: RowFilter) -> ParsedBatch {
    let mut parsed = ParsedBatch::default();
    for row in batch.rows().filter(|&row| filter.keeps(row)) {
        let cell = |column: Column| batch.cell(row, column);
        let label = columns.labels.map_or("", cell);
        let values: Box<[f64]> = columns
            .values
            .iter()
            .map(|&column| columns.decimal.parse(cell(column)).unwrap_or(f64::NAN))
            .collect();
        let text_columns: Vec<Column> = std::iter::zip(&columns.values, &values)
            .filter(|&(&column, value)| value.is_nan() && !is_missing(cell(column)))
            .map(|(&column, _)| column)
            .collect();

        // A labelled line that repeats one or two texts is a row of missing values, not a header.
        let is_all_text = text_columns.len() > 1 && values.iter().all(|value| value.is_nan());
        let distinct_texts = || text_columns.iter().copied().map(cell).collect::<Set<_>>().len();
        if is_all_text && (label.is_empty() || distinct_texts() > 2) {
            parsed.header_lines.push(batch.line(row));
            continue;
        }

        parsed.text_cell_count += text_columns.len() as u64;
        for &column in text_columns.iter().take(MAX_EXAMPLES - parsed.examples.len()) {
            let text = cell(column).into();
            parsed.examples.push(TextCell { line: batch.line(row), column, text });
        }
        parsed.rows.push(ParsedRow { label: label.into(), values });
    }
    parsed
}

/// Joins the batches into one table.
fn assemble(
    table: &Table,
    columns: &WideColumns,
    batches: Vec<ParsedBatch>,
    mut diagnostics: Diagnostics,
) -> Result<NumberTable, Error> {
    report_header_lines(&batches, &mut diagnostics);
    report_text_cells(table, &batches, &mut diagnostics);
    let mut rows: Vec<ParsedRow> = batches.into_iter().flat_map(|batch| batch.rows).collect();
    remove_footnotes(&mut rows, &mut diagnostics);
    if rows.is_empty() {
        return Err(Error::Settings("no line holds numbers. Check --header-row.".into()));
    }

    let mut row_labels = Vec::with_capacity(rows.len());
    let mut values = Vec::with_capacity(rows.len());
    for (row, number) in rows.into_iter().zip(1_u64..) {
        row_labels.push(if row.label.is_empty() { number.to_string() } else { row.label });
        values.push(row.values);
    }
    let column_labels =
        columns.values.iter().map(|&column| table.name_as_written(column).to_owned()).collect();
    let mut numbers =
        NumberTable::new([column_labels, row_labels], values, table.files.clone(), diagnostics);
    if let Some(column) = columns.labels.filter(|&column| !table.is_unnamed(column)) {
        numbers.axis_names[ROWS].get_or_insert_with(|| table.name(column).to_owned());
    }
    Ok(numbers)
}

fn report_header_lines(batches: &[ParsedBatch], diagnostics: &mut Diagnostics) {
    let lines: Vec<String> =
        batches.iter().flat_map(|batch| &batch.header_lines).map(u64::to_string).collect();
    if !lines.is_empty() {
        let noun = if lines.len() > 1 { "lines" } else { "line" };
        diagnostics
            .guess(format!("Left out, as further headers: {noun} {}.", format_list(&lines, 5)));
    }
}

fn report_text_cells(table: &Table, batches: &[ParsedBatch], diagnostics: &mut Diagnostics) {
    let describe = |TextCell { line, column, text }: &TextCell| {
        format!("line {line}, {}: {}", quoted(table.name(*column)), quoted(text))
    };
    let examples: Vec<String> =
        batches.iter().flat_map(|batch| &batch.examples).take(MAX_EXAMPLES).map(describe).collect();
    if !examples.is_empty() {
        let count = format_count(batches.iter().map(|batch| batch.text_cell_count).sum(), "cell");
        diagnostics.warn(format!(
            "Shown as missing, being text and not a number: {count} ({}).",
            examples.join("; ")
        ));
    }
}

/// Among the rows after the last number, removes all from the first whose label reads like a note.
fn remove_footnotes(rows: &mut Vec<ParsedRow>, diagnostics: &mut Diagnostics) {
    let has_number = |row: &ParsedRow| row.values.iter().any(|value| !value.is_nan());
    let is_note = |label: &str| label.contains(':') || label.split(' ').count() > 7;
    let end_of_numbers = rows.iter().rposition(has_number).map_or(0, |last| last + 1);
    if let Some(first) = (end_of_numbers..rows.len()).find(|&index| is_note(&rows[index].label)) {
        diagnostics.guess(format!(
            "Left out, as notes under the table: {} from {}.",
            format_count((rows.len() - first) as u64, "line"),
            quoted(&rows[first].label)
        ));
        rows.truncate(first);
    }
}
