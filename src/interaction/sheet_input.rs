//! What the pointer and the keys do to sheets. It is the same on every view.

use glam::Vec2;

use super::Modifiers;
use super::pointer::Motion;
use crate::compare::{self, Back, DragOptions, Fold, Handle, Play, Settings};
use crate::scene::{DragPhase, Frame, Mark, Pace, Rect, Seconds};
use crate::workspace::{Action, Stage};

const OPACITY_PER_NOTCH: f32 = 0.1;
/// How far the F key peels a sheet back.
const KEY_FOLD_AMOUNT: f32 = 0.4;

/// The sheets' part of the list of keys.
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
    /// Whether the current click or drag is for the sheets.
    is_captured: bool,
    /// During a drag that lifts, where the cells to lift are on screen.
    pub lift_rect: Option<Rect>,
}

fn act(stage: &mut Stage, action: compare::Action, now: Seconds) {
    stage.act(&Action::Sheets(action), Pace::Eased, now);
}

impl SheetInput {
    /// Outlines the cells that a drag would lift.
    pub fn draw(&self, frame: &Frame, marks: &mut Vec<Mark>) {
        if let Some(rect) = self.lift_rect {
            marks.push(Mark::rect(rect, frame.theme.ink.faded(0.14)));
            marks.push(Mark::outline(rect.corners(), 2.0 * frame.scale, frame.theme.ink));
        }
    }

    /// Returns whether the motion was for the sheets. If not, it is for the view.
    pub fn handle_motion(
        &mut self,
        stage: &mut Stage,
        motion: Motion,
        modifiers: Modifiers,
        now: Seconds,
    ) -> bool {
        match motion {
            Motion::Click(point) => self.capture(stage, point, modifiers, true),
            Motion::Drag { from, phase: DragPhase::Start, .. } => {
                self.capture(stage, from, modifiers, false);
            }
            Motion::Drag { .. } => {}
        }
        if !self.is_captured {
            return false;
        }
        if self.lift_rect.is_some() {
            self.follow_lift(stage, motion, now);
            return true;
        }
        match motion {
            Motion::Click(point) => click(stage, point, now),
            Motion::Drag { from, to, phase } => {
                let grip = DragOptions {
                    finger: None,
                    folds_stack: modifiers.shift,
                    stays_as_dropped: modifiers.control,
                };
                if let Some((action, pace)) = stage.stack.drag([from, to], phase, grip) {
                    stage.act(&Action::Sheets(action), pace, now);
                }
            }
        }
        true
    }

    /// Decides whether a click or a new drag is for the sheets, and whether it lifts cells.
    fn capture(&mut self, stage: &Stage, point: Vec2, modifiers: Modifiers, is_click: bool) {
        let handle = stage.stack.handle_at(point);
        let is_on_control = handle.is_some_and(|(_, handle)| handle.captures_press());
        self.lift_rect = (modifiers.shift && !is_on_control).then_some(Rect::default());
        // A click on a lifted sheet must not reach the cell that it hides.
        let sheet = handle.and_then(|(id, _)| stage.stack.sheet(id));
        let is_on_lifted = sheet.is_some_and(|sheet| sheet.pose.lifted.is_some());
        self.is_captured = is_on_control || modifiers.shift || is_click && is_on_lifted;
    }

    fn follow_lift(&mut self, stage: &mut Stage, motion: Motion, now: Seconds) {
        self.lift_rect = None;
        let liftable = match motion {
            Motion::Drag { from, to, phase: DragPhase::Start | DragPhase::Move } => {
                let rect = stage.liftable(from, to).map(|liftable| liftable.rect);
                self.lift_rect = Some(rect.unwrap_or_default());
                return;
            }
            Motion::Drag { phase: DragPhase::Cancel, .. } => return,
            Motion::Drag { from, to, phase: DragPhase::End(_) } => stage.liftable(from, to),
            Motion::Click(point) => stage.liftable(point, point),
        };
        if let Some(liftable) = liftable {
            stage.act(&Action::Lift(liftable.lifted), Pace::Eased, now);
        }
    }
}

fn click(stage: &mut Stage, point: Vec2, now: Seconds) {
    let handle = stage.stack.handle_at(point);
    if let Some(action) = stage.stack.click(point) {
        act(stage, action, now);
    }
    if let Some((id, Handle::Thumbnail)) = handle {
        stage.fly_to(id, None, now);
    }
}

/// Fades the sheet under the pointer, or else the top one.
pub fn fade(stage: &mut Stage, pointer: Option<Vec2>, notches: f32, now: Seconds) {
    let stack = &stage.stack;
    let hovered =
        pointer.and_then(|point| stack.handle_at(point)).and_then(|(id, _)| stack.sheet(id));
    if let Some(sheet) = hovered.or(stack.top())
        && !sheet.pose.beside
    {
        let opacity = (sheet.pose.opacity + OPACITY_PER_NOTCH * notches).clamp(0.0, 1.0);
        let rounded = (opacity * 1000.0).round() / 1000.0;
        act(stage, compare::Action::Fade(sheet.id, rounded), now);
    }
}

/// Moves the top sheet by one cell.
pub fn nudge(stage: &mut Stage, direction: Vec2, now: Seconds) {
    if let Some(sheet) = stage.stack.top()
        && let Some(position) = sheet.nudged_position(direction)
    {
        act(stage, compare::Action::Move(sheet.id, position), now);
    }
}

/// Removes the top sheet.
pub fn remove(stage: &mut Stage, now: Seconds) {
    if let Some(sheet) = stage.stack.top() {
        act(stage, compare::Action::Remove(sheet.id), now);
    }
}

/// Returns whether similar blocks were being shown.
pub fn stop_finding_similar(stage: &mut Stage, now: Seconds) -> bool {
    let was_finding = stage.stack.search_sheet().is_some();
    act(stage, compare::Action::FindSimilar(None), now);
    was_finding
}

/// Returns whether the key was for the sheets.
pub fn handle_key(stage: &mut Stage, key: char, now: Seconds) -> bool {
    let stack = &stage.stack;
    let settings = stack.settings;
    let Some(top) = stack.top() else { return false };
    let id = top.id;
    let pose = &top.pose;
    let action = match key {
        'f' => {
            let fold = pose.fold.is_none().then(|| Fold::peeled(KEY_FOLD_AMOUNT));
            Some(compare::Action::Fold(vec![(id, fold)]))
        }
        'l' => {
            let next = match pose.play {
                None => Some(Play::Fade),
                Some(Play::Fade) => Some(Play::Fold),
                Some(Play::Fold) => None,
            };
            Some(compare::Action::Play(id, next))
        }
        'b' => {
            let Some(sheet) = stage.workspace().whole_sheet() else { return false };
            Some(compare::Action::Beside(sheet.id, !sheet.pose.beside))
        }
        'd' => {
            let back = if settings.back == Back::Other { Back::Difference } else { Back::Other };
            Some(compare::Action::Set(Settings { back, ..settings }))
        }
        'i' => {
            Some(compare::Action::Set(Settings { indicators: !settings.indicators, ..settings }))
        }
        'w' => Some(compare::Action::Turn(id, pose.turn + 1)),
        'z' => stack.stack_action(),
        'm' => stack.match_sizes_action(),
        'n' => {
            let lowest = stack.active_sheets().next().map_or(id, |sheet| sheet.id);
            stage.fly_to(lowest, None, now);
            Some(compare::Action::Raise(lowest))
        }
        's' => Some(compare::Action::FindSimilar((!pose.find_similar).then_some(id))),
        _ => return false,
    };
    if let Some(action) = action {
        act(stage, action, now);
    }
    true
}
