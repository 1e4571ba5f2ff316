//! Sorts out the lines of a wide table that are not rows of the matrix: further headers, section
//! headings, notes, and other tables below.

use super::wide_rows::{CellText, ParsedRow};
use crate::input::{Diagnostics, Table};
use crate::util::Set;
use crate::wording::{format_count, format_list, quoted};

/// How many levels of section headings are kept.
const MAX_HEADING_DEPTH: usize = 2;
/// A longer text is a sentence, not a label.
const MAX_LABEL_WORDS: usize = 7;

/// Where a report starts again with the same rows, after notes or a title of its own, removes that
/// and all below. Returns the number of rows of numbers in them.
pub fn remove_repeated_tables(rows: &mut Vec<ParsedRow>, diagnostics: &mut Diagnostics) -> u64 {
    let has_several_numbers =
        |row: &ParsedRow| row.values.iter().filter(|value| !value.is_nan()).nth(1).is_some();
    let Some(first) = rows.iter().position(has_several_numbers) else { return 0 };
    // Such as "Sex, Women".
    let is_fact = |row: &ParsedRow| {
        row.texts.len() == 1 && row.filled_labels().next().is_some() && !row.has_number()
    };
    let start_of_title = |index: usize| {
        let start = 1 + rows[..index].iter().rposition(has_several_numbers)?;
        let is_restart = rows[index].labels == rows[first].labels;
        Some(start)
            .filter(|_| is_restart && index - start > 2 && rows[start..index].iter().any(is_fact))
    };
    let mut later = (first + 1..rows.len()).filter(|&index| has_several_numbers(&rows[index]));
    let Some(start) = later.find_map(start_of_title) else { return 0 };
    let below = rows.split_off(start);
    let count = below.iter().filter(|row| has_several_numbers(row)).count() as u64;
    diagnostics.warn(format!(
        "Left out {} of further tables, from line {} on. To read one, give the line of its header \
         with --header-row.",
        format_count(count, "row"),
        below[0].line
    ));
    count
}

/// Removes the lines with words or years in place of numbers. If one of them names other columns,
/// it starts another table, which is removed too. Returns the number of rows in that.
pub fn remove_headers(
    rows: &mut Vec<ParsedRow>,
    column_labels: &[String],
    table: &Table,
    diagnostics: &mut Diagnostics,
) -> u64 {
    let first_numbers = rows.iter().position(ParsedRow::has_number).unwrap_or(rows.len());
    let are_years_rare = rows.iter().filter(|row| row.is_run_of_years()).count() * 3 < rows.len();
    let mut header_lines = Vec::new();
    let mut end = rows.len();
    for (index, row) in rows.iter().enumerate() {
        let is_set_apart = index > first_numbers
            && (rows[index - 1].line + 1 < row.line || !rows[index - 1].has_number());
        let has_years = is_set_apart && are_years_rare && row.is_run_of_years();
        if !has_years && (!row.has_words_for_numbers() || row.only_text().is_some()) {
            continue;
        }
        if is_set_apart && table.files.len() == 1 && names_other_columns(row, column_labels) {
            end = index;
            break;
        }
        header_lines.push(index);
    }

    let below = rows.split_off(end);
    let below_count = below.iter().skip(1).filter(|row| row.has_number()).count() as u64;
    if below_count > 0 {
        let line = below[0].line;
        diagnostics.warn(format!(
            "Left out {} under a header with other columns. --header-row {line} reads that table.",
            format_count(below_count, "row")
        ));
    }
    if !header_lines.is_empty() {
        let lines: Vec<String> =
            header_lines.iter().map(|&index| rows[index].line.to_string()).collect();
        let noun = if lines.len() > 1 { "lines" } else { "line" };
        diagnostics.guess(format!("Skipped further headers: {noun} {}.", format_list(&lines, 5)));
        let mut indices = 0..;
        rows.retain(|_| {
            indices.next().is_some_and(|index| header_lines.binary_search(&index).is_err())
        });
    }
    below_count
}

/// Whether a header gives most columns a name of their own, and not the one that they have.
fn names_other_columns(header: &ParsedRow, column_labels: &[String]) -> bool {
    let years = header.values.iter().enumerate().filter(|(_, value)| !value.is_nan());
    let years = years.map(|(index, year)| CellText { index, text: year.to_string().into() });
    let years: Vec<CellText> = years.collect();
    let is_new = |cell: &&CellText| !column_labels[cell.index].contains(&*cell.text);
    let new_names: Set<&str> =
        header.texts.iter().chain(&years).filter(is_new).map(|cell| &*cell.text).collect();
    new_names.len() > 1 && new_names.len() * 10 >= (header.texts.len() + years.len()) * 8
}

/// Among the rows after the last number, removes all from the first whose label reads like a note.
pub fn remove_footnotes(rows: &mut Vec<ParsedRow>, diagnostics: &mut Diagnostics) {
    let starts_notes = |text: &&str| is_note(text) || text.ends_with(':');
    let note = |index: usize| Some((index, rows[index].only_text().filter(starts_notes)?));
    let end_of_numbers = rows.iter().rposition(ParsedRow::has_number).map_or(0, |last| last + 1);
    if let Some((first, text)) = (end_of_numbers..rows.len()).find_map(note) {
        diagnostics.guess(format!(
            "Took {} from {} on as notes under the table.",
            format_count((rows.len() - first) as u64, "line"),
            quoted(text)
        ));
        rows.truncate(first);
    }
}

/// Removes the section headings, and gives them to the rows under them.
///
/// In a plain table, a label without numbers is a row whose values are missing. It is a heading if
/// the table is laid out for people, or if the labels under such lines repeat.
pub fn take_headings(rows: &mut Vec<ParsedRow>, is_report: bool, diagnostics: &mut Diagnostics) {
    let is_candidate = |row: &ParsedRow| row.only_text().is_some();
    let candidate_count = rows.iter().filter(|row| is_candidate(row)).count();
    if candidate_count == 0 {
        return;
    }
    let distinct: Set<_> =
        rows.iter().filter(|row| !is_candidate(row)).map(|row| &row.labels).collect();
    let labels_repeat =
        candidate_count > 1 && distinct.len() * 4 <= (rows.len() - candidate_count) * 3;
    let end_of_numbers = rows.iter().rposition(ParsedRow::has_number).unwrap_or(0);

    let mut open: Vec<String> = Vec::new();
    let mut pending: Vec<String> = Vec::new();
    let mut taken = Vec::new();
    for (index, mut row) in std::mem::take(rows).into_iter().enumerate() {
        let is_heading = |text: &&str| {
            let is_laid_out = is_report || labels_repeat || text.ends_with(':');
            (index < end_of_numbers && is_laid_out)
                || (!row.is_blank && (is_report || row.texts.len() > 1))
        };
        if let Some(text) = row.only_text().filter(is_heading) {
            taken.push(quoted(text));
            if !is_note(text) || pending.is_empty() {
                pending.push(text.trim_end_matches(':').into());
            }
            continue;
        }
        // A run of headings replaces as many of the innermost ones.
        open.truncate(open.len().saturating_sub(pending.len()));
        open.append(&mut pending);
        open.drain(..open.len().saturating_sub(MAX_HEADING_DEPTH));
        row.headings.clone_from(&open);
        rows.push(row);
    }
    if !taken.is_empty() {
        diagnostics
            .guess(format!("Took lines without numbers as headings: {}.", format_list(&taken, 5)));
    }
}

fn is_note(text: &str) -> bool {
    text.contains(": ") || text.ends_with('。') || text.split(' ').count() > MAX_LABEL_WORDS
}
