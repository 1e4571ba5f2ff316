//! What every part of the picture is drawn with in one frame.

use glam::Vec2;

use super::comparison::Comparison;
use super::figure::{Figure, Rules};
use super::ring::Lit;
use super::roster::Roster;
use super::study::Study;
use crate::scene::{Align, Color, Frame, Label, Scale, Weight};

#[derive(Clone, Copy)]
pub struct Brush<'a> {
    pub frame: &'a Frame<'a>,
    pub roster: &'a Roster,
    /// By area.
    pub palette: &'a [Color],
    pub rules: Rules<'a>,
    pub lit: Option<Lit>,
    /// Of similarity.
    pub shades: Scale,
}

impl<'a> Brush<'a> {
    pub fn comparison(&self) -> &'a Comparison {
        &self.roster.comparison
    }

    pub fn study(&self) -> &'a Study {
        &self.roster.comparison.study
    }

    pub fn figure(&self, inner: usize, outer: Option<usize>) -> Figure {
        let graphs = &self.comparison().graphs;
        Figure::new(&graphs[inner], outer.map(|outer| &graphs[outer]), self.rules)
    }

    /// Plain text in muted ink, and bold in ink, cut to `room`.
    pub fn text(
        &self,
        text: &str,
        at: Vec2,
        align: Align,
        points: f32,
        weight: Weight,
        room: f32,
    ) -> Label {
        let (frame, font) = (self.frame, self.frame.font(points, weight));
        frame.label(
            frame.fitted(text, font, room),
            at,
            align,
            font,
            if weight == Weight::Bold { frame.theme.ink } else { frame.theme.muted_ink },
        )
    }

    pub fn area_color(&self, area: u16) -> Color {
        self.palette[usize::from(area)].mix(
            self.frame.theme.paper,
            if self.lit.is_none_or(|lit| lit.has_area(area)) { 0.0 } else { 0.75 },
        )
    }
}
