//! Undo and redo, as copies of the workspace.

use std::mem::{Discriminant, discriminant, replace};

use super::{Action, Workspace};
use crate::scene::{Pace, Seconds};

/// Turns of the wheel that follow each other this closely are one step.
const PAUSE: Seconds = 0.7;

#[derive(Default)]
pub struct History {
    past: Vec<Workspace>,
    future: Vec<Workspace>,
    /// The last action, if more of its kind would join it.
    run: Option<(Discriminant<Action>, Pace, Seconds)>,
}

impl History {
    pub fn record(
        &mut self,
        before: Workspace,
        after: &Workspace,
        action: &Action,
        pace: Pace,
        now: Seconds,
    ) {
        let is_gradual = match action {
            Action::View(_, action) => action.is_navigation(),
            Action::Sheets(action) => action.is_continuous(),
            _ => false,
        };
        let run = is_gradual.then_some((discriminant(action), pace, now));
        let joins = replace(&mut self.run, run).zip(run).is_some_and(
            |((last_kind, last_pace, then), (kind, ..))| {
                last_kind == kind
                    && (now - then < PAUSE
                        || last_pace == Pace::Direct
                            && (pace != Pace::Eased || matches!(action, Action::Sheets(_))))
            },
        );
        if !joins {
            self.past.push(before);
        } else if self.past.pop_if(|start| start == after).is_some() {
            // A fold that sprang back has changed nothing.
            self.run = None;
        }
        self.future.clear();
    }

    pub fn undo(&mut self, current: &mut Workspace) {
        self.run = None;
        self.future.extend(self.past.pop().map(|earlier| replace(current, earlier)));
    }

    /// Undoes a step for good.
    pub fn retract(&mut self, current: &mut Workspace) {
        self.undo(current);
        self.future.clear();
    }

    pub fn has_past_and_future(&self) -> [bool; 2] {
        [&self.past, &self.future].map(|steps| !steps.is_empty())
    }

    pub fn redo(&mut self, current: &mut Workspace) {
        self.run = None;
        self.past.extend(self.future.pop().map(|later| replace(current, later)));
    }
}
