//! egui's shapes as marks of the scene.
//!
//! Drawn this way, the panels' text goes through glyphon like the canvas's, so right-to-left
//! scripts and colour emoji work, and a test can read the panels from the scene.

use std::sync::Arc;

use egui::epaint::{ClippedShape, ColorMode, PaintCallback, TextShape};
use egui::{Color32, Pos2, Shape, StrokeKind};
use glam::{Vec2, vec2};

use super::style::weight_of;
use crate::scene::{Align, Color, Frame, Line, Mark, Panel, Rect, Ribbon};

pub fn in_points(at: Vec2, scale: f32) -> Pos2 {
    egui::pos2(at.x / scale, at.y / scale)
}

pub fn point_px(at: Pos2, scale: f32) -> Vec2 {
    vec2(at.x, at.y) * scale
}

pub fn rect_px(rect: egui::Rect, scale: f32) -> Rect {
    Rect { min: point_px(rect.min, scale), max: point_px(rect.max, scale) }
}

pub fn to_egui(color: Color) -> Color32 {
    let [r, g, b, a] = color.premultiplied();
    Color32::from_rgba_premultiplied(r, g, b, a)
}

fn color(color: Color32) -> Color {
    let [r, g, b, alpha] = color.to_srgba_unmultiplied();
    Color { rgb: [r, g, b], alpha: f32::from(alpha) / 255.0 }
}

/// Draws marks, which are in pixels, in their turn among a panel's shapes.
pub fn add(ui: &egui::Ui, rect: egui::Rect, marks: Vec<Mark>) {
    ui.painter_at(rect).add(PaintCallback { rect, callback: Arc::new(marks) });
}

pub fn marks(shapes: Vec<ClippedShape>, frame: &Frame) -> Vec<Mark> {
    let runs = shapes.chunk_by(|a, b| a.clip_rect == b.clip_rect);
    let group = |run: &[ClippedShape]| {
        let mut marks = Vec::new();
        run.iter().for_each(|clipped| convert(&clipped.shape, frame, &mut marks));
        let clip = run[0]
            .clip_rect
            .intersect(egui::Rect::from_min_size(Pos2::ZERO, egui::Vec2::splat(1e5)));
        (clip.is_positive() && !marks.is_empty())
            .then(|| Mark::clipped(rect_px(clip, frame.scale), marks))
    };
    runs.filter_map(group).collect()
}

fn convert(shape: &Shape, frame: &Frame, marks: &mut Vec<Mark>) {
    let s = frame.scale;
    let mut panel = |rect: Rect, radius: f32, blur: f32, fill: Color32, stroke: egui::Stroke| {
        let border_width =
            if stroke.is_empty() { 0.0 } else { (stroke.width * s).round().max(1.0) };
        let (fill, border) =
            (color(fill), color(if stroke.is_empty() { fill } else { stroke.color }));
        if radius + blur + border_width == 0.0 {
            marks.extend((fill.alpha > 0.0).then(|| Mark::rect(rect, fill)));
        } else if fill.alpha + border.alpha > 0.0 {
            marks.push(Mark::Panel(Panel {
                rect,
                radius: radius * s,
                blur: blur * s / 2.0,
                fill,
                border,
                border_width,
            }));
        }
    };
    match shape {
        Shape::Vec(shapes) => shapes.iter().for_each(|shape| convert(shape, frame, marks)),
        Shape::Rect(rect) => {
            let outside =
                if rect.stroke_kind == StrokeKind::Outside { rect.stroke.width } else { 0.0 };
            panel(
                rect_px(rect.rect.expand(outside), s).rounded(),
                rect.corner_radius.average(),
                rect.blur_width,
                rect.fill,
                rect.stroke,
            );
        }
        Shape::Circle(circle) => {
            let rect =
                Rect::centred(point_px(circle.center, s), Vec2::splat(2.0 * circle.radius * s));
            panel(rect, circle.radius, 0.0, circle.fill, circle.stroke);
        }
        Shape::LineSegment { points, stroke } => marks.push(Mark::line(
            points.map(|at| point_px(at, s)),
            stroke.width * s,
            color(stroke.color),
        )),
        Shape::Path(path) => {
            let points: Vec<Vec2> = path.points.iter().map(|&at| point_px(at, s)).collect();
            if path.fill != Color32::TRANSPARENT {
                // egui fills convex paths only.
                let rungs = points
                    .iter()
                    .zip(points.iter().rev())
                    .take(points.len().div_ceil(2))
                    .map(|(a, b)| [*a, *b])
                    .collect();
                marks.extend([
                    Mark::Ribbon(Ribbon::new(rungs, color(path.fill))),
                    Mark::outline(points.clone(), 1.0, color(path.fill)),
                ]);
            }
            if let ColorMode::Solid(stroke) = path.stroke.color {
                marks.push(Mark::Line(Line {
                    points,
                    is_closed: path.closed,
                    width: path.stroke.width * s,
                    color: color(stroke),
                }));
            }
        }
        Shape::Text(shape) => text(shape, frame, marks),
        Shape::Callback(callback) => marks
            .extend(callback.callback.downcast_ref::<Vec<Mark>>().into_iter().flatten().cloned()),
        // No widget that the panels use makes the other shapes.
        _ => {}
    }
}

/// Each row becomes a label, in the style of the text's start.
fn text(shape: &TextShape, frame: &Frame, marks: &mut Vec<Mark>) {
    let Some(format) = shape.galley.job.sections.first().map(|section| &section.format) else {
        return;
    };
    let own = Some(format.color).filter(|&color| color != Color32::PLACEHOLDER);
    let ink = color(shape.override_text_color.or(own).unwrap_or(shape.fallback_color))
        .faded(shape.opacity_factor);
    let font = frame.font(format.font_id.size, weight_of(&format.font_id.family));
    for row in &shape.galley.rows {
        let at = shape.pos
            + row.pos.to_vec2()
            + egui::vec2(row.glyphs.first().map_or(0.0, |glyph| glyph.pos.x), row.size.y / 2.0);
        marks.push(
            frame.label(row.row.text(), point_px(at, frame.scale), Align::Left, font, ink).into(),
        );
    }
}
