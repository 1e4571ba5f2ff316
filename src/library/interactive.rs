//! A picture that takes a caller's input and time.

use std::sync::Mutex;

use glam::{UVec2, Vec2};

use super::{Error, Picture, lock};
use crate::interaction::pointer::{Motion, Pointer};
use crate::interaction::sheet_input::{self, SheetInput};
use crate::interaction::{Modifiers, ZOOM_PER_NOTCH};
use crate::render::Fonts;
use crate::scene::{Gesture, Key, Scene, Seconds};
use crate::workspace::{Canvas, Hover, Stage};

/// A picture that zooms, pans, selects, shows tooltips and handles sheets as the window does, but
/// without its panels.
///
/// Pass it [`Input`], and draw it with [`Painter::paint_frame`](super::Painter::paint_frame) after
/// that and for as long as it [`is_moving`](Self::is_moving). Both take the time in seconds on any
/// clock of yours that does not run backwards.
pub struct Interactive(Mutex<State>);

/// What the user does. Positions are in the texture's pixels from its top left.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Input {
    /// The pointer is now at this x and y.
    PointerMoved(f32, f32),
    /// The pointer has left the picture.
    PointerLeft,
    /// The main button went down.
    Pressed,
    /// The main button went up.
    Released,
    /// The wheel turned by so many notches. Positive ones zoom in.
    Wheel(f32),
    /// Zooms by a factor at the pointer, as a pinch does. Above 1 zooms in.
    Zoom(f64),
    /// Shows everything, as the Home key does.
    Reset,
    /// The keys that are held from now on.
    #[allow(missing_docs)]
    Modifiers { control: bool, shift: bool, alt: bool },
}

struct State {
    stage: Stage,
    /// Of the last frame, or of the picture before there is one.
    size: UVec2,
    now: Seconds,
    is_laid_out: bool,
    /// Whether input has come since the last frame.
    needs_frame: bool,
    pointer: Pointer,
    modifiers: Modifiers,
    sheets: SheetInput,
}

impl Interactive {
    pub(super) fn new(stage: Stage, size: UVec2) -> Self {
        Self(Mutex::new(State {
            stage,
            size,
            now: 0.0,
            is_laid_out: false,
            needs_frame: true,
            pointer: Pointer::default(),
            modifiers: Modifiers::default(),
            sheets: SheetInput::default(),
        }))
    }

    /// Acts on input as of the last frame's layout. Numbers that are not finite are ignored.
    pub fn input(&mut self, input: Input, seconds: f64) {
        let state = &mut *lock(&self.0);
        state.advance_clock(seconds);
        if !state.is_laid_out {
            state.scene(&Fonts::load());
        }
        state.handle(input);
        state.needs_frame = true;
    }

    /// Whether the next frame would differ from the last.
    pub fn is_moving(&self) -> bool {
        let state = lock(&self.0);
        state.needs_frame || state.stage.is_moving()
    }

    /// The picture as it will be once it has come to rest, to save or to read its numbers.
    pub fn picture(&self) -> Result<Picture, Error> {
        let state = lock(&self.0);
        Ok(Picture::from_stage(state.stage.duplicate()?, state.size))
    }

    pub(super) fn scene(&mut self, size: Vec2, seconds: f64, fonts: &Fonts) -> Scene {
        let state = &mut *lock(&self.0);
        state.advance_clock(seconds);
        state.size = size.as_uvec2();
        state.scene(fonts)
    }
}

impl State {
    fn advance_clock(&mut self, seconds: Seconds) {
        if seconds.is_finite() {
            self.now = seconds;
        }
    }

    fn canvas(&self) -> Canvas {
        Canvas::for_export(self.size.as_vec2())
    }

    fn scene(&mut self, fonts: &Fonts) -> Scene {
        let pointer = self.pointer.position;
        let mut scene =
            self.stage.scene(self.canvas(), self.now, fonts, Hover { pointer, item: None });
        // A change that could not be shown is undone, which takes another frame.
        self.needs_frame = self.stage.take_error(self.now).is_some();
        self.is_laid_out = true;
        let (page, frame) = self.stage.page_and_frame(self.now, fonts);
        self.sheets.draw(&frame, &mut scene.marks);
        if let Some(at) = pointer.filter(|_| self.sheets.lift_rect.is_none())
            && let Some(tooltip) = self.stage.pick(at).tooltip
        {
            tooltip.draw(&frame, at, page.bounds, &mut scene.marks);
        }
        scene
    }

    fn handle(&mut self, input: Input) {
        match input {
            Input::PointerMoved(x, y) if x.is_finite() && y.is_finite() => {
                let scale = self.stage.scale_on(self.canvas());
                let motion = self.pointer.move_to(Vec2::new(x, y), scale, self.now);
                self.follow(motion);
            }
            Input::PointerLeft if self.pointer.pressed_at().is_none() => {
                self.pointer.position = None
            }
            Input::Pressed => self.pointer.press(),
            Input::Released => {
                let motion = self.pointer.release(self.now);
                self.follow(motion);
            }
            Input::Wheel(notches) if self.modifiers.alt && notches.is_finite() => {
                sheet_input::fade(&mut self.stage, self.pointer.position, notches, self.now);
            }
            Input::Wheel(notches) => self.zoom(ZOOM_PER_NOTCH.powf(notches.into())),
            Input::Zoom(factor) => self.zoom(factor),
            Input::Reset => self.gesture(self.pointer.position, Gesture::Key(Key::Home)),
            Input::Modifiers { control, shift, alt } => {
                self.modifiers = Modifiers { control, shift, alt }
            }
            Input::PointerMoved(..) | Input::PointerLeft => {}
        }
    }

    fn zoom(&mut self, factor: f64) {
        if self.pointer.pressed_at().is_none() && factor.is_finite() && factor > 0.0 {
            let at = self.pointer.position;
            self.gesture(
                at,
                Gesture::Zoom { position: at, factor, is_across: self.modifiers.control },
            );
        }
    }

    fn follow(&mut self, motion: Option<Motion>) {
        let Some(motion) = motion else { return };
        if self.sheets.handle_motion(&mut self.stage, motion, self.modifiers, self.now) {
            return;
        }
        match motion {
            Motion::Drag { from, to, phase } => {
                self.gesture(Some(from), Gesture::Drag { from, to, phase })
            }
            Motion::Click(at) => self.gesture(
                Some(at),
                Gesture::Click { position: at, opens_beside: self.modifiers.control },
            ),
        }
    }

    fn gesture(&mut self, at: Option<Vec2>, gesture: Gesture) {
        self.stage.gesture_at(at, gesture, self.now);
    }
}
