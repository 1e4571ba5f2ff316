//! What the user does to a picture, whatever the device, and what lies under the pointer.

use glam::Vec2;

use super::{Pace, Tooltip};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Gesture {
    /// A factor above 1 zooms in. Without a point, it zooms at the middle.
    Zoom {
        position: Option<Vec2>,
        factor: f64,
        /// Whether to zoom across the river instead of along it.
        is_across: bool,
    },
    Drag {
        from: Vec2,
        to: Vec2,
        phase: DragPhase,
    },
    /// Pans by one step in this direction.
    PanStep(Vec2),
    Click {
        position: Vec2,
        /// Whether to open the selection beside the current one (Ctrl+click).
        opens_beside: bool,
    },
    Key(Key),
}

/// The stage that a drag has reached.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum DragPhase {
    Start,
    Move,
    /// With the pointer's velocity, in pixels a second.
    End(Vec2),
    Cancel,
}

impl DragPhase {
    /// Whether the drag goes on after this.
    pub fn is_ongoing(self) -> bool {
        matches!(self, Self::Start | Self::Move)
    }

    /// Returns the value that `current` had when the drag began, or `None` if its start was missed.
    /// `slot` stores that value while the drag lasts.
    pub fn value_at_start<T: Copy>(self, slot: &mut Option<T>, current: T) -> Option<T> {
        let start = if self == Self::Start { current } else { (*slot)? };
        *slot = self.is_ongoing().then_some(start);
        Some(start)
    }

    /// The pan, in pixels, for a drag by `offset`, and its animation. A released drag glides on,
    /// and a cancelled one returns to its start.
    pub fn pan(self, offset: Vec2) -> (Vec2, Pace) {
        match self {
            Self::Start | Self::Move => (offset, Pace::Direct),
            Self::End(velocity) => (offset + velocity * Pace::GLIDE_LOOKAHEAD as f32, Pace::Glide),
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

/// The feedback for whatever lies under the pointer.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Pick {
    pub cursor: Cursor,
    /// What a press would do.
    pub hint: &'static str,
    pub tooltip: Option<Tooltip>,
}
