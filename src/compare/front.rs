//! Draws the flat part of a sheet, its row labels, and the outline of its source block.

use glam::{DVec2, Vec2, vec2};

use super::sheet_state::SheetState;
use crate::scene::{Align, Frame, Group, Mark, ROWS, Rect, RoundedRect, Weight};
use crate::work::Workers;

impl SheetState {
    /// Draws opaque paper with `content` on it, or else a heat map. It fades as one group with
    /// its shadow. `beneath` has all that is drawn so far. Returns the numbers of a faded heat map,
    /// which go over it where they are, without its rotation.
    pub(super) fn draw_front(
        &mut self,
        frame: &Frame,
        content: Option<Vec<Mark>>,
        workers: &Workers,
        beneath: &mut Vec<Mark>,
        marks: &mut Vec<Mark>,
    ) -> Vec<Mark> {
        let Frame { theme, scale, now, .. } = *frame;
        let paper = self.paper;
        let presence = self.presence.value(now) as f32;
        let mut face = vec![Mark::rect(paper, theme.paper)];
        let mut numbers = Vec::new();
        if let Some(content) = content {
            face.extend(content);
        } else if let Some(placed) = &self.placed
            && let Some(heat) = placed.heat()
        {
            self.front_painter.draw(frame, &heat, &placed.layout, paper, workers, &mut face);
            numbers = self.take_numbers(frame, &mut face, beneath);
        }

        let mut group = Vec::new();
        let mut clip = paper;
        if self.pose.lifted.is_some() {
            group.push(drop_shadow(frame, paper));
            clip = paper.grown(Vec2::splat(16.0 * scale));
        }
        group.push(Mark::clipped_group(paper, face));
        marks.push(Mark::Group(Group {
            clip,
            clip_polygon: self.crease.map(|crease| crease.flat(clip.grown(Vec2::ONE))),
            opacity: presence * self.opacity(now),
            marks: group.into(),
        }));
        if !self.pose.beside {
            let width = scale.max(1.0);
            let border = paper.grown(Vec2::splat(0.5 * width));
            marks.push(Mark::outline(border.corners(), width, theme.ink.faded(presence)));
        }
        numbers
    }

    /// Draws a dashed outline where a lifted sheet came from.
    pub(super) fn draw_source_outline(&self, frame: &Frame, marks: &mut Vec<Mark>) {
        let Some(placed) = &self.placed else { return };
        let is_from_other_grid = placed.cells != placed.picture && placed.cells.grid().is_some();
        if self.pose.lifted.is_none() || is_from_other_grid {
            return;
        }
        let color = frame.theme.ink.faded(self.presence.value(frame.now) as f32);
        let source = placed.picture_layout.block_rect(placed.from);
        Mark::push_dashed_rect(frame, source, placed.layout.viewport, color, marks);
    }

    /// Draws a lifted grid's own row labels, if the picture's labels no longer apply to it.
    pub(super) fn draw_row_labels(&self, frame: &Frame, marks: &mut Vec<Mark>) {
        let Some(placed) = &self.placed else { return };
        let Some((grid, _)) = placed.cells.grid() else { return };
        let scale = frame.scale;
        let paper = self.paper;
        let font = frame.font(11.5, Weight::Regular);
        let row_height =
            placed.layout.block_rect(placed.from).height() / placed.from.size[ROWS] as f32;
        if self.pose.lifted.is_none() || row_height < font.line_height() {
            return;
        }
        let cells = placed.from.intersection(grid.extent());
        let visible = placed.layout.cells_in(paper).intersection(cells);
        let lies_on_own_row = |row: i64| {
            placed.picture.grid().is_some_and(|(picture, _)| {
                picture.extent().range(ROWS).contains(&row)
                    && picture.label(ROWS, row) == grid.label(ROWS, row)
            })
        };
        if placed.shift[ROWS] == 0 && visible.range(ROWS).all(lies_on_own_row) {
            return;
        }
        let opacity = self.presence.value(frame.now) as f32;
        let label = |row: i64| {
            let y = placed.layout.to_screen(DVec2::Y * (row as f64 + 0.5)).y;
            let anchor = vec2(paper.min.x - 6.0 * scale, y);
            let text = frame.truncate_to_width(&grid.label(ROWS, row), font, 140.0 * scale);
            frame.label(text, anchor, Align::Right, font, frame.theme.ink.faded(opacity))
        };
        let labels: Vec<_> = visible.range(ROWS).map(label).collect();
        let left =
            labels.iter().map(|label| label.rect.min.x - 6.0 * scale).fold(paper.min.x, f32::min);
        let card = Rect::new(left, paper.min.y, paper.min.x - 1.0, paper.max.y);
        let mut card_marks = vec![Mark::rect(card, frame.theme.card.faded(opacity))];
        card_marks.extend(labels.into_iter().map(Mark::from));
        marks.push(Mark::clipped_group(card, card_marks));
    }
}

fn drop_shadow(frame: &Frame, paper: Rect) -> Mark {
    let color = frame.theme.shadow.faded(1.0);
    Mark::RoundedRect(RoundedRect {
        rect: paper.moved(vec2(2.0, 4.0) * frame.scale),
        radius: 0.0,
        blur: 9.0 * frame.scale,
        fill: color,
        border: color,
        border_width: 0.0,
    })
}
