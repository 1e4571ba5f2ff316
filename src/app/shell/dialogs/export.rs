//! The export dialog. It writes a twin of the stage on a worker, so that the window keeps moving.

use std::path::PathBuf;

use egui::{Button, Context, Id, Key, Modal, Ui, vec2};

use crate::app::panels::widgets::{note, section, segments, text_box};
use crate::app::shell::absolute;
use crate::export::{self, Output};
use crate::work::{Task, Workers};
use crate::workspace::{Canvas, Stage, Workspace};

#[derive(Default)]
pub struct Exporting {
    /// As typed, while the dialog is open.
    path: Option<String>,
    extension: usize,
    /// How many times the window's size a picture is, less one.
    enlargement: u8,
    choosing: Option<Task<Option<PathBuf>>>,
    writing: Vec<Option<Task<String>>>,
}

impl Exporting {
    pub fn is_open(&self) -> bool {
        self.path.is_some()
    }

    pub fn open(&mut self, workspace: &Workspace) {
        let (extension, _) = export::extensions().nth(self.extension).unwrap_or_default();
        self.path = Some(absolute(export::unused_name(&workspace.name(), extension)));
    }

    /// What a finished export has to say.
    pub fn finished(&mut self) -> Option<String> {
        let message = self.writing.iter_mut().find_map(Task::finished);
        self.writing.retain(Option::is_some);
        message
    }

    /// `files` are never overwritten.
    pub fn show(
        &mut self,
        context: &Context,
        stage: &Stage,
        canvas: Canvas,
        files: &[PathBuf],
        workers: &Workers,
        is_escape: bool,
    ) {
        let Some(mut path) =
            Task::finished(&mut self.choosing).flatten().map(absolute).or(self.path.take())
        else {
            return;
        };
        let modal = Modal::new(Id::unique("export"))
            .frame(egui::Frame::popup(&context.global_style()).inner_margin(24.0));
        let (output, is_cancelled) =
            modal.show(context, |ui| self.fields(ui, &mut path, canvas, workers)).inner;
        self.path = (output.is_none() && !is_cancelled && !is_escape).then_some(path);
        if let Some(output) = output {
            let (twin, factor) = (
                stage.twin(),
                if self.extension == 0 { f32::from(self.enlargement + 1) } else { 1.0 },
            );
            // Saving a workspace over itself is what the user means here.
            let files: Vec<PathBuf> =
                files.iter().filter(|file| !Workspace::is_file(file)).cloned().collect();
            let canvas =
                Canvas { density: canvas.density * factor, ..Canvas::still(canvas.size * factor) };
            let target = export::Target { canvas, tile: None, fps: None, spared: files };
            self.writing.push(Some(workers.start(move |progress| {
                let mut said = Vec::new();
                let outcome = twin.map_err(Into::into).and_then(|mut twin| {
                    export::write(&mut twin, &[output], &target, progress, |line| {
                        said.insert(0, line)
                    })
                });
                outcome.map_or_else(
                    |error| format!("Not written: {error}"),
                    |()| said.join(". ").replace("warning: ", ""),
                )
            })));
        }
    }

    /// Gives what to write, and whether the user has cancelled.
    fn fields(
        &mut self,
        ui: &mut Ui,
        path: &mut String,
        canvas: Canvas,
        workers: &Workers,
    ) -> (Option<Output>, bool) {
        ui.set_width(560.0_f32.min(ui.ctx().content_rect().width() - 80.0).max(160.0));
        ui.heading("Export");
        let (formats, target): (Vec<_>, _) =
            (export::extensions().collect(), crate::app::shell::typed_path(path));
        self.extension = formats
            .iter()
            .position(|(extension, _)| {
                target.extension().is_some_and(|own| own.eq_ignore_ascii_case(extension))
            })
            .unwrap_or(self.extension);
        let names: Vec<String> =
            formats.iter().map(|(extension, _)| extension.to_uppercase()).collect();
        if segments(
            ui,
            &mut self.extension,
            &names.iter().map(String::as_str).enumerate().collect::<Vec<_>>(),
        ) {
            *path = target.with_extension(formats[self.extension].0).display().to_string();
        }
        note(ui, formats[self.extension].1);
        if self.extension == 0 {
            let sizes = [1.0, 2.0, 4.0].map(|factor: f32| {
                (
                    factor as u8 - 1,
                    format!("{} × {}", canvas.size.x * factor, canvas.size.y * factor),
                )
            });
            segments(
                ui,
                &mut self.enlargement,
                &sizes.each_ref().map(|(enlargement, name)| (*enlargement, &**name)),
            );
        }
        section(ui, "File");
        ui.horizontal(|ui| {
            text_box(
                ui,
                Id::unique("export path"),
                path,
                "A file’s path",
                ui.available_width() - 110.0,
            );
            if ui.button("Choose…").clicked() && self.choosing.is_none() {
                let dialog = rfd::AsyncFileDialog::new()
                    .set_directory(target.parent().unwrap_or(&target))
                    .set_file_name(crate::input::file_name(&target))
                    .save_file();
                self.choosing =
                    Some(workers.start(|_| pollster::block_on(dialog).map(PathBuf::from)));
            }
        });
        // The text box has let go of the focus by now, and a button that has it takes Enter itself.
        let is_entered = ui.input(|input| input.key_pressed(Key::Enter))
            && ui.memory(|memory| memory.focused().is_none());
        let (exists, output) = (
            crate::app::shell::typed_path(path).exists(),
            Output::try_from(crate::app::shell::typed_path(path)),
        );
        match &output {
            Err(remedy) => note(ui, format!("{}.", crate::wording::sentence(remedy))),
            Ok(_) => note(ui, if exists { "A file of this name exists." } else { " " }),
        }
        let buttons = |ui: &mut Ui| {
            let write = Button::new(if exists { "Replace" } else { "Write" })
                .selected(true)
                .min_size(vec2(110.0, 34.0));
            let is_written =
                ui.add_enabled(output.is_ok(), write).clicked() || is_entered && !exists;
            (
                output.ok().filter(|_| is_written),
                ui.add(Button::new("Cancel").min_size(vec2(90.0, 34.0))).clicked(),
            )
        };
        ui.horizontal(buttons).inner
    }
}
