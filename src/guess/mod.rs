//! Guesses what the user has left open: the kind of data, and the role of each column.
//!
//! It works from a [`Profile`] of each column, and knows no view. A view passes in the columns
//! that the user named, and gets the others back.

mod long_form;
mod profile;
mod records;
mod shape;
mod topic_records;

pub use long_form::{LongForm, header_is_data};
pub use profile::{Profile, Profiles};
pub use records::{RecordColumns, RecordRequest};
pub use shape::{Shape, shape};
pub use topic_records::TopicColumns;

use crate::input::{Column, Error, Table};

/// In place of a column's name: use none, and do not guess one.
pub const NO_COLUMN: &str = "none";

/// What the user has said about one role.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Role {
    /// Nothing, so it is guessed.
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
}

/// The columns that have a role so far, and the guesses among them.
struct Assignment {
    taken: Vec<Column>,
    guesses: Vec<Guess>,
}

/// A column that was chosen for a role, with the flag that would name it.
#[derive(Clone, Copy, Debug)]
pub struct Guess {
    pub option: &'static str,
    pub column: Column,
}

impl Assignment {
    fn new(taken: impl IntoIterator<Item = Column>) -> Self {
        Self { taken: taken.into_iter().collect(), guesses: Vec::new() }
    }

    /// `choose` gets the columns that are taken.
    fn guess(
        &mut self,
        option: &'static str,
        choose: impl FnOnce(&[Column]) -> Option<Column>,
    ) -> Option<Column> {
        let column = choose(&self.taken)?;
        self.taken.push(column);
        self.guesses.push(Guess { option, column });
        Some(column)
    }

    /// Guesses only if the role is open.
    fn fill(
        &mut self,
        role: Role,
        option: &'static str,
        choose: impl FnOnce(&[Column]) -> Option<Column>,
    ) -> Option<Column> {
        match role {
            Role::Open => self.guess(option, choose),
            role => role.column(),
        }
    }
}

/// Why the column for a flag is chosen, in the words that `inspect` prints.
pub fn reason(option: &str) -> &'static str {
    match option {
        "--time" => "the fullest column of dates, or one named like a time",
        "--text" => "it has the most words",
        "--stream" => "few values fill it, best if it is named like a speaker",
        "--items" => "there is no text, and its names vary the most",
        "--bar" => "a measure, best if named like likes",
        "--rows" | "--columns" => "one of the first two columns of labels",
        "--value" => "the first column of numbers after the labels",
        _ => "by its name",
    }
}
