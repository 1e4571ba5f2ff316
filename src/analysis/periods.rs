//! Periods in words, for titles, axes and tooltips.

use std::ops::Range;

use jiff::civil::DateTime;

use super::bins::{Bins, clamped};
use super::unit::{DAY, Grain, MINUTE};
use crate::input::times::{Axis, STEP, Time};

impl Bins {
    /// The name of the bin that starts at `time`, beside others: `Jul 25`. With `in_full` it also says which year or day.
    pub fn label(&self, time: Time, in_full: bool) -> String {
        let Some(start) = self.local(time) else {
            return match self.axis {
                Axis::Steps if self.unit.count > 1 => {
                    format!("{}–{}", time / STEP, (time + self.unit.length()) / STEP - 1)
                }
                _ => self.axis.write(time),
            };
        };
        let pattern = match (self.unit.grain, in_full) {
            (Grain::Year, _) if self.unit.count > 1 => {
                return format!(
                    "{}–{}",
                    start.year(),
                    i64::from(start.year()) + i64::from(self.unit.count) - 1
                );
            }
            (Grain::Year, _) => "%Y",
            (Grain::Quarter, _) => "Q%q %Y",
            (Grain::Month, true) => "%b %Y",
            (Grain::Month, false) => "%b",
            (Grain::Week | Grain::Day, true) => "%b %-d, %Y",
            (Grain::Day, false) if self.unit.count == 1 => "%a, %b %-d",
            (Grain::Week | Grain::Day, false) => "%b %-d",
            (Grain::Second, _) => "%H:%M:%S",
            (_, true) => "%b %-d, %H:%M",
            (_, false) => "%H:%M",
        };
        start.strftime(pattern).to_string()
    }

    /// Whether this bin is the first of a new year, or of a new day where bins are shorter.
    pub fn opens_larger_period(&self, index: i64) -> bool {
        let (before, this) = (self.local(self.start(index - 1)), self.local(self.start(index)));
        before.zip(this).is_some_and(|(before, this)| match self.unit.length() {
            ..DAY => before.date() != this.date(),
            _ => before.year() != this.year(),
        })
    }

    /// A period that stands alone, as exactly as the unit calls for: `Jun 27 to Sep 25, 2016`.
    pub fn describe(&self, period: &Range<Time>) -> String {
        let last_moment = (period.end - 1).max(period.start);
        let (Some(start), Some(last), Some(end)) =
            (self.local(period.start), self.local(last_moment), self.local(period.end))
        else {
            return match (&self.axis, period.start.div_euclid(STEP), last_moment.div_euclid(STEP)) {
                (Axis::Steps, first, last) if first == last => format!("Step {first}"),
                (Axis::Steps, first, last) => format!("Steps {first} to {last}"),
                (axis, first, last) => {
                    format!("{} to {}", axis.write(first * 1000), axis.write((last + 1) * 1000))
                }
            };
        };
        let is_midnight = |time: DateTime| time.time() == jiff::civil::Time::midnight();
        let whole_days = is_midnight(start) && is_midnight(end);
        let whole_months = whole_days && start.day() == 1 && end.day() == 1;
        let whole_years = whole_months && start.month() == 1 && end.month() == 1;
        let same_year = start.year() == last.year();
        let (from, to, until) = match () {
            () if whole_years => ("%Y", "%Y", last),
            () if whole_months => (if same_year { "%B" } else { "%B %Y" }, "%B %Y", last),
            () if start.date() == last.date() && whole_days => {
                return start.strftime("%A, %b %-d, %Y").to_string();
            }
            () if whole_days || self.unit.length() >= DAY => {
                (if same_year { "%b %-d" } else { "%b %-d, %Y" }, "%b %-d, %Y", last)
            }
            () if self.unit.length() < MINUTE => ("%b %-d, %Y, %H:%M:%S", "%H:%M:%S", end),
            () if start.date() == last.date() => ("%b %-d, %Y, %H:%M", "%H:%M", end),
            () => ("%b %-d, %Y, %H:%M", "%b %-d, %H:%M", end),
        };
        let last_words = until.strftime(to).to_string();
        if start.strftime(to).to_string() == last_words && until == last {
            return last_words;
        }
        format!("{} to {last_words}", start.strftime(from))
    }

    /// The time of one record.
    pub fn moment(&self, time: Time) -> String {
        match (self.local(time), &self.axis) {
            (Some(local), _) if local.time() == jiff::civil::Time::midnight() => {
                local.strftime("%b %-d, %Y").to_string()
            }
            (Some(local), _) => local.strftime("%b %-d, %Y, %H:%M").to_string(),
            (None, Axis::Steps) => format!("step {}", self.axis.write(time)),
            (None, _) => self.axis.write(time.div_euclid(1000) * 1000),
        }
    }

    /// The zone's name, where bins are short enough for it to matter to the reader.
    pub fn zone_note(&self) -> Option<String> {
        let Axis::Calendar(zone) = &self.axis else { return None };
        let fixed = || zone.to_fixed_offset().map(|offset| format!("UTC{offset}")).ok();
        let name = zone.iana_name().map(|name| name.replace('_', " ")).or_else(fixed);
        name.filter(|_| self.unit.length() < DAY)
    }

    fn local(&self, time: Time) -> Option<DateTime> {
        match &self.axis {
            Axis::Calendar(zone) => Some(zone.to_datetime(clamped(time))),
            Axis::Clock | Axis::Steps => None,
        }
    }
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
