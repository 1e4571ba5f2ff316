//! Tells clicks from drags, and measures the velocity at which a drag ends.

use std::collections::VecDeque;

use glam::Vec2;

use crate::scene::{DragPhase, Seconds};

/// In points. A press that moves less is a click.
const DRAG_THRESHOLD: f32 = 4.0;
/// The speed at release is measured over this long, so that a pause before it stops the glide.
const SPEED_WINDOW: Seconds = 0.09;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Motion {
    Drag { from: Vec2, to: Vec2, phase: DragPhase },
    Click(Vec2),
}

#[derive(Default)]
enum State {
    #[default]
    Up,
    Pressed(Vec2),
    Dragging(Vec2),
}

#[derive(Default)]
pub struct Pointer {
    /// None outside the window.
    pub position: Option<Vec2>,
    state: State,
    /// The positions within the last [`SPEED_WINDOW`], with their times.
    recent: VecDeque<(Seconds, Vec2)>,
}

impl Pointer {
    /// Where the button went down, while it is held.
    pub fn pressed_at(&self) -> Option<Vec2> {
        match self.state {
            State::Up => None,
            State::Pressed(from) | State::Dragging(from) => Some(from),
        }
    }

    pub fn press(&mut self) {
        self.state = self.position.map_or(State::Up, State::Pressed);
        self.recent.clear();
    }

    pub fn move_to(&mut self, to: Vec2, scale: f32, now: Seconds) -> Option<Motion> {
        self.position = Some(to);
        self.recent.push_back((now, to));
        self.forget_before(now - SPEED_WINDOW);
        match self.state {
            State::Pressed(from) if from.distance(to) > DRAG_THRESHOLD * scale => {
                self.state = State::Dragging(from);
                Some(Motion::Drag { from, to, phase: DragPhase::Start })
            }
            State::Dragging(from) => Some(Motion::Drag { from, to, phase: DragPhase::Move }),
            _ => None,
        }
    }

    pub fn release(&mut self, now: Seconds) -> Option<Motion> {
        self.forget_before(now - SPEED_WINDOW);
        match std::mem::take(&mut self.state) {
            State::Up => None,
            State::Pressed(point) => Some(Motion::Click(point)),
            State::Dragging(from) => {
                let to = self.position.unwrap_or(from);
                // Events queued behind a slow frame arrive together, so the time has a lower limit.
                let velocity = self.recent.front().map_or(Vec2::ZERO, |&(time, position)| {
                    (to - position) / (now - time).max(SPEED_WINDOW / 2.0) as f32
                });
                Some(Motion::Drag { from, to, phase: DragPhase::End(velocity) })
            }
        }
    }

    pub fn cancel(&mut self) -> Option<Motion> {
        let State::Dragging(from) = std::mem::take(&mut self.state) else { return None };
        Some(Motion::Drag { from, to: from, phase: DragPhase::Cancel })
    }

    fn forget_before(&mut self, cutoff: Seconds) {
        while self.recent.pop_front_if(|(time, _)| *time < cutoff).is_some() {}
    }
}
