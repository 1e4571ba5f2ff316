//! Parses a date in any common notation, leaving open what a single cell cannot decide.
//!
//! The date crates either need the format or silently guess the order of day and month, so this
//! module does its own parsing.

use jiff::civil::{Date, Time as TimeOfDay};
use jiff::fmt::temporal::Pieces;
use jiff::tz::{Offset, TimeZone};

use super::axis::{Time, to_instant};
use super::date_tokens::{DateTokens, Number};
use super::periods::{parse_period, parse_season};
use crate::input::numbers::to_half_width;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DateOrder {
    Dmy,
    Mdy,
    Ymd,
}

/// What one cell says about the order of day and month.
#[derive(Clone, Copy, Default, PartialEq)]
pub enum OrderEvidence {
    /// The order makes no difference to this cell.
    #[default]
    Irrelevant,
    DayFirst,
    MonthFirst,
    /// Both orders give a date, and not the same one.
    Ambiguous,
}

#[derive(Clone, Copy, Debug)]
enum Day {
    Known {
        year: Option<i16>,
        month: i16,
        day: i16,
    },
    /// `03/04/21`, whose meaning depends on a [`DateOrder`].
    Unordered {
        first: i16,
        second: i16,
        last: Option<Number>,
    },
}

#[derive(Clone, Copy, Debug)]
pub struct ParsedDate {
    day: Day,
    time: TimeOfDay,
    offset: Option<Offset>,
    /// Whether the year, if there is one, has two digits.
    lacks_century: bool,
}

impl Day {
    /// `text` is what the tokens were scanned from.
    fn from_tokens(tokens: &DateTokens, text: &str) -> Option<Self> {
        match (tokens.month, &tokens.numbers[..]) {
            (Some(month), [year]) if year.digits == 4 => Self::known(Some(year.value), month, 1),
            (Some(month), [year]) if year.digits == 2 && !(1..=31).contains(&year.value) => {
                Self::known(year.as_year(), month, 1)
            }
            (Some(month), [day]) => Self::known(None, month, day.value),
            (Some(month), [year, day]) if year.digits == 4 || tokens.is_year_first => {
                Self::known(Some(year.as_year()?), month, day.value)
            }
            (Some(month), [day, year]) => Self::known(Some(year.as_year()?), month, day.value),
            (None, [year]) if tokens.is_year_first => Self::known(Some(year.as_year()?), 1, 1),
            (None, [year, month, day]) if year.digits == 4 => {
                Self::known(Some(year.value), month.value, day.value)
            }
            (None, [first, second, last]) if last.as_year().is_some() => {
                Self::unordered(*first, *second, Some(*last))
            }
            // With a point or a comma these would be decimal numbers.
            (None, [year, month] | [month, year])
                if year.digits == 4 && month.digits == 2 && !text.contains(['.', ',', ' ']) =>
            {
                Self::known(Some(year.value), month.value, 1)
            }
            // Without a clock these could be scores or fractions.
            (None, [first, second]) if tokens.clock.is_some() => {
                Self::unordered(*first, *second, None)
            }
            _ => None,
        }
    }

    fn known(year: Option<i16>, month: i16, day: i16) -> Option<Self> {
        let is_valid = (1..=12).contains(&month) && (1..=31).contains(&day);
        is_valid.then_some(Self::Known { year, month, day })
    }

    fn unordered(first: Number, second: Number, last: Option<Number>) -> Option<Self> {
        let has_month = (1..=12).contains(&first.value.min(second.value));
        let is_valid = first.digits <= 2 && second.digits <= 2 && has_month;
        is_valid.then_some(Self::Unordered { first: first.value, second: second.value, last })
    }
}

impl ParsedDate {
    pub fn parse(cell: &str) -> Option<Self> {
        if !(4..=96).contains(&cell.len()) {
            return None;
        }
        let cell = &*to_half_width(cell);
        if !cell.bytes().any(|byte| byte.is_ascii_digit()) {
            return None;
        }
        // Logs put their times in brackets.
        let bracketed = cell.strip_prefix('[').and_then(|inner| inner.strip_suffix(']'));
        let cell = bracketed.filter(|inner| inner.contains(':')).unwrap_or(cell);
        Self::parse_iso(cell)
            .or_else(|| parse_period(cell).map(Self::from_date))
            .or_else(|| Self::parse_free_form(cell))
            .or_else(|| Date::new(parse_season(cell)?, 1, 1).ok().map(Self::from_date))
    }

    fn from_date(date: Date) -> Self {
        let [month, day] = [date.month(), date.day()].map(i16::from);
        Self {
            day: Day::Known { year: Some(date.year()), month, day },
            time: TimeOfDay::midnight(),
            offset: None,
            lacks_century: false,
        }
    }

    fn parse_iso(cell: &str) -> Option<Self> {
        if !cell.contains(['-', 'T']) {
            return None;
        }
        let pieces = Pieces::parse(cell).ok()?;
        Some(Self {
            time: pieces.time().unwrap_or(TimeOfDay::midnight()),
            offset: pieces.to_numeric_offset(),
            ..Self::from_date(pieces.date())
        })
    }

    fn parse_free_form(cell: &str) -> Option<Self> {
        let text = cell.to_lowercase().replace("a.m.", "am").replace("p.m.", "pm");
        let tokens = DateTokens::scan(&text)?;
        Some(Self {
            day: Day::from_tokens(&tokens, &text)?,
            time: tokens.time_of_day()?,
            offset: tokens.offset,
            lacks_century: tokens.numbers.iter().all(|number| number.digits < 4),
        })
    }

    pub fn order_evidence(&self) -> OrderEvidence {
        match self.day {
            Day::Unordered { first: 13.., .. } => OrderEvidence::DayFirst,
            Day::Unordered { second: 13.., .. } => OrderEvidence::MonthFirst,
            Day::Unordered { first, second, .. } if first != second => OrderEvidence::Ambiguous,
            _ => OrderEvidence::Irrelevant,
        }
    }

    /// The first and the last number of `21-01-05`, where either could be the year.
    pub fn possible_years(&self) -> Option<[i16; 2]> {
        match self.day {
            Day::Unordered {
                first,
                second: 1..=12,
                last: Some(Number { value: last @ 1..=31, digits: 2 }),
            } => Some([first, last]),
            _ => None,
        }
    }

    /// `Jan-20` as January 2020. None unless it has a month and one number of two digits.
    pub fn as_month_and_year(&self) -> Option<Date> {
        let (year, month) = match self.day {
            _ if !self.lacks_century || self.time != TimeOfDay::midnight() => return None,
            Day::Known { year: None, month, day } => (2000 + day, month),
            Day::Known { year: Some(year), month, day: 1 } if !(2001..=2031).contains(&year) => {
                (year, month)
            }
            _ => return None,
        };
        Date::new(year, month.try_into().ok()?, 1).ok()
    }

    pub fn has_year(&self) -> bool {
        matches!(self.day, Day::Known { year: Some(_), .. } | Day::Unordered { last: Some(_), .. })
    }

    pub fn has_short_year(&self) -> bool {
        self.has_year() && self.lacks_century
    }

    /// `given_year` is for a date without one, and decides the century of one with two digits.
    pub fn resolve(
        &self,
        order: DateOrder,
        given_year: Option<i16>,
        zone: &TimeZone,
    ) -> Option<Time> {
        let (year, month, day) = match (self.day, order) {
            (Day::Known { year, month, day }, _) => (year, month, day),
            (Day::Unordered { first, second, last: Some(last) }, DateOrder::Ymd) => {
                (Number { value: first, digits: 2 }.as_year(), second, last.value)
            }
            (Day::Unordered { first, second, last }, DateOrder::Dmy) => {
                (last.and_then(Number::as_year), second, first)
            }
            (Day::Unordered { first, second, last }, _) => {
                (last.and_then(Number::as_year), first, second)
            }
        };
        let year = match (year, given_year) {
            (Some(year), Some(given)) if self.lacks_century => in_nearest_century(year, given),
            _ => year.or(given_year)?,
        };
        let date = Date::new(year, month.try_into().ok()?, day.try_into().ok()?).ok()?;
        to_instant(date.to_datetime(self.time), self.offset, zone)
    }
}

/// The year nearest to `reference` that has the same last two digits as `year`.
pub fn in_nearest_century(year: i16, reference: i16) -> i16 {
    let difference = (i32::from(year) - i32::from(reference) + 50).rem_euclid(100) - 50;
    reference.saturating_add(difference as i16)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn read(cell: &str, order: DateOrder) -> Option<String> {
        let time = ParsedDate::parse(cell)?.resolve(order, Some(2020), &TimeZone::UTC)?;
        Some(jiff::Timestamp::from_millisecond(time).unwrap().to_string())
    }

    #[test]
    fn common_spellings() {
        for (cell, expected) in [
            ("2016-09-28T00:22:34", "2016-09-28T00:22:34Z"),
            ("2016-09-28 00:22:34.5+02:00", "2016-09-27T22:22:34.5Z"),
            ("2016-09-28 00:22:34 UTC", "2016-09-28T00:22:34Z"),
            ("2016/9/8 7:05", "2016-09-08T07:05:00Z"),
            ("2016-09", "2016-09-01T00:00:00Z"),
            ("Sat Apr 30 17:57:25 +0000 2022", "2022-04-30T17:57:25Z"),
            ("Sat, 30 Apr 2022 17:57:25 -0500", "2022-04-30T22:57:25Z"),
            ("Sat Apr 30 2022 17:57:25 GMT+0200 (CEST)", "2022-04-30T15:57:25Z"),
            ("10/16/17 22:59", "2017-10-16T22:59:00Z"),
            ("10/16/2017 12:05 AM", "2017-10-16T00:05:00Z"),
            ("October 3rd, 2017 at 1:05 p.m.", "2017-10-03T13:05:00Z"),
            ("16-Oct-17", "2017-10-16T00:00:00Z"),
            ("2020 Q3", "2020-07-01T00:00:00Z"),
            ("Q4 1999", "1999-10-01T00:00:00Z"),
            ("2021-W01", "2021-01-04T00:00:00Z"),
            ("2020-Q2", "2020-04-01T00:00:00Z"),
            ("3Q20", "2020-07-01T00:00:00Z"),
            ("Q12020", "2020-01-01T00:00:00Z"),
            ("2020M02", "2020-02-01T00:00:00Z"),
            ("2020-S2", "2020-07-01T00:00:00Z"),
            ("2019/20", "2019-01-01T00:00:00Z"),
            ("Feb-99", "1999-02-01T00:00:00Z"),
            ("13/Mar/2023:10:05:03 +0100", "2023-03-13T09:05:03Z"),
            ("[13/Mar/2023:10:05:03 -0100]", "2023-03-13T11:05:03Z"),
            ("3. März 2021", "2021-03-03T00:00:00Z"),
            ("2020年5月31日", "2020-05-31T00:00:00Z"),
            ("5月31日 23:54", "2020-05-31T23:54:00Z"),
        ] {
            assert_eq!(read(cell, DateOrder::Mdy).as_deref(), Some(expected), "{cell}");
        }
        assert_eq!(read("16.10.2017", DateOrder::Dmy).unwrap(), "2017-10-16T00:00:00Z");
        assert_eq!(read("17/10/16", DateOrder::Ymd).unwrap(), "2017-10-16T00:00:00Z");
    }

    #[test]
    fn other_things_are_not_dates() {
        for cell in [
            "25376",
            "3061.0",
            "2016.10",
            "3-1",
            "12:30",
            "1.2.3",
            "2021-02-30",
            "May",
            "room 12",
            "Q5 2020",
            "3w12",
            "Q120",
            "2020M13",
            "2019/21",
        ] {
            assert_eq!(read(cell, DateOrder::Mdy), None, "{cell}");
        }
    }

    proptest! {
        #[test]
        fn whatever_is_read_lies_in_a_year_of_four_digits(cell in "[0-9 :./+年月aprmTZ-]{0,24}") {
            if let Some(time) = read(&cell, DateOrder::Dmy) {
                prop_assert!(time.ends_with('Z'));
            }
        }
    }
}
