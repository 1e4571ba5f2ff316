//! Guesses whether a table of numbers has a line for each cell, and which columns say so.

use super::{Assignment, Guess, Profile, Profiles};
use crate::input::{Column, Table, any_number};

/// A wider table is in long form only if the user says so.
const MAX_GUESSED_COLUMNS: usize = 12;

/// The columns that hold each cell's row label, column label and number.
#[derive(Clone, Copy, Default)]
pub struct LongForm {
    pub rows: Option<Column>,
    pub columns: Option<Column>,
    /// Without it, the lines are counted.
    pub value: Option<Column>,
}

impl LongForm {
    pub fn is_likely(table: &Table) -> bool {
        if !(2..=MAX_GUESSED_COLUMNS).contains(&table.columns().count()) {
            return false;
        }
        let repeats = |profile: &Profile| profile.distinct_share < 0.95;
        match &Profiles::from_table(table).columns[..] {
            [first, second] => {
                !second.is_numeric() || first.is_numeric() && repeats(first) && repeats(second)
            }
            [first, second, third] => {
                third.is_numeric()
                    && !first.is_numeric()
                    && (!second.is_numeric() || repeats(first) && repeats(second))
            }
            [first, second, ..] => {
                [first, second].iter().all(|profile| !profile.is_numeric() && repeats(profile))
            }
            _ => false,
        }
    }

    /// Fills in the columns that are not named. Naming just both labels asks for a count of pairs.
    pub fn guess(self, table: &Table) -> (Self, Vec<Guess>) {
        let mut assignment =
            Assignment::new([self.rows, self.columns, self.value].into_iter().flatten());
        let first_free = |taken: &[Column]| table.columns().find(|column| !taken.contains(column));
        let first_numeric = |taken: &[Column]| {
            let numeric =
                Profiles::from_table(table).columns.into_iter().filter(Profile::is_numeric);
            numeric.map(|profile| profile.column).find(|column| !taken.contains(column))
        };
        let rows = self.rows.or_else(|| assignment.guess("--rows", first_free));
        let columns = self.columns.or_else(|| assignment.guess("--columns", first_free));
        let mut value = self.value;
        if value.is_none() && (self.rows.is_none() || self.columns.is_none()) {
            value = assignment.guess("--value", first_numeric);
        }
        (Self { rows, columns, value }, assignment.guesses)
    }
}

/// Whether the first line was a cell like the others, and was taken for a header.
pub fn header_is_data(table: &Table, label_columns: &[Column], value_name: Option<&str>) -> bool {
    let is_label = |name: &str| {
        label_columns.iter().any(|&column| table.map(column, |cell| cell == name).contains(&true))
    };
    value_name.is_some_and(|name| any_number(name).is_some())
        || label_columns.iter().all(|&column| is_label(table.name(column)))
}
