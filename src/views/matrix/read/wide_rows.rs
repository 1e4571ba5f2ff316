//! Parses the lines of a wide table into labels, numbers and flags.

use super::RowFilter;
use super::wide_columns::WideColumns;
use crate::input::{Batch, CellKind, Column, Flagged, Row, split_flag};
use crate::util::Set;

pub struct ParsedRow {
    pub line: u64,
    /// One for each column of labels.
    pub labels: Vec<String>,
    /// The headings of the sections that it is in, outermost first.
    pub headings: Vec<String>,
    pub values: Box<[f64]>,
    pub flags: Vec<CellText>,
    /// The cells that hold text in place of a number.
    pub texts: Vec<CellText>,
    /// Whether its cells for numbers hold nothing, not even a mark.
    pub is_blank: bool,
}

pub struct CellText {
    /// An index into the row's values.
    pub index: usize,
    pub text: Box<str>,
}

pub fn parse(batch: &Batch, columns: &WideColumns, filter: RowFilter) -> Vec<ParsedRow> {
    let rows = batch.rows().filter(|&row| filter.keeps(row));
    rows.map(|row| ParsedRow::new(batch, row, columns)).collect()
}

impl ParsedRow {
    fn new(batch: &Batch, row: Row, columns: &WideColumns) -> Self {
        let cell = |column: Column| batch.cell(row, column);
        let mut flags = Vec::new();
        let mut texts = Vec::new();
        let mut parse_cell = |index: usize, cell: &str| {
            if let Some(number) = columns.decimals[index].parse(cell) {
                return number;
            }
            let flagged = match cell.split_once(' ') {
                Some((value, flag)) if columns.has_any_letters_as_flags && flag.len() <= 6 => {
                    Flagged { value, flag }
                }
                _ => split_flag(cell),
            };
            let number = columns.decimals[index].parse(flagged.value);
            if number.is_none() && matches!(CellKind::of(cell), CellKind::Text | CellKind::Number) {
                texts.push(CellText { index, text: cell.into() });
            } else if !flagged.flag.is_empty() {
                flags.push(CellText { index, text: flagged.flag.into() });
            } else if cell.starts_with(['[', '(']) {
                flags.push(CellText { index, text: cell.into() });
            }
            number.unwrap_or(f64::NAN)
        };
        let value_cells = || columns.values.iter().map(|&column| cell(column));
        let values =
            value_cells().enumerate().map(|(index, cell)| parse_cell(index, cell)).collect();
        for flag in columns.flags.iter().filter(|flag| !cell(flag.column).is_empty()) {
            flags.push(CellText { index: flag.value_index, text: cell(flag.column).into() });
        }
        Self {
            line: batch.line(row),
            labels: columns.labels.iter().map(|&column| cell(column).into()).collect(),
            headings: Vec::new(),
            values,
            flags,
            texts,
            is_blank: value_cells().all(str::is_empty),
        }
    }

    pub fn has_number(&self) -> bool {
        self.values.iter().any(|value| !value.is_nan())
    }

    pub fn filled_labels(&self) -> impl Iterator<Item = &str> {
        self.labels.iter().map(String::as_str).filter(|label| !label.is_empty())
    }

    fn distinct_texts(&self) -> usize {
        self.texts.iter().map(|cell| &cell.text).collect::<Set<_>>().len()
    }

    /// A labelled line that repeats one or two texts is a row of missing values, not a header.
    pub fn has_words_for_numbers(&self) -> bool {
        self.texts.len() > 1
            && !self.has_number()
            && (self.filled_labels().next().is_none() || self.distinct_texts() > 2)
    }

    pub fn is_run_of_years(&self) -> bool {
        let numbers = || self.values.iter().filter(|value| !value.is_nan());
        numbers().all(|value| value.fract() == 0.0 && (1800.0..=2100.0).contains(value))
            && numbers().count() > 2
            && numbers().zip(numbers().skip(1)).all(|(a, b)| b - a == 1.0)
    }

    /// Its one text, if it has no other cell: as a label, or centred over the numbers.
    pub fn only_text(&self) -> Option<&str> {
        let mut texts = self.filled_labels().chain(self.texts.iter().map(|cell| &*cell.text));
        let first = texts.next()?;
        let is_alone = texts.all(|text| text == first)
            && (self.is_blank || (self.filled_labels().next().is_none() && !self.has_number()));
        is_alone.then_some(first)
    }
}
