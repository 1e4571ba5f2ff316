//! Moves, scales and turns finished marks. Turns are by quarters, so rectangles stay upright and text sharp.

use glam::{Affine2, Mat2, Vec2};

use super::{Font, Group, Image, Label, Line, Mark, Panel, Quad, Rect, Ribbon, Shade, ShapeUse};

pub const QUARTERS: [Vec2; 4] = [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y];

#[derive(Clone, Copy, Debug)]
pub struct Placing {
    affine: Affine2,
    scale: f32,
    turn: u8,
}

impl Placing {
    /// Clockwise about a point, which is rounded so that whole pixels stay whole.
    pub fn turning(turn: u8, about: Vec2) -> Self {
        let along = QUARTERS[usize::from(turn % 4)];
        let matrix = Mat2::from_cols(along, along.perp());
        Self {
            affine: Affine2::from_mat2_translation(matrix, about.round() - matrix * about.round()),
            scale: 1.0,
            turn: turn % 4,
        }
    }

    /// Makes one rectangle as large as fits in another, in its middle.
    pub fn fitting(part: Rect, room: Rect) -> Self {
        let scale = (room.size() / part.size().max(Vec2::ONE)).min_element().max(1e-6);
        let shift = (room.centre() - scale * part.centre()).round();
        Self {
            affine: Affine2::from_mat2_translation(Mat2::IDENTITY * scale, shift),
            scale,
            turn: 0,
        }
    }

    pub fn inverse(self) -> Self {
        Self { affine: self.affine.inverse(), scale: 1.0 / self.scale, turn: (4 - self.turn) % 4 }
    }

    pub fn point(self, point: Vec2) -> Vec2 {
        self.affine.transform_point2(point)
    }

    pub fn rect(self, rect: Rect) -> Rect {
        Rect::between(self.point(rect.min), self.point(rect.max))
    }

    pub fn marks(self, marks: Vec<Mark>) -> Vec<Mark> {
        if self.affine == Affine2::IDENTITY {
            marks
        } else {
            marks.iter().map(|mark| self.mark(mark)).collect()
        }
    }

    fn mark(self, mark: &Mark) -> Mark {
        let (scale, point) = (self.scale, |point: Vec2| self.point(point));
        let points = |points: &[Vec2]| points.iter().copied().map(point).collect();
        match mark {
            Mark::Quad(quad) => Mark::Quad(Quad { corners: quad.corners.map(point), ..*quad }),
            Mark::Panel(panel) => Mark::Panel(Panel {
                rect: self.rect(panel.rect),
                radius: scale * panel.radius,
                blur: scale * panel.blur,
                border_width: scale * panel.border_width,
                ..*panel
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
            Mark::Shape(used) => Mark::Shape(ShapeUse {
                screen_from_shape: self.affine.as_daffine2() * used.screen_from_shape,
                stroke_width: scale * used.stroke_width,
                ..used.clone()
            }),
            Mark::Image(image) => {
                Mark::Image(Image { corners: image.corners.map(point), ..image.clone() })
            }
            Mark::Shade(shade) => Mark::Shade(Shade {
                polygon: points(&shade.polygon),
                blur: scale * shade.blur,
                ..*shade
            }),
            Mark::Label(label) => Mark::Label(Label {
                rect: self.rect(label.rect),
                font: Font { size_px: scale * label.font.size_px, ..label.font },
                turn: (label.turn + self.turn) % 4,
                ..label.clone()
            }),
            Mark::Group(group) => Mark::Group(Group {
                clip: self.rect(group.clip),
                outline: group.outline.as_deref().map(points),
                opacity: group.opacity,
                marks: group.marks.iter().map(|mark| self.mark(mark)).collect::<Vec<_>>().into(),
            }),
        }
    }
}
