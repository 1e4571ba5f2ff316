//! One person at one stage: input in, scenes out. It knows no window, so tests can replay input.

mod touch;

use std::path::PathBuf;

use egui::CursorIcon;
use glam::Vec2;

use crate::app::events::Input;
use crate::app::overlay::Chrome;
use crate::app::panels::{self, Command, Panels, Request};
use crate::export;
use crate::interaction::pointer::{Motion, Pointer};
use crate::interaction::sheet_input::{self, SheetInput};
use crate::interaction::{Modifiers, ZOOM_PER_NOTCH};
use crate::scene::{Cursor, Frame, Gesture, Key, Mark, Measure, Pace, Pick, Scene, Seconds};
use crate::workspace::{Action, Canvas, Hover, Layer, Stage, Workspace};

const ZOOM_A_KEY: f64 = 1.6;

pub const KEYS: &[(&str, &str)] = &[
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

pub struct Session {
    pub stage: Stage,
    /// Where Ctrl+S writes.
    saved_as: Option<PathBuf>,
    /// As it was opened or last saved. None for work that was brought back.
    pub saved: Option<Workspace>,
    pointer: Pointer,
    modifiers: Modifiers,
    chrome: Chrome,
    sheets: SheetInput,
    scale: f32,
    /// Whether the panels were laid out for a picture that has changed since.
    is_stale: bool,
    pub panels: Panels,
    /// For the lobby to take.
    pub command: Option<Command>,
    fingers: Vec<touch::Finger>,
    is_touched: bool,
    pub has_tooltips: bool,
    /// While presenting: no toolbar, and no hints or controls until somebody points.
    is_bare: bool,
    /// What the panels took of the last frame.
    inset: Vec2,
}

impl Session {
    pub fn new(stage: Stage, saved_as: Option<PathBuf>) -> Self {
        Self::sharing(panels::context(), stage, saved_as)
    }

    pub fn sharing(context: egui::Context, stage: Stage, saved_as: Option<PathBuf>) -> Self {
        let (pointer, modifiers, chrome, sheets) = Default::default();
        Self {
            saved: Some(stage.workspace().clone()),
            stage,
            saved_as,
            pointer,
            modifiers,
            chrome,
            sheets,
            scale: 1.0,
            is_stale: false,
            panels: Panels::new(context),
            command: None,
            fingers: Vec::new(),
            is_touched: false,
            has_tooltips: true,
            is_bare: false,
            inset: Vec2::ZERO,
        }
    }

    pub fn bare(context: egui::Context, stage: Stage) -> Self {
        let mut session = Self { is_bare: true, ..Self::sharing(context, stage, None) };
        session.panels.withdraw();
        session
    }

    /// For another stage that has been put in this one's place.
    pub fn start_afresh(&mut self) {
        (self.pointer, self.sheets, self.fingers) = Default::default();
        self.stage.stack.is_touched = self.is_touched;
    }

    pub fn pointer(&self) -> Option<Vec2> {
        self.pointer.position
    }

    /// Whether controls are drawn, and whether they are sized for fingers.
    pub fn liveliness(&self) -> [bool; 2] {
        [!self.is_bare || self.is_touched || self.pointer.position.is_some(), self.is_touched]
    }

    /// Points where somebody at another machine does.
    pub fn mirror(&mut self, pointer: Option<Vec2>, is_touched: bool) {
        (self.pointer.position, self.is_touched, self.stage.stack.is_touched) =
            (pointer, is_touched, is_touched);
    }

    /// Passes on to the canvas what the panels do not take.
    fn route(&mut self, input: Input, now: Seconds) {
        let context = &self.panels.context;
        let is_shortcut =
            self.modifiers.control && matches!(input, Input::Key(Key::Character('s' | 'f')));
        let is_held = self.pointer.pressed_at().is_some();
        match input {
            Input::Moved(at)
                if !is_held && (self.panels.cover(at) || context.egui_is_using_pointer()) =>
            {
                self.handle(Input::Left, now)
            }
            Input::Wheel(_) | Input::Pinch(_) if self.pointer.position.is_none() => {}
            Input::Pressed if self.panels.have_menu_open() => {}
            _ if input.is_from_keyboard()
                && context.egui_wants_keyboard_input()
                && !is_shortcut => {}
            _ => self.handle(input, now),
        }
    }

    pub fn handle(&mut self, input: Input, now: Seconds) {
        let at = self.pointer.position;
        let motion = match input {
            Input::Moved(to) => self.pointer.move_to(to, self.scale, now),
            Input::Released => self.pointer.release(now),
            Input::Key(Key::Escape) if self.pointer.pressed_at().is_some() => self.pointer.cancel(),
            Input::Left => {
                self.pointer.position = at.filter(|_| self.pointer.pressed_at().is_some());
                None
            }
            Input::Pressed if self.chrome.close_help(now) => None,
            Input::RightClicked => {
                return at.into_iter().for_each(|at| self.panels.click(&self.stage, at, true));
            }
            Input::Pressed => {
                self.is_touched &= at.is_none();
                self.stage.stack.is_touched = self.is_touched;
                self.panels.release_highlight();
                self.pointer.press();
                None
            }
            Input::Modifiers(modifiers) => return self.modifiers = modifiers,
            Input::Wheel(notches)
                if self.modifiers.alt
                    || at
                        .and_then(|at| self.stage.stack.handle_at(at))
                        .is_some_and(|(_, handle)| handle.is_tab()) =>
            {
                return sheet_input::fade(&mut self.stage, at, notches, now);
            }
            Input::Wheel(notches) => {
                return self.zoom(at, ZOOM_PER_NOTCH.powf(notches.into()), now);
            }
            Input::Pinch(factor) => return self.zoom(at, factor, now),
            Input::Arrow(direction) if self.modifiers.shift => {
                return sheet_input::nudge(&mut self.stage, direction, now);
            }
            Input::Arrow(direction) => return self.gesture(at, Gesture::Step(direction), now),
            Input::Touch(id, phase, at) => return self.touch(id, phase, at, now),
            Input::Delete => return sheet_input::remove(&mut self.stage, now),
            Input::Key(key) => return self.key(key, now),
        };
        motion.into_iter().for_each(|motion| self.follow(motion, now));
    }

    /// One frame: takes the input since the last, and gives the scene and what egui asks of the window.
    pub fn frame(
        &mut self,
        raw: egui::RawInput,
        canvas: Canvas,
        now: Seconds,
        measure: &dyn Measure,
    ) -> (Scene, egui::PlatformOutput) {
        self.frame_with(raw, canvas, now, measure, &mut |_, _, _| {})
    }

    /// `more` lays out further panels.
    pub fn frame_with(
        &mut self,
        raw: egui::RawInput,
        canvas: Canvas,
        now: Seconds,
        measure: &dyn Measure,
        more: panels::More,
    ) -> (Scene, egui::PlatformOutput) {
        let pixels_per_point = self.panels.context.pixels_per_point();
        let whole = crate::scene::Rect::sized(Vec2::ZERO, canvas.size);
        for input in raw.events.iter().filter_map(|event| Input::of(event, pixels_per_point)) {
            // X11 reports the pointer to a window that gains the focus, wherever the pointer is.
            let is_away = matches!(input, Input::Moved(at) if !whole.contains(at))
                && self.pointer.pressed_at().is_none();
            self.route(if is_away { Input::Left } else { input }, now);
        }
        self.notice_long_presses(now);
        let canvas = Canvas { is_live: self.liveliness()[0], ..canvas };
        let (_, frame) = self.stage.surroundings(now, measure);
        let mut panels = self.panels.run(
            raw,
            canvas,
            &self.stage,
            &Frame { scale: self.stage.scale_on(canvas), ..frame },
            more,
        );
        for request in panels.requests {
            match request {
                Request::Act(action) => self.stage.act(&action, Pace::Eased, now),
                Request::FlyTo(id, block) => self.stage.fly_to(id, block, now),

                Request::Save => self.save(now),
                Request::Key(key) => self.key(key, now),
                Request::Command(command) => self.command = Some(command),
                Request::Undo => self.stage.undo(now),
                Request::Redo => self.stage.redo(now),
            }
        }
        if self.stage.workspace().whole_sheet().is_none_or(|sheet| !sheet.pose.beside) {
            self.panels.layer = Layer::Picture;
        }

        let pointer = self
            .pointer
            .position
            .filter(|_| !self.chrome.shows_help() && !self.panels.have_menu_open());
        let was_searching = self.stage.stack.matches.is_none();
        let was_waiting = self.stage.waiting().is_some();
        let mut scene = self.stage.scene(
            Canvas { inset: panels.inset, ..canvas },
            now,
            measure,
            Hover { pointer, item: panels.highlight },
        );
        self.is_stale = was_waiting && self.stage.waiting().is_none()
            || was_searching != self.stage.stack.matches.is_none();
        if let Some(error) = self.stage.take_error(now) {
            self.chrome.say(error, now);
        }
        let pick = match self.sheets.lifting {
            Some(_) => Pick {
                cursor: Cursor::Crosshair,
                hint: "Release to lift these as a sheet. Esc cancels.",
                tooltip: None,
            },
            None => pointer.map(|at| self.stage.pick(at)).unwrap_or_default(),
        };
        let (page, frame) = self.stage.surroundings(now, measure);
        self.sheets.draw(&frame, &mut scene.marks);
        if let Some(at) = self.long_pressed() {
            let (rect, border) =
                (crate::scene::Rect::centred(at, Vec2::splat(96.0 * frame.scale)), frame.theme.ink);
            scene.marks.push(Mark::Panel(crate::scene::Panel {
                rect,
                radius: rect.width() / 2.0,
                blur: 0.0,
                fill: border.faded(0.14),
                border,
                border_width: 2.0 * frame.scale,
            }));
        }
        if let Some((tooltip, at)) =
            pick.tooltip.as_ref().zip(pointer).filter(|_| self.has_tooltips)
        {
            tooltip.draw(&frame, at, page.bounds, &mut scene.marks);
        }
        let keys = [
            self.stage.workspace().picture.view.info().keys,
            sheet_input::KEYS,
            if self.is_bare { super::presenter::KEYS } else { KEYS },
        ];
        let hint = match () {
            () if self.long_pressed().is_some() => "Drag to lift a sheet.",
            () if self.is_touched => {
                "Tap to inspect, and again to select. Hold, then drag, to lift a sheet."
            }
            () => pick.hint,
        };
        self.chrome.draw(
            &frame,
            &page,
            canvas.is_live.then_some(hint),
            self.stage.waiting(),
            keys,
            &mut scene.marks,
        );
        scene.marks.extend(panels.marks);
        (self.scale, self.inset) = (frame.scale, panels.inset);
        if pointer.is_some() {
            panels.platform.cursor_icon = match pick.cursor {
                Cursor::Arrow => CursorIcon::Default,
                Cursor::Grab => CursorIcon::Grab,
                Cursor::Grabbing => CursorIcon::Grabbing,
                Cursor::Crosshair => CursorIcon::Crosshair,
                Cursor::Hand => CursorIcon::PointingHand,
            };
        }
        (scene, panels.platform)
    }

    /// The picture alone, to lie behind a dialog. That takes all input meanwhile.
    pub fn backdrop(&mut self, canvas: Canvas, now: Seconds, measure: &dyn Measure) -> Scene {
        (self.pointer, self.modifiers) = Default::default();
        self.stage.scene(Canvas { inset: self.inset, ..canvas }, now, measure, Hover::default())
    }

    /// Says whether the list of keys was open.
    pub fn close_help(&mut self, now: Seconds) -> bool {
        self.chrome.close_help(now)
    }

    pub fn say(&mut self, text: String, now: Seconds) {
        self.chrome.say(text, now);
    }

    /// When to draw again even if nothing happens: never, once all is at rest.
    pub fn next_frame(&self, now: Seconds) -> Option<Seconds> {
        const PROGRESS_INTERVAL: Seconds = 0.1;
        let moving = (self.stage.is_moving() || self.is_stale).then_some(now);
        let waiting = self.stage.waiting().map(|_| now + PROGRESS_INTERVAL);
        [
            moving,
            waiting,
            self.next_long_press(),
            self.chrome.next_frame(now),
            self.panels.next_frame(),
        ]
        .into_iter()
        .flatten()
        .reduce(f64::min)
    }

    fn gesture(&mut self, at: Option<Vec2>, gesture: Gesture, now: Seconds) {
        self.stage.gesture(at.map_or(Layer::Picture, |at| self.stage.layer_at(at)), gesture, now);
    }

    fn zoom(&mut self, at: Option<Vec2>, factor: f64, now: Seconds) {
        if self.pointer.pressed_at().is_none() && factor.is_finite() && factor > 0.0 {
            self.gesture(
                self.pointer.position,
                Gesture::Zoom { at, factor, across: self.modifiers.control },
                now,
            );
        }
    }

    fn follow(&mut self, motion: Motion, now: Seconds) {
        if self.sheets.follow(&mut self.stage, motion, self.modifiers, now) {
            return;
        }
        match motion {
            Motion::Drag { from, to, phase } => {
                self.gesture(Some(from), Gesture::Drag { from, to, phase }, now)
            }
            Motion::Click(at) => {
                if !self.modifiers.control {
                    self.panels.click(&self.stage, at, false);
                }
                self.gesture(Some(at), Gesture::Click { at, beside: self.modifiers.control }, now);
            }
        }
    }

    fn key(&mut self, key: Key, now: Seconds) {
        let (at, Key::Character(character)) = (self.pointer.position, key) else {
            if key != Key::Escape
                || !self.chrome.close_help(now)
                    && !sheet_input::stop_finding_similar(&mut self.stage, now)
            {
                self.gesture(self.pointer.position, Gesture::Key(key), now);
            }
            return;
        };
        match (character, self.modifiers.control) {
            ('?', _) => self.chrome.toggle_help(now),
            ('+' | '=', _) => self.zoom(None, ZOOM_A_KEY, now),
            ('-', _) => self.zoom(None, 1.0 / ZOOM_A_KEY, now),
            (',', _) => sheet_input::fade(&mut self.stage, None, -1.0, now),
            ('.', _) => sheet_input::fade(&mut self.stage, None, 1.0, now),
            ('z', true) if !self.modifiers.shift => self.stage.undo(now),
            ('z' | 'y', true) => self.stage.redo(now),
            ('s' | 'f', true) | ('/', _) if self.is_bare => {}
            ('s', true) => self.save(now),
            ('f', true) | ('/', _) => self.panels.start_search(now),
            (_, true) => {}
            ('h' | 'a', _) if self.is_bare => {}
            ('a', _) => self.command = Some(Command::AddSlide),
            ('h', _) => self.panels.toggle(now),
            ('t', _) => self.stage.act(
                &Action::Theme(self.stage.workspace().theme.other()),
                Pace::Eased,
                now,
            ),
            ('p', _) => {
                let action = self.stage.pinning();
                if action == Action::Pin {
                    self.chrome.say(
                        "Pinned as a sheet. Move the view beneath it, and fade with Alt+wheel.",
                        now,
                    );
                }
                self.stage.act(&action, Pace::Eased, now);
            }
            ('0', _) => self.gesture(at, Gesture::Key(Key::Home), now),
            _ if sheet_input::key(&mut self.stage, character, now) => {}
            _ => self.gesture(at, Gesture::Key(key), now),
        }
    }

    fn save(&mut self, now: Seconds) {
        let path = self.saved_as.get_or_insert_with(|| export::unused_name("twinriver", "toml"));
        let outcome = export::save(self.stage.workspace(), path);
        outcome.iter().for_each(|()| self.saved = Some(self.stage.workspace().clone()));
        let place = std::path::absolute(&path).unwrap_or_else(|_| path.clone());
        self.chrome.say(
            outcome.map_or_else(
                |error| format!("Not saved: {error} Ctrl+E saves it elsewhere."),
                |()| format!("Saved {}", place.display()),
            ),
            now,
        );
    }
}
