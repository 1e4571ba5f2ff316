//! Times that are spread over several columns: a year, a month and a day, or a date and a time of
//! day.

use std::borrow::Cow;

use jiff::civil::{Date, ISOWeekDate, Weekday};
use jiff::tz::TimeZone;

use super::axis::{Time, to_instant};
use super::date_tokens::DateTokens;
use super::digits::{self, DigitOrder};
use super::is_date;
use crate::input::names::{name_has_word, name_words};
use crate::input::{Column, Row, Table, is_missing};

const CLOCK_WORDS: &[&str] = &["time", "hour", "zeit", "uhrzeit", "heure", "hora", "时间"];
/// How many columns a part may lie from the year, unless its name is like the year's.
const MAX_DISTANCE: usize = 5;

/// A part of a date or a time that can have a column of its own.
#[derive(Clone, Copy, PartialEq)]
enum Part {
    Quarter,
    Month,
    Week,
    Day,
    Hour,
    Minute,
}

impl Part {
    fn names(self) -> &'static str {
        match self {
            Self::Quarter => "quarter qtr quartal trimestre kwartaal kvartal 季度",
            Self::Month => {
                "month mon mo mm mnth mth monat mois mes mês mese maand månad måned месяц 月 月份 월"
            }
            Self::Week => "week wk woche kw semaine semana settimana",
            Self::Day => "day dd dy dom dayofmonth tag jour dia día giorno dag день 日 일",
            Self::Hour => "hour hr hh stunde heure hora ora uur час 时 時",
            Self::Minute => "minute min minuto minuut 分",
        }
    }

    fn parse(self, cell: &str) -> Option<i8> {
        let (letters, range): (&[char], _) = match self {
            Self::Quarter => (&['Q', 'q', 'T'], 1..=4),
            Self::Month => (&['M'], 1..=12),
            Self::Week => (&['W'], 1..=53),
            Self::Day => (&[], 1..=31),
            Self::Hour => (&[], 0..=24),
            Self::Minute => (&[], 0..=59),
        };
        let digits = cell.strip_prefix(letters).unwrap_or(cell);
        let number = digits.strip_suffix(".0").unwrap_or(digits).parse().ok();
        let by_name = || DateTokens::scan(&cell.to_lowercase())?.month?.try_into().ok();
        let value = if self == Self::Month { number.or_else(by_name) } else { number };
        value.filter(|value| range.contains(value))
    }

    /// Whether nearly all of the column's cells are values of this part.
    fn fills(self, table: &Table, column: Column) -> bool {
        let valid = cells(table, column).filter(|cell| self.parse(cell).is_some()).count();
        valid * 10 > cells(table, column).count() * 9
    }

    /// Whether the name is one of this part's, with the words `around` it or none: `month`,
    /// `arrival_month` beside `arrival_year`, and `day_of_month`.
    fn is_named(self, name: &str, around: &[String]) -> bool {
        let mut words = name_words(name);
        words.retain(|word| {
            !word.is_empty()
                && !around.contains(word)
                && !["num", "number", "name", "no"].contains(&&**word)
        });
        let name = words.concat();
        let unprefixed = around.iter().filter_map(|prefix| name.strip_prefix(prefix.as_str()));
        unprefixed.chain([name.as_str()]).any(|name| self.names().split(' ').any(|own| own == name))
    }
}

fn cells(table: &Table, column: Column) -> impl Iterator<Item = &str> {
    table.sample(column).map(|(_, cell)| cell).filter(|cell| !is_missing(cell))
}

/// The columns that complete a column of years.
pub struct DateParts(Vec<(Part, Column)>);

impl DateParts {
    /// None if there is no month, quarter or week beside the years.
    pub fn find(table: &Table, years: Column) -> Option<Self> {
        // The year's other words, and the `i` of `iyear`.
        let around: Vec<String> =
            name_words(table.name(years)).iter().map(|word| word.replace("year", "")).collect();
        let position = |column| table.columns().position(|other| other == column).unwrap_or(0);
        let distance = |&column: &Column| position(column).abs_diff(position(years));
        let find = |part: Part| {
            let named = table
                .columns()
                .filter(|&column| column != years && part.is_named(table.name(column), &around));
            let near = named.filter(|column| distance(column) <= MAX_DISTANCE);
            let column = near.filter(|&column| part.fills(table, column)).min_by_key(distance)?;
            Some((part, column))
        };
        let by_month = [Part::Month, Part::Day, Part::Hour, Part::Minute];
        let mut parts: Vec<(Part, Column)> = by_month.into_iter().map_while(find).collect();
        if parts.is_empty() {
            parts.extend(find(Part::Week).or_else(|| find(Part::Quarter)));
        }
        (!parts.is_empty()).then_some(Self(parts))
    }

    pub fn columns(&self) -> impl Iterator<Item = Column> {
        self.0.iter().map(|&(_, column)| column)
    }

    /// None if any part is missing or invalid.
    pub fn time(&self, table: &Table, row: Row, year: i16, zone: &TimeZone) -> Option<Time> {
        let mut date = Date::new(year, 1, 1).ok()?;
        let mut minutes = 0;
        for &(part, column) in &self.0 {
            let value = part.parse(table.cell(row, column))?;
            match part {
                Part::Quarter => date = Date::new(year, 3 * value - 2, 1).ok()?,
                Part::Month => date = Date::new(year, value, 1).ok()?,
                Part::Week => date = ISOWeekDate::new(year, value, Weekday::Monday).ok()?.date(),
                Part::Day => date = Date::new(year, date.month(), value).ok()?,
                Part::Hour => minutes += 60 * i64::from(value),
                Part::Minute => minutes += i64::from(value),
            }
        }
        let local = date.at(0, 0, 0, 0).checked_add(jiff::SignedDuration::from_mins(minutes));
        to_instant(local.ok()?, None, zone)
    }
}

/// A column of times of day.
#[derive(Clone, Copy)]
pub struct Clocks {
    pub column: Column,
    /// The digits of a time without colons, with its leading zeros: 2, 4 or 6. Otherwise 0.
    digits: usize,
}

impl Clocks {
    /// None unless `dates` has dates without a time of day, and another column has those.
    pub fn find(table: &Table, dates: Column) -> Option<Self> {
        let sample: Vec<&str> = cells(table, dates).collect();
        let are_days = sample.iter().any(|cell| is_date(cell))
            || !matches!(digits::detect_order(&sample), DigitOrder::NotDates);
        if !are_days || sample.iter().any(|cell| cell.contains(':')) {
            return None;
        }
        let others = || table.columns().filter(|&column| column != dates);
        let hours = |column: Column| {
            let is_hours = Part::Hour.is_named(table.name(column), &[]);
            (is_hours && Part::Hour.fills(table, column)).then_some(Self { column, digits: 2 })
        };
        others()
            .find_map(|column| Self::of_column(table, column))
            .or_else(|| others().find_map(hours))
    }

    fn of_column(table: &Table, column: Column) -> Option<Self> {
        let name = table.name(column);
        if !name_has_word(name, CLOCK_WORDS) {
            return None;
        }
        let count = cells(table, column).count();
        let fits = |clocks: &Self| {
            let is_clock = |cell: &&str| {
                let clock = clocks.with_colons(cell);
                clock.contains(':') && is_date(&format!("2000-01-01 {clock}"))
            };
            // Most times of day keep their width even where leading zeros are lost.
            let is_wide = |cell: &&str| cell.len() >= clocks.digits;
            cells(table, column).filter(is_clock).count() * 10 > count * 9
                && cells(table, column).filter(is_wide).count() * 2 > count
        };
        // Under any other name, bare digits are more likely a duration or a code.
        let allows_digits = CLOCK_WORDS.contains(&name.to_lowercase().as_str());
        let widths: &[usize] = if allows_digits { &[0, 4, 6] } else { &[0] };
        widths.iter().map(|&digits| Self { column, digits }).find(fits)
    }

    /// Writes `0930` as `09:30`.
    pub fn with_colons(self, cell: &str) -> Cow<'_, str> {
        let cell = cell.strip_suffix(".0").filter(|_| !cell.contains(':')).unwrap_or(cell);
        let width = self.digits;
        if cell.len() > width || !cell.bytes().all(|byte| byte.is_ascii_digit()) {
            return cell.into();
        }
        let padded = format!("{:0<6}", format!("{cell:0>width$}"));
        format!("{}:{}:{}", &padded[..2], &padded[2..4], &padded[4..]).into()
    }
}
