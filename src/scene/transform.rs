//! Translates, scales and rotates finished marks.
//!
//! Rotation is by quarter turns only, so rectangles stay axis-aligned and text stays sharp.

use glam::{Affine2, Mat2, Vec2};

use super::{
    Font, Group, Image, Label, Line, Mark, Quad, Rect, Ribbon, RoundedRect, Shadow, ShapeInstance,
};

/// The direction of the x axis after 0 to 3 quarter turns clockwise.
pub const QUARTER_TURNS: [Vec2; 4] = [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y];

#[derive(Clone, Copy, Debug)]
pub struct MarkTransform {
    affine: Affine2,
    scale: f32,
    quarter_turns: u8,
}

impl MarkTransform {
    /// Rotates clockwise about `pivot`, which is rounded so that whole pixels stay whole.
    pub fn rotation(quarter_turns: u8, pivot: Vec2) -> Self {
        let quarter_turns = quarter_turns % 4;
        let x_axis = QUARTER_TURNS[usize::from(quarter_turns)];
        let matrix = Mat2::from_cols(x_axis, x_axis.perp());
        let pivot = pivot.round();
        let affine = Affine2::from_mat2_translation(matrix, pivot - matrix * pivot);
        Self { affine, scale: 1.0, quarter_turns }
    }

    /// Centres `source` in `target`, scaled to be as large as fits.
    pub fn fitting(source: Rect, target: Rect) -> Self {
        let scale = (target.size() / source.size().max(Vec2::ONE)).min_element().max(1e-6);
        let translation = (target.centre() - scale * source.centre()).round();
        let affine = Affine2::from_mat2_translation(Mat2::IDENTITY * scale, translation);
        Self { affine, scale, quarter_turns: 0 }
    }

    pub fn inverse(self) -> Self {
        Self {
            affine: self.affine.inverse(),
            scale: 1.0 / self.scale,
            quarter_turns: (4 - self.quarter_turns) % 4,
        }
    }

    pub fn apply_to_point(self, point: Vec2) -> Vec2 {
        self.affine.transform_point2(point)
    }

    pub fn apply_to_rect(self, rect: Rect) -> Rect {
        Rect::from_corners(self.apply_to_point(rect.min), self.apply_to_point(rect.max))
    }

    pub fn apply_to_marks(self, marks: Vec<Mark>) -> Vec<Mark> {
        if self.affine == Affine2::IDENTITY {
            marks
        } else {
            marks.iter().map(|mark| self.apply_to_mark(mark)).collect()
        }
    }

    fn apply_to_mark(self, mark: &Mark) -> Mark {
        let scale = self.scale;
        let point = |point: Vec2| self.apply_to_point(point);
        let points = |points: &[Vec2]| points.iter().copied().map(point).collect();
        match mark {
            Mark::Quad(quad) => Mark::Quad(Quad { corners: quad.corners.map(point), ..*quad }),
            Mark::RoundedRect(rounded) => Mark::RoundedRect(RoundedRect {
                rect: self.apply_to_rect(rounded.rect),
                radius: scale * rounded.radius,
                blur: scale * rounded.blur,
                border_width: scale * rounded.border_width,
                ..*rounded
            }),
            Mark::Line(line) => Mark::Line(Line {
                points: points(&line.points),
                width: scale * line.width,
                ..*line
            }),
            Mark::Ribbon(ribbon) => Mark::Ribbon(Ribbon {
                rungs: ribbon.rungs.iter().map(|rung| rung.map(point)).collect(),
                ..*ribbon
            }),
            Mark::Shape(instance) => Mark::Shape(ShapeInstance {
                screen_from_shape: self.affine.as_daffine2() * instance.screen_from_shape,
                stroke_width: scale * instance.stroke_width,
                ..instance.clone()
            }),
            Mark::Image(image) => {
                Mark::Image(Image { corners: image.corners.map(point), ..image.clone() })
            }
            Mark::Shadow(shadow) => Mark::Shadow(Shadow {
                polygon: points(&shadow.polygon),
                blur: scale * shadow.blur,
                ..*shadow
            }),
            Mark::Label(label) => Mark::Label(Label {
                rect: self.apply_to_rect(label.rect),
                font: Font { size_px: scale * label.font.size_px, ..label.font },
                quarter_turns: (label.quarter_turns + self.quarter_turns) % 4,
                ..label.clone()
            }),
            Mark::Group(group) => Mark::Group(Group {
                clip: self.apply_to_rect(group.clip),
                clip_polygon: group.clip_polygon.as_deref().map(points),
                opacity: group.opacity,
                marks: group
                    .marks
                    .iter()
                    .map(|mark| self.apply_to_mark(mark))
                    .collect::<Vec<_>>()
                    .into(),
            }),
        }
    }
}
