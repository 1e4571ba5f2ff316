//! A column of times, in whatever spelling, as positions on one axis.

mod ambiguities;
mod axis;
mod date_text;

use jiff::fmt::strtime::BrokenDownTime;
use jiff::tz::{Offset, TimeZone};

pub use ambiguities::clock_column;
pub use axis::{Axis, STEP, Time};
use date_text::{Order, Spelled};

use super::names::name_has;
use super::numbers::{Decimal, any_number, is_missing};
use super::{Column, Diagnostics, Error, Row, Table};
use crate::host::threads::prelude::*;
use crate::wording::quoted;

/// The time of a row whose cell could not be read.
pub const MISSING: Time = Time::MIN;
const DAY_MS: f64 = 86_400_000.0;
/// Spreadsheets count days from 30 December 1899.
const SPREADSHEET_EPOCH_DAYS: f64 = 25_569.0;

/// What the user has said about a column of times.
#[derive(Clone, Debug, Default, PartialEq, serde::Serialize, serde::Deserialize)]
pub struct Spelling {
    pub format: Option<String>,
    pub year: Option<i16>,
    pub zone: Option<String>,
}

impl Spelling {
    pub fn time_zone(&self) -> Result<TimeZone, Error> {
        self.zone.as_deref().map_or(Ok(TimeZone::UTC), axis::zone_named)
    }
}

pub struct Times {
    pub axis: Axis,
    pub of_row: Vec<Time>,
}

#[derive(Clone, Debug, PartialEq)]
enum Reading {
    Dates(Order),
    Pattern(String),
    Unix {
        per_ms: f64,
    },
    /// `20160928`.
    Digits,
    Years,
    Spreadsheet,
    Clock,
    Seconds,
    Steps,
}

pub fn is_date(cell: &str) -> bool {
    Spelled::parse(cell).is_some()
}

pub fn is_unix_time(cell: &str) -> bool {
    any_number(cell).and_then(unix_units_per_ms).is_some()
}

/// Seconds to nanoseconds are told apart by size, taking the time to lie in 1973 to 2128.
fn unix_units_per_ms(number: f64) -> Option<f64> {
    [1e-3, 1.0, 1e3, 1e6].into_iter().find(|per_ms| (1e11..5e12).contains(&(number / per_ms)))
}

pub fn read(
    table: &Table,
    column: Column,
    spelling: &Spelling,
    diagnostics: &mut Diagnostics,
) -> Result<Times, Error> {
    let zone = spelling.time_zone()?;
    let reading = match spelling.format.as_deref() {
        Some(format) => Reading::named(format)?,
        None => Reading::guess(table, column, diagnostics)?,
    };
    let decimal = match reading {
        Reading::Dates(_) | Reading::Pattern(_) | Reading::Clock => Decimal::Point,
        _ => table.decimal_of(&[column], diagnostics),
    };
    let time = |cell: &str| {
        let time = reading.parse(cell, &zone, spelling.year, decimal);
        time.filter(|time| axis::RANGE.contains(time)).unwrap_or(MISSING)
    };
    let of_row = match clock_column(table, column).filter(|_| matches!(reading, Reading::Dates(_)))
    {
        None => table.map(column, time),
        Some(clock) => {
            diagnostics
                .guess(format!("The time of day is taken from {}.", quoted(table.name(clock))));
            let joined = |row| match table.cell(row, clock) {
                clock if is_missing(clock) => time(table.cell(row, column)),
                clock => {
                    time(&format!("{} {}", table.cell(row, column), ambiguities::with_colon(clock)))
                }
            };
            (0..table.len() as Row).into_par_iter().map(joined).collect()
        }
    };
    ambiguities::warn_of_years(table, column, &of_row, spelling.year.is_some(), diagnostics);

    let missing: Vec<Row> =
        (0..).zip(&of_row).filter(|(_, t)| **t == MISSING).map(|(r, _)| r).collect();
    let name = table.name(column).to_owned();
    let cite = |row: Row| (table.place(row), quoted(table.cell(row, column)));
    let lacks_year = |&&row: &&Row| {
        let cell = table.cell(row, column);
        spelling.year.is_none()
            && reading
                .parse(cell, &zone, Some(2000), decimal)
                .is_some_and(|t| axis::RANGE.contains(&t))
    };
    if let Some((place, value)) = missing.iter().find(lacks_year).map(|&row| cite(row)) {
        return Err(Error::NoYear { place, column: name, value });
    }
    let unreadable: Vec<&Row> =
        missing.iter().filter(|&&r| !is_missing(table.cell(r, column))).collect();
    if unreadable.len() * 2 > table.len() || missing.len() == table.len() {
        let (place, value) = cite(unreadable.first().map_or(0, |row| **row));
        return Err(Error::NotTimes { place, column: name, value });
    }
    if !missing.is_empty() {
        diagnostics.warn(format!(
            "Left out for want of a time in \"{name}\": {}. Mend them, or set --time-format.",
            table.cite(&missing, column)
        ));
    }
    let axis = match reading {
        Reading::Steps => Axis::Steps,
        Reading::Clock | Reading::Seconds => Axis::Clock,
        _ => Axis::Calendar(zone),
    };
    Ok(Times { axis, of_row })
}

impl Reading {
    fn named(format: &str) -> Result<Self, Error> {
        Ok(match format.to_lowercase().as_str() {
            "dmy" => Self::Dates(Order::Dmy),
            "mdy" => Self::Dates(Order::Mdy),
            "ymd" => Self::Dates(Order::Ymd),
            "unix" => Self::Unix { per_ms: 1e-3 },
            "unix-ms" => Self::Unix { per_ms: 1.0 },
            "unix-us" => Self::Unix { per_ms: 1e3 },
            "unix-ns" => Self::Unix { per_ms: 1e6 },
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

    fn guess(table: &Table, column: Column, diagnostics: &mut Diagnostics) -> Result<Self, Error> {
        let cells: Vec<&str> =
            table.sample(column).map(|(_, c)| c).filter(|c| !is_missing(c)).collect();
        let mut numbers: Vec<f64> = cells.iter().filter_map(|cell| any_number(cell)).collect();
        let mostly = |count: usize| count * 2 > cells.len();
        let name = table.name(column);
        let (reading, meaning) =
            if mostly(cells.iter().filter(|c| axis::parse_clock(c).is_some()).count()) {
                (Self::Clock, "a running clock (minutes:seconds, or hours:minutes:seconds)")
            } else if mostly(numbers.len()) {
                numbers.sort_by(f64::total_cmp);
                Self::of_numbers(&numbers, name)
            } else {
                return day_or_month(table, column, diagnostics).map(Self::Dates);
            };
        diagnostics.guess(format!("\"{name}\" is read as {meaning} (--time-format changes that)."));
        Ok(reading)
    }

    fn of_numbers(sorted: &[f64], name: &str) -> (Self, &'static str) {
        let median = sorted[sorted.len() / 2];
        let nearly_all = |test: &dyn Fn(f64) -> bool| {
            sorted.iter().filter(|&&n| test(n)).count() * 10 >= sorted.len() * 9
        };
        let is_counted =
            name_has(name, &["step", "index", "frame", "turn", "round", "sequence", "id"]);
        let is_year = |n: f64| n.fract() == 0.0 && (1500.0..2200.0).contains(&n);
        let is_digit_date = |n: f64| {
            Self::Digits.parse(&n.to_string(), &TimeZone::UTC, None, Decimal::Point).is_some()
        };
        if is_counted {
            (Self::Steps, "step numbers")
        } else if nearly_all(&is_digit_date) {
            (Self::Digits, "dates in digits, such as 20160928")
        } else if let Some(per_ms) = unix_units_per_ms(median) {
            (Self::Unix { per_ms }, "Unix time")
        } else if nearly_all(&is_year) || name_has(name, &["year", "jahr"]) && median >= 1000.0 {
            (Self::Years, "years")
        } else if name_has(name, &["date", "datetime", "time", "timestamp", "created", "datum"])
            && nearly_all(&|n| (20_000.0..60_000.0).contains(&n))
        {
            (Self::Spreadsheet, "a spreadsheet's day numbers")
        } else if name_has(name, &["second", "seconds", "sec"]) {
            (Self::Seconds, "seconds on a running clock")
        } else {
            (Self::Steps, "step numbers")
        }
    }

    fn parse(
        &self,
        cell: &str,
        zone: &TimeZone,
        year: Option<i16>,
        decimal: Decimal,
    ) -> Option<Time> {
        let scaled = |factor: f64| Some((decimal.parse(cell)? * factor).round() as Time);
        match self {
            Self::Dates(order) => Spelled::parse(cell)?.resolve(*order, year, zone),
            Self::Pattern(pattern) => by_pattern(pattern, cell, zone, year),
            Self::Unix { per_ms } if *per_ms < 1.0 => scaled(1000.0),
            Self::Unix { per_ms } => match cell.parse::<i64>() {
                Ok(exact) => Some(exact.div_euclid(*per_ms as i64)),
                Err(_) => scaled(1.0 / per_ms),
            },
            Self::Digits => {
                let pattern = match cell.len() {
                    6 => "%Y%m",
                    8 => "%Y%m%d",
                    10 => "%Y%m%d%H",
                    12 => "%Y%m%d%H%M",
                    14 => "%Y%m%d%H%M%S",
                    _ => return None,
                };
                let is_modern = ["18", "19", "20"].iter().any(|century| cell.starts_with(century));
                by_pattern(pattern, cell, zone, None).filter(|_| is_modern)
            }
            Self::Years => {
                let year = decimal.parse(cell).filter(|year| year.fract() == 0.0)?;
                let date = jiff::civil::Date::new(year as i16, 1, 1).ok()?;
                axis::instant(date.at(0, 0, 0, 0), None, zone)
            }
            Self::Spreadsheet => {
                let local_ms = (decimal.parse(cell)? - SPREADSHEET_EPOCH_DAYS) * DAY_MS;
                // A day's fraction is rarely stored to better than a second.
                let local =
                    jiff::Timestamp::from_second((local_ms / 1000.0).round() as i64).ok()?;
                axis::instant(Offset::UTC.to_datetime(local), None, zone)
            }
            Self::Clock => axis::parse_clock(cell),
            Self::Seconds => scaled(1000.0),
            Self::Steps => scaled(STEP as f64),
        }
    }
}

fn by_pattern(pattern: &str, cell: &str, zone: &TimeZone, year: Option<i16>) -> Option<Time> {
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
    axis::instant(parts.to_datetime().ok()?, parts.offset(), zone)
}

/// Lets the whole column settle whether `03/04/2021` has the day or the month first.
fn day_or_month(
    table: &Table,
    column: Column,
    diagnostics: &mut Diagnostics,
) -> Result<Order, Error> {
    ambiguities::check_year_is_last(table, column)?;
    let orders = table.map(column, |cell| match cell.as_bytes() {
        [b'1' | b'2', _, _, _, b'-', ..] => [true; 2],
        _ => Spelled::parse(cell).map_or([true; 2], |spelled| spelled.allows_day_or_month_first()),
    });
    let votes = |only: [bool; 2]| orders.iter().filter(|&&order| order == only).count();
    let (day_first, month_first) = (votes([true, false]), votes([false, true]));
    let name = table.name(column);
    let ask = |row: Row, why| {
        let (place, value) = (table.place(row), quoted(table.cell(row, column)));
        Err(Error::DayOrMonth { place, column: name.into(), value, why })
    };
    let first = |order: [bool; 2]| orders.iter().position(|&o| o == order).map(|row| row as Row);
    let order = match first(date_text::EITHER_ORDER) {
        None if day_first + month_first == 0 => return Ok(Order::Dmy),
        // A few rows the other way round are typing errors, and are reported as unreadable.
        _ if day_first > 50 * month_first => Order::Dmy,
        _ if month_first > 50 * day_first => Order::Mdy,
        Some(row) if day_first + month_first == 0 => return ask(row, "no row settles it"),
        row => return ask(row.or(first([true, false])).unwrap_or(0), "the column has both orders"),
    };
    ambiguities::warn_of_borrowed_order(table, column, &orders, diagnostics);
    let leader = if order == Order::Dmy { "day" } else { "month" };
    diagnostics.guess(format!("Dates in \"{name}\" have the {leader} first."));
    Ok(order)
}
