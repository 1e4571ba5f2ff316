//! Guesses the columns of records in two streams: time, stream, text or items, and a measure.

use std::cell::LazyCell;

use super::{Assignment, Guess, Profiles, Role};
use crate::input::{Column, Error, Table, times};

/// What the user has said.
pub struct RecordRequest<'a> {
    pub time: Option<Column>,
    pub stream: Option<Column>,
    /// False where items or periods alone make the streams.
    pub needs_stream: bool,
    /// The streams that were asked for by value.
    pub stream_values: &'a [&'a str],
    pub text: Role,
    pub items: Vec<Column>,
    pub bar: Role,
    /// Columns with other roles, which are not guessed.
    pub reserved: &'a [Option<Column>],
}

pub struct RecordColumns {
    pub time: Column,
    pub stream: Option<Column>,
    pub text: Option<Column>,
    pub items: Vec<Column>,
    pub bar: Option<Column>,
    pub guesses: Vec<Guess>,
}

impl RecordColumns {
    pub fn guess(table: &Table, request: RecordRequest) -> Result<Self, Error> {
        let RecordRequest { time, mut stream, mut items, .. } = request;
        let profiles = LazyCell::new(|| Profiles::from_table(table));
        let named = [time, stream, request.text.column(), request.bar.column()];
        let named = named.iter().chain(request.reserved).flatten().chain(&items);
        let mut assignment = Assignment::new(named.copied());

        // A column of clock times belongs to the dates beside it, and has no other role.
        let dates = time.or_else(|| profiles.time(&assignment.taken));
        assignment.taken.extend(dates.and_then(|dates| times::clock_column(table, dates)));
        let time = time
            .or_else(|| assignment.guess("--time", |taken| profiles.time(taken)))
            .ok_or_else(|| Error::NoTimeColumn { known: table.column_list() })?;

        let needs_items = request.text == Role::Open && items.is_empty();
        let mut text = request.text.column();
        if needs_items {
            text = assignment.guess("--text", |taken| profiles.text(taken));
        }
        if stream.is_none() && request.needs_stream {
            stream = assignment.guess("--stream", |taken| {
                column_with_values(table, request.stream_values, taken)
                    .or_else(|| profiles.stream(table, taken))
            });
        }
        if needs_items && text.is_none() {
            items.extend(assignment.guess("--items", |taken| profiles.items(taken)));
        }
        let bar = assignment.fill(request.bar, "--bar", |taken| profiles.bar(taken));
        Ok(Self { time, stream, text, items, bar, guesses: assignment.guesses })
    }
}

/// The first column with all the values that the user named, or else with one, so that the error
/// for the other lists the right column.
fn column_with_values(table: &Table, values: &[&str], taken: &[Column]) -> Option<Column> {
    let holds = |column, value: &str| {
        table.map(column, |cell| cell.eq_ignore_ascii_case(value)).contains(&true)
    };
    let free =
        || table.columns().chain([table.file_column()]).filter(|column| !taken.contains(column));
    let with_all = free()
        .find(|&column| !values.is_empty() && values.iter().all(|value| holds(column, value)));
    with_all.or_else(|| free().find(|&column| values.iter().any(|value| holds(column, value))))
}
