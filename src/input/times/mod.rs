//! Reads a column of times, in any format, as positions on one axis.

mod ambiguities;
mod axis;
mod date_order;
mod date_text;
mod date_tokens;
mod format;

use jiff::tz::TimeZone;

pub use ambiguities::clock_column;
use ambiguities::with_colon;
pub use axis::{Axis, STEP, Time, VALID_RANGE};
use date_text::ParsedDate;
use format::{TimeFormat, unix_units_per_ms};

use super::{Column, Decimal, Diagnostics, Error, Row, Table, any_number, is_missing};
use crate::host::threads::prelude::*;
use crate::wording::quoted;

/// The time of a row whose cell could not be read.
pub const MISSING: Time = Time::MIN;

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

pub fn read(
    table: &Table,
    column: Column,
    options: &TimeOptions,
    diagnostics: &mut Diagnostics,
) -> Result<Times, Error> {
    let zone = options.time_zone()?;
    let format = match options.format.as_deref() {
        Some(format) => TimeFormat::from_option(format)?,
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
    let times = if matches!(format, TimeFormat::Dates(_))
        && let Some(clocks) = clock_column(table, column)
    {
        diagnostics.guess(format!("The time of day is taken from {}.", quoted(table.name(clocks))));
        let parse_row = |row| match table.cell(row, clocks) {
            clock if is_missing(clock) => parse(table.cell(row, column)),
            clock => parse(&format!("{} {}", table.cell(row, column), with_colon(clock))),
        };
        (0..table.len() as Row).into_par_iter().map(parse_row).collect()
    } else {
        table.map(column, parse)
    };

    let missing_rows: Vec<Row> =
        (0..).zip(&times).filter(|(_, time)| **time == MISSING).map(|(row, _)| row).collect();
    if options.year.is_some() {
        ambiguities::warn_of_new_year(table, column, &times, diagnostics);
    } else {
        ambiguities::warn_of_century(table, column, &times, diagnostics);
        // 2000 is a leap year, so every day of the year is valid in it.
        let lacks_only_year =
            |row: &&Row| parse_in_year(table.cell(**row, column), Some(2000)).is_some();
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
            "Left out for want of a time in \"{name}\": {}. Mend them, or set --time-format.",
            table.cite_rows(missing_rows, column)
        ));
    }
    Ok(())
}
