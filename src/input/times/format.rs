//! The ways in which a column can write times: guessing which one it uses, and parsing its cells.

use jiff::fmt::strtime::BrokenDownTime;
use jiff::tz::{Offset, TimeZone};

use super::axis::{STEP, Time, parse_clock, to_instant};
use super::date_order::detect_order;
use super::date_text::{DateOrder, ParsedDate};
use crate::input::names::name_has_word;
use crate::input::{Column, Decimal, Diagnostics, Error, Table, any_number, is_missing};

const DAY_MS: f64 = 86_400_000.0;
/// Spreadsheets count days from 30 December 1899, which is this long before 1970.
const SPREADSHEET_EPOCH_DAYS: f64 = 25_569.0;
/// Words in a column's name that say what its numbers are.
const STEP_WORDS: &[&str] = &["step", "index", "frame", "turn", "round", "sequence", "id"];
const YEAR_WORDS: &[&str] = &["year", "jahr"];
const DATE_WORDS: &[&str] = &["date", "datetime", "time", "timestamp", "created", "datum"];
const SECOND_WORDS: &[&str] = &["second", "seconds", "sec"];

#[derive(Clone, Debug, PartialEq)]
pub enum TimeFormat {
    /// Dates in any common notation.
    Dates(DateOrder),
    /// A `strftime` pattern.
    Pattern(String),
    Unix {
        units_per_ms: f64,
    },
    /// `20160928`.
    CompactDates,
    Years,
    /// Days since the spreadsheet epoch.
    Spreadsheet,
    /// `93:05`.
    Clock,
    Seconds,
    Steps,
}

/// Tells seconds, milliseconds, microseconds and nanoseconds apart by size, assuming a time between
/// 1973 and 2128.
pub fn unix_units_per_ms(number: f64) -> Option<f64> {
    [1e-3, 1.0, 1e3, 1e6].into_iter().find(|per_ms| (1e11..5e12).contains(&(number / per_ms)))
}

impl TimeFormat {
    /// Parses the value of `--time-format`.
    pub fn from_option(format: &str) -> Result<Self, Error> {
        Ok(match format.to_lowercase().as_str() {
            "dmy" => Self::Dates(DateOrder::Dmy),
            "mdy" => Self::Dates(DateOrder::Mdy),
            "ymd" => Self::Dates(DateOrder::Ymd),
            "unix" => Self::Unix { units_per_ms: 1e-3 },
            "unix-ms" => Self::Unix { units_per_ms: 1.0 },
            "unix-us" => Self::Unix { units_per_ms: 1e3 },
            "unix-ns" => Self::Unix { units_per_ms: 1e6 },
            "years" => Self::Years,
            "spreadsheet" => Self::Spreadsheet,
            "clock" => Self::Clock,
            "seconds" => Self::Seconds,
            "steps" => Self::Steps,
            _ if format.contains('%') => Self::Pattern(format.into()),
            _ => {
                return Err(Error::Settings(format!(
                    "--time-format: \"{format}\" is not a format. Give a pattern such as \
                     \"%d.%m.%Y %H:%M\", or one of dmy, mdy, ymd, unix, unix-ms, unix-us, unix-ns, \
                     years, spreadsheet, clock, seconds and steps."
                )));
            }
        })
    }

    pub fn guess(
        table: &Table,
        column: Column,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Error> {
        let cells: Vec<&str> =
            table.sample(column).map(|(_, cell)| cell).filter(|cell| !is_missing(cell)).collect();
        let clock_count = cells.iter().filter(|cell| parse_clock(cell).is_some()).count();
        let mut numbers: Vec<f64> = cells.iter().filter_map(|cell| any_number(cell)).collect();
        let is_majority = |count: usize| count * 2 > cells.len();
        let name = table.name(column);
        let (format, meaning) = if is_majority(clock_count) {
            (Self::Clock, "a running clock (minutes:seconds, or hours:minutes:seconds)")
        } else if is_majority(numbers.len()) {
            numbers.sort_by(f64::total_cmp);
            Self::guess_from_numbers(&numbers, name)
        } else {
            return detect_order(table, column, diagnostics).map(Self::Dates);
        };
        diagnostics.guess(format!("\"{name}\" is read as {meaning} (--time-format changes that)."));
        Ok(format)
    }

    /// The format and its description, judged by the numbers' size and the column's name.
    fn guess_from_numbers(sorted: &[f64], name: &str) -> (Self, &'static str) {
        let median = sorted[sorted.len() / 2];
        let nearly_all = |test: fn(f64) -> bool| {
            sorted.iter().filter(|&&number| test(number)).count() * 10 >= sorted.len() * 9
        };
        let is_year = |number: f64| number.fract() == 0.0 && (1500.0..2200.0).contains(&number);
        let is_day_number = |number: f64| (20_000.0..60_000.0).contains(&number);
        let is_compact_date =
            |number: f64| parse_compact(&number.to_string(), &TimeZone::UTC).is_some();
        if name_has_word(name, STEP_WORDS) {
            (Self::Steps, "step numbers")
        } else if nearly_all(is_compact_date) {
            (Self::CompactDates, "dates in digits, such as 20160928")
        } else if let Some(units_per_ms) = unix_units_per_ms(median) {
            (Self::Unix { units_per_ms }, "Unix time")
        } else if nearly_all(is_year) || (name_has_word(name, YEAR_WORDS) && median >= 1000.0) {
            (Self::Years, "years")
        } else if name_has_word(name, DATE_WORDS) && nearly_all(is_day_number) {
            (Self::Spreadsheet, "a spreadsheet's day numbers")
        } else if name_has_word(name, SECOND_WORDS) {
            (Self::Seconds, "seconds on a running clock")
        } else {
            (Self::Steps, "step numbers")
        }
    }

    /// `zone` and `year` apply to a cell that does not give its own.
    pub fn parse(
        &self,
        cell: &str,
        zone: &TimeZone,
        year: Option<i16>,
        decimal: Decimal,
    ) -> Option<Time> {
        let scaled = |factor: f64| Some((decimal.parse(cell)? * factor).round() as Time);
        match self {
            Self::Dates(order) => ParsedDate::parse(cell)?.resolve(*order, year, zone),
            Self::Pattern(pattern) => parse_with_pattern(pattern, cell, zone, year),
            Self::Unix { units_per_ms } if *units_per_ms < 1.0 => scaled(1000.0),
            Self::Unix { units_per_ms } => match cell.parse::<i64>() {
                Ok(exact) => Some(exact.div_euclid(*units_per_ms as i64)),
                Err(_) => scaled(1.0 / units_per_ms),
            },
            Self::CompactDates => parse_compact(cell, zone),
            Self::Years => {
                let year = decimal.parse(cell).filter(|year| year.fract() == 0.0)?;
                let date = jiff::civil::Date::new(year as i16, 1, 1).ok()?;
                to_instant(date.at(0, 0, 0, 0), None, zone)
            }
            Self::Spreadsheet => {
                let local_ms = (decimal.parse(cell)? - SPREADSHEET_EPOCH_DAYS) * DAY_MS;
                // A day's fraction is rarely stored to better than a second.
                let local =
                    jiff::Timestamp::from_second((local_ms / 1000.0).round() as i64).ok()?;
                to_instant(Offset::UTC.to_datetime(local), None, zone)
            }
            Self::Clock => parse_clock(cell),
            Self::Seconds => scaled(1000.0),
            Self::Steps => scaled(STEP as f64),
        }
    }
}

fn parse_compact(cell: &str, zone: &TimeZone) -> Option<Time> {
    let pattern = match cell.len() {
        6 => "%Y%m",
        8 => "%Y%m%d",
        10 => "%Y%m%d%H",
        12 => "%Y%m%d%H%M",
        14 => "%Y%m%d%H%M%S",
        _ => return None,
    };
    if !["18", "19", "20"].iter().any(|century| cell.starts_with(century)) {
        return None;
    }
    parse_with_pattern(pattern, cell, zone, None)
}

/// A missing month or day is the first.
fn parse_with_pattern(
    pattern: &str,
    cell: &str,
    zone: &TimeZone,
    year: Option<i16>,
) -> Option<Time> {
    let mut parts = BrokenDownTime::parse(pattern, cell).ok()?;
    if let Some(timestamp) = parts.timestamp() {
        return Some(timestamp.as_millisecond());
    }
    if parts.year().is_none() && parts.iso_week_year().is_none() {
        parts.set_year(Some(year?)).ok()?;
    }
    if parts.to_date().is_err() && parts.day().is_none() {
        parts.set_month(parts.month().or(Some(1))).ok()?;
        parts.set_day(Some(1)).ok()?;
    }
    to_instant(parts.to_datetime().ok()?, parts.offset(), zone)
}
