//! Finds the cadence of counted data: the length and the phase of the steps in which it comes.
//!
//! Each candidate is tried on the times themselves, and holds if it gives every time a bin of its
//! own and leaves few bins empty.

use serde::{Deserialize, Serialize};

use super::bins::local_time;
use super::unit::{BaseUnit, DAY, HOUR, MINUTE, SECOND};
use super::{BinUnit, Bins};
use crate::input::times::{Axis, Time};

/// More distinct times than this are judged by the first ones.
pub const MAX_TIMES: usize = 200_000;
/// Times that are closer than a step divided by this belong to one reading.
const SAME_READING_DIVISOR: Time = 50;

#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Cadence {
    /// Its bins hold one step each.
    pub unit: BinUnit,
    /// If not, the data comes at uneven times, and `unit` only keeps them apart.
    pub is_regular: bool,
}

/// One of the data's distinct times.
#[derive(Clone, Copy)]
pub struct Reading {
    pub time: Time,
    pub row_count: usize,
}

impl Cadence {
    /// `readings` are in order of time.
    pub fn detect(axis: &Axis, readings: &[Reading]) -> Option<Self> {
        let times: Vec<Time> = readings.iter().map(|reading| reading.time).collect();
        if times.len() < 2 {
            return None;
        }
        let regular = |unit| Self { unit, is_regular: true };
        let uneven = |unit| Self { unit, is_regular: false };
        regular_unit(axis, &times)
            .map(regular)
            .or_else(|| uneven_unit(axis, readings, &times).map(uneven))
    }

    /// Whether every bin of `unit` holds whole steps, and all about equally many.
    pub fn nests_in(self, unit: BinUnit) -> bool {
        let step = self.unit;
        let is_multiple = unit.length() % step.length() == 0;
        if step.is_in_months() {
            unit.is_in_months() && is_multiple
        } else if unit.is_in_months() {
            DAY % step.length() == 0
        } else {
            is_multiple
        }
    }

    /// The unit to use for one that the user asks for. It is never finer than a step. A multiple of
    /// the step takes its phase, which keeps the same rows in each bin and makes the bounds true.
    pub fn fit(self, unit: BinUnit) -> BinUnit {
        let step = self.unit;
        if self.is_coarser_than(unit) {
            step
        } else if unit.phase == 0 && unit.base == step.base && self.nests_in(unit) {
            BinUnit { phase: step.phase, ..unit }
        } else if unit.phase == 0 && unit.length() == step.length() {
            step
        } else {
            unit
        }
    }

    pub fn is_coarser_than(self, unit: BinUnit) -> bool {
        self.is_regular && unit.length() < self.unit.length()
    }

    /// The step, and coarser units that hold equal numbers of steps: the calendar's if they do, and
    /// otherwise multiples that start at `first`.
    pub fn zoom_levels(self, axis: &Axis, first: Time, last: Time) -> Vec<BinUnit> {
        /// The largest ratio between the step and the next unit.
        const MAX_JUMP: Time = 15;
        let step = self.unit;
        let is_usable = |unit: &BinUnit| {
            unit.length() > step.length() && (self.nests_in(*unit) || !self.is_regular)
        };
        let mut levels = vec![step];
        levels.extend(BinUnit::zoom_levels(axis).into_iter().filter(is_usable));
        let is_near = |next: &BinUnit| next.length() <= MAX_JUMP * step.length();
        if step.phase != 0 || !levels.get(1).is_some_and(is_near) {
            levels.truncate(1);
            levels.extend(multiples(axis, step, first, last));
        }
        levels
    }
}

fn multiples(axis: &Axis, step: BinUnit, first: Time, last: Time) -> Vec<BinUnit> {
    /// So many steps can be drawn as they are, so no unit that leaves a part-filled bin is needed.
    const FEW_STEPS: i64 = 60;
    const OF_WEEKS: [i64; 8] = [2, 4, 13, 26, 52, 260, 520, 2600];
    let steps = Bins::new(axis, step);
    let indices = steps.covering(&(first..last + 1));
    let step_count = indices.end - indices.start;
    let factors: Vec<i64> = if step.base == BaseUnit::Week && step.count == 1 {
        OF_WEEKS.into()
    } else {
        (0..9).flat_map(|power| [2, 5, 10].map(|factor| factor * 10_i64.pow(power))).collect()
    };
    let is_useful =
        |factor: &i64| *factor < step_count && (step_count > FEW_STEPS || step_count % factor == 0);
    let multiple = |factor: i64| {
        let unit = BinUnit::checked(step.base, i64::from(step.count) * factor)?;
        Some(unit.starting_at(axis, steps.start(indices.start)))
    };
    factors.into_iter().filter(is_useful).filter_map(multiple).collect()
}

fn regular_unit(axis: &Axis, times: &[Time]) -> Option<BinUnit> {
    let gaps = sorted_gaps(times);
    let is_weeks = times.len() > 2 && gaps.iter().all(|gap| (gap + HOUR) % (7 * DAY) <= 2 * HOUR);
    let by_months = monthly_unit(axis, times).filter(|&unit| holds(axis, unit, times));
    // Steps of four weeks stay near one day of the month for a while.
    if by_months.is_some() && !(is_weeks && gaps[0] + 2 * HOUR >= gaps[gaps.len() - 1]) {
        return by_months;
    }
    // A few rows for each reading, written moments apart, make most gaps tiny.
    let quarter_of_span = (times[times.len() - 1] - times[0]) / 4;
    let mut covered = 0;
    let by_time = gaps.iter().find(|&&gap| {
        covered += gap;
        covered > quarter_of_span
    });
    let short_gap = gaps[gaps.len() / 4];
    let between_readings = by_time.copied().filter(|_| *axis != Axis::Steps && short_gap < MINUTE);
    let typical_gaps = [between_readings, Some(short_gap), Some(gaps[0]), by_time.copied()];
    typical_gaps.into_iter().flatten().find_map(|gap| fixed_unit(axis, times, gap)).or(by_months)
}

fn sorted_gaps(times: &[Time]) -> Vec<Time> {
    let mut gaps: Vec<Time> = times.array_windows().map(|[time, next]| next - time).collect();
    gaps.sort_unstable();
    gaps
}

/// For times that keep to one part of the month: its start, its middle or its last working day.
fn monthly_unit(axis: &Axis, times: &[Time]) -> Option<BinUnit> {
    /// As for the first Monday of each month.
    const MAX_DAY_RANGE: Time = 7 * DAY;
    let month = BinUnit::new(BaseUnit::Month, 1);
    if !month.fits_axis(axis) || times.array_windows().any(|[time, next]| next - time < 24 * DAY) {
        return None;
    }
    let months = Bins::new(axis, month);
    let indices: Vec<i64> = times.iter().map(|&time| months.index(time)).collect();
    let into_month = times.iter().zip(&indices).map(|(time, &index)| time - months.start(index));
    let range = into_month.clone().max()? - into_month.min()?;
    if range > if times.len() > 2 { MAX_DAY_RANGE } else { 3 * DAY } {
        return None;
    }
    let step = indices.array_windows().map(|[index, next]| next - index).fold(0, common_divisor);
    let unit = match step {
        3 => BinUnit::new(BaseUnit::Quarter, 1),
        _ if step % 12 == 0 => BinUnit::checked(BaseUnit::Year, step / 12)?,
        _ => BinUnit::checked(BaseUnit::Month, step)?,
    };
    // Any day of a quarter or a year stands for all of it.
    let whole = if step % 12 == 0 { 12 } else { 1 };
    let phase = if 12 % step == 0 { 0 } else { indices[0].rem_euclid(step) / whole * whole };
    Some(BinUnit { phase, ..unit })
}

fn common_divisor(a: i64, b: i64) -> i64 {
    if b == 0 { a } else { common_divisor(b, a % b) }
}

/// For steps of a fixed length near `gap`, with some jitter.
fn fixed_unit(axis: &Axis, times: &[Time], gap: Time) -> Option<BinUnit> {
    let mut readings = times.to_vec();
    readings.dedup_by(|time, first| *time - *first < gap / SAME_READING_DIVISOR);
    let local = |&time: &Time| if gap > HOUR * 3 / 2 { local_time(axis, time) } else { time };
    let local_times: Vec<Time> = readings.iter().map(local).collect();
    let grid = Grid::fit(&local_times, gap)?;
    let bases: &[BaseUnit] = match axis {
        Axis::Steps => &[BaseUnit::Step],
        _ => &[BaseUnit::Week, BaseUnit::Day, BaseUnit::Hour, BaseUnit::Minute, BaseUnit::Second],
    };
    let own_jitter = grid.offsets(grid.step).spread();
    // Few times lie near some grid by chance, so they must lie nearer.
    let max_jitter = if readings.len() < 8 { 0.1 } else { 0.6 } * grid.step;
    let tolerance = (1.5 * own_jitter).max(0.02 * grid.step).min(max_jitter);
    bases.iter().find_map(|&base| {
        let base_length = BinUnit::new(base, 1).length();
        let count = (grid.step / base_length as f64).round() as i64;
        let unit = BinUnit::checked(base, count).filter(|unit| unit.fits_axis(axis))?;
        let offsets = grid.offsets(unit.length() as f64);
        // Weeks that start afresh each New Year drift a little, and are still weeks.
        let is_round = (unit.length() as f64 / grid.step - 1.0).abs() < 0.003;
        if offsets.spread() > if is_round { max_jitter } else { tolerance } {
            return None;
        }
        // A reading at any time of a day or an hour stands for all of it.
        let start = offsets.least as Time;
        let rounded = |length: Time| unit.starting_at_local(axis, start - start.rem_euclid(length));
        let plain = (*axis != Axis::Steps && DAY % unit.length() == 0).then_some(unit);
        let candidates = plain.into_iter().chain([base_length.min(DAY), SECOND].map(rounded));
        candidates.into_iter().find(|&unit| holds(axis, unit, &readings))
    })
}

/// Times, each with its number of steps after the first.
struct Grid<'a> {
    times: &'a [Time],
    steps: Vec<f64>,
    /// The mean length of a step.
    step: f64,
}

/// Where the times put step 0.
struct Offsets {
    least: f64,
    greatest: f64,
}

impl Offsets {
    fn spread(&self) -> f64 {
        self.greatest - self.least
    }
}

impl<'a> Grid<'a> {
    /// None unless many of the gaps are one step.
    fn fit(times: &'a [Time], gap: Time) -> Option<Self> {
        let gaps = sorted_gaps(times);
        let is_single = |other: &&Time| (0.7..1.4).contains(&(**other as f64 / gap as f64));
        let singles: Vec<f64> = gaps.iter().filter(is_single).map(|&gap| gap as f64).collect();
        if singles.len() < 2 || singles.len() * 2 < gaps.len() {
            return None;
        }
        let rough_step = singles.iter().sum::<f64>() / singles.len() as f64;
        let mut steps = vec![0.0];
        let mut total = 0.0;
        for [time, next] in times.array_windows() {
            total += ((next - time) as f64 / rough_step).round();
            steps.push(total);
        }
        Some(Self { times, steps, step: (times[times.len() - 1] - times[0]) as f64 / total })
    }

    fn offsets(&self, step: f64) -> Offsets {
        let offset = |(&time, steps): (&Time, &f64)| time as f64 - steps * step;
        let offsets = self.times.iter().zip(&self.steps).map(offset);
        Offsets {
            least: offsets.clone().fold(f64::MAX, f64::min),
            greatest: offsets.fold(f64::MIN, f64::max),
        }
    }
}

/// Whether each time has a bin of its own, and at least half of them follow on from the one before.
fn holds(axis: &Axis, unit: BinUnit, times: &[Time]) -> bool {
    let bins = Bins::new(axis, unit);
    let indices: Vec<i64> = times.iter().map(|&time| bins.index(time)).collect();
    let count = |gap: i64| indices.array_windows().filter(|[a, b]| b - a == gap).count();
    // A clock change can put two readings into one bin.
    count(0) <= times.len() / 200 && count(1) * 2 >= times.len() - 1
}

/// The coarsest unit that keeps uneven times apart. They are a series if each has about the same
/// several rows, as in censuses and polls, or if nearly all are evenly spaced.
fn uneven_unit(axis: &Axis, readings: &[Reading], times: &[Time]) -> Option<BinUnit> {
    let most_rows = readings.iter().map(|reading| reading.row_count).max()?;
    let is_full = |reading: &&Reading| reading.row_count > 1 && reading.row_count * 2 > most_rows;
    let has_same_rows = readings.iter().filter(is_full).count() * 5 >= readings.len() * 4;
    let gaps = sorted_gaps(times);
    let median = gaps[gaps.len() / 2];
    let usual_gaps = gaps.iter().filter(|&&gap| (gap - median).abs() <= median / 8).count();
    if !has_same_rows && (usual_gaps < 4 || usual_gaps * 5 < gaps.len() * 4) {
        return None;
    }
    let keeps_apart = |unit: &BinUnit| {
        let bins = Bins::new(axis, *unit);
        readings.array_windows().all(|[a, b]| bins.index(a.time) != bins.index(b.time))
    };
    // Nothing says on which day their weeks would start.
    let is_plain = |unit: &BinUnit| unit.count == 1 && unit.base != BaseUnit::Week;
    BinUnit::zoom_levels(axis).into_iter().filter(is_plain).rfind(keeps_apart)
}

#[cfg(test)]
mod tests;
