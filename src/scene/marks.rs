//! The things that a scene is made of. Later marks cover earlier ones.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use glam::{DAffine2, Vec2};

use super::{Color, Label, Rect};

#[derive(Clone, Debug, PartialEq)]
pub struct Scene {
    pub size: Vec2,
    pub paper: Color,
    pub marks: Vec<Mark>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Mark {
    Quad(Quad),
    Panel(Panel),
    Line(Line),
    Ribbon(Ribbon),
    Shape(ShapeUse),
    Label(Label),
    Group(Group),
}

/// A convex four-sided fill in two colours, with no seam between them.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Quad {
    pub corners: [Vec2; 4],
    pub colors: [Color; 2],
    /// The first colour's share, measured from the side between the last and the first corner.
    pub split: f32,
}

/// A rounded rectangle: a card, a dot, or with `blur` a shadow.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Panel {
    pub rect: Rect,
    pub radius: f32,
    pub blur: f32,
    pub fill: Color,
    pub border: Color,
    pub border_width: f32,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Line {
    pub points: Vec<Vec2>,
    pub is_closed: bool,
    pub width: f32,
    pub color: Color,
}

/// The band between two curves with equal numbers of points. Its edges are not smoothed:
/// lines are drawn over them.
#[derive(Clone, Debug, PartialEq)]
pub struct Ribbon {
    pub rungs: Vec<[Vec2; 2]>,
    pub color: Color,
}

/// Geometry that lasts many frames. Renderers keep its mesh for as long as it is drawn.
#[derive(Debug, PartialEq)]
pub struct Shape {
    pub id: u64,
    /// A polygon, in coordinates near zero.
    pub area: Vec<Vec2>,
    /// The part of its border that is stroked.
    pub edge: Vec<Vec2>,
}

#[derive(Clone, Debug, PartialEq)]
pub struct ShapeUse {
    pub shape: Arc<Shape>,
    pub screen_from_shape: DAffine2,
    pub fill: Color,
    pub stroke: Color,
    pub stroke_width: f32,
}

/// Marks that are clipped and faded as one, so that they do not show through each other.
#[derive(Clone, Debug, PartialEq)]
pub struct Group {
    pub clip: Rect,
    pub opacity: f32,
    pub marks: Arc<Vec<Mark>>,
}

impl Shape {
    pub fn new(area: Vec<Vec2>, edge: Vec<Vec2>) -> Arc<Self> {
        static NEXT_ID: AtomicU64 = AtomicU64::new(0);
        Arc::new(Self { id: NEXT_ID.fetch_add(1, Ordering::Relaxed), area, edge })
    }
}

impl Mark {
    pub fn fill(corners: [Vec2; 4], color: Color) -> Self {
        Self::Quad(Quad { corners, colors: [color; 2], split: 0.5 })
    }

    pub fn rect(rect: Rect, color: Color) -> Self {
        Self::fill(rect.corners(), color)
    }

    pub fn rounded(rect: Rect, radius: f32, fill: Color) -> Self {
        Self::Panel(Panel { rect, radius, blur: 0.0, fill, border: fill, border_width: 0.0 })
    }

    pub fn line(points: impl Into<Vec<Vec2>>, width: f32, color: Color) -> Self {
        Self::Line(Line { points: points.into(), is_closed: false, width, color })
    }

    pub fn outline(points: impl Into<Vec<Vec2>>, width: f32, color: Color) -> Self {
        Self::Line(Line { points: points.into(), is_closed: true, width, color })
    }

    pub fn clipped(clip: Rect, marks: Vec<Self>) -> Self {
        Self::Group(Group { clip, opacity: 1.0, marks: marks.into() })
    }

    /// A card that floats over the picture, with its shadow.
    pub fn card(frame: &super::Frame, rect: Rect, opacity: f32) -> [Self; 2] {
        let (theme, radius) = (frame.theme, 6.0 * frame.scale);
        let shadow = theme.shadow.faded(opacity);
        let cast = rect.moved(Vec2::Y * 3.0 * frame.scale);
        let blur = 9.0 * frame.scale;
        let (fill, border) = (theme.card.faded(opacity), theme.rule.faded(opacity));
        [
            Panel { rect: cast, radius, blur, fill: shadow, border: shadow, border_width: 0.0 },
            Panel { rect: rect.rounded(), radius, blur: 0.0, fill, border, border_width: 1.0 },
        ]
        .map(Self::Panel)
    }

    /// Every mark but groups, in drawing order.
    #[cfg(test)]
    pub fn flatten(marks: &[Self]) -> Vec<&Self> {
        fn inside(mark: &Mark) -> Vec<&Mark> {
            if let Mark::Group(group) = mark { Mark::flatten(&group.marks) } else { vec![mark] }
        }
        marks.iter().flat_map(inside).collect()
    }
}
