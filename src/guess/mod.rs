//! Guesses what the user has left open, as whole readings: a kind of data with all its columns.
//!
//! | Module | Its job |
//! |---|---|
//! | `name`, `profile` | What one column is called, and what a sample of it holds |
//! | `relations` | How columns go together: filled in the same rows, a code for a name, a key |
//! | `roles` | How well a column suits a role |
//! | `records`, `topics`, `counts`, `long_form`, `wide_form` | The readings of one shape of data, each with a score |
//! | `reading` | Ranks those readings, and says when the choice is close |
//! | `slices` | Chooses a value for each further dimension |
//! | `same_columns` | Matches the columns of files that name them differently |
//!
//! It knows no view. A view passes in the columns that the user named, and gets the best reading
//! of its shape back.

mod counts;
mod long_form;
mod name;
mod profile;
mod reading;
mod records;
mod relations;
mod roles;
mod same_columns;
mod score;
mod slices;
#[cfg(test)]
mod tests;
mod topics;
mod wide_form;

pub use long_form::{LongForm, header_is_data};
pub use profile::Profiles;
pub use reading::{Reading, Readings, Shape};
pub use records::{RecordColumns, RecordRequest, split_columns};
pub use same_columns::same_columns;
pub use topics::{TopicColumns, TopicReading};

use crate::input::{Column, Error, Table, times};
use crate::wording::shell_quote;

/// In place of a column's name: use none, and do not guess one.
pub const NO_COLUMN: &str = "none";

/// What the user has said about one role.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Role {
    /// Nothing, so it is guessed.
    #[default]
    Open,
    /// That no column has it.
    Unused,
    Named(Column),
}

impl Role {
    /// `option` is the flag that names the column, for the error.
    pub fn resolve(
        table: &Table,
        option: &'static str,
        name: &Option<String>,
    ) -> Result<Self, Error> {
        Ok(match name.as_deref() {
            None => Self::Open,
            Some(NO_COLUMN) if table.find(NO_COLUMN).is_none() => Self::Unused,
            Some(name) => Self::Named(table.column(option, name)?),
        })
    }

    pub fn column(self) -> Option<Column> {
        match self {
            Self::Named(column) => Some(column),
            Self::Open | Self::Unused => None,
        }
    }

    /// Takes the guess only if the role is open.
    fn or_guess(self, guess: impl FnOnce() -> Option<Column>) -> Option<Column> {
        if self == Self::Open { guess() } else { self.column() }
    }
}

/// A value that was chosen for an option.
#[derive(Clone, Debug, PartialEq)]
pub struct Guess {
    /// With its hyphens, such as `--time`.
    pub flag: &'static str,
    pub value: String,
}

impl Guess {
    fn of_column(table: &Table, flag: &'static str, column: Column) -> Self {
        Self { flag, value: table.name(column).into() }
    }

    /// The guesses for a column of times. A year takes in the month and the day beside it.
    fn of_time(table: &Table, column: Column) -> Vec<Self> {
        let mut guesses = vec![Self::of_column(table, "--time", column)];
        if times::has_date_parts(table, column) {
            guesses.push(Self { flag: "--time-format", value: times::IN_PARTS.into() });
        }
        guesses
    }

    /// The time format among some guesses.
    pub fn time_format(guesses: &[Self]) -> Option<String> {
        guesses.iter().find(|guess| guess.flag == "--time-format").map(|guess| guess.value.clone())
    }

    /// The guesses as they would be typed. Those for one list share their flag.
    pub fn to_flags(guesses: &[Self]) -> String {
        let is_one_list = |a: &Self, b: &Self| a.flag == b.flag && a.flag != "--where";
        let flag = |list: &[Self]| {
            let values: Vec<&str> = list.iter().map(|guess| guess.value.as_str()).collect();
            format!("{} {}", list[0].flag, shell_quote(&values.join(",")))
        };
        guesses.chunk_by(is_one_list).map(flag).collect::<Vec<_>>().join(" ")
    }
}

/// Why the column for a flag is chosen, in the words that `inspect` prints.
pub fn reason(flag: &str) -> &'static str {
    match flag {
        "--time" => "the records' own time, in the most rows",
        "--text" => "the records' own words, in the rows that have a time",
        "--stream" => "two of its values fill most rows",
        "--items" => "there is no text, and its names repeat and vary",
        "--bar" => "a measure, best if named like likes",
        "--weight" | "--series" => "it holds counts or amounts",
        "--rows" | "--columns" => "its labels repeat, and help to tell the lines apart",
        "--value" => "a measure, and no code or identifier",
        _ => "by its name",
    }
}
