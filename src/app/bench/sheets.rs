//! Times folding a sheet as large as the picture, and the indicators of a moving one.

use glam::vec2;

use super::{Bench, draw_timed, milliseconds, time_ms};
use crate::app::Error;
use crate::compare::{self, Fold, Lifted, SheetId};
use crate::render::Offscreen;
use crate::scene::{CellBlock, Pace};
use crate::workspace::{Action, Layer};

/// The only sheet that there is at any time.
const SHEET: SheetId = 0;
/// The width and height of the sheet that is moved, in cells.
const MOVED_SHEET_SIDE: i64 = 200;

impl Bench {
    pub(super) fn time_sheets(&mut self, offscreen: &mut Offscreen) -> Result<(), Error> {
        self.reset_view();
        self.time_folding(offscreen)?;
        self.time_moving();
        Ok(())
    }

    fn time_folding(&mut self, offscreen: &mut Offscreen) -> Result<(), Error> {
        self.act(self.session.stage.pin_action());
        self.run_until_rest();
        let mut frames = Vec::new();
        let mut own_work = Vec::new();
        for step in 0..120_u8 {
            let fold = Fold::peeled(0.8 * f32::from(step) / 120.0);
            self.act(Action::Sheets(compare::Action::Fold(vec![(SHEET, Some(fold))])));
            let start = std::time::Instant::now();
            let scene = self.frame(Vec::new());
            let layout = start.elapsed();
            let encoding = draw_timed(offscreen, &scene, &self.fonts)?.encoding;
            own_work.push(milliseconds(layout + encoding));
            frames.push(milliseconds(start.elapsed()));
        }
        self.heading("Sheets (ms)");
        self.row("folding all cells, own work", own_work, 2);
        self.row("folding all cells, whole frame", frames, 2);
        self.act(Action::Sheets(compare::Action::Remove(SHEET)));
        self.run_until_rest();
        Ok(())
    }

    fn time_moving(&mut self) {
        let Some(extent) = self.table_extent() else { return };
        let from = extent.intersection(CellBlock::new(0..MOVED_SHEET_SIDE, 0..MOVED_SHEET_SIDE));
        self.act(Action::Lift(Lifted { grain: String::new(), from, at: [0.0; 2] }));
        self.run_until_rest();
        // The indicators are worked out within the frame, so this bounds their cost.
        let mut layouts = Vec::new();
        for step in 1..=200_u8 {
            let position = vec2(2.0, 1.0) * f32::from(step);
            self.act(Action::Sheets(compare::Action::Move(SHEET, position.as_dvec2().into())));
            layouts.push(time_ms(|| self.frame(Vec::new())));
        }
        self.row(
            &format!("moving {}x{}, layout and indicators", from.size[0], from.size[1]),
            layouts,
            2,
        );
    }

    /// The picture's cells, if it is a table.
    fn table_extent(&self) -> Option<CellBlock> {
        Some(self.session.stage.view(Layer::Picture).cells("")?.grid()?.0.extent())
    }

    fn act(&mut self, action: Action) {
        self.session.stage.act(&action, Pace::Direct, self.now);
    }
}
