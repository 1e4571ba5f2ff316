//! Numbered calendar bins: from a time to its bin, and from a bin to its start.

use std::ops::Range;

use jiff::Timestamp;
use jiff::civil::{Date, DateTime};
use jiff::tz::{Offset, TimeZone};

use super::unit::{BaseUnit, BinUnit, DAY, HOUR};
use crate::input::times::{Axis, Time};

/// The calendar repeats every 400 years, which lets months be counted beyond any date's range.
const CYCLE_MONTHS: i64 = 4800;
const CYCLE_LENGTH: Time = 146_097 * DAY;
/// 1970 began on a Thursday.
const FIRST_MONDAY: Time = 4 * DAY;

#[derive(Clone, Debug, PartialEq)]
pub struct Bins {
    pub axis: Axis,
    pub unit: BinUnit,
}

impl Bins {
    pub fn new(axis: &Axis, unit: BinUnit) -> Self {
        Self { axis: axis.clone(), unit }
    }

    pub fn index(&self, time: Time) -> i64 {
        let mut index = match self.months_per_bin() {
            Some(months) => {
                let date = civil_datetime(time.rem_euclid(CYCLE_LENGTH));
                let month = i64::from(date.year()) * 12 + i64::from(date.month()) - 1;
                let month = month + time.div_euclid(CYCLE_LENGTH) * CYCLE_MONTHS;
                (month - self.unit.phase).div_euclid(months)
            }
            None if self.divides_hour() => (time - self.origin()).div_euclid(self.unit.length()),
            None => {
                (time + self.utc_offset_at(time) - self.origin()).div_euclid(self.unit.length())
            }
        };
        // Near a month's end or a clock change, that estimate can be slightly wrong.
        while self.start(index) > time {
            index -= 1;
        }
        while self.start(index + 1) <= time {
            index += 1;
        }
        index
    }

    pub fn start(&self, index: i64) -> Time {
        let local = self.local_start(index);
        match &self.axis {
            Axis::Calendar(zone) if !self.divides_hour() && *zone != TimeZone::UTC => {
                local_to_utc(zone, local)
            }
            _ => local,
        }
    }

    /// A bin's start on the local clock. For a unit that divides an hour, it is already in UTC.
    fn local_start(&self, index: i64) -> Time {
        let Some(months) = self.months_per_bin() else {
            return index * self.unit.length() + self.origin();
        };
        let month = index * months + self.unit.phase - 1970 * 12;
        let month_in_cycle = month.rem_euclid(CYCLE_MONTHS);
        let year = 1970 + (month_in_cycle / 12) as i16;
        let date = Date::constant(year, (month_in_cycle % 12) as i8 + 1, 1);
        let since_1970 = date.duration_since(Date::constant(1970, 1, 1)).as_millis();
        since_1970 as Time + month.div_euclid(CYCLE_MONTHS) * CYCLE_LENGTH
    }

    pub fn period(&self, index: i64) -> Range<Time> {
        self.start(index)..self.start(index + 1)
    }

    /// The bins that overlap a period.
    pub fn covering(&self, period: &Range<Time>) -> Range<i64> {
        self.index(period.start)..self.index((period.end - 1).max(period.start)) + 1
    }

    /// A time as its bin's index plus the elapsed fraction of that bin.
    pub fn position(&self, time: f64) -> f64 {
        let index = self.index(time.floor() as Time);
        let Range { start, end } = self.period(index);
        index as f64 + (time - start as f64) / (end - start) as f64
    }

    /// The inverse of [`Self::position`].
    pub fn time_at(&self, position: f64) -> f64 {
        let Range { start, end } = self.period(position.floor() as i64);
        start as f64 + (position - position.floor()) * (end - start) as f64
    }

    /// `None` unless the unit is months, quarters or years.
    fn months_per_bin(&self) -> Option<i64> {
        let months = match self.unit.base {
            BaseUnit::Month => 1,
            BaseUnit::Quarter => 3,
            BaseUnit::Year => 12,
            _ => return None,
        };
        Some(months * i64::from(self.unit.count))
    }

    /// Such bins ignore clock changes, so that an hour which comes twice has bins of its own.
    fn divides_hour(&self) -> bool {
        HOUR % self.unit.length() == 0
    }

    /// The start of bin 0, for a unit of fixed length.
    fn origin(&self) -> Time {
        /// Any modern time shows whether the zone's offset includes a fraction of an hour.
        const IN_2020: Time = 18_262 * DAY;
        let usual = match self.unit.base {
            BaseUnit::Week => FIRST_MONDAY,
            _ if self.divides_hour() => -self.utc_offset_at(IN_2020).rem_euclid(HOUR),
            _ => 0,
        };
        usual + self.unit.phase
    }

    fn utc_offset_at(&self, time: Time) -> Time {
        local_time(&self.axis, time) - time
    }
}

impl BinUnit {
    /// The unit with the phase that makes a bin start at `time`.
    pub(super) fn starting_at(self, axis: &Axis, time: Time) -> Self {
        let bins = Bins::new(axis, self);
        if let Some(months) = bins.months_per_bin() {
            let month = Bins::new(axis, Self::new(BaseUnit::Month, 1)).index(time);
            return Self { phase: month.rem_euclid(months), ..self };
        }
        let local = if bins.divides_hour() { time } else { local_time(axis, time) };
        self.starting_at_local(axis, local)
    }

    /// The same for a unit of fixed length, and a time on the clock that its bins follow.
    pub(super) fn starting_at_local(self, axis: &Axis, local: Time) -> Self {
        let origin = Bins::new(axis, self.without_phase()).origin();
        Self { phase: (local - origin).rem_euclid(self.length()), ..self }
    }
}

/// What the zone's clock shows, as if that were UTC.
pub(super) fn local_time(axis: &Axis, time: Time) -> Time {
    match axis {
        Axis::Calendar(zone) => {
            time + Time::from(zone.to_offset(clamped_timestamp(time)).seconds()) * 1000
        }
        _ => time,
    }
}

/// The instant at which a zone's clock shows `local`. A time that a clock change skips maps to the
/// change itself, so all skipped bins start there. A time out of range is returned unchanged.
fn local_to_utc(zone: &TimeZone, local: Time) -> Time {
    if Timestamp::from_millisecond(local).is_err() {
        return local;
    }
    let datetime = civil_datetime(local);
    let Ok(instant) = zone.to_ambiguous_timestamp(datetime).compatible() else { return local };
    let is_skipped = zone.to_datetime(instant) != datetime;
    if is_skipped
        && let Some(change) = zone.preceding(instant + jiff::SignedDuration::from_secs(1)).next()
    {
        return change.timestamp().as_millisecond();
    }
    instant.as_millisecond()
}

pub(super) fn clamped_timestamp(time: Time) -> Timestamp {
    let limit = if time < 0 { Timestamp::MIN } else { Timestamp::MAX };
    Timestamp::from_millisecond(time).unwrap_or(limit)
}

fn civil_datetime(local: Time) -> DateTime {
    Offset::UTC.to_datetime(clamped_timestamp(local))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn bins(zone: &str, unit: &str) -> Bins {
        Bins::new(&Axis::Calendar(TimeZone::get(zone).unwrap()), unit.parse().unwrap())
    }

    fn bin_containing(zone: &str, unit: &str, time: &str) -> [String; 2] {
        let bins = bins(zone, unit);
        let period = bins.period(bins.index(time.parse::<Timestamp>().unwrap().as_millisecond()));
        [period.start, period.end].map(|time| bins.axis.format(time))
    }

    #[test]
    fn bins_follow_the_local_calendar() {
        assert_eq!(
            bin_containing("UTC", "week", "2016-09-18T23:59:59Z"),
            ["2016-09-12T00:00:00Z", "2016-09-19T00:00:00Z"]
        );
        assert_eq!(
            bin_containing("Europe/Berlin", "day", "2021-03-28T12:00:00Z"),
            ["2021-03-28T00:00:00+01:00", "2021-03-29T00:00:00+02:00"]
        );
        assert_eq!(
            bin_containing("America/New_York", "quarter", "2021-04-01T02:00:00Z"),
            ["2021-01-01T00:00:00-05:00", "2021-04-01T00:00:00-04:00"]
        );
        assert_eq!(
            bin_containing("Asia/Kolkata", "hour", "2021-01-01T00:00:00Z"),
            ["2021-01-01T05:00:00+05:30", "2021-01-01T06:00:00+05:30"]
        );
        assert_eq!(
            bin_containing("Europe/Berlin", "hour", "2021-10-31T01:30:00Z"),
            ["2021-10-31T02:00:00+01:00", "2021-10-31T03:00:00+01:00"]
        );
        assert_eq!(
            bin_containing("UTC", "25y", "1848-03-01T00:00:00Z"),
            ["1825-01-01T00:00:00Z", "1850-01-01T00:00:00Z"]
        );
    }

    const ALL_YEARS: Range<Time> = -62_135_596_800_000..253_370_764_800_000;
    /// Europe's, on March 28, 2021.
    const AROUND_A_CLOCK_CHANGE: Range<Time> = 1_616_880_000_000..1_616_910_000_000;
    const ZONES: &[&str] = &["UTC", "Europe/Berlin", "Pacific/Apia", "Australia/Lord_Howe"];
    const UNITS: &[&str] =
        &["1s", "7min", "15min", "2h", "6h", "day", "week", "month", "500y", "week+6d", "5y+2y"];

    proptest! {
        #[test]
        fn every_time_lies_in_its_bin(
            time in prop_oneof![ALL_YEARS, AROUND_A_CLOCK_CHANGE],
            zone in prop::sample::select(ZONES),
            unit in prop::sample::select(UNITS),
        ) {
            let bins = bins(zone, unit);
            let index = bins.index(time);
            prop_assert!(bins.period(index).contains(&time));
            prop_assert!((index - 12..index + 12).all(|i| bins.start(i) <= bins.start(i + 1)));
        }
    }
}
