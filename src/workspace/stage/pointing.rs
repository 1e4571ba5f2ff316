//! What lies at a point of the last scene, and what can be lifted from it.

use glam::Vec2;

use super::Stage;
use crate::compare::{self, Lifted, SheetId};
use crate::scene::{Block, Gesture, Pace, Pick, Rect, Seconds};
use crate::workspace::{Action, Layer};

impl Stage {
    /// A sheet that lies over the picture lets the pointer through to it.
    pub fn layer_at(&self, at: Vec2) -> Layer {
        if self.apart.target() == 1.0 && compare::halves(self.page.body, self.scale)[1].contains(at)
        {
            Layer::Sheet
        } else {
            Layer::Picture
        }
    }

    pub fn gesture(&mut self, layer: Layer, gesture: Gesture, now: Seconds) {
        let sheet = self
            .workspace
            .whole_sheet()
            .filter(|_| layer == Layer::Sheet)
            .and_then(|sheet| self.sheets.open_pictures.get_mut(&sheet.id));
        if let Some((action, pace)) = sheet.unwrap_or(&mut self.picture).view.respond(gesture) {
            self.act(&Action::View(layer, action), pace, now);
        }
    }

    pub fn pick(&self, at: Vec2) -> Pick {
        self.stack.pick(at).unwrap_or_else(|| self.view(self.layer_at(at)).pick(at))
    }

    /// The cells that a drag between two points would lift, and where they are on screen.
    /// From a table's header, it lifts whole rows or columns.
    pub fn liftable(&self, from: Vec2, to: Vec2) -> Option<(Lifted, Rect)> {
        let (view, grain) = (&self.picture.view, self.picture.view.grain());
        let (board, cells) = (view.cell_layout(&grain)?, view.cells(&grain)?);
        let (extent, has_headers) = (cells.extent(), cells.grid().is_some());
        let inside = |point: Vec2| point.min(board.viewport.max).max(board.viewport.min);
        let mut block = board.block(Rect::between(inside(from), inside(to)));
        for axis in [0, 1].into_iter().filter(|&axis| {
            has_headers && board.turn(from)[axis] < board.turn(board.viewport.min)[axis]
                || extent.size[axis] == 1
        }) {
            (block.start[axis], block.size[axis]) = (extent.start[axis], extent.size[axis]);
        }
        let block = Some(block.intersection(extent))
            .filter(|block| block.count() > 0 && self.layer_at(from) == Layer::Picture)?;
        Some((
            Lifted { grain, from: block, at: block.corners()[0].into() },
            board.rect(block).intersection(board.viewport),
        ))
    }

    /// Pins what is in view. A table over itself would show nothing, so its cells are lifted.
    pub fn pinning(&self) -> Action {
        let view = &self.picture.view;
        let grid = view
            .cell_layout("")
            .filter(|_| view.cells("").is_some_and(|cells| cells.grid().is_some()));
        grid.and_then(|board| self.liftable(board.viewport.min, board.viewport.max))
            .map_or(Action::Pin, |(lifted, _)| Action::Lift(lifted))
    }

    /// Brings some cells of a lifted sheet's size into view: those that it covers, unless given.
    pub fn fly_to(&mut self, id: SheetId, block: Option<Block>, now: Seconds) {
        let lifted = self
            .workspace
            .sheets
            .iter()
            .find(|sheet| sheet.id == id)
            .and_then(|sheet| sheet.pose.lifted.as_ref());
        if let Some(action) = lifted.and_then(|lifted| {
            self.picture.view.look_at(&lifted.grain, block.unwrap_or(lifted.covered()))
        }) {
            self.act(&Action::View(Layer::Picture, action), Pace::Eased, now);
        }
    }
}
