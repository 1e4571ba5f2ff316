//! Where the parts of the picture lie in one frame, and how time runs across them.

use std::ops::Range;

use crate::scene::{Interval, Rect};

/// In points.
const AXIS: f32 = 26.0;
const SPLIT: f32 = 330.0;

#[derive(Clone, Debug)]
pub struct Plot {
    pub period: Interval,
    pub volume: Rect,
    pub river: Rect,
    pub axis: Rect,
    pub chart: Rect,
    pub clouds: Rect,
    /// The time at which the river lies open, and the pixels that it takes.
    split: (f64, f32),
}

/// How far each part has opened, from 0 to 1.
#[derive(Clone, Copy, Default)]
pub struct Openings {
    pub split: (f64, f32),
    pub chart: f32,
    pub clouds: f32,
}

impl Plot {
    pub fn new(area: Rect, scale: f32, period: Interval, open: Openings) -> Self {
        let height = area.height();
        let (axis, share) =
            ((AXIS * scale).min(0.2 * height), 0.26 - 0.05 * open.chart * open.clouds);
        let heights = [
            0.11 * height,
            f32::NAN,
            axis,
            share * height * open.chart,
            share * height * open.clouds,
        ];
        let rest = height - heights.iter().filter(|own| !own.is_nan()).sum::<f32>();
        let mut top = area.min.y;
        let [volume, river, axis, chart, clouds] = heights.map(|own| {
            let from = top;
            top += if own.is_nan() { rest } else { own };
            Rect::new(area.min.x, from, area.max.x, top)
        });
        let (time, width) = (open.split.0, open.split.1 * (SPLIT * scale).min(0.35 * area.width()));
        // The split closes as it is panned out of view, so that the river does not jump.
        let beyond = (period.fraction_of(time) - 0.5).abs() - 0.5;
        Self {
            period,
            volume,
            river,
            axis,
            chart,
            clouds,
            split: (time, width * (1.0 - 10.0 * beyond).clamp(0.0, 1.0) as f32),
        }
    }

    fn running(&self) -> f64 {
        f64::from(self.river.width() - self.split.1).max(1.0)
    }

    pub fn x(&self, time: f64) -> f32 {
        self.river.min.x
            + (self.period.fraction_of(time) * self.running()) as f32
            + if time > self.split.0 { self.split.1 } else { 0.0 }
    }

    pub fn opening(&self) -> Range<f32> {
        self.x(self.split.0)..self.x(self.split.0) + self.split.1
    }

    pub fn is_open_at(&self, rect: Rect) -> bool {
        self.split.1 > 0.0 && rect.max.x > self.opening().start && rect.min.x < self.opening().end
    }

    pub fn time(&self, x: f32) -> f64 {
        let passed = (x - self.opening().start).min(self.split.1).max(0.0);
        self.period.at(f64::from(x - passed - self.river.min.x) / self.running())
    }

    /// Places across the picture, close enough for curves through them to look smooth.
    pub fn samples(&self, scale: f32) -> Vec<f32> {
        let count = (self.river.width() / (3.0 * scale.max(1.0))).ceil().clamp(1.0, 4000.0) as u16;
        (0..=count)
            .map(|at| self.river.min.x + self.river.width() * f32::from(at) / f32::from(count))
            .collect()
    }
}
