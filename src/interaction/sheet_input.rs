//! What the pointer and the keys do to sheets. It is the same on every view.

use glam::Vec2;

use super::Modifiers;
use super::pointer::Motion;
use crate::compare::{self, Back, Fold, Grip, Handle, Play, Settings, SheetId};
use crate::scene::{Frame, Mark, Pace, Phase, Rect, Seconds};
use crate::workspace::{Action, Stage};

const OPACITY_A_NOTCH: f32 = 0.1;
const FOLD_BY_KEY: f32 = 0.4;

pub const KEYS: &[(&str, &str)] = &[
    ("Shift+drag, P", "Lift a part as a sheet, or pin all in view"),
    ("Alt+wheel, comma, full stop", "Fade the sheet"),
    ("Drag its edge, F", "Fold it back; D changes what its back shows"),
    ("L", "Play the fade, then the fold, then stop"),
    ("S, Z, M", "Find similar places; stack the others under it; give them its size"),
    ("Shift+arrows, W, N, Delete", "Move the sheet, turn it, go to the next, remove it"),
];

#[derive(Default)]
pub struct SheetInput {
    /// Whether the drag in progress is for the sheets.
    has_drag: bool,
    /// The cells that it would lift.
    pub lifting: Option<Rect>,
}

fn act(stage: &mut Stage, action: compare::Action, now: Seconds) {
    stage.act(&Action::Sheets(action), Pace::Eased, now);
}

impl SheetInput {
    /// Outlines the cells that a drag would lift.
    pub fn draw(&self, frame: &Frame, marks: &mut Vec<Mark>) {
        if let Some(rect) = self.lifting {
            marks.push(Mark::rect(rect, frame.theme.ink.faded(0.14)));
            marks.push(Mark::outline(rect.corners(), 2.0 * frame.scale, frame.theme.ink));
        }
    }

    /// Says whether the motion was for a sheet.
    pub fn follow(
        &mut self,
        stage: &mut Stage,
        motion: Motion,
        held: Modifiers,
        now: Seconds,
    ) -> bool {
        let (from, to, phase) = match motion {
            Motion::Click(at) => (at, at, None),
            Motion::Drag { from, to, phase } => (from, to, Some(phase)),
        };
        if phase.is_none_or(|phase| phase == Phase::Start) {
            let handle = stage.stack.handle_at(from);
            let is_on_sheet = handle.is_some_and(|(_, handle)| handle.takes_presses());
            self.lifting = (held.shift && !is_on_sheet).then_some(Rect::default());
            // A click on a lifted sheet must not reach the cell that it hides.
            let is_hidden = |(id, _): (SheetId, Handle)| {
                phase.is_none()
                    && stage.stack.present().any(|sheet_state| {
                        sheet_state.id == id && sheet_state.pose.lifted.is_some()
                    })
            };
            self.has_drag = is_on_sheet || held.shift || handle.is_some_and(is_hidden);
        }
        match phase {
            _ if !self.has_drag => return false,
            Some(Phase::Start | Phase::Move) if self.lifting.is_some() => {
                self.lifting =
                    Some(stage.liftable(from, to).map(|(_, rect)| rect).unwrap_or_default())
            }
            _ if self.lifting.take().is_some() => {
                let lifted = stage.liftable(from, to).filter(|_| phase != Some(Phase::Cancel));
                lifted
                    .into_iter()
                    .for_each(|(lifted, _)| stage.act(&Action::Lift(lifted), Pace::Eased, now));
            }
            Some(phase) => stage
                .stack
                .drag(
                    [from, to],
                    phase,
                    Grip { finger: None, takes_stack: held.shift, stays_put: held.control },
                )
                .into_iter()
                .for_each(|(action, pace)| stage.act(&Action::Sheets(action), pace, now)),
            None => {
                let thumbnail =
                    stage.stack.handle_at(from).filter(|(_, handle)| *handle == Handle::Thumbnail);
                stage.stack.click(from).into_iter().for_each(|action| act(stage, action, now));
                thumbnail.into_iter().for_each(|(id, _)| stage.fly_to(id, None, now));
            }
        }
        true
    }
}

/// Fades the sheet under the pointer, or else the top one.
pub fn fade(stage: &mut Stage, at: Option<Vec2>, notches: f32, now: Seconds) {
    let pointed = at
        .and_then(|at| stage.stack.handle_at(at))
        .and_then(|(id, _)| stage.stack.present().find(|sheet_state| sheet_state.id == id));
    if let Some(sheet_state) =
        pointed.or(stage.stack.top()).filter(|sheet_state| !sheet_state.pose.beside)
    {
        let opacity = ((sheet_state.pose.opacity + OPACITY_A_NOTCH * notches).clamp(0.0, 1.0)
            * 1000.0)
            .round()
            / 1000.0;
        act(stage, compare::Action::Fade(sheet_state.id, opacity), now);
    }
}

/// Moves the top sheet by one cell.
pub fn nudge(stage: &mut Stage, direction: Vec2, now: Seconds) {
    let moved = stage.stack.top().and_then(|sheet_state| {
        Some(compare::Action::Move(sheet_state.id, sheet_state.nudged_position(direction)?))
    });
    moved.into_iter().for_each(|action| act(stage, action, now));
}

pub fn remove(stage: &mut Stage, now: Seconds) {
    stage
        .stack
        .top()
        .map(|sheet_state| sheet_state.id)
        .into_iter()
        .for_each(|id| act(stage, compare::Action::Remove(id), now));
}

/// Says whether similar places were being shown.
pub fn stop_finding_similar(stage: &mut Stage, now: Seconds) -> bool {
    let was_finding = stage.stack.search_sheet().is_some();
    act(stage, compare::Action::FindSimilar(None), now);
    was_finding
}

/// Says whether the key was for the sheets.
pub fn key(stage: &mut Stage, key: char, now: Seconds) -> bool {
    let (stack, settings) = (&stage.stack, stage.stack.settings);
    let Some((id, pose)) =
        stack.top().map(|sheet_state| (sheet_state.id, sheet_state.pose.clone()))
    else {
        return false;
    };
    let action = match key {
        'f' => Some(compare::Action::Fold(vec![(
            id,
            pose.fold.is_none().then(|| Fold::peeled(FOLD_BY_KEY)),
        )])),
        'l' => Some(compare::Action::Play(
            id,
            match pose.play {
                None => Some(Play::Fade),
                Some(Play::Fade) => Some(Play::Fold),
                Some(Play::Fold) => None,
            },
        )),
        'b' => match stage.workspace().whole_sheet() {
            Some(sheet) => Some(compare::Action::Beside(sheet.id, !sheet.pose.beside)),
            None => return false,
        },
        'd' => Some(compare::Action::Set(Settings {
            back: if settings.back == Back::Other { Back::Difference } else { Back::Other },
            ..settings
        })),
        'i' => {
            Some(compare::Action::Set(Settings { indicators: !settings.indicators, ..settings }))
        }
        'w' => Some(compare::Action::Turn(id, pose.turn + 1)),
        'z' => stack.stacking(),
        'm' => stack.matching_sizes(),
        'n' => {
            let lowest = stack.present().next().map_or(id, |sheet_state| sheet_state.id);
            stage.fly_to(lowest, None, now);
            Some(compare::Action::Raise(lowest))
        }
        's' => Some(compare::Action::FindSimilar((!pose.find_similar).then_some(id))),
        _ => return false,
    };
    action.into_iter().for_each(|action| act(stage, action, now));
    true
}
