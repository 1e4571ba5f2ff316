//! Finds a delimited file's header, which may lie below a title, span several rows, or be missing.

use super::block::NumberBlock;
use super::body::Body;
use super::dialect::{Dialect, SampleRow, mode};
use super::tier_names::{TierNames, is_main_value};
use super::tiers::HeaderRows;
use crate::input::table::Hints;
use crate::input::{any_number, times};
use crate::util::Set;

#[derive(Default)]
pub struct Header {
    pub names: Vec<String>,
    /// The byte offset of the first row of data.
    pub data_offset: usize,
    /// The number of lines above the header that are not blank.
    pub title_lines: usize,
    /// The number of rows that it was found to have, if that is more than one.
    pub row_count: Option<usize>,
    pub is_missing: bool,
    pub hints: Hints,
    /// For a table of numbers.
    pub body: Option<Body>,
}

impl Header {
    /// Finds the header below any title rows. None if the text has no rows.
    pub fn detect(text: &str, dialect: Dialect) -> Option<Self> {
        let rows = dialect.sample_rows(text);
        Some(Self::of_records(&rows)?.refined_for_numbers(&rows))
    }

    /// The first row that is about as full as the rest.
    fn of_records(rows: &[SampleRow]) -> Option<Self> {
        let width = typical_width(rows)?;
        let title_lines = count_title_rows(rows, width)?;
        let (first, below) = rows[title_lines..].split_first()?;
        let is_data = (has_data(first) && !may_be_wide_header(first)) || is_measurements(first);
        if is_data && !below.is_empty() {
            return Some(Self { title_lines, ..Self::unnamed(width, first.start) });
        }
        let names = if is_subheading(first)
            && let Some(names) = multi_row_names(rows, first, 0)
        {
            names
        } else {
            single_row_names(first, below, width)
        };
        Some(Self { names, data_offset: first.end, title_lines, ..Self::default() })
    }

    /// Where the rows hold a block of numbers, the header is whatever stands over that block.
    fn refined_for_numbers(mut self, rows: &[SampleRow]) -> Self {
        let Some(block) = NumberBlock::detect(rows) else { return self };
        let own_row = self.title_lines;
        let own_width = rows[own_row].cells.len();
        let is_shifted = !self.is_missing && own_width > 1 && own_width != self.names.len();
        let found = HeaderRows::find(rows, &block, own_row).filter(|_| !is_shifted);
        let Some(found) = found else {
            self.body = Some(Body::new(&block, &[]));
            return self;
        };
        let body = Some(Body::new(&block, &rows[found.tiers.start..found.end]));
        let is_same_row = found.tiers.end == own_row + 1 && !self.is_missing;
        let row_count = found.end - found.tiers.start;
        if is_same_row && row_count == 1 {
            self.hints.layout.is_report = self.title_lines > 0;
            return Self { body, ..self };
        }
        let TierNames { mut names, layout } = TierNames::new(rows, &block, &found);
        // A row that names every column keeps its names, as options may refer to them.
        let names_all =
            is_same_row && found.is_last_tier_enough && !rows[own_row].cell(0).is_empty();
        if names_all {
            names = self.names;
        }
        let is_matrix = found.index_names.is_some() || (found.tiers.len() > 1 && !names_all);
        Self {
            names,
            data_offset: rows[found.end - 1].end,
            title_lines: found.tiers.start,
            row_count: Some(row_count).filter(|&count| count > 1),
            is_missing: false,
            hints: Hints { is_matrix, layout, ..Hints::default() },
            body,
        }
    }

    /// Takes the header from `line`, counted from 1, and from the rows of which it is one tier.
    pub fn on_line(text: &str, dialect: Dialect, line: u64) -> Option<Self> {
        let lines_above = text.split_inclusive(dialect.line_end as char).take((line - 1) as usize);
        let offset: usize = lines_above.map(str::len).sum();
        let rows = dialect.sample_rows(&text[offset..]);
        let width = typical_width(&rows)?;
        let (first, below) = rows.split_first()?;
        let block = NumberBlock::detect(&rows);
        if block.as_ref().is_some_and(|block| !block.has_distinct_names(first))
            && let Some(header) = [0, offset]
                .into_iter()
                .find_map(|start| Self::tiers_around(text, dialect, start, offset + first.end))
        {
            return Some(header);
        }
        let ending_with = |last: &SampleRow, names| Self {
            names,
            data_offset: offset + last.end,
            body: block.as_ref().map(|block| Body::new(block, &rows[..1])),
            ..Self::default()
        };
        if let Some(second) = below.first()
            && second.filled() > first.filled()
            && is_subheading(second)
            && let Some(names) = multi_row_names(&dialect.sample_rows(text), second, offset)
        {
            return Some(ending_with(second, names));
        }
        Some(ending_with(first, single_row_names(first, below, width)))
    }

    /// The header that is detected from offset `start` on, if it has several rows and one of them
    /// ends at `row_end`.
    fn tiers_around(text: &str, dialect: Dialect, start: usize, row_end: usize) -> Option<Self> {
        let rows = dialect.sample_rows(&text[start..]);
        let header = Self::of_records(&rows)?.refined_for_numbers(&rows);
        let own_rows = rows[header.title_lines..].iter().take(header.row_count?);
        let has_row = own_rows.map(|row| start + row.end).any(|end| end == row_end);
        has_row.then(|| Self { data_offset: start + header.data_offset, title_lines: 0, ..header })
    }

    /// For a file that the user says has no header.
    pub fn absent(text: &str, dialect: Dialect) -> Option<Self> {
        let width = dialect.sample_rows(text).iter().map(|row| row.cells.len()).max()?;
        Some(Self::unnamed(width, 0))
    }

    fn unnamed(width: usize, data_offset: usize) -> Self {
        Self { names: vec![String::new(); width], data_offset, is_missing: true, ..Self::default() }
    }
}

fn typical_width(rows: &[SampleRow]) -> Option<usize> {
    Some(mode(rows.iter().map(|row| row.cells.len()))?.value)
}

/// The number of rows before the first that is about as wide and as full as a typical row.
fn count_title_rows(rows: &[SampleRow], width: usize) -> Option<usize> {
    let typical_filled = mode(rows.iter().map(SampleRow::filled))?.value;
    let starts_table = |index: usize| {
        let row = &rows[index];
        // A title such as "Exported by, Ann" can be only one cell short of a narrow table's width.
        // The fuller row of names below it gives it away.
        let is_above_header = || {
            let is_header = |next: &SampleRow| next.filled() > row.filled() && !has_data(next);
            row.filled() < typical_filled && rows.get(index + 1).is_some_and(is_header)
        };
        let is_set_apart = row.cells.len() == 1
            && width > 1
            && rows.get(index + 1).is_some_and(|next| next.follows_blank && !has_data(next));
        row.filled() * 2 > typical_filled
            && row.cells.len() + 1 >= width
            && !is_above_header()
            && !is_set_apart
    };
    Some((0..rows.len()).find(|&index| starts_table(index)).unwrap_or(0))
}

fn single_row_names(header: &SampleRow, data: &[SampleRow], width: usize) -> Vec<String> {
    let mut names = header.cells.clone();
    let has_extra_cell =
        |row: &&SampleRow| row.cells.get(names.len()).is_some_and(|cell| !cell.is_empty());
    if width == names.len() + 1 && data.iter().filter(has_extra_cell).count() * 2 > data.len() {
        // R leaves the column of row names out of the header.
        names.insert(0, String::new());
    } else if width + 1 == names.len() && names[0] == "#" {
        // NumPy writes the header as a comment.
        names.remove(0);
    }
    names
}

/// Whether the row's names repeat, as an estimate and its error do under each of several headings.
fn is_subheading(row: &SampleRow) -> bool {
    let distinct: Set<&String> = row.cells.iter().filter(|cell| !cell.is_empty()).collect();
    distinct.len() > 1 && distinct.len() * 2 <= row.filled() && !has_data(row)
}

/// Prefixes each subheading with the nearest heading above it. A heading extends rightwards to the
/// next one, as a merged cell does. None if there are no headings.
///
/// `rows` are sampled from the start of the text, and `subheadings` from `offset`.
fn multi_row_names(
    rows: &[SampleRow],
    subheadings: &SampleRow,
    offset: usize,
) -> Option<Vec<String>> {
    let is_heading_row =
        |row: &&SampleRow| row.end <= offset + subheadings.start && row.filled() > 1;
    let heading_rows: Vec<&SampleRow> = rows.iter().filter(is_heading_row).collect();
    if heading_rows.is_empty() {
        return None;
    }
    let mut names = Vec::new();
    let mut heading = "";
    for (column, subheading) in subheadings.cells.iter().enumerate() {
        let mut cells_above = heading_rows.iter().rev().filter_map(|row| row.cells.get(column));
        if let Some(cell) = cells_above.find(|cell| !cell.is_empty()) {
            heading = cell;
        }
        if is_main_value(subheading) && !heading.is_empty() {
            names.push(heading.into());
        } else {
            names.push(format!("{heading} {subheading}").trim().to_owned());
        }
    }
    Some(names)
}

/// Whether any cell is a date or a number.
fn has_data(row: &SampleRow) -> bool {
    row.cells.iter().any(|cell| times::is_date(cell) || cell.parse::<f64>().is_ok())
}

/// Whether the row is all numbers, in no order. Numbers that name columns rise or fall steadily.
fn is_measurements(row: &SampleRow) -> bool {
    let numbers: Option<Vec<f64>> = row.cells.iter().map(|cell| any_number(cell)).collect();
    numbers.is_some_and(|numbers| {
        !numbers.is_sorted_by(|a, b| a < b) && !numbers.is_sorted_by(|a, b| a > b)
    })
}

/// Whether a row with numbers or dates could still be a header, as in a wide table whose columns
/// are named by year or date.
fn may_be_wide_header(row: &SampleRow) -> bool {
    let is_period = |cell: &&String| times::is_date(cell) || cell.parse::<u16>().is_ok();
    let is_date_or_large_number = |cell: &String| {
        times::is_date(cell) || cell.parse::<u64>().is_ok_and(|number| number > 9999)
    };
    let is_mostly_periods = row.cells.iter().filter(is_period).count() * 4 > row.cells.len() * 3;
    is_mostly_periods || !row.cells.iter().any(is_date_or_large_number)
}
