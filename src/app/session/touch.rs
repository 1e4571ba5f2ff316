//! Fingers on the canvas. Each has a role of its own, so that several people can work at once.

use std::f32::consts::FRAC_PI_2;

use egui::TouchPhase;
use glam::Vec2;

use super::Session;
use crate::app::events::Input;
use crate::compare::{self, DragOptions, SheetId, SheetState};
use crate::interaction::Modifiers;
use crate::interaction::pointer::{Motion, Pointer};
use crate::scene::{DragPhase, Gesture, Pace, Seconds};
use crate::workspace::Action;

const LONG_PRESS_TIME: Seconds = 0.5;
/// A fold that is held still for this long stays when it is released.
const KEEP_FOLD_TIME: Seconds = 0.7;
/// A finger jitters this many times as much as a mouse.
const JITTER_FACTOR: f32 = 3.0;
/// In points. A second tap this near the first is on the same thing.
const SECOND_TAP_RADIUS: f32 = 28.0;
/// In case a device never reports the end of some touches.
const MAX_FINGERS: usize = 64;

/// `partner` is the id of the other finger in a gesture of two.
#[derive(Clone, Copy, PartialEq)]
enum Role {
    /// Taps or drags the picture, unless it becomes a long press.
    Picture,
    /// After a long press: drags out the cells to lift.
    Lifting,
    /// Holds a sheet.
    Sheet(SheetId),
    Pinching {
        partner: u64,
        last_distance: f32,
    },
    /// Turns the sheet that its partner holds. The angle is that of the line between the two.
    Twisting {
        sheet: SheetId,
        partner: u64,
        start_angle: f32,
        start_turn: u8,
    },
    /// Does nothing until it is lifted.
    Ignored,
}

pub struct Finger {
    id: u64,
    role: Role,
    pointer: Pointer,
    start: Vec2,
    position: Vec2,
    is_dragging: bool,
    /// Where it last came to rest, and when.
    rest_position: Vec2,
    rest_time: Seconds,
}

impl Role {
    fn partner(self) -> Option<u64> {
        match self {
            Self::Pinching { partner, .. } | Self::Twisting { partner, .. } => Some(partner),
            _ => None,
        }
    }
}

impl Finger {
    /// When it becomes a long press, if it still can.
    fn long_press_time(&self) -> Option<Seconds> {
        (self.role == Role::Picture && !self.is_dragging)
            .then_some(self.rest_time + LONG_PRESS_TIME)
    }
}

impl Session {
    pub(super) fn handle_touch(
        &mut self,
        id: u64,
        phase: TouchPhase,
        position: Vec2,
        now: Seconds,
    ) {
        self.set_uses_touch(true);
        if !position.is_finite() {
            return;
        }
        match (phase, self.finger_index(id)) {
            (TouchPhase::Start, previous) => {
                if let Some(index) = previous {
                    self.end_touch(index, TouchPhase::Cancel, now);
                }
                self.start_touch(id, position, now);
            }
            (TouchPhase::Move, Some(index)) => self.move_touch(index, position, now),
            (TouchPhase::End | TouchPhase::Cancel, Some(index)) => {
                self.end_touch(index, phase, now)
            }
            (_, None) => {}
        }
    }

    pub(super) fn detect_long_presses(&mut self, now: Seconds) {
        for finger in &mut self.fingers {
            if finger.long_press_time().is_some() && now - finger.rest_time >= LONG_PRESS_TIME {
                finger.role = Role::Lifting;
            }
        }
    }

    pub(super) fn next_long_press(&self) -> Option<Seconds> {
        self.fingers.iter().find_map(Finger::long_press_time)
    }

    /// Where a long press is ready to lift a sheet.
    pub(super) fn long_press_position(&self) -> Option<Vec2> {
        let is_ready = |finger: &&Finger| finger.role == Role::Lifting && !finger.is_dragging;
        self.fingers.iter().find(is_ready).map(|finger| finger.start)
    }

    fn finger_index(&self, id: u64) -> Option<usize> {
        self.fingers.iter().position(|finger| finger.id == id)
    }

    fn sheet(&self, id: SheetId) -> Option<&SheetState> {
        self.stage.stack.active_sheets().find(|sheet| sheet.id == id)
    }

    fn start_touch(&mut self, id: u64, position: Vec2, now: Seconds) {
        if self.fingers.len() >= MAX_FINGERS || self.overlay.close_help(now) {
            return;
        }
        let role = match self.touchable_sheet_at(position) {
            Some(sheet) => self.role_on_sheet(sheet, position),
            None => self.role_on_picture(id, position, now),
        };
        let mut pointer = Pointer::default();
        pointer.position = Some(position);
        pointer.press();
        self.fingers.push(Finger {
            id,
            role,
            pointer,
            start: position,
            position,
            is_dragging: false,
            rest_position: position,
            rest_time: now,
        });
    }

    /// A finger can hold a lifted sheet anywhere, and a whole sheet only by its handles.
    fn touchable_sheet_at(&self, position: Vec2) -> Option<SheetId> {
        let (id, handle) = self.stage.stack.handle_at(position)?;
        let is_lifted = self.sheet(id).is_some_and(|sheet| sheet.pose.lifted.is_some());
        (handle.captures_press() || is_lifted).then_some(id)
    }

    /// The first finger on a sheet holds it, and another turns it.
    fn role_on_sheet(&self, sheet: SheetId, position: Vec2) -> Role {
        match self.fingers.iter().find(|finger| finger.role == Role::Sheet(sheet)) {
            None => Role::Sheet(sheet),
            Some(holder) => Role::Twisting {
                sheet,
                partner: holder.id,
                start_angle: (position - holder.position).to_angle(),
                start_turn: self.sheet(sheet).map_or(0, |sheet| sheet.pose.turn),
            },
        }
    }

    /// A second finger on the picture ends the drag of the first, and starts a pinch with it.
    fn role_on_picture(&mut self, id: u64, position: Vec2, now: Seconds) -> Role {
        // The picture has one camera, so only one hand at a time can control it.
        let is_busy =
            |finger: &Finger| matches!(finger.role, Role::Pinching { .. } | Role::Lifting);
        if self.fingers.iter().any(is_busy) {
            return Role::Ignored;
        }
        let Some(index) = self.fingers.iter().position(|finger| finger.role == Role::Picture)
        else {
            return Role::Picture;
        };
        let Finger { id: partner, start: from, position: to, is_dragging, .. } =
            self.fingers[index];
        if is_dragging {
            let end = Motion::Drag { from, to, phase: DragPhase::End(Vec2::ZERO) };
            self.handle_finger_motion(index, end, now);
        }
        let last_distance = position.distance(to);
        self.fingers[index].role = Role::Pinching { partner: id, last_distance };
        Role::Pinching { partner, last_distance }
    }

    fn move_touch(&mut self, index: usize, position: Vec2, now: Seconds) {
        self.detect_long_presses(now);
        let finger = &mut self.fingers[index];
        let id = finger.id;
        let motion = finger.pointer.move_to(position, JITTER_FACTOR * self.scale, now);
        finger.position = position;
        finger.is_dragging |= motion.is_some();
        if finger.rest_position.distance(position) > 2.0 * JITTER_FACTOR * self.scale {
            finger.rest_position = position;
            finger.rest_time = now;
        }
        if let Some(motion) = motion {
            self.handle_finger_motion(index, motion, now);
        }
        self.update_pinch(index, now);
        self.update_twists(id, now);
    }

    fn end_touch(&mut self, index: usize, phase: TouchPhase, now: Seconds) {
        let pointer = &mut self.fingers[index].pointer;
        let motion = if phase == TouchPhase::End { pointer.release(now) } else { pointer.cancel() };
        if let Some(motion) = motion {
            self.handle_finger_motion(index, motion, now);
        }
        let ended = self.fingers.remove(index);
        for finger in &mut self.fingers {
            if finger.role.partner() == Some(ended.id) {
                finger.role = Role::Ignored;
            }
        }
    }

    /// Zooms, if the finger that moved is pinching.
    fn update_pinch(&mut self, index: usize, now: Seconds) {
        let Finger { id, role, position, .. } = self.fingers[index];
        let Role::Pinching { partner, last_distance } = role else { return };
        let Some(partner_index) = self.finger_index(partner) else { return };
        let partner_position = self.fingers[partner_index].position;
        let distance = position.distance(partner_position);
        self.fingers[index].role = Role::Pinching { partner, last_distance: distance };
        self.fingers[partner_index].role = Role::Pinching { partner: id, last_distance: distance };

        let min_distance = 8.0 * self.scale;
        let factor = distance.max(min_distance) / last_distance.max(min_distance);
        let middle = Some(position.midpoint(partner_position));
        let zoom = Gesture::Zoom { position: middle, factor: factor.into(), is_across: false };
        self.stage.gesture_at(middle, zoom, now);
    }

    /// Turns any sheet that the finger that moved is twisting or holding for a twist.
    fn update_twists(&mut self, moved_id: u64, now: Seconds) {
        for finger in &self.fingers {
            if let Role::Twisting { sheet, partner, start_angle, start_turn } = finger.role
                && [finger.id, partner].contains(&moved_id)
                && let Some(partner_index) = self.finger_index(partner)
            {
                let angle = (finger.position - self.fingers[partner_index].position).to_angle();
                let quarters = ((angle - start_angle) / FRAC_PI_2).round().rem_euclid(4.0) as u8;
                let turn = compare::Action::Turn(sheet, start_turn + quarters);
                self.stage.act(&Action::Sheets(turn), Pace::Eased, now);
            }
        }
    }

    fn handle_finger_motion(&mut self, index: usize, motion: Motion, now: Seconds) {
        let Finger { id, role, rest_time, .. } = self.fingers[index];
        // The partner of a finger that holds a sheet is always twisting it.
        let has_partner = self.fingers.iter().any(|finger| finger.role.partner() == Some(id));
        match (role, motion) {
            (Role::Sheet(_), Motion::Drag { from, to, phase }) => {
                let stack = &mut self.stage.stack;
                let stays_as_dropped = now - rest_time > KEEP_FOLD_TIME && !stack.is_moved_by(id);
                let grip = DragOptions { finger: Some(id), folds_stack: false, stays_as_dropped };
                if let Some((action, pace)) = stack.drag([from, to], phase, grip) {
                    self.stage.act(&Action::Sheets(action), pace, now);
                }
            }
            (Role::Sheet(_), Motion::Click(position)) if !has_partner => {
                self.handle_motion(motion, now);
                // A tap on the sheet's cells inspects them.
                let hit = self.stage.stack.handle_at(position);
                let is_on_cells = hit.is_some_and(|(_, handle)| !handle.captures_press());
                self.pointer.position = is_on_cells.then_some(position);
            }
            (Role::Lifting, Motion::Drag { .. }) => {
                let shift = Modifiers { shift: true, ..Modifiers::default() };
                self.sheet_input.handle_motion(&mut self.stage, motion, shift, now);
            }
            (Role::Lifting, Motion::Click(position)) => {
                self.panels.click(&self.stage, position, true)
            }
            (Role::Picture, Motion::Drag { from, to, phase }) => {
                // Whatever the view lets the user drag is drawn at the pointer.
                self.pointer.position =
                    matches!(phase, DragPhase::Start | DragPhase::Move).then_some(to);
                self.stage.gesture_at(Some(from), Gesture::Drag { from, to, phase }, now);
            }
            (Role::Picture, Motion::Click(position)) => self.tap_picture(position, now),
            _ => {}
        }
    }

    /// The first tap inspects, and a second in the same place selects.
    fn tap_picture(&mut self, position: Vec2, now: Seconds) {
        match self.pointer.position.take() {
            Some(first) if first.distance(position) < SECOND_TAP_RADIUS * self.scale => {
                self.handle_motion(Motion::Click(first), now);
            }
            _ => self.handle_input(Input::Moved(position), now),
        }
    }
}
