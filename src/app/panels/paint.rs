//! Converts egui's shapes, which are in points, to the scene's marks, which are in pixels.
//!
//! Drawn this way, the panels' text goes through glyphon like the canvas's, so right-to-left
//! scripts and colour emoji work, and a test can read the panels from the scene.

use std::sync::Arc;

use egui::epaint::{ClippedShape, ColorMode, PaintCallback, PathShape, TextShape};
use egui::{Color32, Pos2, Shape, Stroke, StrokeKind};
use glam::{Vec2, vec2};

use super::style::weight_of;
use crate::scene::{Align, Color, Frame, Line, Mark, Rect, Ribbon, RoundedRect};

/// A rectangle with round corners, which can also be a circle or a shadow.
struct RoundedBox {
    rect_px: Rect,
    /// In points, as are `blur` and `stroke`.
    radius: f32,
    blur: f32,
    fill: Color32,
    stroke: Stroke,
}

pub fn in_points(position_px: Vec2, scale: f32) -> Pos2 {
    egui::pos2(position_px.x / scale, position_px.y / scale)
}

pub fn point_px(position: Pos2, scale: f32) -> Vec2 {
    vec2(position.x, position.y) * scale
}

pub fn rect_px(rect: egui::Rect, scale: f32) -> Rect {
    Rect { min: point_px(rect.min, scale), max: point_px(rect.max, scale) }
}

pub fn to_egui(color: Color) -> Color32 {
    let [r, g, b, a] = color.premultiplied();
    Color32::from_rgba_premultiplied(r, g, b, a)
}

fn from_egui(color: Color32) -> Color {
    let [r, g, b, alpha] = color.to_srgba_unmultiplied();
    Color { rgb: [r, g, b], alpha: f32::from(alpha) / 255.0 }
}

/// Draws marks, which are in pixels, in paint order among egui's shapes and clipped to `rect`.
pub fn add_marks(ui: &egui::Ui, rect: egui::Rect, marks: Vec<Mark>) {
    ui.painter_at(rect).add(PaintCallback { rect, callback: Arc::new(marks) });
}

/// Each run of shapes with the same clip rectangle becomes one clipped group.
pub fn to_marks(shapes: Vec<ClippedShape>, frame: &Frame) -> Vec<Mark> {
    // egui's clip rectangles can be infinite.
    let finite_bounds = egui::Rect::from_min_size(Pos2::ZERO, egui::Vec2::splat(1e5));
    let mut groups = Vec::new();
    for run in shapes.chunk_by(|a, b| a.clip_rect == b.clip_rect) {
        let mut marks = Vec::new();
        for clipped in run {
            push_shape(&clipped.shape, frame, &mut marks);
        }
        let clip = run[0].clip_rect.intersect(finite_bounds);
        if clip.is_positive() && !marks.is_empty() {
            groups.push(Mark::clipped_group(rect_px(clip, frame.scale), marks));
        }
    }
    groups
}

fn push_shape(shape: &Shape, frame: &Frame, marks: &mut Vec<Mark>) {
    let scale = frame.scale;
    match shape {
        Shape::Vec(shapes) => {
            for shape in shapes {
                push_shape(shape, frame, marks);
            }
        }
        Shape::Rect(shape) => {
            let outset =
                if shape.stroke_kind == StrokeKind::Outside { shape.stroke.width } else { 0.0 };
            let rounded = RoundedBox {
                rect_px: rect_px(shape.rect.expand(outset), scale).rounded(),
                radius: shape.corner_radius.average(),
                blur: shape.blur_width,
                fill: shape.fill,
                stroke: shape.stroke,
            };
            push_box(rounded, scale, marks);
        }
        Shape::Circle(circle) => {
            let size = Vec2::splat(2.0 * circle.radius * scale);
            let rounded = RoundedBox {
                rect_px: Rect::from_centre_size(point_px(circle.center, scale), size),
                radius: circle.radius,
                blur: 0.0,
                fill: circle.fill,
                stroke: circle.stroke,
            };
            push_box(rounded, scale, marks);
        }
        Shape::LineSegment { points, stroke } => {
            let ends = points.map(|point| point_px(point, scale));
            marks.push(Mark::line(ends, stroke.width * scale, from_egui(stroke.color)));
        }
        Shape::Path(path) => push_path(path, scale, marks),
        Shape::Text(text) => push_text(text, frame, marks),
        Shape::Callback(callback) => {
            if let Some(added) = callback.callback.downcast_ref::<Vec<Mark>>() {
                marks.extend_from_slice(added);
            }
        }
        // No widget that the panels use makes the other shapes.
        _ => {}
    }
}

fn push_box(shape: RoundedBox, scale: f32, marks: &mut Vec<Mark>) {
    let RoundedBox { rect_px, radius, blur, fill, stroke } = shape;
    let fill = from_egui(fill);
    let border = if stroke.is_empty() { fill } else { from_egui(stroke.color) };
    let border_width =
        if stroke.is_empty() { 0.0 } else { (stroke.width * scale).round().max(1.0) };
    let is_plain_rect = radius + blur + border_width == 0.0;
    if is_plain_rect {
        if fill.alpha > 0.0 {
            marks.push(Mark::rect(rect_px, fill));
        }
    } else if fill.alpha + border.alpha > 0.0 {
        marks.push(Mark::RoundedRect(RoundedRect {
            rect: rect_px,
            radius: radius * scale,
            blur: blur * scale / 2.0,
            fill,
            border,
            border_width,
        }));
    }
}

fn push_path(path: &PathShape, scale: f32, marks: &mut Vec<Mark>) {
    let points: Vec<Vec2> = path.points.iter().map(|&point| point_px(point, scale)).collect();
    if path.fill != Color32::TRANSPARENT {
        // egui fills convex paths only, so pairing the points from both ends gives a ribbon.
        let pairs = points.iter().zip(points.iter().rev()).take(points.len().div_ceil(2));
        let rungs = pairs.map(|(a, b)| [*a, *b]).collect();
        let fill = from_egui(path.fill);
        marks.push(Mark::Ribbon(Ribbon::new(rungs, fill)));
        marks.push(Mark::outline(points.clone(), 1.0, fill));
    }
    if let ColorMode::Solid(color) = path.stroke.color {
        marks.push(Mark::Line(Line {
            points,
            is_closed: path.closed,
            width: path.stroke.width * scale,
            color: from_egui(color),
        }));
    }
}

/// Each row becomes a label. All rows take the style of the text's first section.
fn push_text(shape: &TextShape, frame: &Frame, marks: &mut Vec<Mark>) {
    let Some(section) = shape.galley.job.sections.first() else { return };
    let format = &section.format;
    let section_color = Some(format.color).filter(|&color| color != Color32::PLACEHOLDER);
    let color = shape.override_text_color.or(section_color).unwrap_or(shape.fallback_color);
    let color = from_egui(color).faded(shape.opacity_factor);
    let font = frame.font(format.font_id.size, weight_of(&format.font_id.family));
    for row in &shape.galley.rows {
        let indent = row.glyphs.first().map_or(0.0, |glyph| glyph.pos.x);
        let left_centre = shape.pos + row.pos.to_vec2() + egui::vec2(indent, row.size.y / 2.0);
        let anchor = point_px(left_centre, frame.scale);
        marks.push(frame.label(row.row.text(), anchor, Align::Left, font, color).into());
    }
}
