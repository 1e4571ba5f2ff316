//! The colours, scales and text helpers that all parts of a frame are drawn with.

use std::sync::Arc;

use glam::Vec2;

use super::{SharedScale, colors};
use crate::scene::{
    Align, Color, ColorScale, Frame, Label, Mark, Rect, RoundedRect, Theme, Weight,
};
use crate::views::gaze::Gaze;
use crate::views::gaze::layout::{Highlight, RingShape, ShapeOptions};
use crate::views::gaze::model::{Comparison, Roster, Study};
use crate::views::gaze::settings::Sectors;

/// What a `PaintContext` borrows. It is kept apart from the view, which changes while it is drawn.
pub struct PaintData {
    roster: Arc<Roster>,
    palette: Vec<Color>,
    area_order: Vec<u16>,
    sectors: Sectors,
    shared_scale: SharedScale,
}

impl PaintData {
    pub fn new(view: &Gaze, theme: &Theme) -> Self {
        let study = view.study();
        Self {
            roster: view.counts.roster.clone(),
            palette: study.areas.iter().map(|area| colors::area_color(theme, area)).collect(),
            area_order: study.ring_order(&view.settings.show.area_order),
            sectors: view.settings.show.sectors,
            shared_scale: view.shared_scale,
        }
    }

    pub fn context<'a>(
        &'a self,
        frame: &'a Frame,
        highlight: Option<Highlight>,
    ) -> PaintContext<'a> {
        PaintContext {
            frame,
            roster: &self.roster,
            palette: &self.palette,
            shape_options: ShapeOptions {
                area_order: &self.area_order,
                sectors: self.sectors,
                max_transitions: self.shared_scale.max_transitions,
            },
            highlight,
            similarity_scale: self.shared_scale.similarity_scale(),
        }
    }
}

#[derive(Clone, Copy)]
pub struct PaintContext<'a> {
    pub frame: &'a Frame<'a>,
    pub roster: &'a Arc<Roster>,
    palette: &'a [Color],
    pub shape_options: ShapeOptions<'a>,
    pub highlight: Option<Highlight>,
    pub similarity_scale: ColorScale,
}

impl<'a> PaintContext<'a> {
    pub fn comparison(&self) -> &'a Comparison {
        &self.roster.comparison
    }

    pub fn study(&self) -> &'a Study {
        &self.roster.comparison.study
    }

    /// The ring of one scanpath, or with `outer` that of a diff.
    pub fn ring_shape(&self, inner: usize, outer: Option<usize>) -> RingShape {
        let graphs = &self.comparison().graphs;
        RingShape::new(&graphs[inner], outer.map(|outer| &graphs[outer]), self.shape_options)
    }

    pub fn area_color(&self, area: u16) -> Color {
        self.palette[usize::from(area)]
    }

    /// Whether something is highlighted that does not include this area.
    pub fn is_dimmed(&self, area: u16) -> bool {
        self.highlight.is_some_and(|highlight| !highlight.includes_area(area))
    }

    /// An area's colour in a scarf plot, which is pale if the area is dimmed.
    pub fn stripe_color(&self, area: u16) -> Color {
        let paleness = if self.is_dimmed(area) { 0.75 } else { 0.0 };
        self.area_color(area).mix(self.frame.theme.paper, paleness)
    }

    /// Bold text in full ink, shortened to `room` pixels.
    pub fn bold(&self, text: &str, anchor: Vec2, align: Align, points: f32, room: f32) -> Label {
        let frame = self.frame;
        let font = frame.font(points, Weight::Bold);
        frame.label(frame.truncate_to_width(text, font, room), anchor, align, font, frame.theme.ink)
    }

    /// Regular text in muted ink, shortened to `room` pixels.
    pub fn muted(&self, text: &str, anchor: Vec2, align: Align, points: f32, room: f32) -> Label {
        let frame = self.frame;
        let font = frame.font(points, Weight::Regular);
        frame.label(
            frame.truncate_to_width(text, font, room),
            anchor,
            align,
            font,
            frame.theme.muted_ink,
        )
    }

    /// The heading of a pane: a bold title, then a muted detail on the same line.
    pub fn heading(&self, title: &str, detail: &str, start: Vec2, room: f32) -> [Mark; 2] {
        let title = self.bold(title, start, Align::Left, 17.0, room);
        let indent = title.rect.width() + 8.0 * self.frame.scale;
        let detail = self.muted(detail, start + Vec2::X * indent, Align::Left, 14.0, room - indent);
        [title.into(), detail.into()]
    }
}

/// A rounded rectangle with a border.
pub fn bordered(rect: Rect, radius: f32, fill: Color, border: Color, border_width: f32) -> Mark {
    Mark::RoundedRect(RoundedRect { rect, radius, blur: 0.0, fill, border, border_width })
}
