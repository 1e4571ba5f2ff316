//! What lies at a point of the last scene, and what can be lifted from it.

use glam::Vec2;

use super::Stage;
use crate::compare::{self, Lifted, SheetId};
use crate::scene::{COLUMNS, CellBlock, Gesture, Pace, Pick, ROWS, Rect, Seconds};
use crate::workspace::{Action, Layer};

/// The cells that a drag would lift.
pub struct Liftable {
    pub lifted: Lifted,
    /// Where they are on screen.
    pub rect: Rect,
}

impl Stage {
    /// Sends a gesture to the layer at `position`, or without one to the picture.
    pub fn gesture_at(&mut self, position: Option<Vec2>, gesture: Gesture, now: Seconds) {
        let layer = position.map_or(Layer::Picture, |position| self.layer_at(position));
        self.gesture(layer, gesture, now);
    }

    /// The picture that takes input at a point. A whole sheet takes it only when side by side.
    pub fn layer_at(&self, point: Vec2) -> Layer {
        let [_, right] = compare::halves(self.page.body, self.scale);
        if self.separation.target() == 1.0 && right.contains(point) {
            Layer::Sheet
        } else {
            Layer::Picture
        }
    }

    pub fn gesture(&mut self, layer: Layer, gesture: Gesture, now: Seconds) {
        let sheet = match layer {
            Layer::Sheet => self.sheet_views.whole_mut(&self.workspace),
            Layer::Picture => None,
        };
        if let Some((action, pace)) = sheet.unwrap_or(&mut self.picture).view.respond(gesture) {
            self.act(&Action::View(layer, action), pace, now);
        }
    }

    pub fn pick(&self, point: Vec2) -> Pick {
        self.stack.pick(point).unwrap_or_else(|| self.view(self.layer_at(point)).pick(point))
    }

    /// The cells between two points. A drag from a table's header takes whole rows or columns.
    pub fn liftable(&self, from: Vec2, to: Vec2) -> Option<Liftable> {
        let view = &self.picture.view;
        let grain = view.grain();
        let layout = view.cell_layout(&grain)?;
        let cells = view.cells(&grain)?;
        let extent = cells.extent();
        let viewport = layout.viewport;
        let clamped = |point: Vec2| point.min(viewport.max).max(viewport.min);
        let mut block = layout.cells_in(Rect::from_corners(clamped(from), clamped(to)));
        for axis in [COLUMNS, ROWS] {
            let starts_in_header = cells.grid().is_some()
                && layout.transpose(from)[axis] < layout.transpose(viewport.min)[axis];
            if starts_in_header || extent.size[axis] == 1 {
                block.start[axis] = extent.start[axis];
                block.size[axis] = extent.size[axis];
            }
        }
        let block = block.intersection(extent);
        (block.count() > 0 && self.layer_at(from) == Layer::Picture).then(|| Liftable {
            lifted: Lifted { grain, from: block, at: block.corners()[0].into() },
            rect: layout.block_rect(block).intersection(viewport),
        })
    }

    /// The action that pins what is in view. A whole table over itself would show no difference,
    /// so its visible cells are lifted instead.
    pub fn pin_action(&self) -> Action {
        let view = &self.picture.view;
        if let Some(layout) = view.cell_layout("")
            && view.cells("").is_some_and(|cells| cells.grid().is_some())
            && let Some(liftable) = self.liftable(layout.viewport.min, layout.viewport.max)
        {
            Action::Lift(liftable.lifted)
        } else {
            Action::Pin
        }
    }

    /// Brings `block` into view at a lifted sheet's grain. By default, the cells under the sheet.
    pub fn fly_to(&mut self, id: SheetId, block: Option<CellBlock>, now: Seconds) {
        let Some(sheet) = self.workspace.sheets.iter().find(|sheet| sheet.id == id) else { return };
        let Some(lifted) = &sheet.pose.lifted else { return };
        let block = block.unwrap_or(lifted.covered());
        if let Some(action) = self.picture.view.look_at(&lifted.grain, block) {
            self.act(&Action::View(Layer::Picture, action), Pace::Eased, now);
        }
    }
}
