//! Reads an export's times as milliseconds, guessing their unit where it is not stated.

use super::MISSING_MARKER;
use super::headers::TimeColumn;
use super::roles::{ColumnRoles, Vendor};
use crate::input::times::{self, TimeOptions};
use crate::input::{Column, Diagnostics, Error, Row, Table};
use crate::wording::quoted;

/// A fixation lasts some hundreds of milliseconds, so a typical duration below this is in seconds.
const MAX_SECONDS: f64 = 5.0;
/// No eye tracker has this many milliseconds between samples, so such a step is in microseconds.
const MIN_MICROSECONDS: f64 = 200.0;
const MAX_MEDIAN_VALUES: usize = 20_000;

/// Each row's times in milliseconds, NaN where they are missing.
pub struct Clock {
    pub starts: Option<Vec<f64>>,
    pub ends: Option<Vec<f64>>,
    pub durations: Option<Vec<f64>>,
    pub sample_interval: f64,
}

impl Clock {
    pub fn read(
        table: &Table,
        roles: &ColumnRoles,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Error> {
        let origin = roles.start.and_then(|start| large_origin(table, start.column));
        let mut read = |option, time: Option<TimeColumn>, origin| {
            time.map(|time| RawTimes::read(table, option, time, origin, diagnostics)).transpose()
        };
        let starts = read("--start", roles.start, origin)?;
        let ends = read("--end", roles.end, origin)?;
        let durations = read("--duration", roles.duration, None)?;

        let step = starts.as_ref().and_then(RawTimes::median_step);
        let mut resolve_unit = |times: &RawTimes, guess: UnitGuess| {
            times.unit_ms.unwrap_or_else(|| guess.accept(table.name(times.column), diagnostics))
        };
        let start_unit = starts.as_ref().map_or(1.0, |starts| {
            resolve_unit(starts, guess_start_unit(roles, starts, ends.as_ref(), step))
        });
        let duration_unit = durations
            .as_ref()
            .map_or(1.0, |durations| resolve_unit(durations, guess_duration_unit(durations)));
        Ok(Self {
            starts: starts.map(|starts| starts.into_ms(start_unit)),
            ends: ends.map(|ends| ends.into_ms(start_unit)),
            durations: durations.map(|durations| durations.into_ms(duration_unit)),
            sample_interval: step.unwrap_or(0.0) * start_unit,
        })
    }
}

/// A column's numbers in their own unit.
struct RawTimes {
    column: Column,
    values: Vec<f64>,
    /// None if the unit is not known.
    unit_ms: Option<f64>,
}

impl RawTimes {
    /// Subtracts `origin` from numbers, but not from dates.
    fn read(
        table: &Table,
        option: &'static str,
        TimeColumn { column, unit_ms }: TimeColumn,
        origin: Option<i64>,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Error> {
        if table.sample(column).any(|(_, cell)| times::is_date(cell) || cell.contains(':')) {
            let times = times::read(table, column, &TimeOptions::default(), diagnostics)?.by_row;
            let to_float = |time| if time == times::MISSING { f64::NAN } else { time as f64 };
            let values = times.into_iter().map(to_float).collect();
            return Ok(Self { column, values, unit_ms: Some(1.0) });
        }
        let mut values = table.numbers_with_marker(option, column, MISSING_MARKER, diagnostics)?;
        let Some(origin) = origin else { return Ok(Self { column, values, unit_ms }) };
        for (value, row) in values.iter_mut().zip(0..) {
            *value = match table.cell(row, column).parse::<i64>() {
                Ok(exact) => (i128::from(exact) - i128::from(origin)) as f64,
                Err(_) => *value - origin as f64,
            };
        }
        // The size of a Unix time shows its unit.
        let unix_unit = [1.0, 1e-3, 1e-6]
            .into_iter()
            .find(|unit| (1e11..5e12).contains(&(origin as f64 * unit)));
        Ok(Self { column, values, unit_ms: unit_ms.or(unix_unit) })
    }

    fn median(&self) -> Option<f64> {
        positive_median(self.values.iter().copied())
    }

    fn median_step(&self) -> Option<f64> {
        positive_median(self.values.array_windows().map(|[a, b]| b - a))
    }

    fn has_fractions(&self) -> bool {
        self.values.iter().any(|value| value.fract().abs() > 0.0)
    }

    fn into_ms(self, default_unit_ms: f64) -> Vec<f64> {
        let unit_ms = self.unit_ms.unwrap_or(default_unit_ms);
        self.values.into_iter().map(|value| value * unit_ms).collect()
    }
}

/// The earliest time, if it is a large integer. Nanoseconds since 1970 have more digits than a
/// float keeps, so this is subtracted before converting them.
fn large_origin(table: &Table, column: Column) -> Option<i64> {
    let integers =
        (0..table.len() as Row).filter_map(|row| table.cell(row, column).parse::<i64>().ok());
    integers.min().filter(|&earliest| earliest > 1 << 40)
}

/// The median of the first values that are above zero.
fn positive_median(values: impl Iterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<f64> =
        values.filter(|value| *value > 0.0).take(MAX_MEDIAN_VALUES).collect();
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied()
}

#[derive(Clone, Copy)]
enum UnitGuess {
    Microseconds,
    Milliseconds,
    Seconds,
    UnixSeconds,
}

impl UnitGuess {
    /// Returns the unit in milliseconds. A guess of seconds is reported to the user.
    fn accept(self, column_name: &str, diagnostics: &mut Diagnostics) -> f64 {
        let name = match self {
            Self::Microseconds => return 1e-3,
            Self::Milliseconds => return 1.0,
            Self::Seconds => "seconds",
            Self::UnixSeconds => "seconds since 1970",
        };
        diagnostics.guess(format!(
            "{} is taken to be in {name}. A unit at the end of its name, such as _ms or _s, \
             settles that.",
            quoted(column_name)
        ));
        1e3
    }
}

/// `step` is the median difference between consecutive starts.
fn guess_start_unit(
    roles: &ColumnRoles,
    starts: &RawTimes,
    ends: Option<&RawTimes>,
    step: Option<f64>,
) -> UnitGuess {
    if roles.run_id.is_some() {
        return match step {
            Some(MIN_MICROSECONDS..) => UnitGuess::Microseconds,
            _ => UnitGuess::Milliseconds,
        };
    }
    // A tracker's own clock reaches such numbers in milliseconds, but a log of visits does not.
    let is_visit_log = roles.vendor == Vendor::States && roles.point.is_none();
    if is_visit_log && starts.median().is_some_and(|start| (6e8..5e9).contains(&start)) {
        return UnitGuess::UnixSeconds;
    }
    let span = ends.and_then(|ends| {
        positive_median(starts.values.iter().zip(&ends.values).map(|(start, end)| end - start))
    });
    match span.or(step) {
        Some(..MAX_SECONDS) if starts.has_fractions() => UnitGuess::Seconds,
        _ => UnitGuess::Milliseconds,
    }
}

fn guess_duration_unit(durations: &RawTimes) -> UnitGuess {
    match durations.median() {
        Some(..MAX_SECONDS) if durations.has_fractions() => UnitGuess::Seconds,
        _ => UnitGuess::Milliseconds,
    }
}
