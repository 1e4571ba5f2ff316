//! The geometry of a fold: a point of the border is carried to the pointer, and the paper creases
//! halfway between the two.

use glam::Vec2;
use serde::{Deserialize, Serialize};

use crate::scene::Rect;

/// Both points are fractions of the sheet's width and height, so a fold survives a zoom.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
pub struct Fold {
    pub grab: [f32; 2],
    pub to: [f32; 2],
}

impl Fold {
    /// From the bottom right corner, along the diagonal: 0 is flat, and 1 uncovers everything.
    /// The corner must travel two diagonals for that. It goes slowly at first, while the whole
    /// flap still lies on the sheet.
    pub fn peeled(amount: f32) -> Self {
        Self { grab: [1.0; 2], to: [1.0 - amount - amount.powi(3); 2] }
    }

    pub fn crease(self, paper: Rect) -> Option<Crease> {
        let [grab, to] =
            [self.grab, self.to].map(|point| paper.min + Vec2::from(point) * paper.size());
        (grab.distance(to) >= 0.5)
            .then(|| Crease { point: grab.midpoint(to), normal: (to - grab).normalize() })
    }
}

#[derive(Clone, Copy, Debug)]
pub struct Crease {
    pub point: Vec2,
    /// Of length 1, towards the part that stays flat.
    pub normal: Vec2,
}

impl Crease {
    fn distance(self, point: Vec2) -> f32 {
        (point - self.point).dot(self.normal)
    }

    pub fn mirror(self, point: Vec2) -> Vec2 {
        point - 2.0 * self.distance(point) * self.normal
    }

    /// The part of a rectangle that stays flat.
    pub fn flat(self, rect: Rect) -> Vec<Vec2> {
        let corners = rect.corners();
        let mut kept = Vec::new();
        for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            let (a, b) = (self.distance(from), self.distance(to));
            kept.extend((a >= 0.0).then_some(from));
            kept.extend((a * b < 0.0).then(|| from.lerp(to, a / (a - b))));
        }
        kept
    }

    /// The part that is lifted, where it was.
    pub fn peeled(self, rect: Rect) -> Vec<Vec2> {
        Self { normal: -self.normal, ..self }.flat(rect)
    }

    /// The part that is lifted, where it lies now.
    pub fn flap(self, rect: Rect) -> Vec<Vec2> {
        self.peeled(rect).into_iter().map(|point| self.mirror(point)).collect()
    }
}

/// What of a sheet shows at a point.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Face {
    Front,
    /// With the point of the flat sheet that has come to lie there.
    Back(Vec2),
}

pub fn face_at(paper: Rect, crease: Option<Crease>, point: Vec2) -> Option<Face> {
    match crease {
        Some(crease) if crease.distance(point) < 0.0 => None,
        Some(crease) if paper.contains(crease.mirror(point)) => {
            Some(Face::Back(crease.mirror(point)))
        }
        _ => paper.contains(point).then_some(Face::Front),
    }
}
