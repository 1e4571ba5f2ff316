//! Reads an export's times as milliseconds, guessing their unit where it is not stated.

use super::MISSING_MARKER;
use super::headers::TimeColumn;
use super::roles::ColumnRoles;
use crate::input::times::{self, TimeOptions};
use crate::input::{Column, Diagnostics, Error, Row, Table};
use crate::wording::quoted;

/// A fixation lasts some hundreds of milliseconds, so a typical duration below this is in seconds.
const MAX_SECONDS: f64 = 5.0;
/// No eye tracker has this many milliseconds between samples, so such a step is in microseconds.
const MIN_MICROSECONDS: f64 = 200.0;
/// A fixation's start or a bin can be 200 ms after the one before, but hardly this long, every time.
const MIN_STEADY_MICROSECONDS: f64 = 2000.0;
/// Rows that come steadily and no further apart are samples.
const MAX_SAMPLE_MS: f64 = 100.0;
const MAX_MEDIAN_VALUES: usize = 20_000;

/// Each row's times in milliseconds, NaN where they are missing.
pub struct Clock {
    pub starts: Option<Vec<f64>>,
    pub ends: Option<Vec<f64>>,
    pub durations: Option<Vec<f64>>,
    pub sample_interval: f64,
    /// Whether each row is a sample of the gaze, with no length of its own.
    pub is_sampled: bool,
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
            let guess = guess_sample_unit(roles, starts, durations.as_ref(), step);
            resolve_unit(
                starts,
                guess.unwrap_or_else(|| guess_start_unit(roles, starts, ends.as_ref(), step)),
            )
        });
        let duration_unit = durations
            .as_ref()
            .map_or(1.0, |durations| resolve_unit(durations, guess_duration_unit(durations)));
        let sample_interval = step.unwrap_or(0.0) * start_unit;
        let is_sampled = !roles.has_lengths()
            && roles.fixation_id.is_none()
            && (!roles.has_states || roles.point.is_some())
            && (0.01..=MAX_SAMPLE_MS).contains(&sample_interval);
        Ok(Self {
            starts: starts.map(|starts| starts.into_ms(start_unit)),
            ends: ends.map(|ends| ends.into_ms(start_unit)),
            durations: durations.map(|durations| durations.into_ms(duration_unit)),
            sample_interval,
            is_sampled,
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
        if table.sample(column).any(|(_, cell)| varjo_time(cell).is_some()) {
            let values = table.map(column, |cell| varjo_time(cell).unwrap_or(f64::NAN));
            return Ok(Self { column, values, unit_ms: Some(1.0) });
        }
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

    /// Whether most rows follow the one before by about `step`, as a tracker's samples do.
    fn is_steady(&self, step: f64) -> bool {
        let is_near = |[a, b]: &&[f64; 2]| ((b - a) / step - 1.0).abs() < 0.15;
        let steady = self.values.array_windows().filter(is_near).count();
        steady > 3 && steady * 3 > self.values.len() * 2
    }

    /// Whether the values come in runs, as a fixation's duration does on its samples.
    fn has_runs(&self) -> bool {
        let changes = self.values.array_windows().filter(|[a, b]| (a - b).abs() > 0.0).count();
        changes > 0 && changes * 2 < self.values.len()
    }

    fn has_fractions(&self) -> bool {
        self.values.iter().any(|value| value.fract().abs() > 0.0)
    }

    fn into_ms(self, default_unit_ms: f64) -> Vec<f64> {
        let unit_ms = self.unit_ms.unwrap_or(default_unit_ms);
        self.values.into_iter().map(|value| value * unit_ms).collect()
    }
}

/// Milliseconds since 1970, from `2024:03:05:10:20:18:30`. The last part is 30 ms, with no zeros
/// before it.
fn varjo_time(cell: &str) -> Option<f64> {
    let parts: Vec<i16> = cell.split(':').map(|part| part.parse().ok()).collect::<Option<_>>()?;
    let [year, month, day, hour, minute, second, ms] = parts[..] else { return None };
    let [month, day, hour, minute, second] =
        [month, day, hour, minute, second].map(|part| i8::try_from(part).unwrap_or(-1));
    let time = jiff::civil::DateTime::new(year, month, day, hour, minute, second, 0).ok()?;
    let seconds = jiff::tz::Offset::UTC.to_timestamp(time).ok()?.as_second();
    Some(seconds as f64 * 1e3 + f64::from(ms))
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
    /// In a tracker's own export, where nothing else is likely.
    TrackerMicroseconds,
    Microseconds,
    Milliseconds,
    Seconds,
    UnixSeconds,
}

impl UnitGuess {
    /// Returns the unit in milliseconds. A guess that could be wrong is reported to the user.
    fn accept(self, column_name: &str, diagnostics: &mut Diagnostics) -> f64 {
        let (name, unit_ms) = match self {
            Self::TrackerMicroseconds => return 1e-3,
            Self::Milliseconds => return 1.0,
            Self::Microseconds => ("microseconds", 1e-3),
            Self::Seconds => ("seconds", 1e3),
            Self::UnixSeconds => ("seconds since 1970", 1e3),
        };
        diagnostics.guess(format!(
            "{} is taken to be in {name}. A unit at the end of its name, such as _ms or _s, \
             settles that.",
            quoted(column_name)
        ));
        unit_ms
    }
}

/// The unit that makes `step` the time between two samples. None if the rows are not samples.
fn guess_sample_unit(
    roles: &ColumnRoles,
    starts: &RawTimes,
    durations: Option<&RawTimes>,
    step: Option<f64>,
) -> Option<UnitGuess> {
    let step = step?;
    let is_sample_time = roles.sample_time == Some(starts.column);
    let has_samples = roles.fixation_id.is_some() || !roles.has_lengths();
    if roles.vendor.is_known() && has_samples && is_sample_time && step >= 0.2 {
        let is_fine = step >= MIN_MICROSECONDS;
        return Some(if is_fine {
            UnitGuess::TrackerMicroseconds
        } else {
            UnitGuess::Milliseconds
        });
    }
    let is_gaze = !roles.has_states || roles.point.is_some();
    let may_be_samples = !roles.has_lengths() || durations.is_some_and(RawTimes::has_runs);
    if !is_gaze || !may_be_samples || !starts.is_steady(step) {
        return None;
    }
    // 3.333 is the milliseconds of 300 Hz, where bins of seconds are round.
    let is_round = ((step * 2.0).round() - step * 2.0).abs() < 1e-6;
    match step {
        MIN_STEADY_MICROSECONDS..50_000.0 => Some(UnitGuess::Microseconds),
        0.8..MAX_SECONDS if !is_round => Some(UnitGuess::Milliseconds),
        _ => None,
    }
}

/// `step` is the median difference between consecutive starts.
fn guess_start_unit(
    roles: &ColumnRoles,
    starts: &RawTimes,
    ends: Option<&RawTimes>,
    step: Option<f64>,
) -> UnitGuess {
    // A tracker's own clock reaches such numbers in milliseconds, but a log of visits does not.
    let is_visit_log = roles.has_states && roles.point.is_none();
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
