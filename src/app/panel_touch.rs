//! Turns a finger on a panel into mouse events, since egui tracks only one pointer.

use egui::{Event, Modifiers, PointerButton, Pos2, TouchDeviceId, TouchPhase};

/// The device id given to touches on the panels, so that the canvas ignores them.
pub const PANEL_DEVICE: TouchDeviceId = TouchDeviceId(u64::MAX);

#[derive(Default)]
pub struct PanelTouch {
    /// Every finger that came down on a panel.
    fingers: Vec<u64>,
    /// The one that acts as the mouse.
    mouse_finger: Option<u64>,
}

impl PanelTouch {
    pub fn translate(
        &mut self,
        events: Vec<Event>,
        is_on_panel: impl Fn(Pos2) -> bool,
    ) -> Vec<Event> {
        let mut translated = Vec::new();
        for event in events {
            let Event::Touch { id, phase, pos, force, .. } = event else {
                translated.push(event);
                continue;
            };
            if phase == TouchPhase::Start && is_on_panel(pos) {
                self.fingers.push(id.0);
                self.mouse_finger.get_or_insert(id.0);
            }
            if !self.fingers.contains(&id.0) {
                translated.push(event);
                continue;
            }
            if self.mouse_finger == Some(id.0) {
                translated.push(Event::Touch { device_id: PANEL_DEVICE, id, phase, pos, force });
                translated.extend(mouse_events(phase, pos));
            }
            if matches!(phase, TouchPhase::End | TouchPhase::Cancel) {
                self.fingers.retain(|finger| *finger != id.0);
                self.mouse_finger.take_if(|mouse_finger| *mouse_finger == id.0);
            }
        }
        translated
    }
}

fn mouse_events(phase: TouchPhase, pos: Pos2) -> Vec<Event> {
    let button = |pressed, pos| Event::PointerButton {
        pos,
        button: PointerButton::Primary,
        pressed,
        modifiers: Modifiers::NONE,
    };
    match phase {
        TouchPhase::Start => vec![Event::PointerMoved(pos), button(true, pos)],
        TouchPhase::Move => vec![Event::PointerMoved(pos)],
        TouchPhase::End => vec![button(false, pos), Event::PointerGone],
        // The button is released far away, so that nothing is clicked.
        TouchPhase::Cancel => vec![button(false, Pos2::new(-1e4, -1e4)), Event::PointerGone],
    }
}
