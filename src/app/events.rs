//! Translates egui's events, which carry all input, into input for the canvas.

use egui::{Event, MouseWheelUnit, PointerButton};
use glam::{Vec2, vec2};

use super::panel_touch::PANEL_DEVICE;
use crate::interaction::Modifiers;
use crate::scene::Key;

/// How far a trackpad scrolls for one notch of a wheel, in points.
const POINTS_PER_NOTCH: f32 = 45.0;

/// Positions are in pixels.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Input {
    Moved(Vec2),
    PointerLeft,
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
    Touch {
        id: u64,
        phase: egui::TouchPhase,
        position: Vec2,
    },
    Modifiers(Modifiers),
}

impl Input {
    pub fn from_event(event: &Event, pixels_per_point: f32) -> Option<Self> {
        let to_pixels = |pos: egui::Pos2| vec2(pos.x, pos.y) * pixels_per_point;
        Some(match *event {
            Event::PointerMoved(pos) => Self::Moved(to_pixels(pos)),
            Event::Touch { device_id, id, phase, pos, .. } if device_id != PANEL_DEVICE => {
                Self::Touch { id: id.0, phase, position: to_pixels(pos) }
            }
            Event::PointerGone => Self::PointerLeft,
            Event::PointerButton { button: PointerButton::Primary, pressed: true, .. } => {
                Self::Pressed
            }
            Event::PointerButton { button: PointerButton::Primary, .. } => Self::Released,
            Event::PointerButton { button: PointerButton::Secondary, pressed: true, .. } => {
                Self::RightClicked
            }
            Event::MouseWheel { unit: MouseWheelUnit::Point, delta, .. } => {
                Self::Wheel(delta.y / POINTS_PER_NOTCH)
            }
            Event::MouseWheel { delta, .. } => Self::Wheel(delta.y),
            Event::Zoom(factor) => Self::Pinch(factor.into()),
            Event::ModifiersChanged(modifiers) => Self::Modifiers(Modifiers {
                control: modifiers.command || modifiers.ctrl,
                shift: modifiers.shift,
                alt: modifiers.alt,
            }),
            Event::Text(ref text) => Self::from_text(text)?,
            Event::Key { key, pressed: true, modifiers, .. } => {
                Self::from_key(key, modifiers.command || modifiers.ctrl)?
            }
            _ => return None,
        })
    }

    fn from_key(key: egui::Key, has_control: bool) -> Option<Self> {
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
            _ if has_control => Self::from_text(key.symbol_or_name())?,
            _ => return None,
        })
    }

    fn from_text(text: &str) -> Option<Self> {
        text.to_lowercase().parse().ok().map(|character| Self::Key(Key::Character(character)))
    }

    pub fn is_from_keyboard(self) -> bool {
        matches!(self, Self::Arrow(_) | Self::Key(_) | Self::Delete)
    }
}
