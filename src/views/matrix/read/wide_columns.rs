//! Decides which columns of a table in wide form hold the labels, and which the numbers.

use super::wide_profile::ColumnProfile;
use crate::host::threads::prelude::*;
use crate::input::{Column, Decimal, Diagnostics, Error, Table, times};
use crate::util::Set;
use crate::views::matrix::settings::Settings;
use crate::wording::{format_list, quoted};

/// Any further columns before the numbers only describe the rows.
const MAX_LABEL_COLUMNS: usize = 12;

pub struct WideColumns {
    /// The columns that the rows' labels can be made from. Without any, the rows are numbered.
    pub labels: Vec<Column>,
    pub values: Vec<Column>,
    pub flags: Vec<FlagColumn>,
    /// One for each of `values`.
    pub decimals: Vec<Decimal>,
    /// The format has flags, so that letters after a number cannot be a unit or a multiplier.
    pub has_any_letters_as_flags: bool,
}

pub struct FlagColumn {
    pub column: Column,
    /// The index in `values` of the column that it flags.
    pub value_index: usize,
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
        let declared_count = table.hints.layout.label_columns;
        let leading_count =
            declared_count.unwrap_or_else(|| count_leading_labels(table, &profiles));
        let labels = match &settings.rows {
            Some(name) => vec![table.column("--rows", name)?],
            None => guess_label_columns(table, &profiles, leading_count),
        };

        let places_series = |column| {
            settings.rows.is_none() && is_coordinate(table.name(column)) && ends_with_period(table)
        };
        let mut values = Vec::new();
        let mut flags = Vec::new();
        let mut texts = Vec::new();
        let mut codes = Vec::new();
        let mut has_numbers = false;
        for (index, profile) in profiles.iter().enumerate() {
            let column = profile.column;
            if labels.contains(&column) || (profile.is_empty() && table.is_unnamed(column)) {
                continue;
            }
            // Beside the column that the user named, numbers that only count up are values.
            let is_leading = index < leading_count
                && (declared_count.is_some()
                    || settings.rows.is_none()
                    || profile.is_period(table));
            let follows_values = index > 0 && values.last() == Some(&profiles[index - 1].column);
            if follows_values && profile.holds_flags(table, profiles[index - 1].column) {
                flags.push(FlagColumn { column, value_index: values.len() - 1 });
            } else if profile.is_text() {
                texts.push(quoted(table.name(column)));
            } else if is_leading
                || places_series(column)
                || (declared_count.is_none() && profile.is_identifier(table))
            {
                codes.push(quoted(table.name(column)));
            } else {
                values.push(column);
                has_numbers |= profile.has_numbers();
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
        for (names, reason) in [(texts, "hold text"), (codes, "identify or describe the rows")] {
            if !names.is_empty() {
                let names = format_list(&names, 5);
                diagnostics.guess(format!("Columns left out because they {reason}: {names}."));
            }
        }
        warn_of_unnamed(table, &values, diagnostics);
        let decimals = table.detect_decimals(&values, diagnostics);
        let has_any_letters_as_flags = !table.hints.layout.flag_meanings.is_empty();
        Ok(Self { labels, values, flags, decimals, has_any_letters_as_flags })
    }
}

fn is_coordinate(name: &str) -> bool {
    let name = name.trim_end_matches('_');
    ["lat", "latitude", "lon", "long", "lng", "longitude"]
        .iter()
        .any(|word| name.eq_ignore_ascii_case(word))
}

/// Whether the last column is named by a date or a year, so that the rows are series over time.
fn ends_with_period(table: &Table) -> bool {
    let name = table.columns().last().map_or("", |column| table.name(column));
    times::is_date(name) || name.parse().is_ok_and(|year: u16| (1800..=2100).contains(&year))
}

/// Gaps in a header suggest that the wrong line was taken for it.
fn warn_of_unnamed(table: &Table, values: &[Column], diagnostics: &mut Diagnostics) {
    let unnamed = values.iter().filter(|&&column| table.is_unnamed(column)).count();
    if unnamed > 1
        && unnamed * 4 > values.len()
        && table.columns().any(|column| !table.is_unnamed(column))
    {
        diagnostics.warn(format!(
            "{unnamed} columns of numbers have no name, so the header may be misread. \
             --header-row gives its line."
        ));
    }
}

/// The number of columns at the start that hold text, codes or periods.
fn count_leading_labels(table: &Table, profiles: &[ColumnProfile]) -> usize {
    let last_with_numbers = profiles.iter().rposition(ColumnProfile::has_numbers).unwrap_or(0);
    let mut count = 0;
    let mut is_in_corner = table.columns().any(|column| !table.is_unnamed(column));
    for (index, profile) in profiles[..last_with_numbers].iter().enumerate() {
        is_in_corner &= table.is_unnamed(profile.column);
        let mut later = profiles[index + 1..].iter().skip_while(|next| next.is_sorted_code(table));
        let is_code_before_name = index < MAX_LABEL_COLUMNS
            && profile.is_sorted_code(table)
            && later.next().is_some_and(ColumnProfile::is_text);
        let is_label = profile.is_text()
            || is_code_before_name
            || is_in_corner
            || profile.is_identifier(table)
            || profile.is_period(table)
            || if index == 0 { profile.is_index(table) } else { profile.is_inner_index(table) };
        if is_label {
            count = index + 1;
        } else if !profile.is_empty() {
            break;
        }
    }
    count
}

/// The leading columns, and a later one of names or identifiers if they leave most rows alike.
fn guess_label_columns(table: &Table, profiles: &[ColumnProfile], leading: usize) -> Vec<Column> {
    let (leading, later) = profiles.split_at(leading.min(profiles.len()));
    let count = if table.hints.layout.is_labelled_by_first_column { 1 } else { MAX_LABEL_COLUMNS };
    let mut columns: Vec<Column> =
        leading.iter().take(count).map(|profile| profile.column).collect();
    let sampled_rows = || table.sample(table.file_column()).map(|(row, _)| row);
    let labels_of = |row| columns.iter().map(|&column| table.cell(row, column)).collect::<Vec<_>>();
    let distinct: Set<_> = sampled_rows().map(labels_of).collect();
    if columns.is_empty() || distinct.len() * 2 <= sampled_rows().count() {
        let can_label = |profile: &&ColumnProfile| {
            (profile.is_text() || profile.is_identifier(table)) && profile.is_mostly_distinct(table)
        };
        let best = later.iter().filter(can_label).min_by_key(|profile| !profile.is_text());
        columns.extend(best.map(|profile| profile.column));
    }
    columns
}
