//! Periods in words, for titles, axes and tooltips.

use std::ops::Range;

use jiff::civil::DateTime;

use super::bins::{Bins, clamped_timestamp};
use super::unit::{BaseUnit, DAY, MINUTE};
use crate::input::times::{Axis, STEP, Time};

impl Bins {
    /// A short axis label for the bin that starts at `time`: `Jul 25`. With `in_full`, it includes
    /// the year, or the day for bins shorter than a day.
    pub fn label(&self, time: Time, in_full: bool) -> String {
        let Some(start) = self.local_datetime(time) else {
            return match self.axis {
                Axis::Steps if self.unit.count > 1 => {
                    format!("{}–{}", time / STEP, (time + self.unit.length()) / STEP - 1)
                }
                _ => self.axis.format(time),
            };
        };
        let pattern = match (self.unit.base, in_full) {
            (BaseUnit::Year, _) if self.unit.count > 1 => {
                let last_year = i64::from(start.year()) + i64::from(self.unit.count) - 1;
                return format!("{}–{last_year}", start.year());
            }
            (BaseUnit::Year, _) => "%Y",
            (BaseUnit::Quarter, _) => "Q%q %Y",
            (BaseUnit::Month, true) => "%b %Y",
            (BaseUnit::Month, false) => "%b",
            (BaseUnit::Week | BaseUnit::Day, true) => "%b %-d, %Y",
            (BaseUnit::Day, false) if self.unit.count == 1 => "%a, %b %-d",
            (BaseUnit::Week | BaseUnit::Day, false) => "%b %-d",
            (_, true) if self.unit.length() > DAY => "%b %-d, %Y",
            (_, false) if self.unit.length() > DAY => "%b %-d",
            (BaseUnit::Second, _) => "%H:%M:%S",
            (_, true) => "%b %-d, %H:%M",
            (_, false) => "%H:%M",
        };
        start.strftime(pattern).to_string()
    }

    /// As [`Self::label`], but several years or steps are named by their first alone.
    pub fn start_label(&self, time: Time, in_full: bool) -> String {
        match self.unit.base {
            BaseUnit::Year | BaseUnit::Step => {
                Self::new(&self.axis, self.unit.single()).label(time, in_full)
            }
            _ => self.label(time, in_full),
        }
    }

    /// Whether this bin is the first of a new year, or of a new day if bins are shorter than a day.
    pub fn starts_larger_period(&self, index: i64) -> bool {
        let Some(previous) = self.local_datetime(self.start(index - 1)) else { return false };
        let Some(current) = self.local_datetime(self.start(index)) else { return false };
        if self.unit.length() < DAY {
            previous.date() != current.date()
        } else {
            previous.year() != current.year()
        }
    }

    /// A period in full, as precisely as the unit requires: `Jun 27 to Sep 25, 2016`.
    pub fn describe(&self, period: &Range<Time>) -> String {
        let last = (period.end - 1).max(period.start);
        if let Some(start) = self.local_datetime(period.start)
            && let Some(last) = self.local_datetime(last)
            && let Some(end) = self.local_datetime(period.end)
        {
            return self.describe_dates(start, last, end);
        }
        let first_step = period.start.div_euclid(STEP);
        let last_step = last.div_euclid(STEP);
        match &self.axis {
            Axis::Steps if first_step == last_step => format!("Step {first_step}"),
            Axis::Steps => format!("Steps {first_step} to {last_step}"),
            axis => format!(
                "{} to {}",
                axis.format(first_step * 1000),
                axis.format((last_step + 1) * 1000)
            ),
        }
    }

    /// `last` is the last instant inside the period, and `end` the first after it. A range of dates
    /// ends with the former, and a range of times of day with the latter.
    fn describe_dates(&self, start: DateTime, last: DateTime, end: DateTime) -> String {
        let is_whole_days = is_midnight(start) && is_midnight(end);
        let is_whole_months = is_whole_days && start.day() == 1 && end.day() == 1;
        let is_whole_years = is_whole_months && start.month() == 1 && end.month() == 1;
        let is_one_year = start.year() == last.year();
        let is_one_day = start.date() == last.date();
        let range = |start_pattern: &str, until: DateTime, until_pattern: &str| {
            let until_text = until.strftime(until_pattern).to_string();
            if until == last && start.strftime(until_pattern).to_string() == until_text {
                return until_text;
            }
            format!("{} to {until_text}", start.strftime(start_pattern))
        };
        if is_whole_years {
            range("%Y", last, "%Y")
        } else if is_whole_months {
            range(if is_one_year { "%B" } else { "%B %Y" }, last, "%B %Y")
        } else if is_whole_days && is_one_day {
            start.strftime("%A, %b %-d, %Y").to_string()
        } else if is_whole_days || self.unit.length() >= DAY {
            range(if is_one_year { "%b %-d" } else { "%b %-d, %Y" }, last, "%b %-d, %Y")
        } else if self.unit.length() < MINUTE {
            range("%b %-d, %Y, %H:%M:%S", end, "%H:%M:%S")
        } else if is_one_day {
            range("%b %-d, %Y, %H:%M", end, "%H:%M")
        } else {
            range("%b %-d, %Y, %H:%M", end, "%b %-d, %H:%M")
        }
    }

    /// The time of one record.
    pub fn describe_time(&self, time: Time) -> String {
        match (self.local_datetime(time), &self.axis) {
            (Some(local), _) if is_midnight(local) => local.strftime("%b %-d, %Y").to_string(),
            (Some(local), _) => local.strftime("%b %-d, %Y, %H:%M").to_string(),
            (None, Axis::Steps) => format!("step {}", self.axis.format(time)),
            (None, _) => self.axis.format(time.div_euclid(1000) * 1000),
        }
    }

    /// The zone's name, where bins are short enough for it to matter to the reader.
    pub fn zone_note(&self) -> Option<String> {
        let Axis::Calendar(zone) = &self.axis else { return None };
        if self.unit.length() >= DAY {
            return None;
        }
        match zone.iana_name() {
            Some(name) => Some(name.replace('_', " ")),
            None => zone.to_fixed_offset().ok().map(|offset| format!("UTC{offset}")),
        }
    }

    /// `None` on an axis without a calendar.
    fn local_datetime(&self, time: Time) -> Option<DateTime> {
        match &self.axis {
            Axis::Calendar(zone) => Some(zone.to_datetime(clamped_timestamp(time))),
            Axis::Clock | Axis::Steps => None,
        }
    }
}

fn is_midnight(time: DateTime) -> bool {
    time.time() == jiff::civil::Time::midnight()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn periods_name_their_last_day_and_not_the_one_after() {
        let axis = Axis::Calendar(jiff::tz::TimeZone::UTC);
        for (unit, from, to, expected) in [
            ("week", "2016-06-27", "2016-09-26", "Jun 27 to Sep 25, 2016"),
            ("day", "2016-07-25", "2016-07-26", "Monday, Jul 25, 2016"),
            ("month", "2016-01-01", "2016-10-01", "January to September 2016"),
            ("month", "2016-02-01", "2016-03-01", "February 2016"),
            ("month", "2016-01-01", "2017-01-01", "2016"),
            ("year", "2011-01-01", "2017-01-01", "2011 to 2016"),
            ("3h", "2016-07-25T03:00", "2016-07-25T06:00", "Jul 25, 2016, 03:00 to 06:00"),
        ] {
            let [from, to] = [from, to].map(|text| axis.parse("", text).unwrap());
            assert_eq!(Bins::new(&axis, unit.parse().unwrap()).describe(&(from..to)), expected);
        }
    }
}
