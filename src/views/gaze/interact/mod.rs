//! Step 5: finds what is under the pointer in the last frame, and turns gestures into actions.
//!
//! A gesture does not change the settings itself. Its action comes back through `View::set_target`.

mod drag;
mod gestures;
mod hit;
mod sliders;
mod tooltips;

use std::sync::Arc;

pub use drag::Drag;
use glam::Vec2;
pub use hit::{Edge, Hit};

use super::Gaze;
use super::layout::Highlight;
use super::settings::{Action, Overview, Slider};
use crate::scene::{Cursor, Gesture, Pace, Pick};
use crate::views::Interact;

impl Interact for Gaze {
    fn pick(&self, point: Vec2) -> Pick {
        if let Some(drag) = &self.drag {
            let hint = match drag {
                Drag::Card(_) => {
                    "Drop it on another for their diff, or between two to move it there."
                }
                Drag::Pan(_) | Drag::Slider(_) => "",
            };
            return Pick { cursor: Cursor::Grabbing, hint, tooltip: None };
        }
        if let Some(hit) = self.hit_at(point) {
            let hint = hint(hit, self.settings.show.sliders.mode);
            return Pick { cursor: cursor(hit), hint, tooltip: self.tooltip(hit) };
        }
        if self.layout.panes.graph.contains(point) && self.settings.show.overview != Overview::Grid
        {
            let hint = "Shift+drag lifts this graph as a sheet, to lay over the next.";
            return Pick { cursor: Cursor::Arrow, hint, tooltip: None };
        }
        Pick::default()
    }

    fn item_at(&self, point: Vec2) -> Option<Arc<str>> {
        match self.highlight_at(point)? {
            Highlight::Area(area) => Some(self.study().area(area).name.clone()),
            Highlight::Route(_) => None,
        }
    }

    fn respond(&mut self, gesture: Gesture) -> Option<(Action, Pace)> {
        let action = match gesture {
            Gesture::Drag { from, to, phase } => return self.on_drag(from, to, phase),
            Gesture::Zoom { position: at, factor, .. } => self.on_zoom(at, factor),
            Gesture::PanStep(direction) => self.on_step(direction),
            Gesture::Click { position: at, opens_beside: beside } => self.on_click(at, beside),
            Gesture::Key(key) => self.on_key(key),
        };
        Some((action?, Pace::Eased))
    }
}

fn cursor(hit: Hit) -> Cursor {
    match hit {
        Hit::Graph(_) => Cursor::Arrow,
        Hit::SequencesAxis | Hit::Slider { .. } => Cursor::Crosshair,
        Hit::Card { .. }
        | Hit::Checkbox(_)
        | Hit::Pair { .. }
        | Hit::Name(_)
        | Hit::Stripe { .. }
        | Hit::Pattern(_)
        | Hit::PlayButton(_) => Cursor::Hand,
    }
}

/// What a press would do.
fn hint(hit: Hit, slider_mode: Slider) -> &'static str {
    match hit {
        Hit::Card { .. } => "Click to enlarge. Drag onto another, or Ctrl+click, for their diff.",
        Hit::Checkbox(_) => "Mark two or more, and the grid and the sequences show only those.",
        Hit::Name(_) | Hit::Stripe { .. } => {
            "Click to enlarge. Ctrl+click for the diff with the selected one."
        }
        Hit::Pair { .. } => "Click to enlarge, scroll to zoom. Shift+drag lifts cells as a sheet.",
        Hit::Pattern(_) => "Click to mark this sequence.",
        Hit::SequencesAxis => "Drag to add a range of time. Click a range to remove it.",
        Hit::Graph(_) => "",
        Hit::PlayButton(_) => "Play the slider, or stop it (Space).",
        Hit::Slider { .. } => match slider_mode {
            Slider::Time => "Drag a handle, or drag to add a range. Click a range to remove it.",
            Slider::Transition => "Drag to pick a transition. The arrow keys step.",
        },
    }
}
