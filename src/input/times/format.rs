//! The ways in which a column can write times: guessing which one it uses, and parsing its cells.

use jiff::civil::Date;
use jiff::fmt::strtime::BrokenDownTime;
use jiff::tz::{Offset, TimeZone};

use super::axis::{STEP, Time, parse_clock, to_instant};
use super::date_order::detect_order;
use super::date_text::{DateOrder, ParsedDate, in_nearest_century};
use super::digits::{self, DigitOrder};
use super::periods::{are_months_with_years, are_seasons, parse_season};
use crate::input::names::name_has_word;
use crate::input::{Column, Decimal, Diagnostics, Error, Row, Table, any_number, is_missing};
use crate::wording::quoted;

const DAY_MS: f64 = 86_400_000.0;
/// Spreadsheets count days from 30 December 1899, which is this long before 1970.
const SPREADSHEET_EPOCH_DAYS: f64 = 25_569.0;
/// Words in a column's name that say what its numbers are.
const STEP_WORDS: &[&str] = &["step", "index", "frame", "turn", "round", "sequence", "id"];
const YEAR_WORDS: &[&str] = &["year", "jahr"];
const DATE_WORDS: &[&str] = &["date", "datetime", "time", "timestamp", "created", "datum"];
const DAY_WORDS: &[&str] = &["date", "day", "datum", "fecha", "日期", "日付"];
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
    /// `160928` or `28092016`.
    Digits(DateOrder),
    /// `Jan-20`.
    Months,
    /// `2019/20`.
    Seasons,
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
    /// The format that `--time-format` names for a column.
    pub fn given(table: &Table, column: Column, format: &str) -> Result<Self, Error> {
        let cells = filled_sample(table, column);
        let digit_count = cells.iter().filter(|cell| digits::has_date_length(cell)).count();
        Ok(match Self::from_option(format)? {
            Self::Dates(order) if digit_count * 2 > cells.len() => Self::Digits(order),
            format => format,
        })
    }

    fn from_option(format: &str) -> Result<Self, Error> {
        Ok(match format.to_lowercase().as_str() {
            "dmy" => Self::Dates(DateOrder::Dmy),
            "mdy" => Self::Dates(DateOrder::Mdy),
            "ymd" => Self::Dates(DateOrder::Ymd),
            "unix" => Self::Unix { units_per_ms: 1e-3 },
            "unix-ms" => Self::Unix { units_per_ms: 1.0 },
            "unix-us" => Self::Unix { units_per_ms: 1e3 },
            "unix-ns" => Self::Unix { units_per_ms: 1e6 },
            "years" | super::IN_PARTS => Self::Years,
            "spreadsheet" => Self::Spreadsheet,
            "clock" => Self::Clock,
            "seconds" => Self::Seconds,
            "steps" => Self::Steps,
            _ if format.contains('%') => Self::Pattern(format.into()),
            _ => {
                return Err(Error::Settings(format!(
                    "--time-format: \"{format}\" is not a format. Give a pattern such as \
                     \"%d.%m.%Y %H:%M\", or one of dmy, mdy, ymd, unix, unix-ms, unix-us, unix-ns, \
                     years, parts, spreadsheet, clock, seconds and steps."
                )));
            }
        })
    }

    pub fn guess(
        table: &Table,
        column: Column,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Error> {
        let cells = filled_sample(table, column);
        let clock_count = cells.iter().filter(|cell| parse_clock(cell).is_some()).count();
        let mut numbers: Vec<f64> = cells.iter().filter_map(|cell| any_number(cell)).collect();
        let is_majority = |count: usize| count * 2 > cells.len();
        let name = table.name(column);
        let (format, meaning) = if is_majority(clock_count) {
            (Self::Clock, "a running clock (minutes:seconds, or hours:minutes:seconds)")
        } else if is_majority(numbers.len()) {
            numbers.sort_by(f64::total_cmp);
            match Self::guess_from_numbers(&numbers, name) {
                (Self::Steps, _) if let Some(found) = Self::guess_digits(table, column)? => found,
                // With times of day beside it, 200903 is a day and not a month.
                (Self::CompactDates, _)
                    if cells.iter().all(|cell| cell.len() == 6)
                        && super::clock_column(table, column).is_some() =>
                {
                    (Self::Digits(DateOrder::Ymd), "dates in digits: year, month, day")
                }
                found => found,
            }
        } else if are_seasons(&cells) {
            (Self::Seasons, "seasons, each as its first year")
        } else if are_months_with_years(&leading_cells(table, column)) {
            (Self::Months, "months with two-digit years")
        } else {
            return detect_order(table, column, diagnostics).map(Self::Dates);
        };
        diagnostics.guess(format!("\"{name}\" is read as {meaning} (--time-format changes that)."));
        Ok(format)
    }

    /// Dates in digits, in a column that is named as dates or keeps its leading zeros.
    fn guess_digits(table: &Table, column: Column) -> Result<Option<(Self, &'static str)>, Error> {
        let name = table.name(column);
        let cells = filled_sample(table, column);
        let is_padded = cells.iter().any(|cell| cell.starts_with('0'));
        if name_has_word(name, STEP_WORDS) || !(name_has_word(name, DAY_WORDS) || is_padded) {
            return Ok(None);
        }
        let order = match digits::detect_order(&cells) {
            DigitOrder::NotDates => return Ok(None),
            DigitOrder::Known(order) => order,
            DigitOrder::Ambiguous => {
                let first = table.sample(column).find(|(_, cell)| digits::has_date_length(cell));
                let (row, cell) = first.unwrap_or_default();
                return Err(Error::YearFirstOrLast {
                    location: table.location(row),
                    column: name.into(),
                    value: quoted(cell),
                });
            }
        };
        let meaning = match order {
            DateOrder::Ymd => "dates in digits: year, month, day",
            DateOrder::Dmy => "dates in digits: day, month, year",
            DateOrder::Mdy => "dates in digits: month, day, year",
        };
        Ok(Some((Self::Digits(order), meaning)))
    }

    /// Whether the cell leaves its century open.
    pub fn has_short_year(&self, cell: &str) -> bool {
        match self {
            Self::Months => true,
            Self::Digits(_) => cell.len() <= 6,
            _ => ParsedDate::parse(cell).is_some_and(|date| date.has_short_year()),
        }
    }

    /// Parses a date with the time of day from another cell.
    pub fn parse_with_clock(
        &self,
        cell: &str,
        clock: &str,
        zone: &TimeZone,
        year: Option<i16>,
    ) -> Option<Time> {
        let (date, order) = match *self {
            Self::Dates(order) => (cell.into(), order),
            Self::Digits(order) => (digits::separated(cell, order)?, order),
            _ => (digits::separated(cell, DateOrder::Ymd)?, DateOrder::Ymd),
        };
        // Some tables number the hours by their ends.
        let next_day = clock.strip_prefix("24:").map(|rest| format!("00:{rest}"));
        let text = format!("{date} {}", next_day.as_deref().unwrap_or(clock));
        let time = ParsedDate::parse(&text)?.resolve(order, year, zone)?;
        Some(time + if next_day.is_some() { DAY_MS as Time } else { 0 })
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
            Self::Digits(order) => {
                ParsedDate::parse(&digits::separated(cell, *order)?)?.resolve(*order, year, zone)
            }
            Self::Months => {
                let date = ParsedDate::parse(cell)?.as_month_and_year()?;
                let year = year.map_or(date.year(), |near| in_nearest_century(date.year(), near));
                to_instant(Date::new(year, date.month(), 1).ok()?.at(0, 0, 0, 0), None, zone)
            }
            Self::Seasons => {
                let date = Date::new(parse_season(cell)?, 1, 1).ok()?;
                to_instant(date.at(0, 0, 0, 0), None, zone)
            }
            Self::Years => {
                let year = decimal.parse(cell).filter(|year| year.fract() == 0.0)?;
                let date = Date::new(year as i16, 1, 1).ok()?;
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

fn filled_sample(table: &Table, column: Column) -> Vec<&str> {
    table.sample(column).map(|(_, cell)| cell).filter(|cell| !is_missing(cell)).collect()
}

/// The first rows' cells, which unlike a sample show how one follows another.
fn leading_cells(table: &Table, column: Column) -> Vec<&str> {
    const MAX_ROWS: usize = 20_000;
    let is_month = |cell: &str| ParsedDate::parse(cell).and_then(|date| date.as_month_and_year());
    if !table.sample(column).take(50).any(|(_, cell)| is_month(cell).is_some()) {
        return Vec::new();
    }
    let cells = (0..table.len().min(MAX_ROWS) as Row).map(|row| table.cell(row, column));
    cells.filter(|cell| !is_missing(cell)).collect()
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
