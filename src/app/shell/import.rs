//! The import panel: the start of the table as it is read, and every guess, to be corrected.

use std::path::PathBuf;

use egui::{Button, Context, Id, RichText, ScrollArea, Sense, Ui, vec2};

use super::Wish;
use super::opening::Opening;
use crate::app::panels::widgets::{note, picker, section, segments, text_box, warning};
use crate::app::panels::{bold, page, paint};
use crate::guess::Profiles;
use crate::input::{Decimal, Source};
use crate::scene::{Align, Frame, Mark, Rect, Weight};
use crate::views::{self, Kind, Role};
use crate::work::{Query, Workers};
use crate::workspace::Workspace;

const GUESS: &str = "Guess";
const NONE: &str = "none";
const ROWS: u32 = 14;
const MOST_COLUMNS: usize = 200;
/// In points.
const SIDE: f32 = 400.0;
const CELL: egui::Vec2 = vec2(170.0, 26.0);
const SEPARATORS: &[(&str, &str)] =
    &[(",", "Comma"), (";", "Semicolon"), ("\t", "Tab"), ("|", "Pipe"), (" ", "Space")];
const ENCODINGS: &[(&str, &str)] = &[
    ("utf-8", "UTF-8"),
    ("utf-16", "UTF-16"),
    ("windows-1252", "Western"),
    ("windows-1250", "Central European"),
    ("windows-1251", "Cyrillic"),
    ("windows-1253", "Greek"),
    ("windows-1254", "Turkish"),
    ("windows-1256", "Arabic"),
    ("gbk", "Chinese (GBK)"),
    ("big5", "Chinese (Big5)"),
    ("shift_jis", "Japanese"),
    ("euc-kr", "Korean"),
];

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
        Self { workspace, files, trouble, preview: Query::default() }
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
                    self.view(ui, preview);
                    self.reading(ui);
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

    fn view(&mut self, ui: &mut Ui, preview: Option<&Preview>) {
        let (view, all) = (&mut self.workspace.picture.view, views::Settings::all());
        section(ui, "View");
        let mut chosen = all.iter().position(|other| other.is_like(view)).unwrap_or(0);
        if segments(ui, &mut chosen, &[(0, "Bridges"), (1, "Topics"), (2, "Gaze"), (3, "Matrix")]) {
            *view = all[chosen].clone();
        }
        section(ui, "Columns");
        let names = preview.map_or(&[][..], |preview| &preview.names);
        let can_be_none = |role: &Role| {
            ["--text", "--bar", "--group", "--author", "--weight"].contains(&role.option)
        };
        for role in view.roles() {
            let columns: Vec<(&str, &str)> = can_be_none(role)
                .then_some((NONE, "None"))
                .into_iter()
                .chain(names.iter().map(|name| (&**name, &**name)))
                .collect();
            let mut value = view.role(role);
            let is_changed = match role.kind {
                Kind::Column | Kind::Columns => choice(ui, role.name, &mut value, &columns),
                Kind::Choice(choices) => choice(ui, role.name, &mut value, choices),
                Kind::Text | Kind::Number => typed(ui, role.name, &mut value),
            };
            if is_changed {
                view.correct(role, value.as_deref());
            }
        }
    }

    fn reading(&mut self, ui: &mut Ui) {
        let Source { encoding, delimiter, header_row, decimal, worksheet, .. } =
            &mut self.workspace.picture.data;
        let before = (encoding.clone(), *delimiter, *header_row, worksheet.clone());
        section(ui, "File");
        choice(ui, "Encoding", encoding, ENCODINGS);
        let mut separator = delimiter.map(String::from);
        choice(ui, "Separator", &mut separator, SEPARATORS);
        *delimiter = separator.and_then(|separator| separator.chars().next());
        let mut row = header_row.map(|row| row.to_string());
        if typed(ui, "Header row", &mut row) {
            *header_row = row.and_then(|row| row.trim().parse().ok());
        }
        let marks = [(Decimal::Point, "1,234.5"), (Decimal::Comma, "1.234,5")];
        let mut mark = marks
            .iter()
            .find(|(mark, _)| Some(*mark) == *decimal)
            .map(|(_, example)| example.to_string());
        choice(ui, "Numbers", &mut mark, &marks.map(|(_, example)| (example, example)));
        *decimal = marks
            .iter()
            .find(|(_, example)| mark.as_deref() == Some(example))
            .map(|(mark, _)| *mark);
        typed(ui, "Worksheet", worksheet);
        if before != (encoding.clone(), *delimiter, *header_row, worksheet.clone()) {
            // The columns may have other names now.
            let view = &mut self.workspace.picture.view;
            view.roles()
                .iter()
                .filter(|role| matches!(role.kind, Kind::Column | Kind::Columns))
                .for_each(|role| view.correct(role, None));
        }
    }
}

fn labelled<T>(ui: &mut Ui, name: &str, content: impl FnOnce(&mut Ui) -> T) -> T {
    let line = |ui: &mut Ui| {
        let width = ui.label(name).rect.width();
        ui.add_space((122.0 - width).max(0.0));
        content(ui)
    };
    ui.horizontal(line).inner
}

/// `choices` are values, each with its name. Says whether one was picked.
fn choice(ui: &mut Ui, name: &str, value: &mut Option<String>, choices: &[(&str, &str)]) -> bool {
    let current = value.as_deref().map_or(GUESS, |value| {
        choices.iter().find(|(own, _)| *own == value).map_or(value, |(_, name)| name)
    });
    let picked = labelled(ui, name, |ui| {
        picker(ui, name, current, [GUESS].into_iter().chain(choices.iter().map(|(_, name)| *name)))
    });
    picked
        .inspect(|picked| {
            *value = choices.iter().find(|(_, name)| name == picked).map(|(own, _)| own.to_string())
        })
        .is_some()
}

fn typed(ui: &mut Ui, name: &str, value: &mut Option<String>) -> bool {
    let mut text = value.clone().unwrap_or_default();
    let is_changed = labelled(ui, name, |ui| {
        text_box(ui, Id::unique(name), &mut text, GUESS, ui.available_width().min(260.0)).changed()
    });
    *value = Some(text).filter(|text| !text.is_empty());
    is_changed
}

/// Drawn as marks, so that a script that runs from right to left is cut in the right place.
fn table(ui: &mut Ui, frame: &Frame, preview: &Preview, view: &views::Settings) {
    section(ui, &format!("The first rows, read as {}", preview.format));
    let roles: Vec<(&str, String)> = view
        .roles()
        .iter()
        .filter(|role| matches!(role.kind, Kind::Column | Kind::Columns))
        .filter_map(|role| Some((role.name, view.role(role)?)))
        .collect();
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
            let role = roles.iter().find(|(_, column)| column == name).map_or("", |(role, _)| role);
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
