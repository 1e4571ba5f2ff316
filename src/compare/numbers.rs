//! Keeps one number in each cell where a faded sheet and what it covers both have one.

use std::sync::Arc;

use glam::Vec2;

use super::sheet_state::SheetState;
use crate::scene::{CellEncoding, Color, Frame, HeatMap, Label, Mark, polygon_contains};

/// Whose numbers the cells of a faded sheet show: those of the layer that shows more.
#[derive(Clone, Copy, PartialEq)]
pub enum NumbersOf {
    Sheet,
    Beneath,
}

impl SheetState {
    /// Takes the text out of the sheet's `face`, and out of the marks `beneath` it. Returns that of
    /// one of the two, to be drawn unfaded over both.
    pub(super) fn take_numbers(
        &mut self,
        frame: &Frame,
        face: &mut Vec<Mark>,
        beneath: &mut Vec<Mark>,
    ) -> Vec<Mark> {
        let opacity = self.presence.value(frame.now) as f32 * self.opacity(frame.now);
        if opacity >= 1.0 {
            return Vec::new();
        }
        let flat = self.crease.map_or(self.paper.corners().into(), |fold| fold.flat(self.paper));
        let is_on_flat = |point: Vec2| flat.len() > 2 && polygon_contains(&flat, point);
        let own = take_labels(face, &|_| true);
        if own.is_empty() {
            return Vec::new();
        }
        let covered = take_labels(beneath, &|point| is_on_flat(self.unrotated(point)));
        let shows_own = opacity >= 0.5;
        self.numbers_of = Some(if shows_own { NumbersOf::Sheet } else { NumbersOf::Beneath });
        let mut labels = if shows_own {
            let on_flat = own.into_iter().filter(|label| is_on_flat(label.rect.centre()));
            self.rotation().apply_to_marks(on_flat.map(Mark::from).collect())
        } else {
            covered.into_iter().map(Mark::from).collect()
        };
        for mark in &mut labels {
            if let Mark::Label(label) = mark
                && let Some(color) = self.blended_color(frame, label.rect.centre(), opacity)
            {
                label.color = color.contrasting_text_color().faded(label.color.alpha);
            }
        }
        vec![Mark::clipped_group(self.rotation().apply_to_rect(self.paper), labels)]
    }

    /// The colour on screen at a point of the sheet. None for bars, which are all light enough.
    fn blended_color(&self, frame: &Frame, point: Vec2, opacity: f32) -> Option<Color> {
        let placed = self.placed.as_ref()?;
        let sheet = placed.heat().filter(|heat| heat.style.encoding == CellEncoding::Color)?;
        let cell = placed.layout.cell_at(self.unrotated(point));
        let own = sheet.color(frame.theme, cell, sheet.grid.value(cell));
        let (grid, _) = placed.picture.grid()?;
        let picture = HeatMap { grid: grid.clone(), ..sheet };
        let covered_cell = placed.picture_layout.cell_at(point);
        let (layer, layer_cell) = self.difference()?.cells.beneath.topmost_at(covered_cell);
        Some(picture.color(frame.theme, covered_cell, layer.value(layer_cell)).mix(own, opacity))
    }
}

/// Removes the labels whose centres pass a test, at any depth.
fn take_labels(marks: &mut Vec<Mark>, is_taken: &dyn Fn(Vec2) -> bool) -> Vec<Label> {
    let mut taken = Vec::new();
    marks.retain_mut(|mark| match mark {
        Mark::Label(label) if is_taken(label.rect.centre()) => {
            taken.push(label.clone());
            false
        }
        Mark::Group(group) => {
            let clip = group.clip;
            let is_inside = |point: Vec2| clip.contains(point) && is_taken(point);
            for mut label in take_labels(Arc::make_mut(&mut group.marks), &is_inside) {
                label.color = label.color.faded(group.opacity);
                taken.push(label);
            }
            true
        }
        _ => true,
    });
    taken
}
