//! A pointer that is moved with keys, so that the keyboard can do all that a mouse can.

use egui::{Event, Key, Modifiers, PointerButton, Pos2, vec2};
use glam::Vec2;

use crate::scene::{Frame, Mark, Rect};

/// In points.
const STEP: f32 = 20.0;
/// With Alt held.
const FINE_STEP: f32 = 3.0;

#[derive(Default)]
pub struct KeyboardPointer {
    /// In points. None while the pointer is off.
    position: Option<Pos2>,
    is_dragging: bool,
}

impl KeyboardPointer {
    pub fn translate(&mut self, events: Vec<Event>, screen: egui::Rect) -> Vec<Event> {
        events
            .into_iter()
            .flat_map(|event| self.mouse_events(&event, screen).unwrap_or(vec![event]))
            .collect()
    }

    /// The events that replace this one. None if it is not for the pointer.
    fn mouse_events(&mut self, event: &Event, screen: egui::Rect) -> Option<Vec<Event>> {
        let (key, modifiers) = match *event {
            Event::Key { key, pressed: true, modifiers, .. } => (key, modifiers),
            Event::Text(ref text) => {
                // These letters are the pointer's keys, so their text must not reach the view.
                let is_own_key = matches!(&*text.to_lowercase(), "j" | "m");
                return (self.position.is_some() && is_own_key).then(Vec::new);
            }
            _ => return None,
        };
        let Some(pos) = self.position else {
            if key != Key::K || modifiers != Modifiers::NONE {
                return None;
            }
            return Some(self.move_to(screen.center()));
        };
        let button = |button, pressed| Event::PointerButton { pos, button, pressed, modifiers };
        let click = |which| vec![button(which, true), button(which, false)];
        let direction = match key {
            Key::ArrowLeft => vec2(-1.0, 0.0),
            Key::ArrowRight => vec2(1.0, 0.0),
            Key::ArrowUp => vec2(0.0, -1.0),
            Key::ArrowDown => vec2(0.0, 1.0),
            Key::Enter if !self.is_dragging => return Some(click(PointerButton::Primary)),
            Key::M if !self.is_dragging => return Some(click(PointerButton::Secondary)),
            Key::J | Key::Enter => {
                self.is_dragging = !self.is_dragging;
                return Some(vec![button(PointerButton::Primary, self.is_dragging)]);
            }
            Key::K => {
                let mut events = Vec::new();
                if self.is_dragging {
                    events.push(button(PointerButton::Primary, false));
                }
                events.push(Event::PointerGone);
                *self = Self::default();
                return Some(events);
            }
            _ => return None,
        };
        let step = if modifiers.alt { FINE_STEP } else { STEP };
        let to = (pos + direction * step).min(screen.max - vec2(1.0, 1.0)).max(screen.min);
        Some(self.move_to(to))
    }

    fn move_to(&mut self, position: Pos2) -> Vec<Event> {
        self.position = Some(position);
        vec![Event::PointerMoved(position)]
    }

    /// Draws a crosshair, with a dot during a drag.
    pub fn draw(&self, frame: &Frame, marks: &mut Vec<Mark>) {
        let Some(position) = self.position else { return };
        let centre = Vec2::new(position.x, position.y) * frame.scale;
        for (color, width) in [(frame.theme.paper, 5.0), (frame.theme.highlight, 2.0)] {
            for direction in [Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y] {
                let ends = [5.0, 16.0].map(|distance| centre + direction * distance * frame.scale);
                marks.push(Mark::line(ends, width * frame.scale, color));
            }
        }
        if self.is_dragging {
            let dot = Rect::from_centre_size(centre, Vec2::splat(8.0 * frame.scale));
            marks.push(Mark::rounded_rect(dot, dot.width(), frame.theme.highlight));
        }
    }
}
