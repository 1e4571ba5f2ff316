//! What each column holds, from a sample of its cells.

use std::cell::{OnceCell, RefCell};

use super::name::{self, Name};
use crate::host::threads::prelude::*;
use crate::input::{Column, Table, any_number, is_missing, times};
use crate::util::Map;
use crate::wording::format_count;

/// Of a wider table, the columns that are nested the least are profiled, and then the first.
const MAX_COLUMNS: usize = 400;
/// How many of a column's cells are parsed.
const MAX_PARSED_CELLS: usize = 301;
/// A longer cell is neither a number nor a date.
const MAX_SCALAR_BYTES: usize = 64;
const BOOLEAN_VALUES: &[&str] = &["true", "false", "yes", "no", "0", "1"];
/// In [`Profile::values`].
pub const EMPTY: u32 = u32::MAX;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Kind {
    Empty,
    Dates,
    UnixTimes,
    Years,
    /// Numbers or text that only tell things apart.
    Identifiers,
    Booleans,
    Numbers,
    Links,
    Text,
    Labels,
}

/// Shares are of the cells that are not empty, unless stated.
pub struct Profile {
    pub column: Column,
    pub(super) name: Name,
    pub(super) kind: Kind,
    /// For each sampled row, a number for its value, or [`EMPTY`]. The rows are the same in every
    /// column.
    pub(super) values: Vec<u32>,
    /// Of all sampled cells.
    pub(super) filled_share: f64,
    pub(super) distinct_count: usize,
    pub(super) distinct_share: f64,
    /// The shares of the commonest and the second commonest value.
    pub(super) top_shares: [f64; 2],
    pub(super) cells: CellStatistics,
}

/// Its shares leave out markers of missing values, such as `NA`.
#[derive(Default)]
pub(super) struct CellStatistics {
    date_share: f64,
    pub number_share: f64,
    link_share: f64,
    boolean_share: f64,
    unix_time_share: f64,
    /// Cells like `SWE`, `T_A` or `case-17`.
    pub code_share: f64,
    /// Cells with a time of day other than a full hour.
    pub clock_share: f64,
    pub mean_words: f64,
    pub mean_chars: f64,
    /// In the order of the rows.
    pub numbers: Vec<f64>,
}

impl CellStatistics {
    fn new(cells: &[&str]) -> Self {
        // An odd step also meets both of two kinds of row that alternate.
        let step = cells.len().div_ceil(MAX_PARSED_CELLS) | 1;
        let cells: Vec<&str> =
            cells.iter().copied().step_by(step).filter(|cell| !is_missing(cell)).collect();
        let per_cell = |count: usize| count as f64 / cells.len().max(1) as f64;
        let short_cells = || cells.iter().filter(|cell| cell.len() <= MAX_SCALAR_BYTES);
        let share =
            |test: fn(&str) -> bool| per_cell(short_cells().filter(|cell| test(cell)).count());
        let numbers: Vec<f64> = short_cells().filter_map(|cell| number(cell)).collect();
        let number_share = per_cell(numbers.len());
        Self {
            date_share: share(times::is_date),
            number_share,
            link_share: per_cell(cells.iter().filter(|cell| is_link(cell)).count()),
            boolean_share: share(is_boolean),
            unix_time_share: if number_share > 0.9 { share(times::is_unix_time) } else { 0.0 },
            code_share: share(is_code),
            clock_share: share(|cell| cell.contains(':') && !cell.contains(":00")),
            mean_words: per_cell(cells.iter().map(|cell| word_count(cell)).sum()),
            mean_chars: per_cell(cells.iter().map(|cell| cell.chars().count()).sum()),
            numbers,
        }
    }

    pub fn are_whole(&self) -> bool {
        self.numbers.iter().all(|number| number.fract() == 0.0)
    }

    pub fn share_of_numbers(&self, test: impl Fn(f64) -> bool) -> f64 {
        let count = self.numbers.iter().filter(|&&number| test(number)).count();
        count as f64 / self.numbers.len().max(1) as f64
    }
}

impl Profile {
    fn new(table: &Table, column: Column) -> Self {
        let mut cells = Vec::new();
        let mut values = Vec::new();
        let mut counts: Vec<usize> = Vec::new();
        let mut value_of: Map<&str, u32> = Map::default();
        for (_, cell) in table.sample(column) {
            if cell.is_empty() {
                values.push(EMPTY);
                continue;
            }
            let value = *value_of.entry(cell).or_insert_with(|| {
                counts.push(0);
                counts.len() as u32 - 1
            });
            counts[value as usize] += 1;
            values.push(value);
            cells.push(cell);
        }
        counts.sort_unstable_by(|a, b| b.cmp(a));
        let per_cell = |count: usize| count as f64 / cells.len().max(1) as f64;
        let mut profile = Self {
            column,
            name: Name::new(if table.is_unnamed(column) { "" } else { table.name(column) }),
            kind: Kind::Empty,
            filled_share: cells.len() as f64 / values.len().max(1) as f64,
            distinct_count: counts.len(),
            distinct_share: per_cell(counts.len()),
            top_shares: [0, 1].map(|rank| per_cell(counts.get(rank).copied().unwrap_or(0))),
            cells: CellStatistics::new(&cells),
            values,
        };
        profile.kind = profile.classify();
        profile
    }

    fn classify(&self) -> Kind {
        let cells = &self.cells;
        if cells.mean_chars == 0.0 {
            Kind::Empty
        } else if cells.date_share > 0.5 && (!self.is_numeric() || self.name.has(name::TIME)) {
            Kind::Dates
        } else if self.is_numeric() {
            self.classify_numbers()
        } else if cells.link_share > 0.5 {
            Kind::Links
        } else if cells.boolean_share > 0.9 {
            Kind::Booleans
        } else if self.is_varied_text() || cells.mean_words >= 12.0 {
            Kind::Text
        } else if self.has_identifier_name() || self.has_serial_codes() {
            Kind::Identifiers
        } else {
            Kind::Labels
        }
    }

    fn classify_numbers(&self) -> Kind {
        let cells = &self.cells;
        let is_year = |number: f64| number.fract() == 0.0 && (1000.0..2200.0).contains(&number);
        let is_recent_year = |number: f64| is_year(number) && (1900.0..2040.0).contains(&number);
        let has_year_name = self.name.has(name::YEAR) && self.name.word_count() < 4;
        let are_years = if has_year_name || self.name.has(name::TIME) {
            cells.share_of_numbers(is_year) > 0.8
        } else {
            let is_counted = self.name.has(name::COUNT) || self.name.has(name::VALUE);
            !is_counted && self.distinct_count > 2 && cells.share_of_numbers(is_recent_year) == 1.0
        };
        let is_day = |number: f64| {
            times::is_date(&format!(
                "{:04}-{:02}-{:02}",
                number as u32 / 10_000,
                number as u32 / 100 % 100,
                number as u32 % 100
            ))
        };
        let is_date_in_digits = |number: f64| (19e6..21e6).contains(&number) && is_day(number);
        if are_years {
            Kind::Years
        } else if self.name.has(name::TIME) && cells.share_of_numbers(is_date_in_digits) > 0.9 {
            Kind::Dates
        } else if cells.are_whole() && self.has_identifier_name() {
            Kind::Identifiers
        } else if cells.unix_time_share > 0.9 && self.name.field_resembles(name::TIME) {
            Kind::UnixTimes
        } else if cells.are_whole() && self.has_serial_numbers() {
            Kind::Identifiers
        } else if cells.boolean_share == 1.0 && !self.name.has(name::COUNT) {
            Kind::Booleans
        } else {
            Kind::Numbers
        }
    }

    fn has_identifier_name(&self) -> bool {
        self.name.ends_with(name::IDENTIFIER)
            || self.name.is("index no nr row")
            || (self.name.word_count() == 2
                && self.name.ends_with("number no nr num")
                && !self.name.has("total"))
            || (self.name.word_count() <= 3 && self.name.field_has("id code unnamed"))
    }

    /// Row numbers, and numbers too long to be measured.
    fn has_serial_numbers(&self) -> bool {
        let numbers = &self.cells.numbers;
        let counts_rows = self.distinct_share == 1.0
            && numbers.len() > 4
            && numbers[0] <= 1.0
            && numbers.is_sorted()
            && self.name.word_count() == 0;
        counts_rows || self.cells.share_of_numbers(|number| number > 1e15) > 0.9
    }

    /// Many codes with digits, such as `case-17` or hashes.
    fn has_serial_codes(&self) -> bool {
        let is_one_of_many = self.distinct_count > 20 && self.distinct_share > 0.8;
        self.cells.code_share > 0.9 && self.cells.mean_chars > 5.0 && is_one_of_many
    }

    /// What the sample holds, in words.
    pub fn describe(&self) -> String {
        let kind = match self.kind {
            Kind::Empty => return "empty".into(),
            Kind::Dates => "dates".into(),
            Kind::UnixTimes => "Unix times".into(),
            Kind::Years => "years".into(),
            Kind::Identifiers => "identifiers".into(),
            Kind::Numbers if self.distinct_count > 2 => "numbers".into(),
            Kind::Links => "links".into(),
            Kind::Text => format!("text of {:.0} words", self.cells.mean_words),
            _ => format_count(self.distinct_count as u64, "value"),
        };
        if self.filled_share < 0.995 {
            format!("{kind}, {:.0}% filled", 100.0 * self.filled_share)
        } else {
            kind
        }
    }

    pub fn is_numeric(&self) -> bool {
        self.cells.number_share > 0.7
    }

    /// Whether its values could be labels: they are not dates, links or long texts.
    pub fn is_category(&self) -> bool {
        !matches!(self.kind, Kind::Empty | Kind::Dates | Kind::Links) && self.cells.mean_words < 6.0
    }

    pub(super) fn is_time(&self) -> bool {
        matches!(self.kind, Kind::Dates | Kind::UnixTimes | Kind::Years)
    }

    pub(super) fn is_constant(&self) -> bool {
        self.distinct_count <= 1
    }

    /// Whether it holds what people wrote, and not long labels or keywords.
    pub(super) fn is_prose(&self) -> bool {
        let is_long = self.cells.mean_words >= 6.0 && !self.name.has("words keywords");
        let is_text = matches!(self.kind, Kind::Text | Kind::Labels);
        is_text && (self.name.is(name::TEXT) || (is_long && self.distinct_share > 0.2))
    }

    fn is_varied_text(&self) -> bool {
        self.cells.mean_words >= 3.0 && self.distinct_share > 0.2
    }
}

/// Also reads a bound such as `<1`, and a number with a flag such as `5.2 b`.
fn number(cell: &str) -> Option<f64> {
    let is_flag = |flag: &str| flag.len() <= 2 && flag.bytes().all(|c| c.is_ascii_lowercase());
    let unflagged = cell.rsplit_once(' ').filter(|(_, flag)| is_flag(flag));
    any_number(unflagged.map_or(cell, |(number, _)| number).trim_start_matches(['<', '>']))
}

/// An estimate, in which two Chinese characters make one word.
fn word_count(cell: &str) -> usize {
    let unspaced = cell.chars().filter(|&c| c >= '\u{2e80}' || ('\u{e00}'..'\u{f00}').contains(&c));
    cell.split_whitespace().count() + unspaced.count() / 2
}

fn is_link(cell: &str) -> bool {
    (cell.starts_with("http") && !cell.contains(' ')) || cell.starts_with("<a ")
}

fn is_boolean(cell: &str) -> bool {
    BOOLEAN_VALUES.iter().any(|value| cell.eq_ignore_ascii_case(value))
}

fn is_code(cell: &str) -> bool {
    let has_digit = cell.contains(|c: char| c.is_ascii_digit());
    cell.is_ascii() && !cell.contains(' ') && (has_digit || !cell.contains(char::is_lowercase))
}

/// The profiles of a table's columns, in order.
pub struct Profiles<'a> {
    pub(super) table: &'a Table,
    pub columns: Vec<Profile>,
    /// Of the column that names each row's file.
    pub(super) files: Profile,
    // What many readings ask for is found once.
    pub(super) dimensions: OnceCell<Vec<Column>>,
    pub(super) time_parts: RefCell<Map<Column, Vec<Column>>>,
}

impl<'a> Profiles<'a> {
    pub fn from_table(table: &'a Table) -> Self {
        let mut columns: Vec<(usize, Column)> = table.columns().enumerate().collect();
        if columns.len() > MAX_COLUMNS {
            columns.sort_by_cached_key(|&(_, column)| table.name(column).matches('.').count());
            columns.truncate(MAX_COLUMNS);
            columns.sort_by_key(|&(index, _)| index);
        }
        let columns = columns.into_par_iter().map(|(_, column)| Profile::new(table, column));
        let files = Profile::new(table, table.file_column());
        Self {
            table,
            columns: columns.collect(),
            files,
            dimensions: OnceCell::new(),
            time_parts: RefCell::default(),
        }
    }

    pub(super) fn get(&self, column: Column) -> Option<&Profile> {
        self.columns.iter().find(|profile| profile.column == column)
    }

    pub(super) fn of_kind(&self, kind: Kind) -> impl Iterator<Item = &Profile> {
        self.columns.iter().filter(move |profile| profile.kind == kind)
    }
}
