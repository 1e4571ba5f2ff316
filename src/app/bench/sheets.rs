//! Times folding a sheet as large as the picture, and the indicators of a moving one.

use glam::vec2;

use super::{Bench, timed};
use crate::app::Error;
use crate::app::events::Input;
use crate::compare::{self, Fold, Lifted};
use crate::render::Offscreen;
use crate::scene::{Block, Key, Pace};
use crate::workspace::{Action, Layer};

const MOVED_SIDE: i64 = 200;

impl Bench {
    pub(super) fn sheets(&mut self, offscreen: &mut Offscreen) -> Result<(), Error> {
        self.session.handle(Input::Left, self.now);
        self.session.handle(Input::Key(Key::Home), self.now);
        self.settle();
        self.act(self.session.stage.pinning());
        self.settle();
        let (id, mut frames, mut own) = (0, Vec::new(), Vec::new());
        for step in 0..120_u8 {
            let fold = Fold::peeled(0.8 * f32::from(step) / 120.0);
            self.act(Action::Sheets(compare::Action::Fold(vec![(id, Some(fold))])));
            let start = std::time::Instant::now();
            let scene = self.frame(Vec::new());
            own.push(super::milliseconds(
                start.elapsed() + super::draw_timed(offscreen, &scene, &self.fonts)?.0,
            ));
            frames.push(super::milliseconds(start.elapsed()));
        }
        self.heading("Sheets (ms)");
        self.row("folding all cells, own work", own, 2);
        self.row("folding all cells, whole frame", frames, 2);
        self.act(Action::Sheets(compare::Action::Remove(id)));
        self.settle();

        let Some(extent) = self.grid() else { return Ok(()) };
        let from = extent.intersection(Block::new(0..MOVED_SIDE, 0..MOVED_SIDE));
        self.act(Action::Lift(Lifted { grain: String::new(), from, at: [0.0; 2] }));
        self.settle();
        // The indicators are worked out within the frame, so this bounds their cost.
        let mut layouts = Vec::new();
        for step in 1..=200_u8 {
            let at = vec2(2.0, 1.0) * f32::from(step);
            self.act(Action::Sheets(compare::Action::Move(id, at.as_dvec2().into())));
            layouts.push(timed(|| self.frame(Vec::new())));
        }
        self.row(
            &format!("moving {}x{}, layout and indicators", from.size[0], from.size[1]),
            layouts,
            2,
        );
        Ok(())
    }

    /// The picture's cells, if it is a table.
    fn grid(&self) -> Option<Block> {
        Some(self.session.stage.view(Layer::Picture).cells("")?.grid()?.0.extent())
    }

    fn act(&mut self, action: Action) {
        self.session.stage.act(&action, Pace::Direct, self.now);
    }
}
