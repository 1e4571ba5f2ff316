//! The start screen: the ways to open a file, the recent files, and the samples.

use std::path::PathBuf;
use std::sync::Arc;

use egui::{
    Align, Button, Context, CursorIcon, Id, Key, Layout, RichText, Role, Sense, Ui, UiBuilder,
    WidgetInfo, vec2,
};

use super::loader::LoadRequest;
use super::storage::RecentFiles;
use super::{Request, paths};
use crate::app::panels::widgets::{note, row, row_title, section, text_box, warning};
use crate::app::panels::{bold, page, paint};
use crate::input::samples::{SAMPLES, Sample};
use crate::input::stills;
use crate::scene::{Bitmap, Color, Frame, Image, Mark, Rect};
use crate::work::{Query, Workers};
use crate::workspace::Workspace;

/// In points.
const FILES_COLUMN_WIDTH: f32 = 400.0;
const GAP: f32 = 28.0;
const MIN_CARD_WIDTH: f32 = 300.0;

const MAX_REPLACED_SESSIONS: usize = 5;
const DROP_HINT: &str = "Or drop files on this window: CSV, Excel, JSON, Parquet, an eye \
                         tracker’s export, a log, mail, or an app’s export.";

#[derive(Default)]
pub struct StartScreen {
    /// Why the last files did not open.
    pub error: Option<String>,
    typed_path: String,
    path_needs_focus: bool,
    /// The latest first.
    replaced_sessions: Vec<ReplacedSession>,
    /// From a width in pixels to each sample's thumbnail.
    thumbnails: Query<u32, Vec<Option<Arc<Bitmap>>>>,
}

/// A session with changes that was closed to open another file.
struct ReplacedSession {
    workspace: Workspace,
    files: Vec<PathBuf>,
}

impl StartScreen {
    pub fn remember_replaced(&mut self, workspace: Workspace, files: Vec<PathBuf>) {
        self.replaced_sessions.insert(0, ReplacedSession { workspace, files });
        self.replaced_sessions.truncate(MAX_REPLACED_SESSIONS);
    }

    pub fn focus_path_field(&mut self) {
        self.path_needs_focus = true;
    }

    /// `session_name` names the session to go back to, if there is one.
    pub fn show(
        &mut self,
        context: &Context,
        frame: &Frame,
        recent: &RecentFiles,
        session_name: Option<&str>,
        workers: &Workers,
    ) -> Option<Request> {
        let mut request = None;
        page(context, "Start", 1780.0, |ui| {
            ui.label(RichText::new("twinriver").font(bold(44.0)));
            let tagline = RichText::new("Compare data by eye: posts, events, gaze and tables.");
            ui.label(tagline.size(19.0).weak());
            ui.add_space(GAP);
            let mut columns = |ui: &mut Ui, files_width: f32| {
                let files = ui.vertical(|ui| {
                    ui.set_width(files_width);
                    let from_controls = self.open_controls(ui, frame);
                    let from_sessions = self.session_rows(ui, session_name);
                    let from_recent = recent_rows(ui, recent);
                    from_recent.or(from_sessions).or(from_controls)
                });
                ui.add_space(2.0 * GAP);
                let samples = ui.vertical(|ui| self.sample_grid(ui, frame, workers));
                request = files.inner.or(samples.inner);
            };
            let width = ui.available_width();
            if width < FILES_COLUMN_WIDTH + 2.0 * (GAP + MIN_CARD_WIDTH) {
                columns(ui, width);
            } else {
                ui.horizontal_top(|ui| columns(ui, FILES_COLUMN_WIDTH));
            }
        });
        if request.is_some() {
            self.error = None;
        }
        request
    }

    fn open_controls(&mut self, ui: &mut Ui, frame: &Frame) -> Option<Request> {
        let mut request = None;
        let width = ui.available_width();
        section(ui, "Your data");
        let open = Button::new(RichText::new("Open files…").font(bold(17.0))).selected(true);
        if ui.add_sized(vec2(width, 48.0), open).clicked() {
            request = Some(Request::PickFiles);
        }
        let hint = "Or type the path of a file or a folder";
        let field = text_box(ui, Id::unique("path"), &mut self.typed_path, hint, width);
        if std::mem::take(&mut self.path_needs_focus) {
            field.request_focus();
        }
        let is_entered = field.lost_focus() && ui.input(|input| input.key_pressed(Key::Enter));
        if is_entered && !self.typed_path.trim().is_empty() {
            request = Some(Request::OpenFiles(vec![paths::parse_typed(&self.typed_path)]));
        }
        note(ui, DROP_HINT);
        if let Some(error) = &self.error {
            warning(ui, frame.theme, error);
        }
        if row_button(ui, "Take the tour", "A short story through the four views") {
            request = Some(Request::StartTour);
        }
        request
    }

    fn session_rows(&self, ui: &mut Ui, session_name: Option<&str>) -> Option<Request> {
        let mut request = None;
        if session_name.is_some() || !self.replaced_sessions.is_empty() {
            section(ui, "In this window");
        }
        if let Some(name) = session_name
            && row_button(ui, &format!("Back to {name}"), "Esc")
        {
            request = Some(Request::Back);
        }
        for ReplacedSession { workspace, files } in &self.replaced_sessions {
            if row_button(ui, &workspace.name(), "As you left it") {
                request = Some(LoadRequest::new(files.clone(), workspace.clone()).into());
            }
        }
        request
    }

    fn sample_grid(&mut self, ui: &mut Ui, frame: &Frame, workers: &Workers) -> Option<Request> {
        section(ui, "Samples");
        let grid_width = ui.available_width() + GAP;
        let columns = (grid_width / (MIN_CARD_WIDTH + GAP)).clamp(1.0, 3.0).floor();
        let card_width = (grid_width / columns - GAP - 1.0).max(16.0).floor();
        let width_px = ((card_width * frame.scale).round() as u32).clamp(16, 2048);
        let thumbnails = self.thumbnails.request(&width_px, workers, |&width_px| {
            SAMPLES.iter().map(|sample| sample_thumbnail(sample, width_px)).collect()
        });
        let samples: Vec<_> = SAMPLES.iter().enumerate().collect();
        let mut chosen = None;
        for grid_row in samples.chunks(columns as usize) {
            ui.horizontal_top(|ui| {
                ui.spacing_mut().item_spacing.x = GAP;
                for &(index, sample) in grid_row {
                    let bitmap = thumbnails.as_ref().and_then(|all| all[index].clone());
                    if sample_card(ui, frame, sample, bitmap, card_width) {
                        chosen = Some(sample);
                    }
                }
            });
            ui.add_space(GAP / 2.0);
        }
        let workspace = Workspace::from_sample(chosen?).ok()?;
        Some(LoadRequest::new(Vec::new(), workspace).into())
    }
}

fn recent_rows(ui: &mut Ui, recent: &RecentFiles) -> Option<Request> {
    if !recent.is_empty() {
        section(ui, "Recent");
    }
    let mut request = None;
    for entry in recent.load_requests() {
        let folder = entry.files.first().and_then(|path| path.parent());
        let folder = folder.map(|folder| folder.display().to_string()).unwrap_or_default();
        if row_button(ui, &entry.name(), &folder) {
            request = Some(entry.into());
        }
    }
    request
}

/// Returns whether it was clicked.
fn row_button(ui: &mut Ui, name: &str, remark: &str) -> bool {
    row(ui, name, 44.0, false, |ui| row_title(ui, name, remark)).clicked()
}

fn sample_thumbnail(sample: &Sample, width_px: u32) -> Option<Arc<Bitmap>> {
    let image = stills::decode(sample.name, sample.thumbnail).ok()?;
    Some(Bitmap::new(width_px, stills::resized(&image, [width_px, width_px * 9 / 16])))
}

/// Returns whether it was clicked.
fn sample_card(
    ui: &mut Ui,
    frame: &Frame,
    sample: &Sample,
    bitmap: Option<Arc<Bitmap>>,
    width: f32,
) -> bool {
    let content = |ui: &mut Ui| {
        ui.set_width(width);
        let (rect, _) = ui.allocate_exact_size(vec2(width, width * 9.0 / 16.0), Sense::hover());
        let rect_px = paint::rect_px(rect, frame.scale).rounded();
        let mut marks = Vec::new();
        if let Some(bitmap) = bitmap {
            marks.push(image_mark(bitmap, rect_px));
        }
        marks.push(if ui.response().hovered() || ui.response().has_focus() {
            Mark::outline(rect_px.corners(), 2.5 * frame.scale, frame.theme.ink)
        } else {
            Mark::outline(rect_px.corners(), frame.scale, frame.theme.rule)
        });
        paint::add_marks(ui, rect.expand(3.0), marks);
        ui.spacing_mut().item_spacing.y = 2.0;
        ui.label(RichText::new(sample.title).font(bold(16.0)));
        note(ui, sample.about);
    };
    let builder = UiBuilder::new()
        .id_salt(sample.name)
        .sense(Sense::click())
        .layout(Layout::top_down(Align::Min));
    let response = ui.scope_builder(builder, content).response;
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, sample.title));
    response.on_hover_cursor(CursorIcon::PointingHand).clicked()
}

fn image_mark(bitmap: Arc<Bitmap>, rect: Rect) -> Mark {
    let height = bitmap.texels.len() as u32 / bitmap.width;
    Mark::Image(Image {
        texels: glam::vec2(bitmap.width as f32, height as f32),
        bitmap,
        corners: rect.corners(),
        hatch_color: Color::TRANSPARENT,
        bar_colors: None,
    })
}
