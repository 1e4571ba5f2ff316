//! Axis-aligned rectangles and convex polygons.

use glam::{Vec2, vec2};

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rect {
    pub min: Vec2,
    pub max: Vec2,
}

impl Rect {
    /// A side that would be negative has length zero.
    pub fn new(left: f32, top: f32, right: f32, bottom: f32) -> Self {
        Self { min: vec2(left, top), max: vec2(right.max(left), bottom.max(top)) }
    }

    pub fn from_min_size(min: Vec2, size: Vec2) -> Self {
        Self { min, max: min + size.max(Vec2::ZERO) }
    }

    pub fn from_centre_size(centre: Vec2, size: Vec2) -> Self {
        Self::from_min_size(centre - size / 2.0, size)
    }

    /// From two opposite corners, in either order.
    pub fn from_corners(a: Vec2, b: Vec2) -> Self {
        Self { min: a.min(b), max: a.max(b) }
    }

    /// The bounding box of some points.
    pub fn bounding(points: &[Vec2]) -> Self {
        let from_point = |&point: &Vec2| Self { min: point, max: point };
        points
            .iter()
            .map(from_point)
            .reduce(|a, b| Self { min: a.min.min(b.min), max: a.max.max(b.max) })
            .unwrap_or_default()
    }

    pub fn size(self) -> Vec2 {
        self.max - self.min
    }

    pub fn width(self) -> f32 {
        self.size().x
    }

    pub fn height(self) -> f32 {
        self.size().y
    }

    pub fn centre(self) -> Vec2 {
        (self.min + self.max) / 2.0
    }

    /// Clockwise from the top left.
    pub fn corners(self) -> [Vec2; 4] {
        [self.min, vec2(self.max.x, self.min.y), self.max, vec2(self.min.x, self.max.y)]
    }

    pub fn contains(self, point: Vec2) -> bool {
        point.cmpge(self.min).all() && point.cmplt(self.max).all()
    }

    pub fn overlaps(self, other: Self) -> bool {
        self.min.cmplt(other.max).all() && other.min.cmplt(self.max).all()
    }

    pub fn intersection(self, other: Self) -> Self {
        let min = self.min.max(other.min);
        Self::from_min_size(min, self.max.min(other.max) - min)
    }

    /// Larger by `margin` on each side. A negative margin shrinks it.
    pub fn grown(self, margin: Vec2) -> Self {
        Self::from_min_size(self.min - margin, self.size() + 2.0 * margin)
    }

    pub fn moved(self, offset: Vec2) -> Self {
        Self { min: self.min + offset, max: self.max + offset }
    }

    /// With its corners rounded to whole pixels.
    pub fn rounded(self) -> Self {
        Self { min: self.min.round(), max: self.max.round() }
    }

    pub fn lerp(self, other: Self, amount: f32) -> Self {
        Self { min: self.min.lerp(other.min, amount), max: self.max.lerp(other.max, amount) }
    }

    /// Moved as little as possible to lie inside `bounds`.
    pub fn clamped_to(self, bounds: Self) -> Self {
        Self::from_min_size(self.min.min(bounds.max - self.size()).max(bounds.min), self.size())
    }
}

/// Twice the signed area of the triangle that each side makes with a point.
fn signed_areas(polygon: &[Vec2], point: Vec2) -> impl Iterator<Item = f32> {
    polygon
        .iter()
        .zip(polygon.iter().cycle().skip(1))
        .map(move |(from, to)| (*from - point).perp_dot(*to - point))
}

pub fn polygon_area(polygon: &[Vec2]) -> f32 {
    polygon.first().map_or(0.0, |&first| signed_areas(polygon, first).sum::<f32>().abs() / 2.0)
}

/// The polygon must be convex, and may have either winding.
pub fn polygon_contains(polygon: &[Vec2], point: Vec2) -> bool {
    polygon.len() > 2
        && (signed_areas(polygon, point).all(|area| area >= 0.0)
            || signed_areas(polygon, point).all(|area| area <= 0.0))
}
