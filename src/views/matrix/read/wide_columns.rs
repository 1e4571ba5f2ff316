//! Decides which columns of a table in wide form hold the labels, and which the numbers.

use crate::host::threads::prelude::*;
use crate::input::{Column, Decimal, Diagnostics, Error, Table, any_number, is_missing};
use crate::util::Set;
use crate::views::matrix::settings::Settings;
use crate::wording::{format_list, quoted};

pub struct WideColumns {
    /// The column of the rows' labels. Without one, the rows are numbered.
    pub labels: Option<Column>,
    pub values: Vec<Column>,
    pub decimal: Decimal,
}

impl WideColumns {
    pub fn detect(
        table: &Table,
        settings: &Settings,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Error> {
        let columns: Vec<Column> = table.columns().collect();
        let profiles: Vec<ColumnProfile> =
            columns.into_par_iter().map(|column| ColumnProfile::new(table, column)).collect();
        let labels = match &settings.rows {
            Some(name) => Some(table.column("--rows", name)?),
            None => guess_label_column(table, &profiles),
        };

        let mut values = Vec::new();
        let mut left_out = Vec::new();
        let mut has_numbers = false;
        for profile in profiles.iter().filter(|profile| Some(profile.column) != labels) {
            if profile.is_text() {
                left_out.push(quoted(table.name(profile.column)));
            } else if !(profile.is_empty() && table.is_unnamed(profile.column)) {
                values.push(profile.column);
                has_numbers |= profile.numbers > 0;
            }
        }
        if !has_numbers {
            return Err(Error::Settings(format!(
                "no column holds numbers. For a list of pairs, name its two columns with --rows \
                 and --columns; for lines of a node and its neighbours, add --adjacency. \
                 The columns are {}.",
                table.column_list()
            )));
        }

        diagnostics.guess(match labels {
            Some(column) => format!("The rows' labels are in {}.", quoted(table.name(column))),
            None => {
                "No column holds the rows' labels (--rows names one), so they are numbered.".into()
            }
        });
        if !left_out.is_empty() {
            let names = format_list(&left_out, 5);
            diagnostics.guess(format!("Left out, as text and not numbers: {names}."));
        }
        let decimal = table.detect_decimal(&values, diagnostics);
        Ok(Self { labels, values, decimal })
    }
}

/// How many sampled cells of a column are numbers, and how many are other text.
struct ColumnProfile {
    column: Column,
    numbers: u32,
    texts: u32,
}

impl ColumnProfile {
    fn new(table: &Table, column: Column) -> Self {
        let mut profile = Self { column, numbers: 0, texts: 0 };
        for (_, cell) in table.sample(column).filter(|(_, cell)| !is_missing(cell)) {
            if any_number(cell).is_some() {
                profile.numbers += 1;
            } else {
                profile.texts += 1;
            }
        }
        profile
    }

    fn is_text(&self) -> bool {
        self.texts > 2 * self.numbers
    }

    fn is_empty(&self) -> bool {
        self.numbers == 0 && self.texts == 0
    }
}

/// In order of preference: a column of distinct texts before any numbers, the first column if it
/// looks like labels, or a later column of distinct texts.
fn guess_label_column(table: &Table, profiles: &[ColumnProfile]) -> Option<Column> {
    let if_distinct = |profile: &ColumnProfile| {
        is_mostly_distinct(table, profile.column).then_some(profile.column)
    };
    let leading = profiles.iter().take_while(|profile| profile.is_text()).find_map(if_distinct);
    if leading.is_some() {
        return leading;
    }
    let first = &profiles[0];
    let is_half_text = first.texts > 0 && first.texts >= first.numbers;
    if profiles.len() > 1 && (is_half_text || is_index_column(table, first.column)) {
        return Some(first.column);
    }
    profiles.iter().filter(|profile| profile.is_text()).find_map(if_distinct)
}

/// Whether at least nine in ten sampled cells are distinct.
fn is_mostly_distinct(table: &Table, column: Column) -> bool {
    let distinct: Set<_> = table.sample(column).map(|(_, cell)| cell).collect();
    distinct.len() * 10 >= table.sample(column).count() * 9
}

/// Whether a column of numbers holds years or an index, judged by its header or by counting up.
fn is_index_column(table: &Table, column: Column) -> bool {
    let has_index_name =
        ["year", "id", "index"].iter().any(|name| table.name(column).eq_ignore_ascii_case(name));
    let is_blank_corner =
        table.is_unnamed(column) && table.columns().any(|other| !table.is_unnamed(other));
    let first_numbers: Option<Vec<i64>> =
        (0..table.len().min(50) as u32).map(|row| table.cell(row, column).parse().ok()).collect();
    let counts_up = first_numbers.is_some_and(|numbers| {
        numbers.len() > 4 && numbers.array_windows().all(|[a, b]| b.wrapping_sub(*a) == 1)
    });
    has_index_name || is_blank_corner || counts_up
}
