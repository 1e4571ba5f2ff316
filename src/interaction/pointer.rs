//! Tells clicks from drags, and knows how fast a drag ended.

use std::collections::VecDeque;

use glam::Vec2;

use crate::scene::{Phase, Seconds};

/// In points. A press that moves less is a click.
const SLOP: f32 = 4.0;
/// The speed at release is measured over this long, so that a pause before it stops the glide.
const SPEED_WINDOW: Seconds = 0.09;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Motion {
    Drag { from: Vec2, to: Vec2, phase: Phase },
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
    trail: VecDeque<(Seconds, Vec2)>,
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
        self.trail.clear();
    }

    pub fn move_to(&mut self, to: Vec2, scale: f32, now: Seconds) -> Option<Motion> {
        self.position = Some(to);
        self.trail.push_back((now, to));
        self.forget_before(now - SPEED_WINDOW);
        match self.state {
            State::Pressed(from) if from.distance(to) > SLOP * scale => {
                self.state = State::Dragging(from);
                Some(Motion::Drag { from, to, phase: Phase::Start })
            }
            State::Dragging(from) => Some(Motion::Drag { from, to, phase: Phase::Move }),
            _ => None,
        }
    }

    pub fn release(&mut self, now: Seconds) -> Option<Motion> {
        self.forget_before(now - SPEED_WINDOW);
        match std::mem::take(&mut self.state) {
            State::Up => None,
            State::Pressed(at) => Some(Motion::Click(at)),
            State::Dragging(from) => {
                let to = self.position.unwrap_or(from);
                // Events that waited for a slow frame arrive together, and must not look instant.
                let speed = self.trail.front().map_or(Vec2::ZERO, |&(then, at)| {
                    (to - at) / (now - then).max(SPEED_WINDOW / 2.0) as f32
                });
                Some(Motion::Drag { from, to, phase: Phase::End(speed) })
            }
        }
    }

    pub fn cancel(&mut self) -> Option<Motion> {
        let State::Dragging(from) = std::mem::take(&mut self.state) else { return None };
        Some(Motion::Drag { from, to: from, phase: Phase::Cancel })
    }

    fn forget_before(&mut self, time: Seconds) {
        while self.trail.pop_front_if(|(then, _)| *then < time).is_some() {}
    }
}
