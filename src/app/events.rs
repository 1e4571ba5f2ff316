//! From egui's events, which carry all input, to what they mean on the canvas.

use egui::{Event, MouseWheelUnit, PointerButton};
use glam::{Vec2, vec2};

use crate::interaction::Modifiers;
use crate::scene::Key;

/// How far a trackpad scrolls for one notch of a wheel, in points.
const POINTS_A_NOTCH: f32 = 45.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Input {
    Moved(Vec2),
    Left,
    Pressed,
    Released,
    RightClicked,
    /// In notches, positive away from the user.
    Wheel(f32),
    /// A trackpad's pinch, as a factor.
    Pinch(f64),
    Arrow(Vec2),
    Key(Key),
    Delete,
    Touch(u64, egui::TouchPhase, Vec2),
    Modifiers(Modifiers),
}

impl Input {
    pub fn of(event: &Event, pixels_per_point: f32) -> Option<Self> {
        Some(match *event {
            Event::PointerMoved(at) => Self::Moved(vec2(at.x, at.y) * pixels_per_point),
            Event::Touch { device_id, id, phase, pos, .. }
                if device_id != super::panel_touch::TAKEN =>
            {
                Self::Touch(id.0, phase, vec2(pos.x, pos.y) * pixels_per_point)
            }
            Event::PointerGone => Self::Left,
            Event::PointerButton { button: PointerButton::Primary, pressed: true, .. } => {
                Self::Pressed
            }
            Event::PointerButton { button: PointerButton::Primary, .. } => Self::Released,
            Event::PointerButton { button: PointerButton::Secondary, pressed: true, .. } => {
                Self::RightClicked
            }
            Event::MouseWheel { unit: MouseWheelUnit::Point, delta, .. } => {
                Self::Wheel(delta.y / POINTS_A_NOTCH)
            }
            Event::MouseWheel { delta, .. } => Self::Wheel(delta.y),
            Event::Zoom(factor) => Self::Pinch(factor.into()),
            Event::ModifiersChanged(held) => Self::Modifiers(Modifiers {
                control: held.command || held.ctrl,
                shift: held.shift,
                alt: held.alt,
            }),
            Event::Text(ref text) => Self::character(text)?,
            Event::Key { key, pressed: true, modifiers, .. } => {
                Self::key(key, modifiers.command || modifiers.ctrl)?
            }
            _ => return None,
        })
    }

    fn key(key: egui::Key, has_control: bool) -> Option<Self> {
        Some(match key {
            egui::Key::F1 => Self::Key(Key::Character('?')),
            egui::Key::Home => Self::Key(Key::Home),
            egui::Key::Escape => Self::Key(Key::Escape),
            egui::Key::Delete | egui::Key::Backspace => Self::Delete,
            egui::Key::ArrowLeft => Self::Arrow(Vec2::NEG_X),
            egui::Key::ArrowRight => Self::Arrow(Vec2::X),
            egui::Key::ArrowUp => Self::Arrow(Vec2::NEG_Y),
            egui::Key::ArrowDown => Self::Arrow(Vec2::Y),
            // With Ctrl held, keys send no text.
            egui::Key::Minus if has_control => Self::Key(Key::Character('-')),
            _ if has_control => Self::character(key.symbol_or_name())?,
            _ => return None,
        })
    }

    fn character(text: &str) -> Option<Self> {
        text.to_lowercase().parse().ok().map(|character| Self::Key(Key::Character(character)))
    }

    pub fn is_from_keyboard(self) -> bool {
        matches!(self, Self::Arrow(_) | Self::Key(_) | Self::Delete)
    }
}
