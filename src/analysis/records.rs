//! The table's rows in order of time, with their weights.

use std::sync::Arc;

use serde::{Deserialize, Serialize};

use super::cadence::{Cadence, MAX_TIMES, Reading};
use super::outliers::outlying_rows;
use super::unit::DAY;
use super::weights::Weights;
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
    /// By row, in units of the last decimal. Empty if there is no weight column.
    weights: Numbers<u64>,
    decimals: i32,
    /// The rows that have a time but no weight. They are left out.
    pub missing_values: Vec<MissingValue>,
    /// The steps in which weighted rows come, if they have any.
    pub cadence: Option<Cadence>,
    /// By row: 1 if another row already counts the same records. Empty unless the table is reduced.
    already_counted: Numbers<u8>,
    pub key: Key,
    /// The units for zooming, starting at the finest that the times can resolve.
    pub zoom_levels: Vec<BinUnit>,
    pub diagnostics: Diagnostics,
}

#[derive(Clone, Copy, Serialize, Deserialize)]
pub struct MissingValue {
    pub row: Row,
    pub time: Time,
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
        Self::read_columns(table, time_column, weight_column.as_slice(), time_options, limits)
    }

    /// With several weight columns, each of their cells is a record. Those of the table's row `r`
    /// are the rows from `r * weight_columns.len()` on.
    pub fn read_columns(
        table: &Table,
        time_column: Column,
        weight_columns: &[Column],
        time_options: &TimeOptions,
        limits: Limits,
    ) -> Result<Arc<Self>, Error> {
        let key =
            table.cache_key.derive(("records", time_column, weight_columns, time_options, limits));
        let build = || {
            let records =
                Self::from_table(table, time_column, weight_columns, time_options, limits)?;
            Ok(Self { key: key.clone(), ..records })
        };
        key.load_or_build(|reader| Self::from_cache(reader, time_options, key.clone()), build)
    }

    fn from_cache(reader: &mut Reader, time_options: &TimeOptions, key: Key) -> Option<Self> {
        let ([is_calendar, is_clock], zoom_levels, diagnostics): ([bool; 2], _, _) =
            reader.value()?;
        let (decimals, missing_values, cadence) = reader.value()?;
        let axis = if is_calendar {
            Axis::Calendar(time_options.time_zone().ok()?)
        } else if is_clock {
            Axis::Clock
        } else {
            Axis::Steps
        };
        Some(Self {
            axis,
            times: reader.numbers()?,
            rows_by_time: reader.numbers()?,
            weights: reader.numbers()?,
            already_counted: reader.numbers()?,
            decimals,
            missing_values,
            cadence,
            key,
            zoom_levels,
            diagnostics,
        })
    }

    fn from_table(
        table: &Table,
        time_column: Column,
        weight_columns: &[Column],
        time_options: &TimeOptions,
        limits: Limits,
    ) -> Result<Self, Error> {
        let mut diagnostics = Diagnostics::default();
        let times::Times { axis, by_row: mut times } =
            times::read(table, time_column, time_options, &mut diagnostics)?;
        let mut rows_by_time = sorted_rows(&times);
        if matches!(axis, Axis::Calendar(_)) {
            let outliers = outlying_rows(&rows_by_time, &times, limits);
            if !outliers.is_empty() {
                diagnostics.warn(format!(
                    "Left out because they are far from all other dates: {}. To count them, give \
                     --from and --to.",
                    table.cite_rows(&outliers, time_column)
                ));
                leave_out(outliers.into_iter(), &mut times, &mut rows_by_time);
            }
        }
        let mut weights = Weights::default();
        let mut cadence = None;
        if !weight_columns.is_empty() {
            weights = Weights::read(table, weight_columns, &mut diagnostics)?;
            if !table.is_reduced() {
                let readings = readings(&rows_by_time, &times, weight_columns.len());
                cadence = Cadence::detect(&axis, &readings);
            }
        }
        if weight_columns.len() > 1 {
            let repeat = |&time: &Time| std::iter::repeat_n(time, weight_columns.len());
            times = times.iter().flat_map(repeat).collect();
            rows_by_time = sorted_rows(&times);
        }
        let missing_values = remove_missing_values(&weights, &mut times, &mut rows_by_time)?;
        let zoom_levels = match (cadence, &rows_by_time[..]) {
            (Some(cadence), &[first, .., last]) => {
                cadence.zoom_levels(&axis, times[first as usize], times[last as usize])
            }
            _ => useful_units(&axis, &rows_by_time, &times),
        };
        let already_counted = match table.find(reduced::ITEM) {
            Some(column) if table.is_reduced() => {
                table.map(column, |cell| u8::from(!cell.is_empty()))
            }
            _ => Vec::new(),
        };
        let fixed: Vec<u64> = weights.by_row.into_iter().map(Option::unwrap_or_default).collect();
        Ok(Self {
            axis,
            times: times.into(),
            rows_by_time: rows_by_time.into(),
            weights: fixed.into(),
            decimals: weights.decimals,
            missing_values,
            cadence,
            already_counted: already_counted.into(),
            key: Key::default(),
            zoom_levels,
            diagnostics,
        })
    }

    pub fn time(&self, row: Row) -> Time {
        self.times[row as usize]
    }

    /// How often each of the row's items counts, in fixed point: see [`Self::amount`].
    pub fn weight(&self, row: Row) -> u64 {
        self.weights.get(row as usize).copied().unwrap_or(1)
    }

    /// How many records the row adds to a total: its weight, unless another row counts them.
    pub fn record_count(&self, row: Row) -> u64 {
        if self.already_counted.get(row as usize) == Some(&1) { 0 } else { self.weight(row) }
    }

    pub fn is_weighted(&self) -> bool {
        !self.weights.is_empty()
    }

    /// The real value of a weight, or of a sum of weights.
    pub fn amount(&self, count: u64) -> f64 {
        match self.decimals {
            0 => count as f64,
            decimals @ 1.. => count as f64 / 10_f64.powi(decimals),
            decimals => count as f64 * 10_f64.powi(-decimals),
        }
    }

    /// Whether counts are their own amounts. They are without a weight column.
    pub fn has_whole_weights(&self) -> bool {
        self.decimals == 0
    }

    /// The unit to use for `--bin`: in phase with counted data, and never finer than its steps.
    pub fn fit_unit(&self, unit: BinUnit) -> BinUnit {
        match self.cadence {
            Some(cadence) if unit.fits_axis(&self.axis) => cadence.fit(unit),
            _ => unit,
        }
    }

    /// Warns if [`Self::fit_unit`] makes the unit coarser.
    pub fn warn_of_fine_unit(&self, unit: BinUnit, diagnostics: &mut Diagnostics) {
        if let Some(cadence) = self.cadence.filter(|cadence| cadence.is_coarser_than(unit)) {
            diagnostics.warn(format!(
                "The data has one value {}, so that is the bin, and not --bin {}.",
                cadence.unit.per_phrase(),
                unit.to_string().replace(' ', "")
            ));
        }
    }
}

impl Cacheable for Records {
    fn write_to(&self, out: &mut Writer) -> std::io::Result<()> {
        let axis_kind = [matches!(self.axis, Axis::Calendar(_)), self.axis == Axis::Clock];
        out.value(&(axis_kind, &self.zoom_levels, &self.diagnostics))?;
        out.value(&(self.decimals, &self.missing_values, self.cadence))?;
        out.numbers(&self.times)?;
        out.numbers(&self.rows_by_time)?;
        out.numbers(&self.weights)?;
        out.numbers(&self.already_counted)
    }
}

/// The rows that have a time, earliest first.
fn sorted_rows(times: &[Time]) -> Vec<Row> {
    let mut rows: Vec<Row> =
        (0..times.len() as Row).filter(|&row| times[row as usize] != MISSING).collect();
    if !times.is_sorted() {
        rows.par_sort_by_key(|&row| times[row as usize]);
    }
    rows
}

fn leave_out(rows: impl Iterator<Item = Row>, times: &mut [Time], rows_by_time: &mut Vec<Row>) {
    for row in rows {
        times[row as usize] = MISSING;
    }
    rows_by_time.retain(|&row| times[row as usize] != MISSING);
}

fn readings(rows_by_time: &[Row], times: &[Time], values_per_row: usize) -> Vec<Reading> {
    let time = |row: &Row| times[*row as usize];
    let reading =
        |rows: &[Row]| Reading { time: time(&rows[0]), row_count: rows.len() * values_per_row };
    rows_by_time.chunk_by(|a, b| time(a) == time(b)).take(MAX_TIMES).map(reading).collect()
}

/// Leaves out the rows that have no weight, and returns them in order of time.
fn remove_missing_values(
    weights: &Weights,
    times: &mut [Time],
    rows_by_time: &mut Vec<Row>,
) -> Result<Vec<MissingValue>, Error> {
    if !weights.by_row.contains(&None) {
        return Ok(Vec::new());
    }
    let rows = rows_by_time.iter().filter(|&&row| weights.by_row[row as usize].is_none());
    let missing: Vec<MissingValue> =
        rows.map(|&row| MissingValue { row, time: times[row as usize] }).collect();
    leave_out(missing.iter().map(|value| value.row), times, rows_by_time);
    if rows_by_time.is_empty() {
        return Err(Error::Settings(
            "no row has both a time and a weight. Check --time and --weight.".into(),
        ));
    }
    Ok(missing)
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
