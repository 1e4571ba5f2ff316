//! A pointer for the keyboard, so that whatever a mouse can reach, keys can too.

use egui::{Event, Key, Modifiers, PointerButton, Pos2, vec2};
use glam::Vec2;

use crate::scene::{Frame, Mark, Rect};

/// In points: a step, and one with Alt held.
const STEPS: [f32; 2] = [20.0, 3.0];

#[derive(Default)]
pub struct Keypad {
    /// In points, while it is on.
    at: Option<Pos2>,
    is_dragging: bool,
}

impl Keypad {
    pub fn translate(&mut self, events: Vec<Event>, screen: egui::Rect) -> Vec<Event> {
        events
            .into_iter()
            .flat_map(|event| self.take(&event, screen).unwrap_or(vec![event]))
            .collect()
    }

    /// What a mouse would have sent instead, if the event is for the pointer.
    fn take(&mut self, event: &Event, screen: egui::Rect) -> Option<Vec<Event>> {
        let (key, modifiers) = match *event {
            Event::Key { key, pressed: true, modifiers, .. } => (key, modifiers),
            Event::Text(ref text) => {
                return (self.at.is_some() && matches!(&*text.to_lowercase(), "j" | "m"))
                    .then(Vec::new);
            }
            _ => return None,
        };
        let Some(pos) = self.at else {
            let is_wanted = key == Key::K && modifiers == Modifiers::NONE;
            return is_wanted.then(|| vec![Event::PointerMoved(*self.at.insert(screen.center()))]);
        };
        let button = |button, pressed| Event::PointerButton { pos, button, pressed, modifiers };
        let click = |which| vec![button(which, true), button(which, false)];
        let way = match key {
            Key::ArrowLeft => vec2(-1.0, 0.0),
            Key::ArrowRight => vec2(1.0, 0.0),
            Key::ArrowUp => vec2(0.0, -1.0),
            Key::ArrowDown => vec2(0.0, 1.0),
            Key::Enter if !self.is_dragging => return Some(click(PointerButton::Primary)),
            Key::M if !self.is_dragging => return Some(click(PointerButton::Secondary)),
            Key::J | Key::Enter => {
                self.is_dragging ^= true;
                return Some(vec![button(PointerButton::Primary, self.is_dragging)]);
            }
            Key::K => {
                let release =
                    std::mem::take(self).is_dragging.then(|| button(PointerButton::Primary, false));
                return Some(release.into_iter().chain([Event::PointerGone]).collect());
            }
            _ => return None,
        };
        let to = (pos + way * STEPS[usize::from(modifiers.alt)])
            .min(screen.max - vec2(1.0, 1.0))
            .max(screen.min);
        Some(vec![Event::PointerMoved(*self.at.insert(to))])
    }

    pub fn draw(&self, frame: &Frame, marks: &mut Vec<Mark>) {
        let Some(at) = self.at.map(|at| Vec2::new(at.x, at.y) * frame.scale) else { return };
        for (color, width) in [(frame.theme.paper, 5.0), (frame.theme.highlight, 2.0)] {
            let arm = |way: Vec2| {
                Mark::line(
                    [5.0, 16.0].map(|far| at + way * far * frame.scale),
                    width * frame.scale,
                    color,
                )
            };
            marks.extend([Vec2::X, Vec2::Y, Vec2::NEG_X, Vec2::NEG_Y].map(arm));
        }
        let dot = Rect::centred(at, Vec2::splat(8.0 * frame.scale));
        marks.extend(
            self.is_dragging.then(|| Mark::rounded(dot, dot.width(), frame.theme.highlight)),
        );
    }
}
