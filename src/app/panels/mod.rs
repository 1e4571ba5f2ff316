//! The toolbar, the side panel and menus. egui lays them out; our renderer draws them.

mod bridges;
mod gaze;
mod host;
mod matrix;
pub mod paint;
mod record_list;
mod sheets;
mod style;
mod topics;
pub mod widgets;

use std::sync::Arc;

use egui::{Context, RawInput};
use glam::Vec2;

pub use style::{add_fallback, bold, context};

use crate::compare::SheetId;
use crate::scene::{Block, Frame, Mark, Seconds, Tween};
use crate::views::AnyView;
use crate::workspace::{Action, Canvas, Layer, Stage};

/// What the user asked for in the panels during one frame.
pub enum Request {
    Act(Action),
    /// Brings a sheet into view, or some cells of its size.
    FlyTo(SheetId, Option<Block>),

    Undo,
    Redo,
    Save,
    /// Does what a key does, for those who have only fingers.
    Key(crate::scene::Key),
    Command(Command),
}

/// What the user asked for that lies beyond one session.
#[derive(Clone, Copy)]
pub enum Command {
    Open,
    Import,
    Export,
    Start,
    AddSlide,
    Slides,
    Guide,
    Motion,
}

/// Lays out further panels in the same pass.
pub type More<'a> = &'a mut dyn FnMut(&Context, &Stage, &Frame);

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
    host: host::State,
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
    pub fn new(context: Context) -> Self {
        Self {
            context,
            layer: Layer::Picture,
            host: Default::default(),
            bridges: Default::default(),
            gaze: Default::default(),
            matrix: Default::default(),
            topics: Default::default(),
            presence: Tween::at_rest(1.0),
            is_first: true,
            next_frame: None,
        }
    }

    /// At once, and for good.
    pub fn withdraw(&mut self) {
        self.presence = Tween::at_rest(0.0);
    }

    pub fn are_shown(&self) -> bool {
        self.presence.target() > 0.0
    }

    pub fn toggle(&mut self, now: Seconds) {
        self.presence.set_target(1.0 - self.presence.target(), now);
    }

    pub fn start_search(&mut self, now: Seconds) {
        self.presence.set_target(1.0, now);
        self.host.wants_search = true;
    }

    pub fn list_records(&mut self) {
        self.host.open = Some(bridges::RECORDS);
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
                &mut self.host,
                subject,
                is_secondary.then(|| paint::in_points(at, self.context.pixels_per_point())),
            );
        }
    }

    /// Forgets an item that was lit up to be found.
    pub fn release_highlight(&mut self) {
        self.host.spotlight = None;
    }

    pub fn next_frame(&self) -> Option<Seconds> {
        self.next_frame
    }

    pub fn run(
        &mut self,
        input: RawInput,
        canvas: Canvas,
        stage: &Stage,
        frame: &Frame,
        more: More,
    ) -> Drawn {
        let (context, now) = (self.context.clone(), frame.now);
        let presence = self.presence.value(now) as f32;
        let mut outcome =
            host::Outcome { highlight: self.host.spotlight.clone(), ..Default::default() };
        let laid = lay_out(&context, input, canvas.size, frame, |context| {
            more(context, stage, frame);
            let view = stage.view(self.layer);
            let mut host = host::PanelHost {
                context,
                stage,
                state: &mut self.host,
                outcome: &mut outcome,
                presence,
                foot: canvas.foot / frame.scale,
            };
            if let AnyView::Matrix(matrix) = view {
                self.matrix.show(&mut host, self.layer, matrix);
            } else if let AnyView::Gaze(gaze) = view {
                self.gaze.show(&mut host, self.layer, gaze, frame);
            } else if let AnyView::Topics(topics) = view {
                self.topics.show(&mut host, self.layer, topics, frame);
            } else if let AnyView::Bridges(bridges) = view {
                if let Some(explorer) = bridges.explorer() {
                    self.bridges.show(&mut host, self.layer, &explorer, frame);
                }
            } else {
                // A view needs no panels of its own: the menu, its options and the sheets are the same for all.
                host.toolbar(&[], |_, _| {});
                host.panel(|_, _, _| {});
            }
        });
        let is_moving =
            self.presence.is_moving(now) || self.is_first || !outcome.requests.is_empty();
        self.next_frame = is_moving.then_some(0.0).or(laid.delay).map(|delay| now + delay);
        self.is_first = false;
        Drawn {
            marks: laid.marks,
            inset: (outcome.inset * frame.scale).round(),
            requests: outcome.requests,
            highlight: outcome.highlight,
            platform: laid.platform,
        }
    }
}

pub struct Laid {
    pub marks: Vec<Mark>,
    /// Until egui wants another frame, if it does.
    pub delay: Option<Seconds>,
    pub platform: egui::PlatformOutput,
}

/// One pass of egui at the frame's scale and in its theme.
pub fn lay_out(
    context: &Context,
    mut input: RawInput,
    size: Vec2,
    frame: &Frame,
    mut content: impl FnMut(&Context),
) -> Laid {
    let density = input.viewport().native_pixels_per_point.unwrap_or(1.0);
    context.options_mut(|options| options.zoom_factor = frame.scale / density);
    input.screen_rect =
        Some(egui::Rect::from_min_max(egui::Pos2::ZERO, paint::in_points(size, frame.scale)));
    input.time = Some(frame.now);
    let is_touch = |event: &egui::Event| matches!(event, egui::Event::Touch { .. });
    if input.events.iter().any(is_touch) {
        // From the first touch on, every target is the size of a fingertip.
        context.all_styles_mut(|style| style.spacing.interact_size = egui::Vec2::splat(44.0));
    }
    context.set_visuals(style::visuals(frame.theme));
    let mut output = context.run_ui(input, |ui| content(ui.ctx()));
    // egui's own glyph atlas is never drawn from.
    output.textures_delta.clear();
    let delays =
        output.viewport_output.values().map(|viewport| viewport.repaint_delay.as_secs_f64());
    Laid {
        delay: delays.reduce(f64::min).filter(|delay| *delay < 60.0),
        marks: paint::marks(output.shapes, frame),
        platform: output.platform_output,
    }
}

/// Fills the window with a column that scrolls, up to `widest` points across.
pub fn page(context: &Context, name: &str, widest: f32, content: impl FnOnce(&mut egui::Ui)) {
    let screen = context.content_rect();
    egui::Area::new(egui::Id::unique(name))
        .accessible_name(name)
        .fixed_pos(screen.min)
        .constrain(false)
        .fade_in(false)
        .show(context, |ui| {
            ui.set_min_size(screen.size());
            ui.set_max_size(screen.size());
            egui::ScrollArea::vertical().auto_shrink(false).show(ui, |ui| {
                let margin = egui::vec2(
                    ((screen.width() - widest) / 2.0).max(36.0),
                    (screen.height() / 16.0).min(64.0),
                );
                let inside = ui.max_rect().shrink2(margin);
                ui.scope_builder(
                    egui::UiBuilder::new().max_rect(
                        inside
                            .with_max_x(inside.max.x.max(inside.min.x + 200.0))
                            .with_max_y(inside.max.y.max(inside.min.y + 200.0)),
                    ),
                    content,
                );
                ui.add_space(margin.y);
            });
        });
}
