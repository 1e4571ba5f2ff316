//! One frame of the shell: routes the input, and draws the current screen.

use egui::{Context, Event, Key, Order, Popup, RawInput};
use glam::Vec2;

use super::dialogs::{self, Card, ExportContext};
use super::readings::PickerResponse;
use super::screens::Screen;
use super::storage::UnsavedWork;
use super::story::{self, Thumbnail};
use super::{Request, Shell};
use crate::app::panels::{self, Command};
use crate::app::{FrameOutput, PROGRESS_INTERVAL, earliest};
use crate::scene::{
    Align, Frame, Mark, Rect, Scene, Seconds, TextMeasure, Theme, ThemeName, Weight,
};
use crate::workspace::Canvas;

/// The keys that run a command on any screen, with Ctrl held.
const SHORTCUTS: [(Key, Command); 3] =
    [(Key::O, Command::Open), (Key::E, Command::Export), (Key::I, Command::Import)];

impl Shell {
    /// Takes the input since the last frame, and draws the next.
    pub fn frame(
        &mut self,
        mut input: RawInput,
        canvas: Canvas,
        now: Seconds,
        measure: &dyn TextMeasure,
    ) -> FrameOutput {
        self.translate_touches(&mut input);
        if let Screen::Presentation(presenter) = &mut self.screens.current {
            let output = presenter.frame(input, canvas, now, measure);
            self.next_frame = presenter.next_frame();
            if presenter.take_exit_request() {
                self.handle_request(Request::Back);
            }
            return output;
        }
        self.translate_keys(&mut input);
        let dropped = std::mem::take(&mut input.dropped_files);
        self.open_files(dropped.iter().map(|file| file.path().into()).collect());
        self.run_shortcuts(&input);
        self.poll_tasks(now);
        if self.presenter().is_some() {
            // A presentation has just finished loading.
            return self.frame(input, canvas, now, measure);
        }

        let workspace = self.workspace();
        let is_dark = workspace.is_some_and(|workspace| workspace.theme == ThemeName::Dark);
        let theme = Theme::from_darkness(is_dark.into());
        let scale = canvas.scale(workspace.map_or(1.0, |workspace| workspace.scale));
        let frame = Frame { now, scale, theme: &theme, measure };
        let has_hovered_files = !input.hovered_files.is_empty();
        let mut output = if self.screens.shows_session() && !self.has_modal() {
            self.session_frame(input, canvas, &frame)
        } else {
            self.page_frame(input, canvas, &frame)
        };
        self.keyboard_pointer.draw(&frame, &mut output.scene.marks);
        self.autosave(now);
        if has_hovered_files {
            draw_drop_target(
                &frame,
                Rect::from_min_size(Vec2::ZERO, canvas.size),
                &mut output.scene.marks,
            );
        }
        output
    }

    /// Whether a dialog takes all input.
    fn has_modal(&self) -> bool {
        self.loader.is_loading() || self.dialogs.export.is_open()
    }

    /// Turns the touches that are not on the canvas into mouse events.
    fn translate_touches(&mut self, input: &mut RawInput) {
        let shows_canvas = self.screens.shows_session() || self.presenter().is_some();
        let canvas_takes_input =
            shows_canvas && !self.has_modal() && !Popup::is_any_open(&self.context);
        let is_on_panel = |position| {
            let layer = self.context.layer_id_at(position);
            !canvas_takes_input || layer.is_some_and(|layer| layer.order != Order::Background)
        };
        input.events = self.panel_touch.translate(std::mem::take(&mut input.events), is_on_panel);
    }

    /// Takes the keys that move the keyboard's pointer, and an undo that restores a deleted slide.
    fn translate_keys(&mut self, input: &mut RawInput) {
        if !self.screens.shows_session() || self.context.text_edit_focused() {
            return;
        }
        let events = std::mem::take(&mut input.events);
        input.events = self.keyboard_pointer.translate(events, self.context.content_rect());
        if let Some(session) = &self.session {
            let current = session.stage.workspace();
            input.events.retain(|event| !(is_undo(event) && self.story.undo_deletion(current)));
        }
    }

    fn run_shortcuts(&mut self, input: &RawInput) {
        for (key, command) in SHORTCUTS {
            if is_pressed(input, key, true) {
                self.run_command(command);
            }
        }
        if is_pressed(input, Key::F5, false) && !self.story.slides().is_empty() {
            self.story.load_presentation(0, &self.workers);
        }
    }

    fn autosave(&mut self, now: Seconds) {
        let status = self.storage.autosave.update(self.unsaved_work(), &self.workers, now);
        self.next_frame = earliest([self.next_frame, status.next_save]);
        if let Some(error) = status.error {
            self.notify(error, now);
            self.next_frame = earliest([self.next_frame, Some(now)]);
        }
    }

    /// The card to show over the session, if any.
    fn card(&self) -> Option<Card> {
        if let Some(work) = self.storage.autosave.recoverable() {
            return Some(Card::Recovery(work.name()));
        }
        let session = self.session.as_ref().filter(|_| self.dialogs.readings.is_none())?;
        let view = session.stage.workspace().picture.view.name();
        let is_due = session.panels.are_shown() && self.storage.preferences.is_guide_due(view);
        (self.dialogs.is_guide_requested || is_due).then_some(Card::Guide)
    }

    /// Draws the session, with the slide strip and any card.
    fn session_frame(&mut self, input: RawInput, canvas: Canvas, frame: &Frame) -> FrameOutput {
        let card = self.card();
        let Some(session) = &mut self.session else { return self.page_frame(input, canvas, frame) };
        let now = frame.now;
        let view = session.stage.workspace().picture.view.name();
        let had_strip = self.story.shows_strip();
        let bottom_inset =
            if had_strip { (story::STRIP_HEIGHT * frame.scale).round() } else { 0.0 };
        let canvas = Canvas { bottom_inset, ..canvas };
        let is_escape = |event: &Event| matches!(event, Event::Key { key: Key::Escape, .. });
        let has_escape = input.events.iter().any(is_escape);

        // egui may lay out a frame more than once. The first response counts.
        let mut card_response = None;
        let mut story_request = None;
        let mut picker_response = None;
        let output =
            session.frame_with(input, canvas, now, frame.measure, &mut |context, stage, frame| {
                if let Some(card) = &card {
                    let response = card.show(context, stage.workspace(), has_escape);
                    card_response = card_response.or(response);
                }
                if let Some(picker) = &mut self.dialogs.readings {
                    let response =
                        picker.show_card(context, frame, stage.workspace(), &self.workers);
                    let closed = has_escape.then_some(PickerResponse::Closed);
                    picker_response = picker_response.take().or(response).or(closed);
                }
                if bottom_inset > 0.0 {
                    let request = self.story.show_strip(context, frame, stage.workspace());
                    story_request = story_request.take().or(request);
                }
            });

        let command = session.command.take();
        let stage = &session.stage;
        let thumbnail = || {
            let (page, _) = stage.page_and_frame(now, frame.measure);
            Thumbnail::new(&output.scene, page.body)
        };
        if matches!(command, Some(Command::AddSlide)) {
            self.story.add_slide(stage.workspace().clone(), thumbnail());
        } else if !stage.is_moving() && stage.pending_progress().is_none() {
            self.story.fill_missing_thumbnail(stage.workspace(), thumbnail);
        }
        let has_changed = command.is_some()
            || story_request.is_some()
            || card_response.is_some()
            || picker_response.is_some()
            || (bottom_inset > 0.0) != self.story.shows_strip();
        self.next_frame = if has_changed { Some(now) } else { session.next_frame(now) };

        if let Some(command) = command {
            self.run_command(command);
        }
        if let Some(request) = story_request {
            self.handle_story_request(request, now);
        }
        if let Some(response) = picker_response {
            self.handle_picker_response(response);
        }
        if let Some(response) = card_response {
            self.handle_card_response(response, view, now);
        }
        output
    }

    /// Draws the start screen, the import panel, or a modal dialog.
    fn page_frame(&mut self, input: RawInput, canvas: Canvas, frame: &Frame) -> FrameOutput {
        let has_escape =
            is_pressed(&input, Key::Escape, false) && !Popup::is_any_open(&self.context);
        let mut scene = match &mut self.session {
            Some(session) if self.screens.shows_session() => {
                session.backdrop(canvas, frame.now, frame.measure)
            }
            _ => Scene { size: canvas.size, paper: frame.theme.paper, marks: Vec::new() },
        };
        let offers_recovery = self.screens.shows_start() && !self.loader.is_loading();
        let recoverable =
            self.storage.autosave.recoverable().filter(|_| offers_recovery).map(UnsavedWork::name);

        let mut request = None;
        let mut recovery_choice = None;
        let context = self.context.clone();
        let layout = panels::run_pass(&context, input, canvas.size, frame, |context| {
            request = self.show_page(context, canvas, frame, has_escape);
            if let Some(name) = &recoverable {
                recovery_choice = recovery_choice.or(dialogs::show_recovery(context, name));
            }
        });

        if let Some(choice) = recovery_choice {
            self.recover(choice, frame.now);
        }
        let is_back_in_session = self.screens.shows_session() && !self.has_modal();
        let has_changed =
            request.is_some() || recovery_choice.is_some() || has_escape || is_back_in_session;
        if let Some(request) = request {
            self.handle_request(request);
        }
        let delay = earliest([
            has_changed.then_some(0.0),
            self.loader.is_loading().then_some(PROGRESS_INTERVAL),
            layout.repaint_delay,
        ]);
        self.next_frame = delay.map(|delay| frame.now + delay);
        scene.marks.extend(layout.marks);
        FrameOutput { scene, platform: layout.platform }
    }

    fn show_page(
        &mut self,
        context: &Context,
        canvas: Canvas,
        frame: &Frame,
        has_escape: bool,
    ) -> Option<Request> {
        if let Some(status) = self.loader.status() {
            let is_cancelled = dialogs::show_progress(context, &status);
            if is_cancelled || has_escape {
                self.loader.cancel();
            }
            return None;
        }
        let workers = &self.workers;
        let request = match (&mut self.screens.current, &self.session) {
            (Screen::Session, Some(session)) => {
                let stage = &session.stage;
                let export = ExportContext { stage, canvas, inputs: &self.session_files, workers };
                self.dialogs.export.show(context, &export, has_escape);
                return None;
            }
            (Screen::Import(panel), _) => panel.show(context, frame, workers),
            (_, session) => {
                let name = session.as_ref().map(|session| session.stage.workspace().name());
                let recent = &self.storage.recent;
                self.screens.start.show(context, frame, recent, name.as_deref(), workers)
            }
        };
        request.or(has_escape.then_some(Request::Back))
    }
}

fn is_pressed(input: &RawInput, wanted: Key, with_control: bool) -> bool {
    input.events.iter().any(|event| match event {
        Event::Key { key, pressed: true, modifiers, .. } => {
            *key == wanted && modifiers.command == with_control
        }
        _ => false,
    })
}

fn is_undo(event: &Event) -> bool {
    match event {
        Event::Key { key: Key::Z, pressed: true, modifiers, .. } => {
            modifiers.command && !modifiers.shift
        }
        _ => false,
    }
}

/// Covers the window while files are dragged over it.
fn draw_drop_target(frame: &Frame, window: Rect, marks: &mut Vec<Mark>) {
    let theme = frame.theme;
    let border = window.grown(Vec2::splat(-28.0 * frame.scale));
    let font = frame.font(40.0, Weight::Bold);
    marks.push(Mark::rect(window, theme.paper.faded(0.88)));
    Mark::push_dashed_rect(frame, border, window, theme.ink, marks);
    marks.push(frame.label("Drop to open", window.centre(), Align::Centre, font, theme.ink).into());
}
