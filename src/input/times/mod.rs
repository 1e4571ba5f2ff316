//! Reads a column of times, in any format, as positions on one axis.

mod ambiguities;
mod axis;
mod date_order;
mod date_text;
mod date_tokens;
mod digits;
mod format;
mod parts;
mod periods;
#[cfg(test)]
mod tests;

use jiff::tz::TimeZone;

pub use axis::{Axis, STEP, Time, VALID_RANGE};
use date_text::ParsedDate;
use format::{TimeFormat, unix_units_per_ms};
use parts::{Clocks, DateParts};

use super::{Column, Decimal, Diagnostics, Error, Row, Table, any_number, is_missing};
use crate::host::threads::prelude::*;
use crate::wording::{format_list, quoted};

/// The time of a row whose cell could not be read.
pub const MISSING: Time = Time::MIN;
/// The time format of years whose months and days are in other columns.
pub const IN_PARTS: &str = "parts";

/// The user's options for reading a column of times.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct TimeOptions {
    pub format: Option<String>,
    /// For dates without a year or without a century.
    pub year: Option<i16>,
    pub zone: Option<String>,
}

impl TimeOptions {
    pub fn time_zone(&self) -> Result<TimeZone, Error> {
        self.zone.as_deref().map_or(Ok(TimeZone::UTC), axis::parse_zone)
    }
}

pub struct Times {
    pub axis: Axis,
    /// Each row's time, or [`MISSING`].
    pub by_row: Vec<Time>,
}

pub fn is_date(cell: &str) -> bool {
    ParsedDate::parse(cell).is_some()
}

pub fn is_unix_time(cell: &str) -> bool {
    any_number(cell).and_then(unix_units_per_ms).is_some()
}

/// The column with the times of day, if the dates in `dates` have none of their own.
pub fn clock_column(table: &Table, dates: Column) -> Option<Column> {
    Clocks::find(table, dates).map(|clocks| clocks.column)
}

/// The other columns that [`read`] takes into the times: a time of day, or a month and a day.
pub fn part_columns(table: &Table, column: Column) -> Vec<Column> {
    match date_parts(table, column) {
        Some(parts) => parts.columns().collect(),
        None => clock_column(table, column).into_iter().collect(),
    }
}

/// Whether the column holds years, and others beside it the rest of each date.
pub fn has_date_parts(table: &Table, column: Column) -> bool {
    date_parts(table, column).is_some()
}

fn date_parts(table: &Table, column: Column) -> Option<DateParts> {
    let is_year =
        |cell: &str| any_number(cell).is_some_and(|year| (1000.0..2200.0).contains(&year));
    let has_years = table.sample(column).any(|(_, cell)| is_year(cell));
    has_years.then(|| DateParts::find(table, column)).flatten()
}

pub fn read(
    table: &Table,
    column: Column,
    options: &TimeOptions,
    diagnostics: &mut Diagnostics,
) -> Result<Times, Error> {
    let zone = options.time_zone()?;
    let format = match options.format.as_deref() {
        Some(format) => TimeFormat::given(table, column, format)?,
        None => TimeFormat::guess(table, column, diagnostics)?,
    };
    let decimal = match format {
        TimeFormat::Dates(_) | TimeFormat::Pattern(_) | TimeFormat::Clock => Decimal::Point,
        _ => table.detect_decimal(&[column], diagnostics),
    };
    let parse_in_year = |cell: &str, year| {
        format.parse(cell, &zone, year, decimal).filter(|time| VALID_RANGE.contains(time))
    };
    let parse = |cell: &str| parse_in_year(cell, options.year).unwrap_or(MISSING);
    let times = read_with_parts(table, column, &format, options, &parse, diagnostics)?
        .unwrap_or_else(|| table.map(column, parse));

    let missing_rows: Vec<Row> =
        (0..).zip(&times).filter(|(_, time)| **time == MISSING).map(|(row, _)| row).collect();
    if options.year.is_some() {
        ambiguities::warn_of_new_year(table, column, &times, diagnostics);
    } else {
        ambiguities::warn_of_century(table, column, &format, &times, diagnostics);
        // 2000 is a leap year, so every day of the year is valid in it.
        let lacks_only_year = |row: &&Row| {
            let cell = table.cell(**row, column);
            parse(cell) == MISSING && parse_in_year(cell, Some(2000)).is_some()
        };
        if let Some(&row) = missing_rows.iter().find(lacks_only_year) {
            return Err(Error::NoYear {
                location: table.location(row),
                column: table.name(column).into(),
                value: quoted(table.cell(row, column)),
            });
        }
    }
    report_missing(table, column, &missing_rows, diagnostics)?;

    let axis = match format {
        TimeFormat::Steps => Axis::Steps,
        TimeFormat::Clock | TimeFormat::Seconds => Axis::Clock,
        _ => Axis::Calendar(zone),
    };
    Ok(Times { axis, by_row: times })
}

/// The times, if other columns hold parts of them. `parse` reads a cell of `column` alone.
fn read_with_parts(
    table: &Table,
    column: Column,
    format: &TimeFormat,
    options: &TimeOptions,
    parse: &(impl Fn(&str) -> Time + Sync),
    diagnostics: &mut Diagnostics,
) -> Result<Option<Vec<Time>>, Error> {
    let zone = options.time_zone()?;
    let rows = (0..table.len() as Row).into_par_iter();
    let valid =
        |time: Option<Time>| time.filter(|time| VALID_RANGE.contains(time)).unwrap_or(MISSING);
    let has_days =
        matches!(format, TimeFormat::Dates(_) | TimeFormat::Digits(_) | TimeFormat::CompactDates);
    if has_days && let Some(clocks) = Clocks::find(table, column) {
        let name = quoted(table.name(clocks.column));
        diagnostics.guess(format!("The time of day is taken from {name}."));
        let parse_row = |row| match [column, clocks.column].map(|column| table.cell(row, column)) {
            [date, clock] if is_missing(clock) => parse(date),
            [date, clock] => valid(format.parse_with_clock(
                date,
                &clocks.with_colons(clock),
                &zone,
                options.year,
            )),
        };
        let mut times: Vec<Time> = rows.map(parse_row).collect();
        let mut without_clock = Vec::new();
        for (row, time) in (0..).zip(&mut times).filter(|(_, time)| **time == MISSING) {
            *time = parse(table.cell(row, column));
            if *time != MISSING {
                without_clock.push(row);
            }
        }
        if !without_clock.is_empty() {
            diagnostics.warn(format!(
                "Counted at the start of their day, because {name} is no time of day: {}.",
                table.cite_rows(&without_clock, clocks.column)
            ));
        }
        return Ok(Some(times));
    }
    let is_in_parts =
        options.format.as_deref().is_some_and(|format| format.eq_ignore_ascii_case(IN_PARTS));
    if is_in_parts && let Some(parts) = DateParts::find(table, column) {
        let names: Vec<String> = parts.columns().map(|part| quoted(table.name(part))).collect();
        diagnostics.guess(format!(
            "The rest of each date is taken from {} (--time-format years keeps the year alone).",
            format_list(&names, 4)
        ));
        let parse_row = |row| {
            let year = any_number(table.cell(row, column)).filter(|year| year.fract() == 0.0);
            valid(year.and_then(|year| parts.time(table, row, year as i16, &zone)))
        };
        return Ok(Some(rows.map(parse_row).collect()));
    }
    Ok(None)
}

/// Warns of the rows without a time. Fails if no row has one, or if most cells hold something else.
fn report_missing(
    table: &Table,
    column: Column,
    missing_rows: &[Row],
    diagnostics: &mut Diagnostics,
) -> Result<(), Error> {
    let name = table.name(column);
    let unreadable_rows: Vec<Row> =
        missing_rows.iter().copied().filter(|&row| !is_missing(table.cell(row, column))).collect();
    if unreadable_rows.len() * 2 > table.len() || missing_rows.len() == table.len() {
        let row = unreadable_rows.first().copied().unwrap_or(0);
        return Err(Error::NotTimes {
            location: table.location(row),
            column: name.into(),
            value: quoted(table.cell(row, column)),
        });
    }
    if !missing_rows.is_empty() {
        diagnostics.warn(format!(
            "Left out because they have no time in \"{name}\": {}. Correct them, or set \
             --time-format.",
            table.cite_rows(missing_rows, column)
        ));
    }
    Ok(())
}
