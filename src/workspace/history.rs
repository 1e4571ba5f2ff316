//! Undo and redo, as copies of the workspace.

use std::mem::{Discriminant, discriminant, replace};

use super::{Action, Workspace};
use crate::scene::{Pace, Seconds};

/// Continuous actions this close together, such as turns of the wheel, are one undo step.
const MERGE_WINDOW: Seconds = 0.7;

#[derive(Default)]
pub struct History {
    past: Vec<Workspace>,
    future: Vec<Workspace>,
    /// The last action, if later ones may merge into its step.
    last: Option<ContinuousAction>,
}

#[derive(Clone, Copy)]
struct ContinuousAction {
    kind: Discriminant<Action>,
    pace: Pace,
    time: Seconds,
}

impl ContinuousAction {
    fn merges_with(self, action: &Action, pace: Pace, now: Seconds) -> bool {
        // A drag is one step however long it takes. A sheet's drag ends with an eased action.
        let continues_drag = self.pace == Pace::Direct
            && (pace != Pace::Eased || matches!(action, Action::Sheets(_)));
        self.kind == discriminant(action) && (now - self.time < MERGE_WINDOW || continues_drag)
    }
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
        let is_continuous = match action {
            Action::View(_, action) => action.is_navigation(),
            Action::Sheets(action) => action.is_continuous(),
            _ => false,
        };
        let merges =
            is_continuous && self.last.is_some_and(|last| last.merges_with(action, pace, now));
        self.last = is_continuous.then_some(ContinuousAction {
            kind: discriminant(action),
            pace,
            time: now,
        });
        if !merges {
            self.past.push(before);
        } else if self.past.last() == Some(after) {
            // The step has ended where it began, like a fold that sprang back.
            self.past.pop();
            self.last = None;
        }
        self.future.clear();
    }

    /// Records a step that never merges with another.
    pub fn record_separate(&mut self, before: Workspace) {
        self.last = None;
        self.past.push(before);
        self.future.clear();
    }

    pub fn can_undo(&self) -> bool {
        !self.past.is_empty()
    }

    pub fn can_redo(&self) -> bool {
        !self.future.is_empty()
    }

    pub fn undo(&mut self, current: &mut Workspace) {
        self.last = None;
        if let Some(previous) = self.past.pop() {
            self.future.push(replace(current, previous));
        }
    }

    pub fn redo(&mut self, current: &mut Workspace) {
        self.last = None;
        if let Some(next) = self.future.pop() {
            self.past.push(replace(current, next));
        }
    }

    /// Undoes the last step, so that it cannot be redone.
    pub fn discard_last(&mut self, current: &mut Workspace) {
        self.undo(current);
        self.future.clear();
    }
}
