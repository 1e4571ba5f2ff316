//! What the user does to a picture, whatever the device, and what lies under the pointer.

use glam::Vec2;

use super::Tooltip;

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
