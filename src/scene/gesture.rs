//! What the user does to a picture, whatever the device, and what lies under the pointer.

use glam::Vec2;

use super::{Pace, Tooltip};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Gesture {
    /// A factor above 1 zooms in. Without a point, it zooms at the middle.
    Zoom {
        at: Option<Vec2>,
        factor: f64,
        across: bool,
    },
    Drag {
        from: Vec2,
        to: Vec2,
        phase: Phase,
    },
    /// Pans by one step in this direction.
    Step(Vec2),
    Click {
        at: Vec2,
        beside: bool,
    },
    Key(Key),
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Phase {
    Start,
    Move,
    /// With the pointer's speed, in pixels a second.
    End(Vec2),
    Cancel,
}

impl Phase {
    /// Whether the drag goes on after this.
    pub fn is_held(self) -> bool {
        matches!(self, Self::Start | Self::Move)
    }

    /// Keeps in `slot` what was in view when a drag began, for as long as it lasts, and gives that.
    pub fn track<T: Copy>(self, slot: &mut Option<T>, current: T) -> Option<T> {
        let start = if self == Self::Start { current } else { (*slot)? };
        *slot = self.is_held().then_some(start);
        Some(start)
    }

    /// How far a drag of `by` pixels pans, and how it gets there. A released one glides on, and a
    /// cancelled one goes back.
    pub fn pan(self, by: Vec2) -> (Vec2, Pace) {
        match self {
            Self::Start | Self::Move => (by, Pace::Direct),
            Self::End(speed) => (by + speed * Pace::GLIDE_REACH as f32, Pace::Glide),
            Self::Cancel => (Vec2::ZERO, Pace::Eased),
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Key {
    Home,
    Escape,
    Character(char),
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Cursor {
    #[default]
    Arrow,
    Grab,
    Grabbing,
    Crosshair,
    Hand,
}

/// What picking finds.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Pick {
    pub cursor: Cursor,
    /// What a press would do.
    pub hint: &'static str,
    pub tooltip: Option<Tooltip>,
}
