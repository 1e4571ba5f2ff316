//! Places a `RingShape` on the screen, and finds the sector or arc at a point.
//!
//! Distances from the centre are shares of the ring's radius.

use std::f32::consts::TAU;

use glam::Vec2;

use super::shape::{RingShape, TransitionArc};
use crate::scene::Rect;
use crate::views::gaze::model::Route;

/// Where arcs end, for one graph and for a diff.
pub const ANCHOR_RADIUS: [f32; 2] = [0.85, 0.685];
const MAX_ARC_WIDTH: f32 = 0.05;
/// The room for the areas' names on each side of the enlarged ring, in points.
const NAME_MARGIN: Vec2 = Vec2::new(104.0, 40.0);
/// Only this many of the thickest arcs can be picked.
const MAX_PICKED_ARCS: usize = 1000;

/// What stands out, while the rest is dimmed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Highlight {
    Area(u16),
    Route(Route),
}

impl Highlight {
    pub fn includes_area(self, area: u16) -> bool {
        match self {
            Self::Area(highlighted) => highlighted == area,
            Self::Route(route) => route.contains(&area),
        }
    }

    pub fn includes_route(self, route: Route) -> bool {
        match self {
            Self::Area(area) => route.contains(&area),
            Self::Route(highlighted) => highlighted == route,
        }
    }
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Ring {
    pub centre: Vec2,
    pub radius: f32,
}

impl Ring {
    /// The largest ring in `rect` that leaves room for the areas' names.
    pub fn inside(rect: Rect, scale: f32) -> Self {
        let with_names = (rect.size() / 2.0 - NAME_MARGIN * scale).min_element();
        let radius = with_names.max(rect.size().min_element() / 4.0).max(1.0);
        Self { centre: rect.centre(), radius }
    }

    /// The point at an angle in turns, clockwise from the top.
    pub fn point(self, turn: f32, distance: f32) -> Vec2 {
        self.centre + Vec2::from_angle((turn - 0.25) * TAU) * self.radius * distance
    }

    /// Where transitions leave an area, just clockwise of its sector's middle.
    pub fn outgoing_anchor(self, shape: &RingShape, area: u16) -> Vec2 {
        self.anchor(shape, area, 1.0)
    }

    /// Where transitions arrive, on the other side of the middle.
    pub fn incoming_anchor(self, shape: &RingShape, area: u16) -> Vec2 {
        self.anchor(shape, area, -1.0)
    }

    fn anchor(self, shape: &RingShape, area: u16, direction: f32) -> Vec2 {
        let sector = &shape.sectors[usize::from(area)];
        let turn = sector.middle() + direction * (sector.sweep / 4.0).min(0.022);
        self.point(turn, lerp(ANCHOR_RADIUS, shape.diff_amount))
    }

    /// A route's arc: a cubic Bézier curve whose control points lie between its anchors and the
    /// centre.
    pub fn arc_points(self, shape: &RingShape, [from, to]: Route, segments: u8) -> Vec<Vec2> {
        let start = self.outgoing_anchor(shape, from) - self.centre;
        let end = self.incoming_anchor(shape, to) - self.centre;
        // Neighbours are joined near the ring, and distant areas through the middle.
        let separation = start.distance(end) / (2.0 * start.length()).max(1e-6);
        let control = lerp([0.78, 0.16], separation.sqrt());
        let point = |step: u8| {
            let t = f32::from(step) / f32::from(segments);
            let u = 1.0 - t;
            self.centre
                + start * u * u * (u + 3.0 * t * control)
                + end * t * t * (t + 3.0 * u * control)
        };
        (0..=segments).map(point).collect()
    }

    pub fn arc_width(self, arc: &TransitionArc) -> f32 {
        MAX_ARC_WIDTH * self.radius * arc.weight
    }

    /// The sector at a point, or the nearest arc within `tolerance` pixels of it.
    pub fn pick(self, shape: &RingShape, point: Vec2, tolerance: f32) -> Option<Highlight> {
        let distance = point.distance(self.centre) / self.radius;
        if distance > lerp(ANCHOR_RADIUS, shape.diff_amount) {
            let turn = ((point - self.centre).to_angle() / TAU + 0.25).rem_euclid(1.0);
            let area = shape
                .sectors
                .iter()
                .position(|sector| (sector.start..sector.start + sector.sweep).contains(&turn))?;
            return (distance < 1.03).then_some(Highlight::Area(area as u16));
        }
        let thickest = shape.arcs.iter().rev().take(MAX_PICKED_ARCS);
        let (_, route) = thickest
            .map(|arc| (self.distance_to_arc(shape, arc, point), arc.route))
            .filter(|(distance, _)| *distance < tolerance)
            .min_by(|(a, _), (b, _)| a.total_cmp(b))?;
        Some(Highlight::Route(route))
    }

    /// In pixels from the arc's edge, and 0 on the arc.
    fn distance_to_arc(self, shape: &RingShape, arc: &TransitionArc, point: Vec2) -> f32 {
        let to_segment = |&[a, b]: &[Vec2; 2]| {
            let along = (point - a).dot(b - a) / a.distance_squared(b).max(1e-6);
            point.distance(a.lerp(b, along.clamp(0.0, 1.0)))
        };
        let points = self.arc_points(shape, arc.route, 16);
        let to_centre_line = points.array_windows().map(to_segment).fold(f32::MAX, f32::min);
        (to_centre_line - self.arc_width(arc) / 2.0).max(0.0)
    }
}

pub fn lerp([a, b]: [f32; 2], amount: f32) -> f32 {
    a + (b - a) * amount
}
