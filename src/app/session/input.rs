//! Passes each input to the panels, the sheets or the view.

use glam::Vec2;

use super::Session;
use crate::app::events::Input;
use crate::interaction::pointer::Motion;
use crate::interaction::{ZOOM_PER_NOTCH, sheet_input};
use crate::scene::{Gesture, Key, Rect, Seconds};

impl Session {
    /// Handles an input, unless the panels take it.
    pub(super) fn route_input(&mut self, input: Input, window: Rect, now: Seconds) {
        let context = &self.panels.context;
        let is_shortcut =
            self.modifiers.control && matches!(input, Input::Key(Key::Character('s' | 'f')));
        // X11 reports the pointer to a window that gains the focus, even if it is outside.
        let is_off_canvas = |position| {
            !window.contains(position)
                || self.panels.contains(position)
                || context.egui_is_using_pointer()
        };
        match input {
            Input::Moved(position) if !self.is_button_down() && is_off_canvas(position) => {
                self.handle_input(Input::PointerLeft, now);
            }
            Input::Wheel(_) | Input::Pinch(_) if self.pointer.position.is_none() => {}
            Input::Pressed if self.panels.has_menu_open() => {}
            _ if input.is_from_keyboard()
                && context.egui_wants_keyboard_input()
                && !is_shortcut => {}
            _ => self.handle_input(input, now),
        }
    }

    /// Handles an input that is meant for the canvas.
    pub fn handle_input(&mut self, input: Input, now: Seconds) {
        let position = self.pointer.position;
        let mut motion = None;
        match input {
            Input::Moved(to) => motion = self.pointer.move_to(to, self.scale, now),
            Input::Pressed => self.press(now),
            Input::Released => motion = self.pointer.release(now),
            Input::Key(Key::Escape) if self.is_button_down() => motion = self.pointer.cancel(),
            // A drag goes on outside the window.
            Input::PointerLeft if self.is_button_down() => {}
            Input::PointerLeft => self.pointer.position = None,
            Input::RightClicked => {
                if let Some(position) = position {
                    self.panels.click(&self.stage, position, true);
                }
            }
            Input::Modifiers(modifiers) => self.modifiers = modifiers,
            Input::Wheel(notches) if self.modifiers.alt || self.is_over_sheet_tab() => {
                sheet_input::fade(&mut self.stage, position, notches, now);
            }
            Input::Wheel(notches) => self.zoom(position, ZOOM_PER_NOTCH.powf(notches.into()), now),
            Input::Pinch(factor) => self.zoom(position, factor, now),
            Input::Arrow(direction) if self.modifiers.shift => {
                sheet_input::nudge(&mut self.stage, direction, now);
            }
            Input::Arrow(direction) => {
                self.stage.gesture_at(position, Gesture::PanStep(direction), now)
            }
            Input::Touch { id, phase, position } => self.handle_touch(id, phase, position, now),
            Input::Delete => sheet_input::remove(&mut self.stage, now),
            Input::Key(key) => self.handle_key(key, now),
        }
        if let Some(motion) = motion {
            self.handle_motion(motion, now);
        }
    }

    /// A click or a drag goes to the sheets first, and then to the view.
    pub(super) fn handle_motion(&mut self, motion: Motion, now: Seconds) {
        if self.sheet_input.handle_motion(&mut self.stage, motion, self.modifiers, now) {
            return;
        }
        match motion {
            Motion::Drag { from, to, phase } => {
                self.stage.gesture_at(Some(from), Gesture::Drag { from, to, phase }, now);
            }
            Motion::Click(position) => {
                if !self.modifiers.control {
                    self.panels.click(&self.stage, position, false);
                }
                let click = Gesture::Click { position, opens_beside: self.modifiers.control };
                self.stage.gesture_at(Some(position), click, now);
            }
        }
    }

    /// Zooms the layer under the pointer, around `anchor` if there is one.
    pub(super) fn zoom(&mut self, anchor: Option<Vec2>, factor: f64, now: Seconds) {
        if !self.is_button_down() && factor.is_finite() && factor > 0.0 {
            let zoom =
                Gesture::Zoom { position: anchor, factor, is_across: self.modifiers.control };
            self.stage.gesture_at(self.pointer.position, zoom, now);
        }
    }

    fn press(&mut self, now: Seconds) {
        if self.overlay.close_help(now) {
            return;
        }
        // A press with a position on the canvas is from the mouse.
        self.set_uses_touch(self.uses_touch && self.pointer.position.is_none());
        self.panels.clear_sticky_highlight();
        self.pointer.press();
    }

    fn is_button_down(&self) -> bool {
        self.pointer.pressed_at().is_some()
    }

    fn is_over_sheet_tab(&self) -> bool {
        let hit = self.pointer.position.and_then(|position| self.stage.stack.handle_at(position));
        hit.is_some_and(|(_, handle)| handle.is_tab())
    }
}
