//! The likely readings of the data, as small pictures to click.

use egui::{
    Align, Align2, Area, Context, CursorIcon, Id, Label, Layout, Order, RichText, Role, Sense, Ui,
    UiBuilder, WidgetInfo, vec2,
};
use glam::Vec2;

use crate::app::panels::widgets::note;
use crate::app::panels::{bold, paint};
use crate::guess::Readings;
use crate::input::Source;
use crate::scene::{Frame, Mark, MarkTransform, Rect, Scene};
use crate::views;
use crate::wording::capitalise;
use crate::work::{Progress, Task, Workers};
use crate::workspace::{Canvas, Hover, Picture, Stage, Workspace};

/// A picture is laid out at this size, and then made smaller.
const LAYOUT_SIZE: Vec2 = Vec2::new(1152.0, 648.0);
/// In points.
const MAX_PICTURE_WIDTH: f32 = 384.0;
const GAP: f32 = 16.0;
const CARD_MARGIN: f32 = 20.0;

#[derive(Default)]
pub struct ReadingPicker {
    /// The data that `task` and `choices` are for.
    source: Option<Source>,
    task: Option<Task<Vec<Choice>>>,
    choices: Vec<Choice>,
}

/// What the user did in the card.
pub enum PickerResponse {
    Chosen(Box<Workspace>),
    Closed,
}

struct Choice {
    workspace: Workspace,
    summary: String,
    /// The start of the data in this reading, or why it cannot be drawn yet.
    stage: Result<Stage, String>,
    scene: Option<Scene>,
}

impl ReadingPicker {
    /// Shows the pictures in a card over the session.
    pub fn show_card(
        &mut self,
        context: &Context,
        frame: &Frame,
        current: &Workspace,
        workers: &Workers,
    ) -> Option<PickerResponse> {
        let title = if current.doubt.is_some() { "Which did you mean?" } else { "Other readings" };
        let max_width = context.content_rect().width() - 4.0 * CARD_MARGIN;
        let content = |ui: &mut Ui| {
            ui.label(RichText::new(title).heading());
            let chosen = self.show(ui, frame, current, max_width, workers);
            let is_closed = ui.button("Keep this picture").clicked();
            match chosen {
                Some(workspace) => Some(PickerResponse::Chosen(workspace.into())),
                None => is_closed.then_some(PickerResponse::Closed),
            }
        };
        let area = Area::new(Id::unique("readings"))
            .accessible_name(title)
            .order(Order::Foreground)
            .fade_in(false)
            .anchor(Align2::CENTER_BOTTOM, vec2(0.0, -CARD_MARGIN));
        let card = egui::Frame::popup(&context.global_style()).inner_margin(CARD_MARGIN);
        area.show(context, |ui| card.show(ui, content).inner).inner
    }

    /// Shows the pictures in a row. Returns the workspace of the one that was clicked.
    pub fn show(
        &mut self,
        ui: &mut Ui,
        frame: &Frame,
        current: &Workspace,
        max_width: f32,
        workers: &Workers,
    ) -> Option<Workspace> {
        if self.update(current, workers) {
            // The card is placed by its size in the frame before.
            ui.ctx().request_repaint();
        }
        if self.task.is_some() {
            note(ui, "Trying the readings…");
            return None;
        }
        let room = (max_width + GAP) / self.choices.len().max(1) as f32 - GAP;
        let width = room.clamp(60.0, MAX_PICTURE_WIDTH).floor();
        let mut chosen = None;
        ui.horizontal_top(|ui| {
            ui.spacing_mut().item_spacing.x = GAP;
            for (index, choice) in self.choices.iter_mut().enumerate() {
                if choice.show(ui, frame, index, width) {
                    chosen = Some(choice.workspace.clone());
                }
            }
        });
        chosen
    }

    /// Returns whether new choices have arrived.
    fn update(&mut self, current: &Workspace, workers: &Workers) -> bool {
        if self.source.as_ref() != Some(&current.picture.data) {
            self.source = Some(current.picture.data.clone());
            let current = current.clone();
            self.task = Some(workers.start(move |progress| open_choices(&current, progress)));
        }
        let Some(choices) = Task::take_finished(&mut self.task) else { return false };
        self.choices = choices;
        true
    }
}

fn open_choices(current: &Workspace, progress: &Progress) -> Vec<Choice> {
    let data = &current.picture.data;
    let Ok(readings) = Readings::of(data) else { return Vec::new() };
    let mut choices = Vec::new();
    for (index, reading) in readings.all().iter().enumerate() {
        // The best is left to its view, which sees more of the data than a preview has.
        let view = match index {
            0 => views::Settings::for_shape(reading.shape),
            _ => views::Settings::for_reading(reading),
        };
        let mut workspace = Workspace::new(Picture { data: data.clone(), view });
        workspace.theme = current.theme;
        let mut start = workspace.clone();
        start.picture.data.is_start_only = true;
        workspace.scale = current.scale;
        let stage = Stage::open(start, progress).map_err(|error| capitalise(&error.to_string()));
        choices.push(Choice { workspace, summary: reading.summary.clone(), stage, scene: None });
    }
    choices
}

impl Choice {
    /// Returns whether it was clicked.
    fn show(&mut self, ui: &mut Ui, frame: &Frame, index: usize, width: f32) -> bool {
        let content = |ui: &mut Ui| {
            ui.set_width(width);
            let size = vec2(width, width * LAYOUT_SIZE.y / LAYOUT_SIZE.x);
            let (rect, _) = ui.allocate_exact_size(size, Sense::hover());
            let rect_px = paint::rect_px(rect, frame.scale).rounded();
            let mut marks = self.marks(frame, rect_px);
            marks.push(if ui.response().hovered() || ui.response().has_focus() {
                Mark::outline(rect_px.corners(), 2.5 * frame.scale, frame.theme.ink)
            } else {
                Mark::outline(rect_px.corners(), frame.scale, frame.theme.rule)
            });
            paint::add_marks(ui, rect.expand(3.0), marks);
            if let Err(error) = &self.stage {
                let mut inside = ui.new_child(UiBuilder::new().max_rect(rect.shrink(12.0)));
                inside.shrink_clip_rect(rect.shrink(6.0));
                note(&mut inside, error);
            }
            ui.spacing_mut().item_spacing.y = 2.0;
            let title = format!("{}. {}", index + 1, self.workspace.picture.view.title());
            ui.label(RichText::new(title).font(bold(15.0)));
            ui.add(Label::new(&self.summary).wrap());
        };
        let builder = UiBuilder::new()
            .id_salt(("reading", index))
            .sense(Sense::click())
            .layout(Layout::top_down(Align::Min));
        let response = ui.scope_builder(builder, content).response;
        response.widget_info(|| WidgetInfo::labeled(Role::Button, true, &self.summary));
        response.on_hover_cursor(CursorIcon::PointingHand).clicked()
    }

    fn marks(&mut self, frame: &Frame, rect: Rect) -> Vec<Mark> {
        let Ok(stage) = &mut self.stage else { return vec![Mark::rect(rect, frame.theme.tint)] };
        let scene = self.scene.get_or_insert_with(|| {
            stage.scene(Canvas::for_export(LAYOUT_SIZE), 0.0, frame.measure, Hover::default())
        });
        let shrink = MarkTransform::fitting(Rect::from_min_size(Vec2::ZERO, LAYOUT_SIZE), rect);
        let mut marks = vec![Mark::rect(rect, scene.paper)];
        marks.extend(shrink.apply_to_marks(scene.marks.clone()));
        marks
    }
}
