//! Runs the "find similar" search for a sheet, and draws its matches on the picture.

use glam::{Vec2, vec2};

use super::sheet_state::{PlacedCells, SheetState};
use super::similar;
use super::stack::SheetStack;
use crate::scene::{Align, CellBlock, Cells, Frame, Mark, Rect, Weight};
use crate::wording::format_compact;
use crate::work::Workers;

#[derive(Clone, PartialEq)]
pub struct SearchRequest {
    sheet: Cells,
    from: CellBlock,
    picture: Cells,
}

impl SheetStack {
    /// The sheet whose best matches are shown.
    pub fn search_sheet(&self) -> Option<&SheetState> {
        self.active_sheets().find(|sheet| sheet.pose.find_similar && sheet.pose.lifted.is_some())
    }

    fn search_cells(&self) -> Option<&PlacedCells> {
        self.search_sheet()?.placed.as_ref()
    }

    pub(super) fn update_matches(&mut self, workers: &Workers) {
        let Some(placed) = self.search_cells() else {
            self.matches = None;
            return;
        };
        let request = SearchRequest {
            sheet: placed.cells.clone(),
            from: placed.from,
            picture: placed.picture.clone(),
        };
        let matches = self.search.request(&request, workers, |request| {
            similar::find(&request.sheet, request.from, &request.picture)
        });
        self.matches = matches.filter(|_| self.search.is_current(&request));
    }

    /// A description of where each match is.
    pub fn match_descriptions(&self) -> Vec<String> {
        let Some(placed) = self.search_cells() else { return Vec::new() };
        let Some(matches) = &self.matches else { return Vec::new() };
        matches.iter().map(|similar| placed.picture.describe(similar.block)).collect()
    }

    /// Outlines each match, with a badge for its rank and difference if no better badge is there.
    pub(super) fn draw_matches(&self, frame: &Frame, marks: &mut Vec<Mark>) {
        let Some(placed) = self.search_cells() else { return };
        let Some(matches) = &self.matches else { return };
        let scale = frame.scale;
        let color = frame.theme.highlight;
        let font = frame.font(12.5, Weight::Bold);
        let viewport = placed.picture_layout.viewport;
        let bounds = viewport.grown(Vec2::splat(8.0 * scale));
        let mut match_marks = Vec::new();
        let mut badges: Vec<(Rect, Mark)> = Vec::new();
        for (similar, rank) in matches.iter().zip(1..) {
            let rect = placed.picture_layout.block_rect(similar.block).intersection(bounds);
            if !rect.overlaps(viewport) {
                continue;
            }
            match_marks.push(Mark::outline(rect.corners(), 2.5 * scale, color));
            let text = format!("{rank}  ·  Δ {}", format_compact(similar.difference));
            let anchor = rect.min.max(viewport.min) + vec2(6.0, 11.0) * scale;
            let label =
                frame.label(text, anchor, Align::Left, font, color.contrasting_text_color());
            let badge = label.rect.grown(vec2(6.0, 3.5) * scale);
            if !badges.iter().any(|(other, _)| other.overlaps(badge)) {
                badges.push((badge, label.into()));
            }
        }
        for (badge, label) in badges {
            match_marks.extend([Mark::rect(badge, color), label]);
        }
        marks.push(Mark::clipped_group(viewport.grown(Vec2::splat(2.0 * scale)), match_marks));
    }
}
