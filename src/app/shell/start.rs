//! The start screen: the ways to open a file, the recent ones, and the samples.

use std::path::PathBuf;
use std::sync::Arc;

use egui::{Button, Context, Id, Key, RichText, Role, Sense, Ui, WidgetInfo, vec2};

use super::opening::Opening;
use super::{Recent, Wish};
use crate::app::panels::widgets::{note, row, row_name, section, text_box, warning};
use crate::app::panels::{bold, page, paint};
use crate::input::samples::{SAMPLES, Sample};
use crate::input::stills;
use crate::scene::{Bitmap, Color, Frame, Image, Mark};
use crate::work::{Query, Workers};
use crate::workspace::Workspace;

/// In points.
const SIDE: f32 = 400.0;
const GAP: f32 = 28.0;
const NARROWEST_CARD: f32 = 300.0;
const MOST_KEPT: usize = 5;

#[derive(Default)]
pub struct Start {
    /// Why the last files did not open.
    pub trouble: Option<String>,
    path: String,
    wants_path: bool,
    /// Work that another file has taken the place of, with its files.
    kept: Vec<(Workspace, Vec<PathBuf>)>,
    /// By width, for each sample.
    thumbnails: Query<u32, Vec<Option<Arc<Bitmap>>>>,
}

impl Start {
    pub fn keep(&mut self, workspace: Workspace, files: Vec<PathBuf>) {
        self.kept.insert(0, (workspace, files));
        self.kept.truncate(MOST_KEPT);
    }

    pub fn offer_path(&mut self) {
        self.wants_path = true;
    }

    /// `current` names the session to go back to.
    pub fn show(
        &mut self,
        context: &Context,
        frame: &Frame,
        recent: &Recent,
        current: Option<&str>,
        workers: &Workers,
    ) -> Option<Wish> {
        let mut wish = None;
        page(context, "Start", 1780.0, |ui| {
            ui.label(RichText::new("twinriver").font(bold(44.0)));
            ui.label(
                RichText::new("Compare data by eye: posts, events, gaze and tables.")
                    .size(19.0)
                    .weak(),
            );
            ui.add_space(GAP);
            let mut parts = |ui: &mut Ui, width: f32| {
                let own = ui.vertical(|ui| {
                    ui.set_width(width);
                    self.own_files(ui, frame, recent, current)
                });
                ui.add_space(2.0 * GAP);
                wish = own.inner.or(ui.vertical(|ui| self.samples(ui, frame, workers)).inner);
            };
            match ui.available_width() {
                width if width < SIDE + 2.0 * (GAP + NARROWEST_CARD) => parts(ui, width),
                _ => _ = ui.horizontal_top(|ui| parts(ui, SIDE)),
            }
        });
        self.trouble.take_if(|_| wish.is_some());
        wish
    }

    fn own_files(
        &mut self,
        ui: &mut Ui,
        frame: &Frame,
        recent: &Recent,
        current: Option<&str>,
    ) -> Option<Wish> {
        let (mut wish, width) = (None, ui.available_width());
        let open = |opening: Opening| Some(Wish::Open(Box::new(opening)));
        section(ui, "Your data");
        if ui
            .add_sized(
                vec2(width, 48.0),
                Button::new(RichText::new("Open files…").font(bold(17.0))).selected(true),
            )
            .clicked()
        {
            wish = Some(Wish::Choose);
        }
        let path = text_box(
            ui,
            Id::unique("path"),
            &mut self.path,
            "Or type the path of a file or a folder",
            width,
        );
        if std::mem::take(&mut self.wants_path) {
            path.request_focus();
        }
        if path.lost_focus()
            && ui.input(|input| input.key_pressed(Key::Enter))
            && !self.path.trim().is_empty()
        {
            wish = Some(Wish::Files(vec![super::typed_path(&self.path)]));
        }
        note(
            ui,
            "Or drop files on this window: CSV, Excel, JSON, Parquet, an eye tracker’s export, or a Twitter, Slack or WhatsApp archive.",
        );
        self.trouble.iter().for_each(|trouble| warning(ui, frame.theme, trouble));
        let line = |ui: &mut Ui, name: &str, remark: &str| {
            row(ui, name, 44.0, false, |ui| row_name(ui, name, remark)).clicked()
        };
        if line(ui, "Take the tour", "A short story through the four views") {
            wish = Some(Wish::Tour);
        }
        if current.is_some() || !self.kept.is_empty() {
            section(ui, "In this window");
        }
        if current.is_some_and(|name| line(ui, &format!("Back to {name}"), "Esc")) {
            wish = Some(Wish::Back);
        }
        if let Some((workspace, files)) = self
            .kept
            .iter()
            .filter(|(workspace, _)| line(ui, &workspace.name(), "As you left it"))
            .last()
        {
            wish = open(Opening { files: files.clone(), workspace: Some(workspace.clone()) });
        }
        if !recent.entries.is_empty() {
            section(ui, "Recent");
        }
        for opening in recent.entries.iter().map(|entry| entry.opening()) {
            let folder = opening
                .files
                .first()
                .and_then(|path| path.parent())
                .map(|folder| folder.display().to_string());
            if line(ui, &opening.name(), &folder.unwrap_or_default()) {
                wish = open(opening);
            }
        }
        wish
    }

    fn samples(&mut self, ui: &mut Ui, frame: &Frame, workers: &Workers) -> Option<Wish> {
        section(ui, "Samples");
        let columns =
            ((ui.available_width() + GAP) / (NARROWEST_CARD + GAP)).clamp(1.0, 3.0).floor();
        let width = ((ui.available_width() + GAP) / columns - GAP - 1.0).max(16.0).floor();
        let fitted = |&width: &u32| {
            SAMPLES
                .iter()
                .map(|sample| {
                    stills::decode(sample.name, sample.thumbnail).ok().map(|still| {
                        Bitmap::new(width, stills::resized(&still, [width, width * 9 / 16]))
                    })
                })
                .collect()
        };
        let (thumbnails, mut chosen) = (
            self.thumbnails.ask(
                &((width * frame.scale).round() as u32).clamp(16, 2048),
                workers,
                fitted,
            ),
            None,
        );
        for line in SAMPLES.iter().enumerate().collect::<Vec<_>>().chunks(columns as usize) {
            ui.horizontal_top(|ui| {
                ui.spacing_mut().item_spacing.x = GAP;
                for &(number, sample) in line {
                    let bitmap = thumbnails.as_ref().and_then(|all| all[number].clone());
                    chosen = chosen.or(card(ui, frame, sample, bitmap, width).then_some(sample));
                }
            });
            ui.add_space(GAP / 2.0);
        }
        Some(Wish::Open(Box::new(Opening {
            files: Vec::new(),
            workspace: Some(Workspace::of_sample(chosen?).ok()?),
        })))
    }
}

/// Says whether it was clicked.
fn card(
    ui: &mut Ui,
    frame: &Frame,
    sample: &Sample,
    bitmap: Option<Arc<Bitmap>>,
    width: f32,
) -> bool {
    let content = |ui: &mut Ui| {
        ui.set_width(width);
        let (rect, _) = ui.allocate_exact_size(vec2(width, width * 9.0 / 16.0), Sense::hover());
        let (area, is_lit) = (
            paint::rect_px(rect, frame.scale).rounded(),
            ui.response().hovered() || ui.response().has_focus(),
        );
        let image = bitmap.map(|bitmap| {
            Mark::Image(Image {
                texels: glam::vec2(
                    bitmap.width as f32,
                    (bitmap.texels.len() as u32 / bitmap.width) as f32,
                ),
                bitmap,
                corners: area.corners(),
                hatch: Color::CLEAR,
                bars: None,
            })
        });
        let border = if is_lit {
            Mark::outline(area.corners(), 2.5 * frame.scale, frame.theme.ink)
        } else {
            Mark::outline(area.corners(), frame.scale, frame.theme.rule)
        };
        paint::add(ui, rect.expand(3.0), image.into_iter().chain([border]).collect());
        ui.spacing_mut().item_spacing.y = 2.0;
        ui.label(RichText::new(sample.title).font(bold(16.0)));
        note(ui, sample.about);
    };
    let response = ui
        .scope_builder(
            egui::UiBuilder::new()
                .id_salt(sample.name)
                .sense(Sense::click())
                .layout(egui::Layout::top_down(egui::Align::Min)),
            content,
        )
        .response;
    response.widget_info(|| WidgetInfo::labeled(Role::Button, true, sample.title));
    response.on_hover_cursor(egui::CursorIcon::PointingHand).clicked()
}
