//! The export dialog. It writes a copy of the stage on a worker, so that the window keeps moving.

use std::path::{Path, PathBuf};

use egui::{Button, Context, Id, Key, Ui, vec2};

use super::{fit_width, show_modal};
use crate::app::panels::widgets::{note, section, segmented_control, text_box};
use crate::app::shell::paths;
use crate::export::{self, Output};
use crate::wording::capitalise;
use crate::work::{Task, Workers};
use crate::workspace::{Canvas, Stage, Workspace};

/// The index of PNG in `export::extensions`. It is the only format with a choice of sizes.
const PNG_INDEX: usize = 0;
/// The sizes on offer, as multiples of the window's.
const SIZE_FACTORS: [f32; 3] = [1.0, 2.0, 4.0];

/// What the dialog exports, and where that runs.
pub struct ExportContext<'a> {
    pub stage: &'a Stage,
    pub canvas: Canvas,
    /// The session's files. Those that hold data are never overwritten.
    pub inputs: &'a [PathBuf],
    pub workers: &'a Workers,
}

#[derive(Default)]
pub struct ExportDialog {
    /// As typed. None while the dialog is closed.
    path: Option<String>,
    /// Into `export::extensions`.
    format_index: usize,
    /// Into `SIZE_FACTORS`.
    size_index: usize,
    /// The desktop's dialog for choosing where to save.
    path_picker: Option<Task<Option<PathBuf>>>,
    /// The exports in progress. Each gives the message to show.
    exports: Vec<Option<Task<String>>>,
}

enum Choice {
    Write(Output),
    Cancel,
}

impl ExportDialog {
    pub fn is_open(&self) -> bool {
        self.path.is_some()
    }

    pub fn open(&mut self, workspace: &Workspace) {
        let (extension, _) = export::extensions().nth(self.format_index).unwrap_or_default();
        let path = export::unused_name(&workspace.name(), extension);
        self.path = Some(paths::display_absolute(path));
    }

    /// The message of an export that has finished.
    pub fn poll(&mut self) -> Option<String> {
        let message = self.exports.iter_mut().find_map(Task::take_finished);
        self.exports.retain(Option::is_some);
        message
    }

    pub fn show(&mut self, context: &Context, export: &ExportContext, has_escape: bool) {
        let picked =
            Task::take_finished(&mut self.path_picker).flatten().map(paths::display_absolute);
        let Some(mut path) = picked.or(self.path.take()) else { return };
        let choice = show_modal(context, "export", |ui| {
            ui.set_width(fit_width(context, 560.0).max(160.0));
            ui.heading("Export");
            let target = paths::parse_typed(&path);
            self.format_buttons(ui, &target, &mut path);
            if self.format_index == PNG_INDEX {
                self.size_buttons(ui, export.canvas);
            }
            self.path_field(ui, &target, &mut path, export.workers);
            confirm_buttons(ui, paths::parse_typed(&path))
        });
        match choice {
            Some(Choice::Write(output)) => self.start_export(output, export),
            None if !has_escape => self.path = Some(path),
            Some(Choice::Cancel) | None => {}
        }
    }

    /// The format follows the extension of `target`, and choosing a format changes that in `path`.
    fn format_buttons(&mut self, ui: &mut Ui, target: &Path, path: &mut String) {
        let formats: Vec<_> = export::extensions().collect();
        let typed_format = formats.iter().position(|(extension, _)| {
            target.extension().is_some_and(|typed| typed.eq_ignore_ascii_case(extension))
        });
        self.format_index = typed_format.unwrap_or(self.format_index);
        let names: Vec<_> = formats.iter().map(|(extension, _)| extension.to_uppercase()).collect();
        let choices: Vec<_> = names.iter().map(String::as_str).enumerate().collect();
        let has_changed = segmented_control(ui, &mut self.format_index, &choices);
        let (extension, description) = formats[self.format_index];
        if has_changed {
            *path = target.with_extension(extension).display().to_string();
        }
        note(ui, description);
    }

    fn size_buttons(&mut self, ui: &mut Ui, canvas: Canvas) {
        let sizes = SIZE_FACTORS.map(|factor| canvas.size * factor);
        let names = sizes.map(|size| format!("{} × {}", size.x, size.y));
        let choices: Vec<_> = names.iter().map(String::as_str).enumerate().collect();
        segmented_control(ui, &mut self.size_index, &choices);
    }

    fn path_field(&mut self, ui: &mut Ui, target: &Path, path: &mut String, workers: &Workers) {
        section(ui, "File");
        ui.horizontal(|ui| {
            let width = ui.available_width() - 110.0;
            text_box(ui, Id::unique("export path"), path, "A file’s path", width);
            if ui.button("Choose…").clicked() && self.path_picker.is_none() {
                let dialog = rfd::AsyncFileDialog::new()
                    .set_directory(target.parent().unwrap_or(target))
                    .set_file_name(crate::input::file_name(target))
                    .save_file();
                let task = workers.start(|_| pollster::block_on(dialog).map(PathBuf::from));
                self.path_picker = Some(task);
            }
        });
    }

    fn start_export(&mut self, output: Output, export: &ExportContext) {
        let stage = export.stage.duplicate();
        let factor =
            if self.format_index == PNG_INDEX { SIZE_FACTORS[self.size_index] } else { 1.0 };
        let canvas = Canvas {
            density: export.canvas.density * factor,
            ..Canvas::for_export(export.canvas.size * factor)
        };
        // A workspace is not protected: a user who names it here means to save over it.
        let data_files = export.inputs.iter().filter(|file| !Workspace::is_workspace_path(file));
        let target = export::Target {
            canvas,
            tile: None,
            fps: None,
            protected_files: data_files.cloned().collect(),
        };
        self.exports.push(Some(export.workers.start(move |progress| {
            let mut messages = Vec::new();
            let result = stage.map_err(Into::into).and_then(|mut stage| {
                let report = |message| messages.insert(0, message);
                export::write(&mut stage, &[output], &target, progress, report)
            });
            match result {
                Ok(()) => messages.join(". ").replace("warning: ", ""),
                Err(error) => format!("Not written: {error}"),
            }
        })));
    }
}

/// Shows what is wrong with the path, if anything, and the buttons that close the dialog.
fn confirm_buttons(ui: &mut Ui, path: PathBuf) -> Option<Choice> {
    // The text box has given up the focus by now, and a focused button handles Enter itself.
    let has_enter = ui.input(|input| input.key_pressed(Key::Enter))
        && ui.memory(|memory| memory.focused().is_none());
    let exists = path.exists();
    let output = Output::try_from(path);
    match &output {
        Err(error) => note(ui, format!("{}.", capitalise(error))),
        Ok(_) if exists => note(ui, "A file of this name exists."),
        // A blank line keeps the buttons where they are.
        Ok(_) => note(ui, " "),
    }
    let buttons = |ui: &mut Ui| {
        let label = if exists { "Replace" } else { "Write" };
        let write = Button::new(label).selected(true).min_size(vec2(110.0, 34.0));
        let is_confirmed =
            ui.add_enabled(output.is_ok(), write).clicked() || (has_enter && !exists);
        let is_cancelled = ui.add(Button::new("Cancel").min_size(vec2(90.0, 34.0))).clicked();
        match output {
            Ok(output) if is_confirmed => Some(Choice::Write(output)),
            _ => is_cancelled.then_some(Choice::Cancel),
        }
    };
    ui.horizontal(buttons).inner
}
