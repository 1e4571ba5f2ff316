//! Draws the overview pane as a list, a grid or sequences, with its heading.

use super::paint::PaintContext;
use super::sequences::SequencesPainter;
use super::{DrawContext, cards, grid, patterns};
use crate::scene::{HeatMapPainter, Mark, Rect};
use crate::views::gaze::Gaze;
use crate::views::gaze::interact::{Drag, Hit};
use crate::views::gaze::settings::{Order, Overview};
use crate::wording::format_count;
use crate::work::Workers;

/// The bitmaps that the overview keeps between frames.
#[derive(Default)]
pub struct OverviewPainter {
    pub(super) heat: HeatMapPainter,
    sequences: SequencesPainter,
}

impl Gaze {
    pub(super) fn draw_overview(
        &mut self,
        paint: &PaintContext,
        context: &DrawContext,
        marks: &mut Vec<Mark>,
    ) {
        let study = paint.study();
        let hovered = context.pointer.and_then(|pointer| self.hit_at(pointer));
        let detail = match self.settings.show.overview {
            Overview::List => {
                self.draw_list(paint, hovered, marks);
                format!("shaded by similarity to {}", study.scanpaths[paint.roster.selected].name)
            }
            Overview::Grid => {
                self.draw_grid(paint, hovered, context.workers, marks);
                "pair by pair. The row is inside and blue, the column outside and red".into()
            }
            Overview::Sequences => {
                self.draw_sequences(paint, hovered, marks);
                "and the sequences that most of them share. The chosen one is marked".into()
            }
        };

        let shown = paint.roster.members.len();
        let total = format_count(study.scanpaths.len() as u64, study.scanpath_noun());
        let title =
            if shown < study.scanpaths.len() { format!("{shown} of {total}") } else { total };
        let panes = &self.layout.panes;
        let start = panes.heading_start(panes.overview);
        marks.extend(paint.heading(&title, &detail, start, panes.overview.width()));
    }

    fn draw_list(&self, paint: &PaintContext, hovered: Option<Hit>, marks: &mut Vec<Mark>) {
        let layout = self.overview.cell_layout();
        let diff_sides = if self.focus.is_diff() {
            [0, 1].map(|side| self.focus.single_scanpath(side))
        } else {
            [None; 2]
        };
        let mut list = Vec::new();
        let hovered_scanpath = hovered.and_then(Hit::scanpath);
        cards::draw(paint, &layout, self.overview.extent, diff_sides, hovered_scanpath, &mut list);
        if let (Some(Drag::Card(_)), Some(Hit::Card { rect, edge, .. })) = (&self.drag, hovered) {
            list.push(cards::drop_indicator(paint.frame, rect, edge));
        }
        marks.push(Mark::clipped_group(layout.viewport, list));
    }

    fn draw_grid(
        &mut self,
        paint: &PaintContext,
        hovered: Option<Hit>,
        workers: &Workers,
        marks: &mut Vec<Mark>,
    ) {
        let roster = &**paint.roster;
        let layout = self.overview.cell_layout();
        let mut cells = Vec::new();
        let heat = &mut self.overview_painter.heat;
        grid::draw_cells(paint, heat, &layout, self.overview.extent, workers, &mut cells);
        marks.push(Mark::clipped_group(layout.viewport, cells));

        let show = &self.settings.show;
        if show.order() == Order::Cluster && show.arranged.is_empty() {
            grid::draw_groups(paint, &layout, marks);
        }

        // A diff's inner side is the row, and its outer the column. One subject is on the diagonal.
        let row = self.focus.single_scanpath(0);
        let column = if self.focus.is_diff() { self.focus.single_scanpath(1) } else { row };
        let focused_cell = [column, row].map(|scanpath| roster.position_of(scanpath?));
        let hovered_cell = match hovered {
            Some(Hit::Pair { column, row }) => {
                [roster.position_of(column), roster.position_of(row)]
            }
            _ => focused_cell,
        };
        for (cell, line_width) in [(focused_cell, 3.0), (hovered_cell, 1.5)] {
            if let [Some(column), Some(row)] = cell {
                marks.push(grid::cell_outline(paint.frame, &layout, [column, row], line_width));
            }
        }
        if let Some(headers) = &self.overview.headers {
            let pane = self.layout.panes.overview;
            headers.draw(paint.frame, roster, &layout, pane, hovered_cell, marks);
        }
    }

    fn draw_sequences(
        &mut self,
        paint: &PaintContext,
        hovered: Option<Hit>,
        marks: &mut Vec<Mark>,
    ) {
        let pane = self.layout.panes.overview;
        let layout = self.overview.cell_layout();
        let chosen_pattern = self.settings.show.pattern;
        let emphasised = [
            self.focus.single_scanpath(0),
            self.focus.single_scanpath(1),
            hovered.and_then(Hit::scanpath),
        ];
        let painter = &mut self.overview_painter.sequences;
        painter.draw(paint, pane, &layout, chosen_pattern, &emphasised, marks);

        let above_plots = Rect { max: pane.max.with_y(layout.viewport.min.y), ..pane };
        patterns::draw(paint, above_plots, chosen_pattern, marks);
    }
}
