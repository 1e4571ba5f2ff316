//! An export's times as milliseconds.

use super::layout::{Layout, Timed, Vendor};
use crate::input::times::{self, Spelling};
use crate::input::{Column, Diagnostics, Error, Row, Table};
use crate::wording::quoted;

/// A fixation lasts some hundreds of milliseconds. Far fewer units must be seconds.
const MOST_SECONDS: f64 = 5.0;
/// No eye tracker samples as seldom as this many milliseconds, so such steps are microseconds.
const LEAST_MICROSECONDS: f64 = 200.0;

/// A column's numbers, and the milliseconds in their unit if that is known.
type Readings = (Vec<f64>, Option<f64>);

/// By row. NaN is missing.
pub struct Clock {
    pub starts: Option<Vec<f64>>,
    pub ends: Option<Vec<f64>>,
    pub durations: Option<Vec<f64>>,
    /// Between two samples.
    pub interval: f64,
}

fn median(values: impl Iterator<Item = f64>) -> Option<f64> {
    let mut values: Vec<f64> = values.filter(|value| *value > 0.0).take(20_000).collect();
    values.sort_by(f64::total_cmp);
    values.get(values.len() / 2).copied()
}

fn steps(times: &[f64]) -> impl Iterator<Item = f64> {
    times.array_windows().map(|[a, b]| b - a)
}

fn holds_dates(table: &Table, column: Column) -> bool {
    table.sample(column).any(|(_, cell)| times::is_date(cell) || cell.contains(':'))
}

impl Clock {
    pub fn read(
        table: &Table,
        layout: &Layout,
        diagnostics: &mut Diagnostics,
    ) -> Result<Self, Error> {
        // Nanoseconds since 1970 have more digits than a float: the first is subtracted before.
        let whole = |column, row: Row| table.cell(row, column).parse::<i64>().ok();
        let origin = layout
            .start
            .and_then(|(column, _)| {
                (0..table.len() as Row).filter_map(|row| whole(column, row)).min()
            })
            .filter(|least| *least > 1 << 40);
        let mut read = |option,
                        timed: Option<Timed>,
                        origin: Option<i64>|
         -> Result<Option<Readings>, Error> {
            let Some((column, unit)) = timed else { return Ok(None) };
            if holds_dates(table, column) {
                let times = times::read(table, column, &Spelling::default(), diagnostics)?.of_row;
                return Ok(Some((
                    times
                        .into_iter()
                        .map(|time| if time == times::MISSING { f64::NAN } else { time as f64 })
                        .collect(),
                    Some(1.0),
                )));
            }
            let mut numbers = table.numbers_lacking(option, column, ".", diagnostics)?;
            for (number, row) in numbers.iter_mut().zip(0..) {
                origin.into_iter().for_each(|origin| {
                    *number = whole(column, row).map_or(*number - origin as f64, |time| {
                        (i128::from(time) - i128::from(origin)) as f64
                    })
                });
            }
            // The size of a time since 1970 tells its unit.
            let since_1970 = origin.and_then(|origin| {
                [1.0, 1e-3, 1e-6]
                    .into_iter()
                    .find(|unit| (1e11..5e12).contains(&(origin as f64 * unit)))
            });
            Ok(Some((numbers, unit.or(since_1970))))
        };
        let (starts, ends, durations) = (
            read("--start", layout.start, origin)?,
            read("--end", layout.end, origin)?,
            read("--duration", layout.duration, None)?,
        );

        let spans = starts.as_ref().zip(ends.as_ref()).and_then(|((starts, _), (ends, _))| {
            median(starts.iter().zip(ends).map(|(start, end)| end - start))
        });
        let step = starts.as_ref().and_then(|(starts, _)| median(steps(starts)));
        let length =
            durations.as_ref().and_then(|(durations, _)| median(durations.iter().copied()));
        let has_fractions = |read: &Option<(Vec<f64>, _)>| {
            read.as_ref()
                .is_some_and(|(numbers, _)| numbers.iter().any(|number| number.fract().abs() > 0.0))
        };
        // A tracker's own clock reaches such numbers in milliseconds, but a log of visits does not.
        let are_unix_seconds = layout.vendor == Vendor::States
            && layout.point.is_none()
            && starts
                .as_ref()
                .and_then(|(starts, _)| median(starts.iter().copied()))
                .is_some_and(|start| (6e8..5e9).contains(&start));
        let mut guess = |timed: Option<Timed>, unit: f64, name: &str| {
            timed.into_iter().for_each(|(column, _)| diagnostics.guess(format!("{} is taken to be in {name}. A unit at the end of its name, such as _ms or _s, settles that.", quoted(table.name(column)))));
            unit
        };
        let start_unit = starts.as_ref().and_then(|(_, unit)| *unit).unwrap_or_else(|| {
            match (layout.run, step) {
                (Some(_), Some(LEAST_MICROSECONDS..)) => 1e-3,
                (None, _) if are_unix_seconds => guess(layout.start, 1e3, "seconds since 1970"),
                (None, _)
                    if spans.or(step).is_some_and(|span| span < MOST_SECONDS)
                        && has_fractions(&starts) =>
                {
                    guess(layout.start, 1e3, "seconds")
                }
                _ => 1.0,
            }
        });
        let duration_unit =
            durations.as_ref().and_then(|(_, unit)| *unit).unwrap_or_else(|| match length {
                Some(..MOST_SECONDS) if has_fractions(&durations) => {
                    guess(layout.duration, 1e3, "seconds")
                }
                _ => 1.0,
            });
        let scaled = |read: Option<Readings>, unit: f64| {
            read.map(|(numbers, stated)| {
                numbers.into_iter().map(|number| number * stated.unwrap_or(unit)).collect()
            })
        };
        Ok(Self {
            starts: scaled(starts, start_unit),
            ends: scaled(ends, start_unit),
            durations: scaled(durations, duration_unit),
            interval: step.unwrap_or(0.0) * start_unit,
        })
    }
}
