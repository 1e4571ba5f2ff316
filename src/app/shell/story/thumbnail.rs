//! The small picture of a slide in the slide strip.

use glam::Vec2;

use crate::scene::{
    Align, Color, Frame, Mark, MarkTransform, Rect, Scene, Weight, simplify_to_quads,
};
use crate::workspace::Slide;

/// A scene reduced to filled shapes.
#[derive(Clone)]
pub struct Thumbnail {
    marks: Vec<Mark>,
    /// The part of the scene that the marks are from.
    bounds: Rect,
    paper: Color,
}

impl Thumbnail {
    pub fn new(scene: &Scene, bounds: Rect) -> Self {
        let pieces = simplify_to_quads(&scene.marks, bounds, scene.paper).into_iter();
        let marks = pieces.map(|piece| Mark::filled_quad(piece.corners, piece.color)).collect();
        Self { marks, bounds, paper: scene.paper }
    }
}

/// A slide as the strip shows it.
pub struct SlidePreview<'a> {
    /// From 1.
    pub number: usize,
    pub slide: &'a Slide,
    pub thumbnail: Option<&'a Thumbnail>,
    pub is_current: bool,
}

impl SlidePreview<'_> {
    /// Without a thumbnail, the view's name stands beside the number.
    pub fn marks(&self, frame: &Frame, rect: Rect) -> Vec<Mark> {
        let Frame { theme, scale, .. } = *frame;
        let paper = self.thumbnail.map_or(theme.tint, |thumbnail| thumbnail.paper);
        let mut marks = vec![Mark::rect(rect, paper)];
        let mut text = self.number.to_string();
        if let Some(thumbnail) = self.thumbnail {
            marks.extend(
                MarkTransform::fitting(thumbnail.bounds, rect)
                    .apply_to_marks(thumbnail.marks.clone()),
            );
        } else {
            text = format!("{text}  {}", self.slide.workspace.picture.view.name());
        }
        let anchor = rect.min + Vec2::new(7.0, 11.0) * scale;
        let font = frame.font(13.0, Weight::Bold);
        let label = frame.label(text, anchor, Align::Left, font, theme.paper);
        marks.push(Mark::rect(label.rect.grown(Vec2::new(7.0, 3.0) * scale), theme.ink));
        marks.push(label.into());
        marks.push(if self.is_current {
            Mark::outline(rect.corners(), 2.5 * scale, theme.ink)
        } else {
            Mark::outline(rect.corners(), scale, theme.rule)
        });
        marks
    }
}
