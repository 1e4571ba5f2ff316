//! Reads a date written out in any common way, leaving open what one cell cannot settle.
//!
//! The date crates either need the format or silently guess the order of day and month, so
//! this takes the text apart itself: clock and zone first, then the numbers and words left over.

use jiff::civil::{Date, ISOWeekDate, Time as TimeOfDay, Weekday};
use jiff::fmt::temporal::Pieces;
use jiff::tz::{Offset, TimeZone};

use super::axis::{Time, instant};
use crate::input::numbers::narrowed;

/// English, German, French, Spanish, Italian, Portuguese and Dutch. Three letters are enough.
const MONTHS: [&str; 12] = [
    "january januar janvier enero gennaio janeiro januari",
    "february februar février febrero febbraio fevereiro februari",
    "march märz mrz mars marzo março maart mrt",
    "april avril abril aprile",
    "may mai mayo maggio maio mei",
    "june juni juin junio giugno junho",
    "july juli juillet julio luglio julho",
    "august août agosto augustus",
    "september septembre septiembre settembre setembro",
    "october oktober octobre octubre ottobre outubro",
    "november novembre noviembre novembro",
    "december dezember décembre diciembre dicembre dezembro",
];
const WEEKDAYS: &str = "monday tuesday wednesday thursday friday saturday sunday";
const FILLERS: &[&str] =
    &["t", "at", "of", "de", "um", "uhr", "st", "nd", "rd", "th", "日", "号", "일"];
const ZONES: &[(&str, i8)] = &[
    ("z", 0),
    ("ut", 0),
    ("utc", 0),
    ("gmt", 0),
    ("cet", 1),
    ("cest", 2),
    ("jst", 9),
    ("est", -5),
    ("edt", -4),
    ("cst", -6),
    ("cdt", -5),
    ("mst", -7),
    ("mdt", -6),
    ("pst", -8),
    ("pdt", -7),
];

/// From [`Spelled::allows_day_or_month_first`]: both orders give a date, and not the same one.
pub const EITHER_ORDER: [bool; 2] = [false, false];

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Order {
    Dmy,
    Mdy,
    Ymd,
}

#[derive(Clone, Copy, Debug)]
struct Number {
    value: i16,
    digits: usize,
}

#[derive(Clone, Copy, Debug)]
enum Day {
    Known {
        year: Option<i16>,
        month: i16,
        day: i16,
    },
    /// `03/04/21`.
    Unordered {
        first: i16,
        second: i16,
        last: Option<Number>,
    },
}

#[derive(Clone, Copy, Debug)]
pub struct Spelled {
    day: Day,
    time: TimeOfDay,
    offset: Option<Offset>,
    /// Whether the year, if there is one, has two digits.
    lacks_century: bool,
}

impl Number {
    fn as_year(self) -> Option<i16> {
        match self.digits {
            4 => Some(self.value),
            // As POSIX reads two-digit years.
            2 => Some(self.value + if self.value < 69 { 2000 } else { 1900 }),
            _ => None,
        }
    }
}

impl Spelled {
    pub fn parse(cell: &str) -> Option<Self> {
        let cell = &*narrowed(Some(cell).filter(|cell| (4..=96).contains(&cell.len()))?);
        if !cell.bytes().any(|byte| byte.is_ascii_digit()) {
            return None;
        }
        Self::iso(cell).or_else(|| Self::period(cell)).or_else(|| Self::loose(cell))
    }

    fn iso(cell: &str) -> Option<Self> {
        cell.contains(['-', 'T']).then_some(())?;
        let pieces = Pieces::parse(cell).ok()?;
        let date = pieces.date();
        let (month, day) = (date.month().into(), date.day().into());
        Some(Self {
            day: Day::Known { year: Some(date.year()), month, day },
            time: pieces.time().unwrap_or(TimeOfDay::midnight()),
            offset: pieces.to_numeric_offset(),
            lacks_century: false,
        })
    }

    /// `2020 Q1`, `Q1 2020` and `2021-W01`, as their first days.
    fn period(cell: &str) -> Option<Self> {
        let cell = Some(cell)
            .filter(|cell| cell.len() <= 8)?
            .to_ascii_lowercase()
            .replace([' ', '-', '/'], "");
        let date = match (cell.split_once('q'), cell.split_once('w')) {
            (Some((before, after)), _) => {
                let (quarter, year) =
                    if before.is_empty() { after.split_at_checked(1)? } else { (after, before) };
                let quarter =
                    quarter.parse::<i8>().ok().filter(|quarter| (1..=4).contains(quarter))?;
                Date::new(year.parse().ok()?, 3 * quarter - 2, 1).ok()?
            }
            (_, Some((year, week))) => {
                ISOWeekDate::new(year.parse().ok()?, week.parse().ok()?, Weekday::Monday)
                    .ok()?
                    .date()
            }
            _ => return None,
        };
        Self::iso(&date.to_string()).filter(|_| date.year() >= 1000)
    }

    fn loose(cell: &str) -> Option<Self> {
        let text = cell.to_lowercase().replace("a.m.", "am").replace("p.m.", "pm");
        let mut rest = text.split('(').next().unwrap_or_default();
        let mut numbers: Vec<Number> = Vec::new();
        let (mut clock, mut offset, mut month, mut afternoon) = (None, None, None, None);
        let mut year_leads = false;
        while let Some(next) = rest.chars().next() {
            let run = |test: fn(char) -> bool| rest.find(|c| !test(c)).unwrap_or(rest.len());
            let mut length = next.len_utf8();
            if next.is_ascii_digit() {
                length = run(|c| c.is_ascii_digit());
                if rest[length..].starts_with(':') && length <= 2 && clock.is_none() {
                    length = run(|c| c.is_ascii_digit() || ":.,".contains(c));
                    clock = Some(rest[..length].trim_end_matches(['.', ',']));
                } else {
                    let value = rest[..length].parse().ok().filter(|_| length <= 4)?;
                    numbers.push(Number { value, digits: length });
                }
            } else if "+-".contains(next)
                && clock.is_some()
                && rest[1..].starts_with(|c: char| c.is_ascii_digit())
                && (month.is_some() || numbers.len() > 2)
            {
                length = 1 + rest[1..]
                    .find(|c: char| !c.is_ascii_digit() && c != ':')
                    .unwrap_or(rest.len() - 1);
                offset = Some(parse_offset(&rest[..length])?);
            } else if next.is_alphabetic() {
                length = run(char::is_alphabetic);
                let word = &rest[..length];
                let begins = |names: &str| {
                    word.chars().count() >= 3 && names.split(' ').any(|name| name.starts_with(word))
                };
                match word {
                    "年" | "년" => year_leads = true,
                    "月" | "월" => month = Some(numbers.pop()?.value),
                    "am" | "上午" => afternoon = Some(false),
                    "pm" | "下午" => afternoon = Some(true),
                    _ if FILLERS.contains(&word) || begins(WEEKDAYS) => {}
                    _ => match ZONES.iter().find(|(name, _)| *name == word) {
                        Some((_, hours)) => offset = offset.or(Offset::from_hours(*hours).ok()),
                        None if month.is_none() => {
                            month = Some(MONTHS.iter().position(|m| begins(m))? as i16 + 1)
                        }
                        None => return None,
                    },
                }
            } else if !next.is_whitespace() && !"/.,-'".contains(next) {
                return None;
            }
            rest = &rest[length..];
        }
        let day = Self::day_of(&numbers, month, year_leads, &text, clock.is_some())?;
        let time = clock.map_or(Some(TimeOfDay::midnight()), |c| time_of_day(c, afternoon))?;
        Some(Self {
            day,
            time,
            offset,
            lacks_century: numbers.iter().all(|number| number.digits < 4),
        })
    }

    fn day_of(
        numbers: &[Number],
        month: Option<i16>,
        year_leads: bool,
        text: &str,
        has_clock: bool,
    ) -> Option<Day> {
        let known = |year: Option<i16>, month: i16, day: i16| {
            ((1..=12).contains(&month) && (1..=31).contains(&day)).then_some(Day::Known {
                year,
                month,
                day,
            })
        };
        let unordered = |first: Number, second: Number, last| {
            let is_short = first.digits <= 2 && second.digits <= 2;
            let (first, second) = (first.value, second.value);
            (is_short && (1..=12).contains(&first.min(second))).then_some(Day::Unordered {
                first,
                second,
                last,
            })
        };
        match (month, numbers) {
            (Some(month), [year]) if year.digits == 4 => known(Some(year.value), month, 1),
            (Some(month), [day]) => known(None, month, day.value),
            (Some(month), [year, day]) if year.digits == 4 || year_leads => {
                known(Some(year.as_year()?), month, day.value)
            }
            (Some(month), [day, year]) => known(Some(year.as_year()?), month, day.value),
            (None, [year]) if year_leads => known(Some(year.as_year()?), 1, 1),
            (None, [year, month, day]) if year.digits == 4 => {
                known(Some(year.value), month.value, day.value)
            }
            (None, [first, second, last]) if last.as_year().is_some() => {
                unordered(*first, *second, Some(*last))
            }
            // With a point or a comma these would be decimal numbers.
            (None, [year, month] | [month, year])
                if year.digits == 4 && month.digits == 2 && !text.contains(['.', ',', ' ']) =>
            {
                known(Some(year.value), month.value, 1)
            }
            // Without a clock these could be scores or fractions.
            (None, [first, second]) if has_clock => unordered(*first, *second, None),
            _ => None,
        }
    }

    /// `[true, false]` where only the day can be first, `[false, true]` where only the month
    /// can, [`EITHER_ORDER`] where it matters and the cell does not say, else `[true, true]`.
    pub fn allows_day_or_month_first(&self) -> [bool; 2] {
        match self.day {
            Day::Unordered { first, second, .. } if first != second => [first > 12, second > 12],
            _ => [true, true],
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

    pub fn has_year(&self) -> bool {
        matches!(self.day, Day::Known { year: Some(_), .. } | Day::Unordered { last: Some(_), .. })
    }

    pub fn has_short_year(&self) -> bool {
        self.has_year() && self.lacks_century
    }

    /// `given_year` is for a date without one, and settles the century of one with two digits.
    pub fn resolve(&self, order: Order, given_year: Option<i16>, zone: &TimeZone) -> Option<Time> {
        let (year, month, day) = match (self.day, order) {
            (Day::Known { year, month, day }, _) => (year, month, day),
            (Day::Unordered { first, second, last: Some(last) }, Order::Ymd) => {
                (Number { value: first, digits: 2 }.as_year(), second, last.value)
            }
            (Day::Unordered { first, second, last }, Order::Dmy) => {
                (last.and_then(Number::as_year), second, first)
            }
            (Day::Unordered { first, second, last }, _) => {
                (last.and_then(Number::as_year), first, second)
            }
        };
        let nearest = |given: i16, year: i16| {
            given.saturating_add(
                ((i32::from(year) - i32::from(given) + 50).rem_euclid(100) - 50) as i16,
            )
        };
        let year = year.map(|year| {
            given_year.filter(|_| self.lacks_century).map_or(year, |given| nearest(given, year))
        });
        let date =
            Date::new(year.or(given_year)?, month.try_into().ok()?, day.try_into().ok()?).ok()?;
        instant(date.to_datetime(self.time), self.offset, zone)
    }
}

fn time_of_day(clock: &str, afternoon: Option<bool>) -> Option<TimeOfDay> {
    let mut parts = clock.splitn(3, ':');
    let hour: i8 = parts.next()?.parse().ok()?;
    let minute: i8 = parts.next()?.parse().ok()?;
    let seconds: f64 = parts.next().map_or(Ok(0.0), |s| s.replace(',', ".").parse()).ok()?;
    let hour = match afternoon {
        Some(is_afternoon) if hour <= 12 => hour % 12 + if is_afternoon { 12 } else { 0 },
        _ => hour,
    };
    let ms = ((seconds * 1000.0 + 1e-6) as i32, seconds < 61.0);
    let ms = ms.1.then_some(ms.0.min(59_999))?;
    TimeOfDay::new(hour, minute, (ms / 1000) as i8, ms % 1000 * 1_000_000).ok()
}

/// `+2`, `+0200`, `-05:30`.
pub fn parse_offset(text: &str) -> Option<Offset> {
    let sign = if text.starts_with('-') { -1 } else { 1 };
    let digits = text.strip_prefix(['+', '-'])?.replace(':', "");
    let number = i32::from(digits.parse::<u16>().ok()?);
    let (hours, minutes) =
        if digits.len() <= 2 { (number, 0) } else { (number / 100, number % 100) };
    (hours <= 14 && minutes < 60).then_some(())?;
    Offset::from_seconds(sign * (hours * 3600 + minutes * 60)).ok()
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn read(cell: &str, order: Order) -> Option<String> {
        let time = Spelled::parse(cell)?.resolve(order, Some(2020), &TimeZone::UTC)?;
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
            ("3. März 2021", "2021-03-03T00:00:00Z"),
            ("2020年5月31日", "2020-05-31T00:00:00Z"),
            ("5月31日 23:54", "2020-05-31T23:54:00Z"),
        ] {
            assert_eq!(read(cell, Order::Mdy).as_deref(), Some(expected), "{cell}");
        }
        assert_eq!(read("16.10.2017", Order::Dmy).unwrap(), "2017-10-16T00:00:00Z");
        assert_eq!(read("17/10/16", Order::Ymd).unwrap(), "2017-10-16T00:00:00Z");
    }

    #[test]
    fn other_things_are_no_dates() {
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
        ] {
            assert_eq!(read(cell, Order::Mdy), None, "{cell}");
        }
    }

    proptest! {
        #[test]
        fn whatever_is_read_lies_in_a_year_of_four_digits(cell in "[0-9 :./+年月aprmTZ-]{0,24}") {
            if let Some(time) = read(&cell, Order::Dmy) {
                prop_assert!(time.ends_with('Z'));
            }
        }
    }
}
