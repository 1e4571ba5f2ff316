//! Fingers on the canvas. Each has a role of its own, so that several people can work at once.

use egui::TouchPhase;
use glam::Vec2;

use super::Session;
use crate::app::events::Input;
use crate::compare::{self, Grip, SheetId};
use crate::interaction::Modifiers;
use crate::interaction::pointer::{Motion, Pointer};
use crate::scene::{Gesture, Pace, Phase, Seconds};
use crate::workspace::Action;

const LONG_PRESS: Seconds = 0.5;
/// A fold that is held still for this long stays when it is let go.
const PINNING: Seconds = 0.7;
/// A finger trembles this many times as much as a mouse.
const TREMOR: f32 = 3.0;
/// In points: a second tap this near the first is on the same thing.
const SAME_SPOT: f32 = 28.0;
/// In case a device never reports the end of some.
const MOST_FINGERS: usize = 64;

#[derive(Clone, Copy, PartialEq)]
enum Role {
    /// On the picture: a tap or a drag, until it becomes a long press.
    Picture,
    Lifting,
    Sheet(SheetId),
    /// With the other finger, and how far apart the two last were.
    Pinching(u64, f32),
    /// With the finger that holds the sheet, and the angle between the two and the sheet's turn at first.
    Twisting {
        sheet: SheetId,
        other: u64,
        angle: f32,
        turn: u8,
    },
    /// It does nothing more until it is lifted.
    Spent,
}

pub struct Finger {
    id: u64,
    role: Role,
    pointer: Pointer,
    from: Vec2,
    at: Vec2,
    is_dragging: bool,
    /// Where it last came to rest, and when.
    rest: (Vec2, Seconds),
}

impl Session {
    pub fn touch(&mut self, id: u64, phase: TouchPhase, at: Vec2, now: Seconds) {
        (self.is_touched, self.stage.stack.is_touched) = (true, true);
        let place = self.fingers.iter().position(|finger| finger.id == id);
        match (phase, place) {
            _ if !at.is_finite() => {}
            (TouchPhase::Start, _) => {
                self.touch(id, TouchPhase::Cancel, at, now);
                self.put_down(id, at, now);
            }
            (_, None) => {}
            (TouchPhase::Move, Some(place)) => self.slide(place, at, now),
            (TouchPhase::End | TouchPhase::Cancel, Some(place)) => {
                let pointer = &mut self.fingers[place].pointer;
                let motion =
                    if phase == TouchPhase::End { pointer.release(now) } else { pointer.cancel() };
                motion.into_iter().for_each(|motion| self.act_out(place, motion, now));
                self.fingers.remove(place);
                let was_partner = |role: Role| matches!(role, Role::Pinching(other, _) | Role::Twisting { other, .. } if other == id);
                self.fingers
                    .iter_mut()
                    .filter(|finger| was_partner(finger.role))
                    .for_each(|finger| finger.role = Role::Spent);
            }
        }
    }

    fn put_down(&mut self, id: u64, at: Vec2, now: Seconds) {
        let stack = &self.stage.stack;
        let sheet_state =
            |sheet: SheetId| stack.present().find(|sheet_state| sheet_state.id == sheet);
        let sheet = stack
            .handle_at(at)
            .filter(|(sheet, handle)| {
                handle.takes_presses()
                    || sheet_state(*sheet)
                        .is_some_and(|sheet_state| sheet_state.pose.lifted.is_some())
            })
            .map(|(sheet, _)| sheet);
        let with = |role: Role| self.fingers.iter().position(|finger| finger.role == role);
        let role = match (sheet, with(sheet.map_or(Role::Picture, Role::Sheet))) {
            _ if self.fingers.len() >= MOST_FINGERS || self.chrome.close_help(now) => return,
            (Some(sheet), None) => Role::Sheet(sheet),
            (Some(sheet), Some(other)) => Role::Twisting {
                sheet,
                other: self.fingers[other].id,
                angle: (at - self.fingers[other].at).to_angle(),
                turn: sheet_state(sheet).map_or(0, |sheet_state| sheet_state.pose.turn),
            },
            // The picture has one camera, which one hand at a time can steer.
            (None, _)
                if self
                    .fingers
                    .iter()
                    .any(|finger| matches!(finger.role, Role::Pinching(..) | Role::Lifting)) =>
            {
                Role::Spent
            }
            (None, None) => Role::Picture,
            (None, Some(other)) => {
                let Finger { id: other_id, from, at: to, is_dragging, .. } = self.fingers[other];
                is_dragging.then(|| {
                    self.act_out(
                        other,
                        Motion::Drag { from, to, phase: Phase::End(Vec2::ZERO) },
                        now,
                    )
                });
                self.fingers[other].role = Role::Pinching(id, at.distance(to));
                Role::Pinching(other_id, at.distance(to))
            }
        };
        let mut pointer = Pointer::default();
        pointer.position = Some(at);
        pointer.press();
        self.fingers.push(Finger {
            id,
            role,
            pointer,
            from: at,
            at,
            is_dragging: false,
            rest: (at, now),
        });
    }

    fn slide(&mut self, place: usize, at: Vec2, now: Seconds) {
        self.notice_long_presses(now);
        let finger = &mut self.fingers[place];
        let (id, motion) = (finger.id, finger.pointer.move_to(at, TREMOR * self.scale, now));
        (finger.at, finger.is_dragging) = (at, finger.is_dragging || motion.is_some());
        if finger.rest.0.distance(at) > 2.0 * TREMOR * self.scale {
            finger.rest = (at, now);
        }
        motion.into_iter().for_each(|motion| self.act_out(place, motion, now));
        for one in 0..self.fingers.len() {
            let (here, own) = (self.fingers[one].at, self.fingers[one].id);
            let partner = |other: u64| self.fingers.iter().position(|finger| finger.id == other);
            match self.fingers[one].role {
                Role::Pinching(other, apart)
                    if own == id
                        && let Some(partner) = partner(other) =>
                {
                    let (there, least) = (self.fingers[partner].at, 8.0 * self.scale);
                    (self.fingers[one].role, self.fingers[partner].role) = (
                        Role::Pinching(other, here.distance(there)),
                        Role::Pinching(own, here.distance(there)),
                    );
                    let (middle, factor) =
                        (here.midpoint(there), here.distance(there).max(least) / apart.max(least));
                    self.gesture(
                        Some(middle),
                        Gesture::Zoom { at: Some(middle), factor: factor.into(), across: false },
                        now,
                    );
                }
                Role::Twisting { sheet, other, angle, turn }
                    if [own, other].contains(&id)
                        && let Some(partner) = partner(other) =>
                {
                    let quarters = ((here - self.fingers[partner].at).to_angle() - angle)
                        / std::f32::consts::FRAC_PI_2;
                    self.stage.act(
                        &Action::Sheets(compare::Action::Turn(
                            sheet,
                            turn + quarters.round().rem_euclid(4.0) as u8,
                        )),
                        Pace::Eased,
                        now,
                    );
                }
                _ => {}
            }
        }
    }

    fn act_out(&mut self, place: usize, motion: Motion, now: Seconds) {
        let Finger { id, role, rest: (_, resting_since), .. } = self.fingers[place];
        let is_twisted = self
            .fingers
            .iter()
            .any(|finger| matches!(finger.role, Role::Twisting { other, .. } if other == id));
        match (role, motion) {
            (Role::Sheet(_), Motion::Drag { from, to, phase }) => {
                let grip = Grip {
                    finger: Some(id),
                    takes_stack: false,
                    stays_put: now - resting_since > PINNING && !self.stage.stack.is_moved_by(id),
                };
                self.stage
                    .stack
                    .drag([from, to], phase, grip)
                    .into_iter()
                    .for_each(|(action, pace)| self.stage.act(&Action::Sheets(action), pace, now));
            }
            (Role::Sheet(_), Motion::Click(at)) if !is_twisted => {
                self.follow(motion, now);
                self.pointer.position = Some(at).filter(|at| {
                    self.stage
                        .stack
                        .handle_at(*at)
                        .is_some_and(|(_, handle)| !handle.takes_presses())
                });
            }
            (Role::Lifting, Motion::Drag { .. }) => drop(self.sheets.follow(
                &mut self.stage,
                motion,
                Modifiers { shift: true, ..Modifiers::default() },
                now,
            )),
            (Role::Lifting, Motion::Click(at)) => self.panels.click(&self.stage, at, true),
            (Role::Picture, Motion::Drag { from, to, phase }) => {
                // What is being carried follows the pointer.
                self.pointer.position =
                    Some(to).filter(|_| matches!(phase, Phase::Start | Phase::Move));
                self.gesture(Some(from), Gesture::Drag { from, to, phase }, now);
            }
            // The first tap inspects, and the second selects.
            (Role::Picture, Motion::Click(at)) => match self
                .pointer
                .position
                .take()
                .filter(|first| first.distance(at) < SAME_SPOT * self.scale)
            {
                Some(first) => self.follow(Motion::Click(first), now),
                None => self.handle(Input::Moved(at), now),
            },
            _ => {}
        }
    }

    pub(super) fn notice_long_presses(&mut self, now: Seconds) {
        let is_due = |finger: &&mut Finger| {
            finger.role == Role::Picture && !finger.is_dragging && now - finger.rest.1 >= LONG_PRESS
        };
        self.fingers.iter_mut().filter(is_due).for_each(|finger| finger.role = Role::Lifting);
    }

    pub(super) fn next_long_press(&self) -> Option<Seconds> {
        self.fingers
            .iter()
            .find(|finger| finger.role == Role::Picture && !finger.is_dragging)
            .map(|finger| finger.rest.1 + LONG_PRESS)
    }

    /// Where a long press is ready to lift.
    pub(super) fn long_pressed(&self) -> Option<Vec2> {
        self.fingers
            .iter()
            .find(|finger| finger.role == Role::Lifting && !finger.is_dragging)
            .map(|finger| finger.from)
    }
}
