use jiff::civil::{DateTime, date};
use jiff::tz::TimeZone;
use jiff::{Span, ToSpan};

use super::*;

fn axis(zone: &str) -> Axis {
    Axis::Calendar(TimeZone::get(zone).unwrap())
}

fn every(first: &str, step: Span, count: i64) -> Vec<DateTime> {
    let first: DateTime = first.parse().unwrap();
    (0..count).map(|index| first + step * index).collect()
}

fn readings(axis: &Axis, times: &[DateTime], row_count: usize) -> Vec<Reading> {
    let time = |time: &DateTime| axis.parse("", &time.to_string()).unwrap();
    times.iter().map(|local| Reading { time: time(local), row_count }).collect()
}

/// The unit's length, and the start of the first bin.
fn detected(zone: &str, times: &[DateTime]) -> String {
    let axis = axis(zone);
    let readings = readings(&axis, times, 1);
    let Some(Cadence { unit, .. }) = Cadence::detect(&axis, &readings) else { return "".into() };
    assert_eq!(unit.to_string().parse(), Ok(unit));
    let bins = Bins::new(&axis, unit);
    let start = axis.format_short(bins.start(bins.index(readings[0].time)));
    format!("{} {}", unit.without_phase(), &start[..start.len().min(16)])
}

#[test]
fn even_steps_are_found_with_their_phase_in_any_zone() {
    let odd = 799.hours();
    for (first, step, count, expected) in [
        ("2023-01-01", 1.week(), 40, "week 2023-01-01"),
        ("2023-01-06", 2.weeks(), 30, "2 weeks 2023-01-06"),
        ("2023-01-10", 4.weeks(), 4, "4 weeks 2023-01-10"),
        ("2023-01-31", 1.month(), 14, "month 2023-01-01"),
        ("2023-01-15", 1.month(), 3, "month 2023-01-01"),
        ("2023-03-31", 3.months(), 9, "quarter 2023-01-01"),
        ("1990-07-01", 1.year(), 9, "year 1990-01-01"),
        ("1952-01-01", 5.years(), 12, "5 years 1952-01-01"),
        ("2023-03-01T17:30", 1.day(), 60, "day 2023-03-01"),
        ("2023-03-01T08:10", 10.minutes(), 90, "10 minutes 2023-03-01T08:10"),
        ("2020-01-01T08:19:40", odd, 12, "799 hours 2020-01-01T08:00"),
    ] {
        for zone in ["UTC", "America/New_York"] {
            assert_eq!(detected(zone, &every(first, step, count)), expected, "{zone}");
        }
    }
}

#[test]
fn missing_and_shifted_dates_keep_the_cadence() {
    let mut working_days = every("2023-01-02", 1.day(), 100);
    working_days.retain(|time| time.weekday().to_monday_zero_offset() < 5);
    assert_eq!(detected("UTC", &working_days), "day 2023-01-02");

    let mut fridays = every("2023-01-06", 1.week(), 30);
    fridays[13] -= 1.day();
    fridays.drain(3..9);
    assert_eq!(detected("UTC", &fridays), "week 2023-01-05");

    let years = ["2021-01-01", "2022-01-01"].map(|first| every(first, 1.week(), 52));
    assert_eq!(detected("UTC", &years.concat()), "week 2021-01-01");

    let runs = every("2023-01-02T06:00", 6.hours(), 20);
    let moments = runs.iter().flat_map(|&run| [run, run + 2.seconds(), run + 5.seconds()]);
    assert_eq!(detected("UTC", &moments.collect::<Vec<_>>()), "6 hours 2023-01-02T06:00");
}

#[test]
fn uneven_times_have_a_cadence_only_if_each_has_the_same_rows() {
    let years = [1997, 2001, 2005, 2010, 2015, 2017, 2024].map(|year| date(year, 5, 1).into());
    let axis = axis("UTC");
    assert_eq!(Cadence::detect(&axis, &readings(&axis, &years, 1)), None);
    let expected = Cadence { unit: "year".parse().unwrap(), is_regular: false };
    assert_eq!(Cadence::detect(&axis, &readings(&axis, &years, 4)), Some(expected));
}

#[test]
fn every_zoom_level_of_weeks_holds_equally_many() {
    let axis = axis("Europe/Berlin");
    let readings = readings(&axis, &every("2023-01-01", 1.week(), 40), 1);
    let cadence = Cadence::detect(&axis, &readings).unwrap();
    let levels = cadence.zoom_levels(&axis, readings[0].time, readings[39].time);
    assert_eq!(levels.iter().map(|unit| unit.count).collect::<Vec<_>>(), [1, 2, 4]);
    for unit in levels {
        let bins = Bins::new(&axis, unit);
        let mut groups = readings.chunk_by(|a, b| bins.index(a.time) == bins.index(b.time));
        assert!(groups.all(|group| group.len() == unit.count as usize), "{unit}");
    }
}

#[test]
fn step_numbers_have_a_cadence_too() {
    let readings: Vec<Reading> =
        (0..9).map(|index| Reading { time: (99 + 100 * index) * 1000, row_count: 1 }).collect();
    let unit = Cadence::detect(&Axis::Steps, &readings).unwrap().unit;
    assert_eq!(unit.to_string(), "100 steps + 99 steps");
}
