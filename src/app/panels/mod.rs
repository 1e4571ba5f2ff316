//! The toolbar, the side panel and menus. egui lays them out; our renderer draws them.

mod bridges;
mod gaze;
mod host;
mod matrix;
pub mod paint;
mod pass;
mod record_list;
mod request;
mod sheets;
mod style;
mod topics;
pub mod widgets;

use std::sync::Arc;

use egui::{Context, RawInput};
use glam::Vec2;

pub use pass::{page, run_pass};
pub use request::{Command, Request};
pub use style::{add_fallback_fonts, bold, new_context};

use crate::scene::{Frame, Mark, Seconds, Tween};
use crate::views::AnyView;
use crate::workspace::{Canvas, Layer, Stage};
use host::{HostOutput, HostState, PanelHost};

/// A callback that lays out the caller's own panels in the same egui pass.
pub type ExtraPanels<'a> = &'a mut dyn FnMut(&Context, &Stage, &Frame);

/// What the panels produce in one frame.
pub struct PanelsOutput {
    pub marks: Vec<Mark>,
    /// The pixels that the panels cover at the right and at the top.
    pub inset: Vec2,
    pub requests: Vec<Request>,
    /// The item to outline on the canvas.
    pub highlight: Option<Arc<str>>,
    pub platform: egui::PlatformOutput,
}

pub struct Panels {
    pub context: Context,
    /// The picture that the panels control: the one last clicked.
    pub layer: Layer,
    host_state: HostState,
    views: ViewPanels,
    /// From 0, where the panels have slid out of sight, to 1.
    visibility: Tween,
    /// A view has nothing to list until it has been drawn once, so a second frame is needed.
    is_first_frame: bool,
    next_frame: Option<Seconds>,
}

/// The state of each view's own panels.
#[derive(Default)]
struct ViewPanels {
    bridges: bridges::BridgesPanels,
    gaze: gaze::GazePanels,
    matrix: matrix::MatrixPanels,
    topics: topics::TopicsPanels,
}

impl Panels {
    pub fn new(context: Context) -> Self {
        Self {
            context,
            layer: Layer::Picture,
            host_state: HostState::default(),
            views: ViewPanels::default(),
            visibility: Tween::at_rest(1.0),
            is_first_frame: true,
            next_frame: None,
        }
    }

    /// Hides the panels without an animation.
    pub fn hide_immediately(&mut self) {
        self.visibility = Tween::at_rest(0.0);
    }

    pub fn are_shown(&self) -> bool {
        self.visibility.target() > 0.0
    }

    pub fn toggle(&mut self, now: Seconds) {
        self.visibility.set_target(1.0 - self.visibility.target(), now);
    }

    /// Shows the panels, and gives the search box the keyboard focus.
    pub fn start_search(&mut self, now: Seconds) {
        self.visibility.set_target(1.0, now);
        self.host_state.wants_search = true;
    }

    /// Opens the Records tab of the bridges view.
    pub fn open_records_tab(&mut self) {
        self.host_state.open_tab = Some(bridges::RECORDS);
    }

    /// Whether a panel or a menu is at this position, in pixels.
    pub fn contains(&self, position: Vec2) -> bool {
        let layer = self.context.layer_id_at(self.to_points(position));
        layer.is_some_and(|layer| layer.order != egui::Order::Background)
    }

    /// While a menu is open, a press on the canvas should only close it.
    pub fn has_menu_open(&self) -> bool {
        self.views.bridges.has_menu_open() || egui::Popup::is_any_open(&self.context)
    }

    /// Tells the panels of a click on the canvas, before the view acts on it.
    pub fn click(&mut self, stage: &Stage, position: Vec2, is_secondary: bool) {
        self.layer = stage.layer_at(position);
        let AnyView::Bridges(view) = stage.view(self.layer) else { return };
        let Some(subject) = view.records_at(position) else { return };
        if is_secondary {
            let position = self.to_points(position);
            self.views.bridges.open_menu(subject, position);
        } else {
            self.views.bridges.focus_on(subject, &mut self.host_state);
        }
    }

    /// Stops outlining the item that a search or a list last flew to.
    pub fn clear_sticky_highlight(&mut self) {
        self.host_state.sticky_highlight = None;
    }

    /// When the panels next need to be drawn, if at all.
    pub fn next_frame(&self) -> Option<Seconds> {
        self.next_frame
    }

    /// Handles one frame's input, and lays the panels out.
    pub fn run(
        &mut self,
        input: RawInput,
        canvas: Canvas,
        stage: &Stage,
        frame: &Frame,
        extra_panels: ExtraPanels,
    ) -> PanelsOutput {
        let now = frame.now;
        let visibility = self.visibility.value(now) as f32;
        let highlight = self.host_state.sticky_highlight.clone();
        let mut output = HostOutput { highlight, ..HostOutput::default() };
        let pass = run_pass(&self.context, input, canvas.size, frame, |context| {
            extra_panels(context, stage, frame);
            let mut host = PanelHost {
                context,
                stage,
                state: &mut self.host_state,
                output: &mut output,
                visibility,
                bottom_inset: canvas.bottom_inset / frame.scale,
            };
            self.views.show(&mut host, self.layer, frame);
        });

        let needs_repaint =
            self.visibility.is_moving(now) || self.is_first_frame || !output.requests.is_empty();
        let delay = if needs_repaint { Some(0.0) } else { pass.repaint_delay };
        self.next_frame = delay.map(|delay| now + delay);
        self.is_first_frame = false;
        PanelsOutput {
            marks: pass.marks,
            inset: (output.inset * frame.scale).round(),
            requests: output.requests,
            highlight: output.highlight,
            platform: pass.platform,
        }
    }

    fn to_points(&self, position_px: Vec2) -> egui::Pos2 {
        paint::in_points(position_px, self.context.pixels_per_point())
    }
}

impl ViewPanels {
    fn show(&mut self, host: &mut PanelHost, layer: Layer, frame: &Frame) {
        match host.stage.view(layer) {
            AnyView::Matrix(matrix) => self.matrix.show(host, layer, matrix),
            AnyView::Gaze(gaze) => self.gaze.show(host, layer, gaze, frame),
            AnyView::Topics(topics) => self.topics.show(host, layer, topics, frame),
            AnyView::Bridges(bridges) => {
                if let Some(explorer) = bridges.explorer() {
                    self.bridges.show(host, layer, &explorer, frame);
                }
            }
            // A new view needs no panels of its own: it still gets the menu and the Sheets tab.
            #[allow(unreachable_patterns)]
            _ => {
                host.toolbar(&[], |_, _| {});
                host.panel(|_, _, _| {});
            }
        }
    }
}
