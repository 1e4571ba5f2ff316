//! The geometry of a fold: a point of the border is dragged to the pointer, and the paper creases
//! halfway between the two.

use glam::Vec2;
use serde::{Deserialize, Serialize};

use crate::scene::Rect;

/// Both points are fractions of the sheet's width and height, so a fold survives a zoom.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Fold {
    /// The grabbed point on the border.
    pub grab: [f32; 2],
    /// Where that point has been dragged to.
    pub to: [f32; 2],
}

impl Fold {
    /// From the bottom right corner, along the diagonal: 0 is flat, and 1 uncovers everything.
    /// The corner must travel two diagonals for that. It goes slowly at first, while the whole
    /// flap still lies on the sheet.
    pub fn peeled(amount: f32) -> Self {
        Self { grab: [1.0; 2], to: [1.0 - amount - amount.powi(3); 2] }
    }

    /// `None` if the grabbed point has moved less than half a pixel.
    pub fn crease(self, paper: Rect) -> Option<Crease> {
        let [grab, to] =
            [self.grab, self.to].map(|point| paper.min + Vec2::from(point) * paper.size());
        (grab.distance(to) >= 0.5)
            .then(|| Crease { point: grab.midpoint(to), normal: (to - grab).normalize() })
    }

    pub(super) fn is_valid(self) -> bool {
        const MAX_FRACTION: f32 = 1e4;
        self.grab.iter().chain(&self.to).all(|fraction| fraction.abs() < MAX_FRACTION)
    }
}

/// The line along which the paper is folded, in pixels.
#[derive(Clone, Copy, Debug)]
pub struct Crease {
    pub point: Vec2,
    /// A unit vector towards the part that stays flat.
    pub normal: Vec2,
}

impl Crease {
    fn signed_distance(self, point: Vec2) -> f32 {
        (point - self.point).dot(self.normal)
    }

    pub fn mirror(self, point: Vec2) -> Vec2 {
        point - 2.0 * self.signed_distance(point) * self.normal
    }

    /// The part of a rectangle that stays flat.
    pub fn flat(self, rect: Rect) -> Vec<Vec2> {
        let corners = rect.corners();
        let mut polygon = Vec::new();
        for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            let from_distance = self.signed_distance(from);
            let to_distance = self.signed_distance(to);
            if from_distance >= 0.0 {
                polygon.push(from);
            }
            if from_distance * to_distance < 0.0 {
                polygon.push(from.lerp(to, from_distance / (from_distance - to_distance)));
            }
        }
        polygon
    }

    /// The part that is folded over, in its position before folding.
    pub fn peeled(self, rect: Rect) -> Vec<Vec2> {
        Self { normal: -self.normal, ..self }.flat(rect)
    }

    /// The part that is folded over, in its position after folding.
    pub fn flap(self, rect: Rect) -> Vec<Vec2> {
        self.peeled(rect).into_iter().map(|point| self.mirror(point)).collect()
    }

    /// A rectangle that extends `reach` from the crease on the peeled side, and as far along it in
    /// both directions. Its blurred edge shades the bend of the flap.
    pub fn peeled_side(self, reach: f32) -> [Vec2; 4] {
        let along = self.normal.perp();
        [(-reach, 0.0), (reach, 0.0), (reach, -reach), (-reach, -reach)]
            .map(|(x, y)| self.point + along * x + self.normal * y)
    }
}

/// The side of a sheet that is visible at a point.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Face {
    Front,
    /// Holds the matching point of the unfolded sheet.
    Back(Vec2),
}

pub fn face_at(paper: Rect, crease: Option<Crease>, point: Vec2) -> Option<Face> {
    match crease {
        Some(crease) if crease.signed_distance(point) < 0.0 => None,
        Some(crease) if paper.contains(crease.mirror(point)) => {
            Some(Face::Back(crease.mirror(point)))
        }
        _ => paper.contains(point).then_some(Face::Front),
    }
}
