//! Where the parts of the picture lie in one frame, and how time maps to x.

use std::ops::Range;

use crate::analysis::Bins;
use crate::scene::{Interval, Rect};

/// In points.
const AXIS_HEIGHT: f32 = 26.0;
const SPLIT_WIDTH: f32 = 330.0;
const SAMPLE_SPACING: f32 = 3.0;

const MAX_SAMPLES: f32 = 4000.0;

/// The areas are listed from the top. One that is closed has no height.
#[derive(Clone, Debug)]
pub struct Plot {
    /// The period in view.
    pub period: Interval,
    pub volume: Rect,
    pub river: Rect,
    pub axis: Rect,
    /// The chart of an unfolded topic.
    pub chart: Rect,
    pub clouds: Rect,
    /// Everything after this time is shifted right by `split_width_px`.
    split_time: f64,
    split_width_px: f32,
}

/// How far each optional part is open, from 0 to 1.
#[derive(Clone, Copy, Default)]
pub struct Openness {
    pub split: f32,
    pub chart: f32,
    pub clouds: f32,
}

impl Plot {
    pub fn new(area: Rect, scale: f32, period: Interval, split_time: f64, open: Openness) -> Self {
        let height = area.height();
        let volume_height = 0.11 * height;
        let axis_height = (AXIS_HEIGHT * scale).min(0.2 * height);
        // The chart and the clouds each get a little less when both are open.
        let detail_share = 0.26 - 0.05 * open.chart * open.clouds;
        let chart_height = detail_share * height * open.chart;
        let clouds_height = detail_share * height * open.clouds;
        let river_height = height - (volume_height + axis_height + chart_height + clouds_height);
        let mut bottom = area.min.y;
        let mut next_row = |height: f32| {
            let top = bottom;
            bottom += height;
            Rect::new(area.min.x, top, area.max.x, bottom)
        };
        let volume = next_row(volume_height);
        let river = next_row(river_height);
        let axis = next_row(axis_height);
        let chart = next_row(chart_height);
        let clouds = next_row(clouds_height);

        let split_width = open.split * (SPLIT_WIDTH * scale).min(0.35 * area.width());
        // The split closes as it is panned out of view, so that the river does not jump.
        let distance_outside = (period.fraction_of(split_time) - 0.5).abs() - 0.5;
        let split_width_px = split_width * (1.0 - 10.0 * distance_outside).clamp(0.0, 1.0) as f32;
        Self { period, volume, river, axis, chart, clouds, split_time, split_width_px }
    }

    /// The width that shows the period: all but the split.
    fn time_width_px(&self) -> f64 {
        f64::from(self.river.width() - self.split_width_px).max(1.0)
    }

    pub fn x(&self, time: f64) -> f32 {
        let shift = if time > self.split_time { self.split_width_px } else { 0.0 };
        self.river.min.x + (self.period.fraction_of(time) * self.time_width_px()) as f32 + shift
    }

    /// The inverse of `x`. All of the split has the same time.
    pub fn time(&self, x: f32) -> f64 {
        let shift = (x - self.split_xs().start).min(self.split_width_px).max(0.0);
        self.period.value_at(f64::from(x - shift - self.river.min.x) / self.time_width_px())
    }

    pub fn split_xs(&self) -> Range<f32> {
        let left = self.x(self.split_time);
        left..left + self.split_width_px
    }

    /// It has no width while the split is closed.
    pub fn split_rect(&self) -> Rect {
        let xs = self.split_xs();
        Rect::new(xs.start, self.river.min.y, xs.end, self.river.max.y)
    }

    /// Only x is compared.
    pub fn overlaps_split(&self, rect: Rect) -> bool {
        let xs = self.split_xs();
        self.split_width_px > 0.0 && rect.max.x > xs.start && rect.min.x < xs.end
    }

    pub fn visible_bins(&self, bins: &Bins) -> Range<i64> {
        bins.covering(&(self.period.start as i64..self.period.end as i64 + 1))
    }

    pub fn sample_xs(&self, scale: f32) -> Vec<f32> {
        sample_xs(self.river.min.x, self.river.width(), scale)
    }
}

/// Evenly spaced x positions, close enough for curves through them to look smooth.
pub fn sample_xs(left: f32, width: f32, scale: f32) -> Vec<f32> {
    let count = (width / (SAMPLE_SPACING * scale.max(1.0))).ceil().clamp(1.0, MAX_SAMPLES) as u16;
    (0..=count).map(|index| left + width * f32::from(index) / f32::from(count)).collect()
}
