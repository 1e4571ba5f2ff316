//! The toolbar, the side panel and menus. egui lays them out; our renderer draws them.

mod bridges;
mod gaze;
mod list;
mod matrix;
mod paint;
mod sheets;
mod shell;
mod style;
mod topics;
mod widgets;

use std::sync::Arc;

use egui::{Context, RawInput};
use glam::Vec2;

use crate::compare::SheetId;
use crate::render::Fonts;
use crate::scene::{Block, Frame, Mark, Seconds, Tween};
use crate::workspace::{Action, Layer, Stage};

/// What the user asked for in the panels during one frame.
pub enum Request {
    Act(Action),
    /// Brings a sheet into view, or some cells of its size.
    FlyTo(SheetId, Option<Block>),
    /// Shows the best places for a sheet.
    Seek(Option<SheetId>),
    Undo,
    Redo,
}

pub struct Drawn {
    pub marks: Vec<Mark>,
    /// The pixels taken at the right and at the top.
    pub inset: Vec2,
    pub requests: Vec<Request>,
    /// The item to outline on the canvas.
    pub highlight: Option<Arc<str>>,
    pub platform: egui::PlatformOutput,
}

pub struct Panels {
    pub context: Context,
    /// The picture that they are about: the one last pressed.
    pub layer: Layer,
    shell: shell::State,
    bridges: bridges::Panels,
    gaze: gaze::Panels,
    matrix: matrix::Panels,
    topics: topics::Panels,
    presence: Tween,
    /// There is nothing to ask a view until it has been drawn once.
    is_first: bool,
    next_frame: Option<Seconds>,
}

impl Panels {
    pub fn new() -> Self {
        Self {
            context: style::context(),
            layer: Layer::Picture,
            shell: Default::default(),
            bridges: Default::default(),
            gaze: Default::default(),
            matrix: Default::default(),
            topics: Default::default(),
            presence: Tween::at_rest(1.0),
            is_first: true,
            next_frame: None,
        }
    }

    /// Lets egui measure scripts that the bundled font lacks.
    pub fn use_system_fonts(&self, fonts: &Fonts) {
        style::add_fallback(&self.context, fonts);
    }

    pub fn toggle(&mut self, now: Seconds) {
        self.presence.aim(1.0 - self.presence.target(), now);
    }

    pub fn start_search(&mut self, now: Seconds) {
        self.presence.aim(1.0, now);
        self.shell.wants_search = true;
    }

    pub fn list_records(&mut self) {
        self.shell.open = Some(bridges::RECORDS);
    }

    pub fn cover(&self, at: Vec2) -> bool {
        let layer = self.context.layer_id_at(paint::in_points(at, self.context.pixels_per_point()));
        layer.is_some_and(|layer| layer.order != egui::Order::Background)
    }

    /// Whether a press on the canvas should only close something.
    pub fn have_menu_open(&self) -> bool {
        self.bridges.has_menu_open() || egui::Popup::is_any_open(&self.context)
    }

    /// Tells them of a click on the canvas, before the view acts on it.
    pub fn click(&mut self, stage: &Stage, at: Vec2, is_secondary: bool) {
        self.layer = stage.layer_at(at);
        let subject = bridges::view(stage, self.layer).and_then(|view| view.subject_at(at));
        if let Some(subject) = subject {
            self.bridges.click(
                &mut self.shell,
                subject,
                is_secondary.then(|| paint::in_points(at, self.context.pixels_per_point())),
            );
        }
    }

    /// Forgets an item that was lit up to be found.
    pub fn release_highlight(&mut self) {
        self.shell.spotlight = None;
    }

    pub fn next_frame(&self) -> Option<Seconds> {
        self.next_frame
    }

    pub fn run(&mut self, mut input: RawInput, size: Vec2, stage: &Stage, frame: &Frame) -> Drawn {
        let (context, now) = (self.context.clone(), frame.now);
        let density = input.viewport().native_pixels_per_point.unwrap_or(1.0);
        context.options_mut(|options| options.zoom_factor = frame.scale / density);
        input.screen_rect =
            Some(egui::Rect::from_min_max(egui::Pos2::ZERO, paint::in_points(size, frame.scale)));
        input.time = Some(now);
        context.set_visuals(style::visuals(frame.theme));

        let presence = self.presence.value(now) as f32;
        let mut outcome =
            shell::Outcome { highlight: self.shell.spotlight.clone(), ..Default::default() };
        let mut output = context.run_ui(input, |ui| {
            let (context, view) = (ui.ctx(), stage.view(self.layer).as_any());
            let mut shell = shell::Shell {
                context,
                stage,
                state: &mut self.shell,
                outcome: &mut outcome,
                presence,
            };
            if let Some(matrix) = view.downcast_ref() {
                self.matrix.show(&mut shell, self.layer, matrix);
            } else if let Some(gaze) = view.downcast_ref() {
                self.gaze.show(&mut shell, self.layer, gaze, frame);
            } else if let Some(topics) = view.downcast_ref() {
                self.topics.show(&mut shell, self.layer, topics, frame);
            } else if let Some(explorer) =
                bridges::view(stage, self.layer).and_then(|view| view.explorer())
            {
                self.bridges.show(&mut shell, self.layer, &explorer, frame);
            }
        });
        // egui's own glyph atlas is never drawn from.
        output.textures_delta.clear();
        let delay = output
            .viewport_output
            .values()
            .map(|viewport| viewport.repaint_delay.as_secs_f64())
            .fold(f64::INFINITY, f64::min);
        let is_moving =
            self.presence.is_moving(now) || self.is_first || !outcome.requests.is_empty();
        self.next_frame =
            Some(now + if is_moving { 0.0 } else { delay }).filter(|next| *next < now + 60.0);
        self.is_first = false;
        Drawn {
            marks: paint::marks(output.shapes, frame),
            inset: (outcome.inset * frame.scale).round(),
            requests: outcome.requests,
            highlight: outcome.highlight,
            platform: output.platform_output,
        }
    }
}
