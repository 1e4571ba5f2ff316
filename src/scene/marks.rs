//! The drawing primitives of a scene. Later marks cover earlier ones.

use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering};

use glam::{DAffine2, Vec2};

use super::{Color, Frame, Label, Rect};

#[derive(Clone, Debug, PartialEq)]
pub struct Scene {
    pub size: Vec2,
    /// The background.
    pub paper: Color,
    pub marks: Vec<Mark>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Mark {
    Quad(Quad),
    RoundedRect(RoundedRect),
    Line(Line),
    Ribbon(Ribbon),
    Shape(ShapeInstance),
    Image(Image),
    Shadow(Shadow),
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
pub struct RoundedRect {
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

/// The band between two curves with equal numbers of points. Unless it is a thread, its edges are
/// not antialiased, because lines are drawn over them.
#[derive(Clone, Debug, PartialEq)]
pub struct Ribbon {
    /// Cross sections in order: each is a point on one curve and its partner on the other.
    pub rungs: Vec<[Vec2; 2]>,
    pub color: Color,
    /// Whether it is narrow, with rungs perpendicular to its direction. It is then drawn as an
    /// antialiased line of varying width.
    pub is_thread: bool,
}

impl Ribbon {
    pub fn new(rungs: Vec<[Vec2; 2]>, color: Color) -> Self {
        Self { rungs, color, is_thread: false }
    }
}

/// Geometry that lasts many frames. Renderers keep its mesh for as long as it is drawn.
#[derive(Debug, PartialEq)]
pub struct Shape {
    pub id: u64,
    /// A polygon, in coordinates near zero.
    pub fill_polygon: Vec<Vec2>,
    /// The part of its border that is stroked.
    pub stroke_path: Vec<Vec2>,
}

/// A cached shape with its position and colours in this frame.
#[derive(Clone, Debug, PartialEq)]
pub struct ShapeInstance {
    pub shape: Arc<Shape>,
    pub screen_from_shape: DAffine2,
    pub fill: Color,
    pub stroke: Color,
    pub stroke_width: f32,
}

/// Texels that last many frames. Renderers keep them for as long as they are drawn.
#[derive(PartialEq)]
pub struct Bitmap {
    pub id: u64,
    pub width: u32,
    /// Opaque, or all zero where a value is missing.
    pub texels: Vec<[u8; 4]>,
}

/// Cells from a bitmap, with sharp edges, on a parallelogram.
#[derive(Clone, Debug, PartialEq)]
pub struct Image {
    pub bitmap: Arc<Bitmap>,
    pub corners: [Vec2; 4],
    /// How many of the bitmap's columns and rows lie between the corners.
    pub texels: Vec2,
    /// The colour of the hatching on missing values.
    pub hatch_color: Color,
    /// The colours of negative bars, positive bars and their background. If set, a texel holds a
    /// bar's two ends and its sign instead of a colour.
    pub bar_colors: Option<[Color; 3]>,
}

/// A shadow: a convex polygon of up to five sides, with a blurred edge.
#[derive(Clone, Debug, PartialEq)]
pub struct Shadow {
    pub polygon: Vec<Vec2>,
    pub blur: f32,
    pub color: Color,
}

/// Marks that are clipped and faded as one, so that they do not show through each other.
#[derive(Clone, Debug, PartialEq)]
pub struct Group {
    pub clip: Rect,
    /// A convex polygon of up to five sides, which clips them too.
    pub clip_polygon: Option<Vec<Vec2>>,
    pub opacity: f32,
    pub marks: Arc<Vec<Mark>>,
}

fn next_id() -> u64 {
    static NEXT: AtomicU64 = AtomicU64::new(0);
    NEXT.fetch_add(1, Ordering::Relaxed)
}

impl Bitmap {
    pub fn new(width: u32, texels: Vec<[u8; 4]>) -> Arc<Self> {
        Arc::new(Self { id: next_id(), width, texels })
    }
}

impl std::fmt::Debug for Bitmap {
    fn fmt(&self, out: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(out, "Bitmap {}", self.id)
    }
}

impl Shape {
    pub fn new(area: Vec<Vec2>, edge: Vec<Vec2>) -> Arc<Self> {
        Arc::new(Self { id: next_id(), fill_polygon: area, stroke_path: edge })
    }
}

impl Mark {
    pub fn filled_quad(corners: [Vec2; 4], color: Color) -> Self {
        Self::Quad(Quad { corners, colors: [color; 2], split: 0.5 })
    }

    pub fn rect(rect: Rect, color: Color) -> Self {
        Self::filled_quad(rect.corners(), color)
    }

    pub fn rounded_rect(rect: Rect, radius: f32, fill: Color) -> Self {
        Self::RoundedRect(RoundedRect {
            rect,
            radius,
            blur: 0.0,
            fill,
            border: fill,
            border_width: 0.0,
        })
    }

    pub fn line(points: impl Into<Vec<Vec2>>, width: f32, color: Color) -> Self {
        Self::Line(Line { points: points.into(), is_closed: false, width, color })
    }

    /// A closed line.
    pub fn outline(points: impl Into<Vec<Vec2>>, width: f32, color: Color) -> Self {
        Self::Line(Line { points: points.into(), is_closed: true, width, color })
    }

    pub fn clipped_group(clip: Rect, marks: Vec<Self>) -> Self {
        Self::faded_group(clip, 1.0, marks)
    }

    /// A clipped group that is faded as one.
    pub fn faded_group(clip: Rect, opacity: f32, marks: impl Into<Arc<Vec<Self>>>) -> Self {
        Self::Group(Group { clip, clip_polygon: None, opacity, marks: marks.into() })
    }

    /// Adds the part of a rectangle's outline that lies in `clip`, as dashes. They lie on a solid
    /// line in the paper's colour, so that they show on any background.
    pub fn push_dashed_rect(
        frame: &Frame,
        rect: Rect,
        clip: Rect,
        color: Color,
        marks: &mut Vec<Self>,
    ) {
        let dash = 6.0 * frame.scale;
        let period = 2.0 * dash;
        let width = 1.5 * frame.scale;
        let rect = rect.intersection(clip.grown(Vec2::splat(period)));
        if !rect.overlaps(clip) {
            return;
        }
        let corners = rect.corners();
        let mut lines = vec![Self::outline(corners, width, frame.theme.paper.faded(color.alpha))];
        for (&from, &to) in corners.iter().zip(corners.iter().cycle().skip(1)) {
            let dash_count = (from.distance(to) / period).ceil() as u16;
            for index in 0..dash_count {
                let start = from.move_towards(to, period * f32::from(index));
                lines.push(Self::line([start, start.move_towards(to, dash)], width, color));
            }
        }
        marks.push(Self::clipped_group(clip.grown(Vec2::splat(width)), lines));
    }

    /// A card that floats over the picture: its shadow, then the card itself.
    pub fn card(frame: &Frame, rect: Rect, opacity: f32) -> [Self; 2] {
        let theme = frame.theme;
        let radius = 6.0 * frame.scale;
        let shadow_color = theme.shadow.faded(opacity);
        let shadow = RoundedRect {
            rect: rect.moved(Vec2::Y * 3.0 * frame.scale),
            radius,
            blur: 9.0 * frame.scale,
            fill: shadow_color,
            border: shadow_color,
            border_width: 0.0,
        };
        let card = RoundedRect {
            rect: rect.rounded(),
            radius,
            blur: 0.0,
            fill: theme.card.faded(opacity),
            border: theme.rule.faded(opacity),
            border_width: 1.0,
        };
        [Self::RoundedRect(shadow), Self::RoundedRect(card)]
    }

    /// All marks in drawing order, with each group replaced by its contents.
    #[cfg(test)]
    pub fn flatten(marks: &[Self]) -> Vec<&Self> {
        let mut flat = Vec::new();
        for mark in marks {
            match mark {
                Self::Group(group) => flat.extend(Self::flatten(&group.marks)),
                _ => flat.push(mark),
            }
        }
        flat
    }
}
