//! The keys that work in every view.

use super::Session;
use crate::app::overlay::KeyList;
use crate::app::panels::Command;
use crate::interaction::sheet_input;
use crate::scene::{Gesture, Key, Pace, Seconds};
use crate::workspace::Action;

const ZOOM_PER_KEY_PRESS: f64 = 1.6;

pub const KEYS: KeyList = &[
    ("Wheel, + and −", "Zoom"),
    ("Drag, arrow keys", "Pan"),
    ("Home", "Show everything"),
    ("Ctrl+Z, Ctrl+Y", "Undo, redo"),
    ("Ctrl+O, Ctrl+I", "Open files; correct how they are read"),
    ("Ctrl+S, Ctrl+E", "Save the workspace; export"),
    ("A, F5", "Add this as a slide; present the slides"),
    ("/, Tab", "Search bridges or a matrix; go through the toolbar and the panels"),
    ("K", "A pointer for the arrow keys: Enter clicks, J drags, M is the right button"),
    ("H", "Hide the toolbar and the panel, or show them"),
    ("T", "Light or dark"),
    ("F11, F3", "Full screen; frame times"),
    ("Ctrl+Q", "Quit"),
];

impl Session {
    pub(super) fn handle_key(&mut self, key: Key, now: Seconds) {
        let is_handled = match key {
            Key::Character(character) if self.modifiers.control => {
                self.handle_control_key(character, now);
                // The view gets no characters while Ctrl is held.
                true
            }
            Key::Character(character) => self.handle_character(character, now),
            Key::Escape => {
                self.overlay.close_help(now)
                    || sheet_input::stop_finding_similar(&mut self.stage, now)
            }
            _ => false,
        };
        if !is_handled {
            self.stage.gesture_at(self.pointer.position, Gesture::Key(key), now);
        }
    }

    fn handle_control_key(&mut self, character: char, now: Seconds) {
        match character {
            'z' if !self.modifiers.shift => self.stage.undo(now),
            'z' | 'y' => self.stage.redo(now),
            's' | 'f' if self.is_presenting => {}
            's' => self.save(now),
            'f' => self.panels.start_search(now),
            _ => _ = self.handle_symbol(character, now),
        }
    }

    /// Returns false if the character is for the view.
    fn handle_character(&mut self, character: char, now: Seconds) -> bool {
        match character {
            'h' | 'a' if self.is_presenting => {}
            'a' => self.command = Some(Command::AddSlide),
            'h' => self.panels.toggle(now),
            't' => {
                let theme = self.stage.workspace().theme.opposite();
                self.stage.act(&Action::Theme(theme), Pace::Eased, now);
            }
            'p' => self.toggle_pin(now),
            '0' => self.stage.gesture_at(self.pointer.position, Gesture::Key(Key::Home), now),
            _ => {
                return self.handle_symbol(character, now)
                    || sheet_input::handle_key(&mut self.stage, character, now);
            }
        }
        true
    }

    /// The keys that do the same with or without Ctrl. Returns whether the character is one.
    fn handle_symbol(&mut self, character: char, now: Seconds) -> bool {
        match character {
            '?' => self.overlay.toggle_help(now),
            '+' | '=' => self.zoom(None, ZOOM_PER_KEY_PRESS, now),
            '-' => self.zoom(None, 1.0 / ZOOM_PER_KEY_PRESS, now),
            ',' => sheet_input::fade(&mut self.stage, None, -1.0, now),
            '.' => sheet_input::fade(&mut self.stage, None, 1.0, now),
            '/' if self.is_presenting => {}
            '/' => self.panels.start_search(now),
            _ => return false,
        }
        true
    }

    fn toggle_pin(&mut self, now: Seconds) {
        let action = self.stage.pin_action();
        if action == Action::Pin {
            let message = "Pinned as a sheet. Move the view beneath it, and fade with Alt+wheel.";
            self.overlay.notify(message, now);
        }
        self.stage.act(&action, Pace::Eased, now);
    }
}
