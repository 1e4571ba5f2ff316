//! The rules of the camera: the period to show, the unit that suits it, and the limits of zooming.

use std::ops::Range;

use crate::analysis::{BinUnit, Bins};
use crate::input::Error;
use crate::input::times::{Axis, Time};
use crate::scene::Interval;
use crate::views::bridges::model::Model;
use crate::views::bridges::settings::Viewpoint;

/// More bridges would be hairlines, so a coarser unit replaces the requested one.
pub const MAX_BRIDGES: f64 = 400.0;
/// With fewer, the user has zoomed into the requested unit, so a finer one replaces it.
const MIN_BRIDGES: f64 = 2.5;
const MIN_BANK_POINTS: f64 = 30.0;
const MAX_ZOOM_ACROSS: f64 = 64.0;

#[derive(Clone)]
pub struct Timeline {
    pub axis: Axis,
    /// The units that suit the data, the finest first.
    pub units: Vec<BinUnit>,
    /// All the data, rounded out to whole bins.
    pub full_period: Interval,
    /// From `--bin`.
    requested_unit: Option<BinUnit>,
}

pub fn round_period(period: Interval) -> Range<Time> {
    period.start.round() as Time..period.end.round() as Time
}

pub fn to_interval(period: &Range<Time>) -> Interval {
    Interval { start: period.start as f64, end: period.end as f64 }
}

/// From the start of the first of some bins to the end of the last.
pub fn period_of_bins(bins: &Bins, indices: &Range<i64>) -> Range<Time> {
    bins.start(indices.start)..bins.start(indices.end)
}

/// Adds `margin` bins at each end.
pub fn with_margin(indices: &Range<i64>, margin: i64) -> Range<i64> {
    indices.start - margin..indices.end + margin
}

impl Timeline {
    pub fn new(model: &Model, viewpoint: &Viewpoint) -> Self {
        let axis = model.records.axis.clone();
        let units = model.records.zoom_levels.clone();
        let requested_unit = viewpoint
            .bin
            .filter(|unit| unit.fits_axis(&axis))
            .map(|unit| model.records.fit_unit(unit));
        let in_whole_bins = |unit: BinUnit| {
            let bins = Bins::new(&axis, unit);
            to_interval(&period_of_bins(&bins, &model.bin_indices(&bins)))
        };
        let full_period = match requested_unit {
            Some(unit) => in_whole_bins(unit),
            None => {
                let extent = to_interval(&model.streams.extent(&Bins::new(&axis, units[0])));
                let rounded = in_whole_bins(BinUnit::for_span(&units, extent.length()));
                // Rounding out can make the period long enough for a coarser unit.
                in_whole_bins(BinUnit::for_span(&units, rounded.length()))
            }
        };
        Self { axis, units, full_period, requested_unit }
    }

    /// Rejects a unit or a period, from a user or a saved file, that does not suit the data.
    pub fn validate(&self, viewpoint: &Viewpoint) -> Result<(), Error> {
        if let Some(unit) = viewpoint.bin.filter(|unit| !unit.fits_axis(&self.axis)) {
            let example = self.units[self.units.len().min(4) - 1];
            return Err(Error::Settings(format!(
                "--bin: this data's times cannot be cut by {unit}. Try --bin \"{example}\"."
            )));
        }
        for time in viewpoint.period.iter().flatten() {
            self.axis.parse("period", time)?;
        }
        Ok(())
    }

    /// The period that a viewpoint shows.
    pub fn period(&self, viewpoint: &Viewpoint) -> Interval {
        let parse = |[start, end]: &[String; 2]| {
            Some(self.axis.parse("", start).ok()?..self.axis.parse("", end).ok()?)
        };
        let period = viewpoint.period.as_ref().and_then(parse).filter(|period| !period.is_empty());
        period.map_or(self.full_period, |period| to_interval(&period))
    }

    /// A period as [`Viewpoint::period`] stores it: None if it is the full period.
    pub fn saved_period(&self, period: Interval) -> Option<[String; 2]> {
        let period = round_period(period);
        (period != round_period(self.full_period)).then(|| self.format_period(&period))
    }

    fn format_period(&self, period: &Range<Time>) -> [String; 2] {
        [period.start, period.end].map(|time| self.axis.format(time))
    }

    /// The unit for a span if the user requests none.
    pub fn default_unit(&self, span: f64) -> BinUnit {
        BinUnit::for_span(&self.units, span)
    }

    /// The unit of the exported numbers: as requested, however many bins that makes.
    pub fn export_unit(&self, span: f64) -> BinUnit {
        let has_enough_bins = |unit: &BinUnit| {
            span >= (MIN_BRIDGES * unit.length() as f64).min(0.9 * self.full_period.length())
        };
        self.requested_unit.filter(has_enough_bins).unwrap_or_else(|| self.default_unit(span))
    }

    /// The bins that are drawn as bridges.
    pub fn bridge_bins(&self, span: f64) -> Bins {
        let unit = self.export_unit(span);
        let can_draw = span / unit.length() as f64 <= MAX_BRIDGES;
        Bins::new(&self.axis, if can_draw { unit } else { self.default_unit(span) })
    }

    /// The coarsest bins that are finer than the bridges and give the banks enough points.
    pub fn bank_bins(&self, span: f64) -> Bins {
        let bridge_length = self.bridge_bins(span).unit.length();
        let is_fine_enough = |unit: &&BinUnit| {
            unit.length() < bridge_length && span / unit.length() as f64 >= MIN_BANK_POINTS
        };
        Bins::new(&self.axis, *self.units.iter().rfind(is_fine_enough).unwrap_or(&self.units[0]))
    }

    /// The bins of a unit such as `week`, if it suits the data.
    pub fn parse_bins(&self, unit: &str) -> Option<Bins> {
        let unit: BinUnit = unit.parse().ok()?;
        unit.fits_axis(&self.axis).then(|| Bins::new(&self.axis, unit))
    }

    /// The viewpoint that has some bins in its middle, with a few more on each side.
    pub fn viewpoint_around(
        &self,
        bins: &Bins,
        indices: Range<i64>,
        current: &Viewpoint,
    ) -> Viewpoint {
        const NEIGHBOURS: i64 = 3;
        let with_neighbours = period_of_bins(bins, &with_margin(&indices, NEIGHBOURS));
        let period = self.clamp_period(to_interval(&with_neighbours));
        let is_default_unit = self.default_unit(period.length()) == bins.unit;
        Viewpoint {
            period: Some(self.format_period(&round_period(period))),
            bin: (!is_default_unit).then_some(bins.unit),
            ..current.clone()
        }
    }

    /// Limits the zoom to between three of the finest bins and the full period.
    pub fn clamp_span(&self, span: f64) -> f64 {
        let max = self.full_period.length();
        let min = (3.0 * self.units[0].length() as f64).min(max);
        span.clamp(min, max)
    }

    /// Clamps a period's span about its middle, and then moves it inside the full period.
    pub fn clamp_period(&self, period: Interval) -> Interval {
        let span = self.clamp_span(period.length());
        Interval::anchored(period.value_at(0.5), 0.5, span).clamped_to(self.full_period)
    }
}

/// The visible part of every bridge, as fractions of its length.
pub fn visible_across(viewpoint: &Viewpoint) -> Interval {
    match viewpoint.across {
        Some([start, end]) if start < end && (end - start).is_finite() => {
            clamp_across(Interval { start, end })
        }
        _ => Interval::UNIT,
    }
}

pub fn clamp_across_length(length: f64) -> f64 {
    length.clamp(1.0 / MAX_ZOOM_ACROSS, 1.0)
}

pub fn clamp_across(across: Interval) -> Interval {
    let length = clamp_across_length(across.length());
    Interval::anchored(across.value_at(0.5), 0.5, length).clamped_to(Interval::UNIT)
}

/// Viewpoints that show two pictures in the same unit and number of bins, each from its own start.
/// None if their periods differ too much in length, or cannot share a unit.
pub fn align_viewpoints(
    timelines: [&Timeline; 2],
    viewpoints: [&Viewpoint; 2],
) -> Option<[Viewpoint; 2]> {
    const MAX_SPAN_RATIO: f64 = 5.0;
    let periods = [0, 1].map(|picture| timelines[picture].period(viewpoints[picture]));
    let spans = periods.map(|period| period.length());
    let longer = usize::from(spans[1] > spans[0]);
    let shorter = 1 - longer;
    let unit = timelines[longer].bridge_bins(spans[longer]).unit;
    if spans[longer] > MAX_SPAN_RATIO * spans[shorter] || !unit.fits_axis(&timelines[shorter].axis)
    {
        return None;
    }
    let bins = timelines.map(|timeline| Bins::new(&timeline.axis, unit));
    let indices = [0, 1].map(|picture| bins[picture].covering(&round_period(periods[picture])));
    let count = indices.iter().map(|indices| indices.end - indices.start).max()?;
    Some([0, 1].map(|picture| {
        let timeline = timelines[picture];
        let first = indices[picture].start;
        let period = period_of_bins(&bins[picture], &(first..first + count));
        let is_default_unit = timeline.requested_unit.is_none()
            && timeline.default_unit((count * unit.length()) as f64) == unit;
        Viewpoint {
            period: Some(timeline.format_period(&period)),
            bin: (!is_default_unit).then_some(unit),
            flow: viewpoints[0].flow,
            ..viewpoints[picture].clone()
        }
    }))
}
