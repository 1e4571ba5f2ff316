//! Puts one frame of the view together.

use std::sync::Arc;

use glam::Vec2;

use super::Matrix;
use crate::scene::{COLUMNS, CellLayout, CellStyle, Frame, Grid, Heat, Mark, ROWS, Scale};
use crate::views::matrix::DrawContext;

impl Matrix {
    pub(super) fn draw_whole(
        &mut self,
        frame: &Frame,
        context: &DrawContext,
        marks: &mut Vec<Mark>,
    ) {
        let peers = || context.peers.iter();
        let spread =
            peers().fold(self.arranged.numbers.spread, |spread, peer| spread.with(peer.spread));
        let look = CellStyle {
            scale: Scale::of(spread, self.settings.colors.or(peers().find_map(|peer| peer.steps))),
            encoding: self.settings.cells,
        };
        if std::mem::replace(&mut self.look, look) != look {
            self.cross_fade(frame.now);
        }
        let (board, mut cells) = (self.lens.board(self.window), Vec::new());
        let heat = Heat {
            grid: self.arranged.clone(),
            identity: self.arranged.identity,
            block: self.arranged.extent(),
            look,
            is_signed: false,
        };
        self.painter.draw(frame, &heat, &board, board.viewport, context.workers, &mut cells);

        let sought = [COLUMNS, ROWS].map(|axis| {
            context.highlight.and_then(|label| self.arranged.find(axis, label)).map(|at| at as i64)
        });
        let pointed = context
            .pointer
            .filter(|_| self.dragged.is_none())
            .map_or([None; 2], |at| self.pointed(at));
        let mut drawn = vec![Mark::clipped(board.viewport, cells)];
        self.headers.iter().for_each(|headers| {
            headers.draw(
                frame,
                &*self.arranged,
                &board,
                self.area,
                if pointed == [None; 2] { sought } else { pointed },
                &mut drawn,
            )
        });
        [[sought[COLUMNS], None], [None, sought[ROWS]], pointed]
            .into_iter()
            .for_each(|lit| self.outline(frame, &board, lit, &mut drawn));
        self.drawn = Arc::new(drawn);

        let everywhere = self.area.grown(Vec2::splat(20.0 * frame.scale));
        marks.push(Mark::faded(everywhere, 1.0, self.drawn.clone()));
        self.earlier.take_if(|(_, fade)| !fade.is_moving(frame.now));
        if let Some((earlier, fade)) = &self.earlier {
            let sheet = vec![
                Mark::rect(self.area, frame.theme.paper),
                Mark::faded(everywhere, 1.0, earlier.clone()),
            ];
            marks.push(Mark::faded(everywhere, 1.0 - fade.value(frame.now) as f32, sheet));
        }
        self.is_moving = self.painter.is_moving()
            || self.earlier.is_some()
            || self.cameras.iter().any(|camera| camera.is_moving(frame.now));
    }

    fn outline(
        &self,
        frame: &Frame,
        board: &CellLayout,
        lit: [Option<i64>; 2],
        marks: &mut Vec<Mark>,
    ) {
        let mut block = self.arranged.extent();
        for (axis, index) in
            lit.into_iter().enumerate().filter_map(|(axis, index)| Some((axis, index?)))
        {
            (block.start[axis], block.size[axis]) = (index, 1);
        }
        let rect = board.rect(block).intersection(board.viewport).grown(Vec2::splat(frame.scale));
        marks.extend(
            (lit != [None; 2])
                .then(|| Mark::outline(rect.corners(), 2.0 * frame.scale, frame.theme.highlight)),
        );
    }
}
