//! A stage with the user's pointer, keys and panels. It takes input and gives scenes without
//! knowing a window, so tests can replay input.

mod frame;
mod input;
mod keys;
mod touch;

use std::path::PathBuf;

use glam::Vec2;

use crate::app::overlay::Overlay;
use crate::app::panels::{self, Command, Panels};
use crate::app::{PROGRESS_INTERVAL, earliest};
use crate::export;
use crate::interaction::Modifiers;
use crate::interaction::pointer::Pointer;
use crate::interaction::sheet_input::SheetInput;
use crate::scene::Seconds;
use crate::workspace::{Stage, Workspace};

pub struct Session {
    pub stage: Stage,
    pub panels: Panels,
    /// A command for the shell, which takes it after each frame.
    pub command: Option<Command>,
    pub shows_tooltips: bool,
    /// Where Ctrl+S writes.
    save_path: Option<PathBuf>,
    /// As it was opened or last saved. None for work that no file has.
    saved_workspace: Option<Workspace>,
    pointer: Pointer,
    modifiers: Modifiers,
    fingers: Vec<touch::Finger>,
    sheet_input: SheetInput,
    overlay: Overlay,
    /// Whether a finger was used last, and not the mouse.
    uses_touch: bool,
    /// A presentation has no toolbar, and no hints or controls until somebody points.
    is_presenting: bool,
    /// Whether the panels were laid out for a picture that has changed since.
    are_panels_stale: bool,
    /// Pixels per point in the last frame.
    scale: f32,
    /// The pixels that the panels took in the last frame.
    inset: Vec2,
}

impl Session {
    pub fn new(stage: Stage, save_path: Option<PathBuf>) -> Self {
        Self::with_context(panels::new_context(), stage, save_path)
    }

    pub fn with_context(context: egui::Context, stage: Stage, save_path: Option<PathBuf>) -> Self {
        Self {
            saved_workspace: Some(stage.workspace().clone()),
            stage,
            panels: Panels::new(context),
            command: None,
            shows_tooltips: true,
            save_path,
            pointer: Pointer::default(),
            modifiers: Modifiers::default(),
            fingers: Vec::new(),
            sheet_input: SheetInput::default(),
            overlay: Overlay::default(),
            uses_touch: false,
            is_presenting: false,
            are_panels_stale: false,
            scale: 1.0,
            inset: Vec2::ZERO,
        }
    }

    pub fn for_presentation(context: egui::Context, stage: Stage) -> Self {
        let mut session = Self { is_presenting: true, ..Self::with_context(context, stage, None) };
        session.panels.hide_immediately();
        session
    }

    /// Forgets the gestures in progress. Call this after the stage or its workspace was replaced.
    pub fn reset_input(&mut self) {
        self.pointer = Pointer::default();
        self.sheet_input = SheetInput::default();
        self.fingers.clear();
        self.stage.stack.is_touch_mode = self.uses_touch;
    }

    pub fn pointer_position(&self) -> Option<Vec2> {
        self.pointer.position
    }

    pub fn shows_controls(&self) -> bool {
        !self.is_presenting || self.uses_touch || self.pointer.position.is_some()
    }

    /// Whether controls are sized for fingers.
    pub fn uses_touch(&self) -> bool {
        self.uses_touch
    }

    fn set_uses_touch(&mut self, uses_touch: bool) {
        self.uses_touch = uses_touch;
        self.stage.stack.is_touch_mode = uses_touch;
    }

    /// Copies the pointer of a wall's leader.
    pub fn mirror_pointer(&mut self, position: Option<Vec2>, uses_touch: bool) {
        self.pointer.position = position;
        self.set_uses_touch(uses_touch);
    }

    /// Returns whether the list of keys was open.
    pub fn close_help(&mut self, now: Seconds) -> bool {
        self.overlay.close_help(now)
    }

    /// Shows a brief message over the picture.
    pub fn notify(&mut self, message: String, now: Seconds) {
        self.overlay.notify(message, now);
    }

    /// When to draw again even if there is no input. None once everything is at rest.
    pub fn next_frame(&self, now: Seconds) -> Option<Seconds> {
        earliest([
            (self.stage.is_moving() || self.are_panels_stale).then_some(now),
            self.stage.pending_progress().map(|_| now + PROGRESS_INTERVAL),
            self.next_long_press(),
            self.overlay.next_frame(now),
            self.panels.next_frame(),
        ])
    }

    /// The workspace, if it differs from what was opened or last saved.
    pub fn unsaved_workspace(&self) -> Option<&Workspace> {
        let workspace = self.stage.workspace();
        (self.saved_workspace.as_ref() != Some(workspace)).then_some(workspace)
    }

    pub fn mark_unsaved(&mut self) {
        self.saved_workspace = None;
    }

    fn save(&mut self, now: Seconds) {
        let path = self.save_path.get_or_insert_with(|| export::unused_name("twinriver", "toml"));
        let message = match export::save_workspace(self.stage.workspace(), path) {
            Ok(()) => {
                self.saved_workspace = Some(self.stage.workspace().clone());
                let absolute = std::path::absolute(&path).unwrap_or_else(|_| path.clone());
                format!("Saved {}", absolute.display())
            }
            Err(error) => format!("Not saved: {error} Ctrl+E saves it elsewhere."),
        };
        self.notify(message, now);
    }
}
