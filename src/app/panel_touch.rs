//! Lets a finger on a panel stand in for the mouse. egui follows one pointer only.

use egui::{Event, Modifiers, PointerButton, Pos2, TouchDeviceId, TouchPhase};

/// Marks the touches that the panels have taken, so that the canvas leaves them alone.
pub const TAKEN: TouchDeviceId = TouchDeviceId(u64::MAX);

#[derive(Default)]
pub struct Stylus {
    /// Every finger that came down on a panel. The first is the pointer.
    fingers: Vec<u64>,
    pointer: Option<u64>,
}

impl Stylus {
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
                self.pointer.get_or_insert(id.0);
            }
            if !self.fingers.contains(&id.0) {
                translated.push(event);
                continue;
            }
            let button = |pressed, pos| Event::PointerButton {
                pos,
                button: PointerButton::Primary,
                pressed,
                modifiers: Modifiers::NONE,
            };
            if self.pointer == Some(id.0) {
                translated.push(Event::Touch { device_id: TAKEN, id, phase, pos, force });
                translated.extend(match phase {
                    TouchPhase::Start => vec![Event::PointerMoved(pos), button(true, pos)],
                    TouchPhase::Move => vec![Event::PointerMoved(pos)],
                    TouchPhase::End => vec![button(false, pos), Event::PointerGone],
                    // Let go far away, so that nothing is clicked.
                    TouchPhase::Cancel => {
                        vec![button(false, Pos2::new(-1e4, -1e4)), Event::PointerGone]
                    }
                });
            }
            if matches!(phase, TouchPhase::End | TouchPhase::Cancel) {
                self.fingers.retain(|finger| *finger != id.0);
                self.pointer.take_if(|pointer| *pointer == id.0);
            }
        }
        translated
    }
}
