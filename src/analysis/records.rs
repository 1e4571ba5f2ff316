//! The table's rows in order of time, with their weights.

use std::sync::Arc;

use super::unit::DAY;
use super::{BinUnit, Bins};
use crate::cache::{Cacheable, Key, Numbers, Reader, Writer};
use crate::host::threads::prelude::*;
use crate::input::times::{self, Axis, MISSING, Time, TimeOptions};
use crate::input::{Column, Diagnostics, Error, Row, Table, reduced};

pub struct Records {
    pub axis: Axis,
    /// By row. Rows that are left out have [`MISSING`].
    pub times: Numbers<Time>,
    /// The rows that have a time, earliest first.
    pub rows_by_time: Numbers<Row>,
    /// By row. Empty if there is no weight column.
    weights: Numbers<u32>,
    /// By row: 1 if another row already counts the same records. Empty unless the table is reduced.
    already_counted: Numbers<u8>,
    pub key: Key,
    /// The units for zooming, starting at the finest that the times can resolve.
    pub zoom_levels: Vec<BinUnit>,
    pub diagnostics: Diagnostics,
}

/// Which ends of the period the user has set. At the others, outlying dates are left out.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Limits {
    pub has_start: bool,
    pub has_end: bool,
}

impl Records {
    pub fn read(
        table: &Table,
        time_column: Column,
        weight_column: Option<Column>,
        time_options: &TimeOptions,
        limits: Limits,
    ) -> Result<Arc<Self>, Error> {
        let key =
            table.cache_key.derive(("records", time_column, weight_column, time_options, limits));
        key.load_or_build(
            |reader| Self::from_cache(reader, time_options, key.clone()),
            || {
                Self::from_table(
                    table,
                    time_column,
                    weight_column,
                    time_options,
                    limits,
                    key.clone(),
                )
            },
        )
    }

    fn from_cache(reader: &mut Reader, time_options: &TimeOptions, key: Key) -> Option<Self> {
        let ([is_calendar, is_clock], zoom_levels, diagnostics): ([bool; 2], _, _) =
            reader.value()?;
        let axis = if is_calendar {
            Axis::Calendar(time_options.time_zone().ok()?)
        } else if is_clock {
            Axis::Clock
        } else {
            Axis::Steps
        };
        let times = reader.numbers()?;
        let rows_by_time = reader.numbers()?;
        let weights = reader.numbers()?;
        let already_counted = reader.numbers()?;
        Some(Self {
            axis,
            times,
            rows_by_time,
            weights,
            already_counted,
            key,
            zoom_levels,
            diagnostics,
        })
    }

    fn from_table(
        table: &Table,
        time_column: Column,
        weight_column: Option<Column>,
        time_options: &TimeOptions,
        limits: Limits,
        key: Key,
    ) -> Result<Self, Error> {
        let mut diagnostics = Diagnostics::default();
        let times::Times { axis, by_row: mut times } =
            times::read(table, time_column, time_options, &mut diagnostics)?;
        let weights = match weight_column {
            Some(column) => read_weights(table, column, &mut times, &mut diagnostics)?,
            None => Vec::new(),
        };
        let mut rows_by_time: Vec<Row> =
            (0..table.len() as Row).filter(|&row| times[row as usize] != MISSING).collect();
        if !times.is_sorted() {
            rows_by_time.par_sort_by_key(|&row| times[row as usize]);
        }
        let outliers = match axis {
            Axis::Calendar(_) => outlying_rows(&rows_by_time, &times, limits),
            Axis::Clock | Axis::Steps => Vec::new(),
        };
        if !outliers.is_empty() {
            diagnostics.warn(format!(
                "Left out, as far from all other dates: {}. To count them, give --from and --to.",
                table.cite_rows(&outliers, time_column)
            ));
            leave_out(&outliers, &mut times);
            rows_by_time.retain(|&row| times[row as usize] != MISSING);
        }
        let zoom_levels = useful_units(&axis, &rows_by_time, &times);
        let already_counted = match table.find(reduced::ITEM) {
            Some(column) if table.is_reduced() => {
                table.map(column, |cell| u8::from(!cell.is_empty()))
            }
            _ => Vec::new(),
        };
        Ok(Self {
            axis,
            times: times.into(),
            rows_by_time: rows_by_time.into(),
            weights: weights.into(),
            already_counted: already_counted.into(),
            key,
            zoom_levels,
            diagnostics,
        })
    }

    pub fn time(&self, row: Row) -> Time {
        self.times[row as usize]
    }

    /// How often each of the row's items counts.
    pub fn weight(&self, row: Row) -> u64 {
        self.weights.get(row as usize).map_or(1, |&weight| weight.into())
    }

    /// How many records the row adds to a total: its weight, unless another row counts them.
    pub fn record_count(&self, row: Row) -> u64 {
        if self.already_counted.get(row as usize) == Some(&1) { 0 } else { self.weight(row) }
    }

    pub fn is_weighted(&self) -> bool {
        !self.weights.is_empty()
    }
}

impl Cacheable for Records {
    fn write_to(&self, out: &mut Writer) -> std::io::Result<()> {
        let axis_kind = [matches!(self.axis, Axis::Calendar(_)), self.axis == Axis::Clock];
        out.value(&(axis_kind, &self.zoom_levels, &self.diagnostics))?;
        out.numbers(&self.times)?;
        out.numbers(&self.rows_by_time)?;
        out.numbers(&self.weights)?;
        out.numbers(&self.already_counted)
    }
}

fn leave_out(rows: &[Row], times: &mut [Time]) {
    for &row in rows {
        times[row as usize] = MISSING;
    }
}

/// Rows whose weight is not a count are left out with a warning. It is an error if they are more
/// than half of all rows, or if no row remains.
fn read_weights(
    table: &Table,
    column: Column,
    times: &mut [Time],
    diagnostics: &mut Diagnostics,
) -> Result<Vec<u32>, Error> {
    let numbers = table.numbers("--weight", column, diagnostics)?;
    let is_count =
        |number: f64| number.fract() == 0.0 && (0.0..=f64::from(u32::MAX)).contains(&number);
    let invalid: Vec<Row> =
        (0..).zip(&numbers).filter(|(_, number)| !is_count(**number)).map(|(row, _)| row).collect();
    if !invalid.is_empty() {
        let name = table.name(column);
        let rows = table.cite_rows(&invalid, column);
        let cause = format!("\"{name}\" is not a whole number from 0 to 4 billion in {rows}");
        leave_out(&invalid, times);
        if invalid.len() * 2 > table.len() || times.iter().all(|&time| time == MISSING) {
            let remedy = match &table.files_lacking(column)[..] {
                [] => "Name a column of counts".into(),
                files => format!(
                    "Only some of the files have that column, and {} not. \
                     Name the files that belong together",
                    crate::wording::format_list(files, 3)
                ),
            };
            return Err(Error::Settings(format!("--weight: {cause}. {remedy}.")));
        }
        diagnostics.warn(format!("Left out because {cause}."));
    }
    Ok(numbers.iter().map(|&number| number as u32).collect())
}

/// The earliest and latest rows that would squeeze the others into a sliver of the axis. They are
/// at most a hundredth of the rows at each end, and lie beyond a gap of over twenty years and over
/// ten times the others' span. An end that has a limit has no outliers.
fn outlying_rows(
    rows_by_time: &[Row],
    times: &[Time],
    Limits { has_start, has_end }: Limits,
) -> Vec<Row> {
    const TWENTY_YEARS: Time = 20 * 365 * DAY;
    let count = rows_by_time.len();
    if count < 4 {
        return Vec::new();
    }
    let time = |index: usize| times[rows_by_time[index] as usize];
    let max_outliers = (count / 100).max(1);
    let inner_span = time(count - 1 - max_outliers) - time(max_outliers);
    let min_gap = (10 * inner_span).max(TWENTY_YEARS);
    let follows_gap = |index: usize| time(index) - time(index - 1) > min_gap;
    let mut outliers = Vec::new();
    if !has_start && let Some(early) = (1..=max_outliers).rfind(|&early| follows_gap(early)) {
        outliers.extend(&rows_by_time[..early]);
    }
    if !has_end && let Some(late) = (1..=max_outliers).rfind(|&late| follows_gap(count - late)) {
        outliers.extend(&rows_by_time[count - late..]);
    }
    outliers
}

/// The axis's units, without those finer than the times' own resolution. For example, dates without
/// a time of day have nothing to show by the hour.
fn useful_units(axis: &Axis, rows_by_time: &[Row], times: &[Time]) -> Vec<BinUnit> {
    /// This many distinct times are unlikely to all start a bin by chance.
    const ENOUGH_TIMES: usize = 5;
    let units = BinUnit::zoom_levels(axis);
    if *axis == Axis::Steps {
        return units;
    }
    let time = |row: &Row| times[*row as usize];
    let distinct_times =
        || rows_by_time.chunk_by(|a, b| time(a) == time(b)).map(|rows| time(&rows[0]));
    let distinct_count = distinct_times().take(ENOUGH_TIMES).count();
    // A few times can all be Mondays, or in round years, by chance. For the first of a month, two
    // are evidence enough.
    let has_enough_evidence = |unit: &BinUnit| {
        distinct_count == ENOUGH_TIMES
            || unit.length() <= DAY
            || (distinct_count > 1 && unit.is_in_months() && unit.count == 1)
    };
    let is_resolution = |unit: &BinUnit| {
        let bins = Bins::new(axis, *unit);
        has_enough_evidence(unit)
            && distinct_times().all(|time| bins.start(bins.index(time)) == time)
    };
    let finest = units[..units.len() - 1].iter().rposition(is_resolution).unwrap_or(0);
    units[finest..].to_vec()
}
