//! The kinds of time axis, and how a single position on one is parsed and written.

use std::ops::Range;

use jiff::civil::DateTime;
use jiff::tz::{Offset, TimeZone};
use jiff::{Timestamp, ToSpan};

use super::date_text::{DateOrder, OrderEvidence, ParsedDate};
use super::date_tokens::parse_offset;
use crate::input::Error;

/// Milliseconds since 1970 or since the clock started, or thousandths of a step.
pub type Time = i64;
/// The length of one step on [`Axis::Steps`].
pub const STEP: Time = 1000;
/// The years 1 to 9998. The year 9999 is a common way to write "never".
pub const VALID_RANGE: Range<Time> = -62_135_596_800_000..253_370_764_800_000;

#[derive(Clone, Debug, PartialEq)]
pub enum Axis {
    Calendar(TimeZone),
    /// Time since a start, such as a kick-off.
    Clock,
    Steps,
}

impl Axis {
    /// Reads a time that the user typed, or that [`Self::format`] wrote.
    pub fn parse(&self, option: &'static str, text: &str) -> Result<Time, Error> {
        let text = text.trim();
        let number = text.parse::<f64>().ok().filter(|number| number.abs() < 1e11);
        let thousandths = number.map(|number| (number * 1000.0).round() as Time);
        let (time, example) = match self {
            Self::Calendar(zone) => (parse_date(text, zone), "2016-08-22 or 2016-08-22T14:30"),
            Self::Clock => (parse_clock(text).or(thousandths), "45:00"),
            Self::Steps => (thousandths, "120"),
        };
        time.ok_or_else(|| Error::BadTime { option, value: text.into(), example })
    }

    /// As [`Self::parse`], but a year, a month or a date alone stands for all of it.
    pub fn parse_span(&self, option: &'static str, text: &str) -> Result<Range<Time>, Error> {
        let start = self.parse(option, text)?;
        let end = match self {
            Self::Calendar(zone) => end_of_period(text, start, zone),
            Self::Clock | Self::Steps => None,
        };
        Ok(start..end.unwrap_or(start + 1))
    }

    /// As [`Self::format`], but a date alone at midnight.
    pub fn format_short(&self, time: Time) -> String {
        let full = self.format(time);
        let date = full
            .split('T')
            .next()
            .filter(|date| self.parse("", date).is_ok_and(|read| read == time));
        date.unwrap_or(&full).into()
    }

    /// As [`Self::format`], but a step is a number.
    pub fn to_json(&self, time: Time) -> serde_json::Value {
        match self {
            Self::Steps if time % STEP == 0 => (time / STEP).into(),
            Self::Steps => (time as f64 / STEP as f64).into(),
            _ => self.format(time).into(),
        }
    }

    /// RFC 3339 for dates, `minutes:seconds` for a clock, and the number of a step.
    pub fn format(&self, time: Time) -> String {
        match self {
            Self::Calendar(zone) => {
                let limit = if time < 0 { Timestamp::MIN } else { Timestamp::MAX };
                let instant = Timestamp::from_millisecond(time).unwrap_or(limit);
                match zone.to_offset(instant) {
                    // RFC 3339 cannot write the odd seconds of local mean time.
                    offset if offset.is_zero() || offset.seconds() % 60 != 0 => instant.to_string(),
                    offset => instant.display_with_offset(offset).to_string(),
                }
            }
            Self::Clock => {
                let sign = if time < 0 { "-" } else { "" };
                let ms = time.abs();
                let fraction =
                    if ms % 1000 == 0 { String::new() } else { format!(".{:03}", ms % 1000) };
                format!("{sign}{}:{:02}{fraction}", ms / 60_000, ms / 1000 % 60)
            }
            Self::Steps => (time as f64 / STEP as f64).to_string(),
        }
    }
}

/// None for a date whose order of day and month is ambiguous.
fn parse_date(text: &str, zone: &TimeZone) -> Option<Time> {
    let padded = if text.len() == 4 { format!("{text}-01-01") } else { text.into() };
    if let Ok(timestamp) = padded.parse::<Timestamp>() {
        return Some(timestamp.as_millisecond());
    }
    let date = ParsedDate::parse(&padded)?;
    let order = match date.order_evidence() {
        OrderEvidence::Ambiguous => return None,
        OrderEvidence::MonthFirst => DateOrder::Mdy,
        OrderEvidence::DayFirst | OrderEvidence::Irrelevant => DateOrder::Dmy,
    };
    date.resolve(order, None, zone)
}

/// The end of the year, quarter, month, week or day that `text` names. None if it has a time of
/// day.
fn end_of_period(text: &str, start: Time, zone: &TimeZone) -> Option<Time> {
    let length = match text.trim().len() {
        _ if text.contains(':') => return None,
        4 => 1.year(),
        _ if text.contains(['Q', 'q']) => 3.months(),
        _ if text.contains("-W") => 1.week(),
        7 if text.matches('-').count() == 1 => 1.month(),
        _ => 1.day(),
    };
    let start = zone.to_datetime(Timestamp::from_millisecond(start).ok()?);
    to_instant(start.checked_add(length).ok()?, None, zone)
}

/// A zone's name, or a fixed offset.
pub fn parse_zone(name: &str) -> Result<TimeZone, Error> {
    let fixed = || parse_offset(name.trim_start_matches("UTC")).map(TimeZone::fixed);
    TimeZone::get(name).ok().or_else(fixed).ok_or_else(|| Error::UnknownZone(name.into()))
}

/// A local time as an instant: by its own offset if it has one, else in `zone`.
pub fn to_instant(local: DateTime, offset: Option<Offset>, zone: &TimeZone) -> Option<Time> {
    let timestamp = match offset {
        Some(offset) => offset.to_timestamp(local),
        None => zone.to_timestamp(local),
    };
    timestamp.ok().map(Timestamp::as_millisecond)
}

/// Parses a running clock: `93:05`, `1:33:05.2`.
pub fn parse_clock(text: &str) -> Option<Time> {
    let (sign, text) = text.strip_prefix('-').map_or((1, text), |rest| (-1, rest));
    let (front, seconds) = text.rsplit_once(':')?;
    let seconds: f64 =
        seconds.replace(',', ".").parse().ok().filter(|seconds| (0.0..60.0).contains(seconds))?;
    let whole = |part: &str| part.parse::<u32>().ok().map(Time::from);
    let minutes = match front.split_once(':') {
        Some((hours, minutes)) => {
            whole(hours)? * 60 + whole(minutes).filter(|minutes| *minutes < 60)?
        }
        None => whole(front)?,
    };
    Some(sign * (minutes * 60_000 + (seconds * 1000.0).round() as Time))
}
