//! The import panel: the start of the table as it is read, and every guess, to be corrected.

use std::path::PathBuf;

use egui::{Button, Context, RichText, ScrollArea, Sense, Ui, vec2};

use super::Wish;
use super::form::Form;
use super::opening::Opening;
use crate::app::panels::widgets::{note, section, segments, warning};
use crate::app::panels::{bold, page, paint};
use crate::guess::Profiles;
use crate::input::Source;
use crate::options::{Control, Declared, Spec};
use crate::scene::{Align, Frame, Mark, Rect, Weight};
use crate::views;
use crate::work::{Query, Workers};
use crate::workspace::Workspace;

const ROWS: u32 = 14;
const MOST_COLUMNS: usize = 200;
/// In points.
const SIDE: f32 = 400.0;
const CELL: egui::Vec2 = vec2(170.0, 26.0);

struct Preview {
    format: String,
    /// Each with its name, what it holds, and its first cells.
    columns: Vec<(String, String, Vec<String>)>,
    /// Of all columns, and last that of the files.
    names: Vec<String>,
    diagnostics: Vec<String>,
}

pub struct Import {
    workspace: Workspace,
    files: Vec<PathBuf>,
    /// Why it did not open.
    trouble: Option<String>,
    preview: Query<Source, Result<Preview, String>>,
    form: Form,
}

fn preview(source: &Source) -> Result<Preview, String> {
    let table = source.preview().map_err(|error| crate::wording::sentence(&error.to_string()))?;
    let cells = |column| {
        (0..ROWS.min(table.len() as u32))
            .map(|row| table.cell(row, column).chars().take(80).collect())
            .collect()
    };
    Ok(Preview {
        format: table.format.clone(),
        columns: Profiles::of(&table)
            .0
            .iter()
            .take(MOST_COLUMNS)
            .map(|profile| {
                (table.name(profile.column).into(), profile.describe(), cells(profile.column))
            })
            .collect(),
        names: table
            .columns()
            .chain([table.file_column()])
            .map(|column| table.name(column).into())
            .collect(),
        diagnostics: table.diagnostics.iter().skip(1).map(|note| note.text().into()).collect(),
    })
}

impl Import {
    pub fn new(workspace: Workspace, files: Vec<PathBuf>, trouble: Option<String>) -> Self {
        Self { workspace, files, trouble, preview: Query::default(), form: Form::default() }
    }

    pub fn show(&mut self, context: &Context, frame: &Frame, workers: &Workers) -> Option<Wish> {
        let (answer, mut wish) =
            (self.preview.ask(&self.workspace.picture.data, workers, preview), None);
        let (preview, before) = (
            answer.as_deref().and_then(|answer| answer.as_ref().ok()),
            self.workspace.picture.clone(),
        );
        let opening = Opening::files(self.files.clone());
        page(context, "Import", 1800.0, |ui| {
            ui.horizontal(|ui| {
                let is_open = ui
                    .add_sized(
                        vec2(120.0, 38.0),
                        Button::new(RichText::new("Open").font(bold(16.0))).selected(true),
                    )
                    .clicked();
                let is_back = ui.add_sized(vec2(100.0, 38.0), Button::new("Cancel")).clicked();
                ui.add_space(12.0);
                ui.add(
                    egui::Label::new(
                        RichText::new(format!("How to read {}", opening.name())).font(bold(26.0)),
                    )
                    .truncate(),
                );
                wish = is_open
                    .then(|| {
                        Wish::Open(Box::new(Opening {
                            files: self.files.clone(),
                            workspace: Some(self.workspace.clone()),
                        }))
                    })
                    .or(is_back.then_some(Wish::Back));
            });
            let troubles = answer
                .as_deref()
                .and_then(|answer| answer.as_ref().err())
                .or(self.trouble.as_ref());
            troubles.into_iter().for_each(|trouble| warning(ui, frame.theme, trouble));
            ui.horizontal_top(|ui| {
                ui.vertical(|ui| {
                    ui.set_width(SIDE.min(ui.available_width() / 2.0));
                    let columns = preview.map_or(&[][..], |preview| &preview.names);
                    self.view(ui, columns);
                    self.reading(ui);
                    self.other_options(ui, columns);
                });
                ui.add_space(20.0);
                ui.vertical(|ui| {
                    preview
                        .into_iter()
                        .for_each(|preview| table(ui, frame, preview, &self.workspace.picture.view))
                });
            });
        });
        if self.workspace.picture != before {
            // Sheets belong to the picture as it was read.
            self.workspace.sheets.clear();
            context.request_repaint();
        }
        wish
    }

    fn view(&mut self, ui: &mut Ui, columns: &[String]) {
        let view = &mut self.workspace.picture.view;
        let all = views::Settings::all();
        section(ui, "View");
        let titles: Vec<String> = all.iter().map(views::Settings::title).collect();
        let choices: Vec<(usize, &str)> = titles.iter().map(String::as_str).enumerate().collect();
        let mut chosen = all.iter().position(|other| other.is_same_view(view)).unwrap_or(0);
        if segments(ui, &mut chosen, &choices) {
            *view = all[chosen].clone();
            self.form = Form::default();
        }
        section(ui, "Columns");
        for role in self.workspace.picture.view.roles() {
            self.view_option(ui, &role, columns);
        }
    }

    /// All the view's options that are not among its roles, in sections that open.
    fn other_options(&mut self, ui: &mut Ui, columns: &[String]) {
        let view = &self.workspace.picture.view;
        let roles = view.roles();
        let mut specs = views::Settings::specs_of(std::slice::from_ref(view));
        specs.retain(|spec| roles.iter().all(|role| role.name != spec.name));
        section(ui, "More options");
        while let Some(title) = specs.first().map(|spec| spec.section.clone()) {
            let in_section: Vec<Spec> =
                specs.extract_if(.., |spec| spec.section == title).collect();
            ui.collapsing(format!("{} options", title.unwrap_or_default()), |ui| {
                for spec in &in_section {
                    self.view_option(ui, spec, columns);
                }
            });
        }
    }

    fn view_option(&mut self, ui: &mut Ui, spec: &Spec, columns: &[String]) {
        let view = &mut self.workspace.picture.view;
        self.form
            .field(ui, spec, &view.values(spec.name), columns, |values| view.edit(spec, values));
    }

    fn reading(&mut self, ui: &mut Ui) {
        let crate::workspace::Picture { data, view } = &mut self.workspace.picture;
        let before = Source { decimal: None, ..data.clone() };
        section(ui, "File");
        for spec in data.specs() {
            self.form.field(ui, &spec, &data.values(spec.name), &[], |values| {
                data.replace(&spec, values)
            });
        }
        if before != (Source { decimal: None, ..data.clone() }) {
            // The columns may have other names now. Clearing an option cannot fail.
            for role in column_roles(view) {
                let _ = view.edit(&role, &[]);
            }
        }
    }
}

fn column_roles(view: &views::Settings) -> Vec<Spec> {
    let mut roles = view.roles();
    roles.retain(|role| matches!(role.control, Control::Column { .. }));
    roles
}

/// Drawn as marks, so that a script that runs from right to left is cut in the right place.
fn table(ui: &mut Ui, frame: &Frame, preview: &Preview, view: &views::Settings) {
    section(ui, &format!("The first rows, read as {}", preview.format));
    let roles: Vec<(&str, Vec<String>)> =
        column_roles(view).iter().map(|role| (role.label, view.values(role.name))).collect();
    let (theme, s, rows) =
        (frame.theme, frame.scale, preview.columns.first().map_or(0, |(.., cells)| cells.len()));
    ScrollArea::horizontal().id_salt("preview").show(ui, |ui| {
        let (rect, _) = ui.allocate_exact_size(
            CELL * vec2(preview.columns.len() as f32, rows as f32 + 3.6),
            Sense::hover(),
        );
        let (area, seen, cell) = (
            paint::rect_px(rect, s),
            paint::rect_px(ui.clip_rect(), s),
            glam::vec2(CELL.x, CELL.y) * s,
        );
        let (mut marks, mut labels) = (Vec::new(), Vec::new());
        for ((name, holds, cells), place) in preview.columns.iter().zip(0_u8..) {
            let column = Rect::sized(
                area.min + glam::Vec2::X * f32::from(place) * cell.x,
                glam::vec2(cell.x - 4.0 * s, (rows as f32 + 3.0) * cell.y),
            );
            let role = roles
                .iter()
                .find(|(_, columns)| columns.contains(name))
                .map_or("", |(role, _)| role);
            marks.extend((!role.is_empty()).then(|| Mark::rounded(column, 6.0 * s, theme.wash)));
            let head = [
                (role, Weight::Bold, theme.pair_ink[0]),
                (name, Weight::Bold, theme.ink),
                (holds, Weight::Regular, theme.muted_ink),
            ];
            let lines = head
                .into_iter()
                .chain(cells.iter().map(|cell| (&**cell, Weight::Regular, theme.ink)))
                .zip(0_u8..);
            for ((text, weight, color), line) in lines.filter(|_| column.overlaps(seen)) {
                let (font, at) = (
                    frame.font(13.5, weight),
                    column.min + glam::vec2(8.0 * s, (f32::from(line) + 0.5) * cell.y),
                );
                labels.push(
                    frame
                        .label(
                            frame.fitted(text, font, cell.x - 20.0 * s),
                            at,
                            Align::Left,
                            font,
                            color,
                        )
                        .into(),
                );
            }
        }
        marks.push(Mark::rect(
            Rect::sized(
                area.min + glam::Vec2::Y * 3.0 * cell.y,
                glam::vec2(area.width(), s.max(1.0)),
            )
            .rounded(),
            theme.rule,
        ));
        paint::add(ui, rect, [marks, labels].concat());
    });
    preview.diagnostics.iter().for_each(|text| note(ui, text));
}
