//! The trapezoid that a bridge, or one of its lanes, covers.

use std::ops::Range;

use glam::{Vec2, vec2};

use super::plot::Plot;
use crate::views::bridges::read::streams::{LEFT, RIGHT};
use crate::views::bridges::settings::Flow;

/// In river coordinates.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Footprint {
    /// Along the river.
    pub start: f32,
    pub end: f32,
    /// The x of the left and of the right corner at `start`.
    pub start_corners: [f32; 2],
    /// The same at `end`.
    pub end_corners: [f32; 2],
}

impl Footprint {
    pub fn thickness(&self) -> f32 {
        self.end - self.start
    }

    /// Its extent along the river, cut to the plot. Reversed if it lies outside.
    pub fn visible_extent(&self, plot: &Plot) -> Range<f32> {
        self.start.max(plot.rect.min.y)..self.end.min(plot.rect.max.y)
    }

    /// The x of its left and of its right edge.
    fn edges_at(&self, along: f32) -> [f32; 2] {
        let t = (along - self.start) / self.thickness().max(1e-3);
        [LEFT, RIGHT].map(|side| {
            self.start_corners[side] + (self.end_corners[side] - self.start_corners[side]) * t
        })
    }

    /// The x that lies `fraction` of the way from the left edge to the right.
    pub fn across(&self, fraction: f32, along: f32) -> f32 {
        let [left, right] = self.edges_at(along);
        left + (right - left) * fraction
    }

    /// The inverse of `across`.
    pub fn fraction_of(&self, point: Vec2) -> f32 {
        let [left, right] = self.edges_at(point.y);
        (point.x - left) / (right - left).max(1e-3)
    }

    /// The part between two positions along the river.
    pub fn slice(&self, start: f32, end: f32) -> Self {
        Self { start, end, start_corners: self.edges_at(start), end_corners: self.edges_at(end) }
    }

    /// The screen corners of the part between two fractions across.
    pub fn screen_corners(&self, flow: Flow, from: f32, to: f32) -> [Vec2; 4] {
        [(from, self.start), (to, self.start), (to, self.end), (from, self.end)]
            .map(|(fraction, along)| flow.orient(vec2(self.across(fraction, along), along)))
    }
}
