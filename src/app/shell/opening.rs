//! Opens files on a worker, and shows how far that has come.

use std::path::PathBuf;

use egui::{Context, Id, Modal, ProgressBar};

use crate::input::{self, Source};
use crate::views;
use crate::wording::listed;
use crate::work::Progress;
use crate::workspace::{Error, Picture, Stage, Workspace};

pub struct Opening {
    /// As the user named them.
    pub files: Vec<PathBuf>,
    /// Without one, it is read from them or guessed.
    pub workspace: Option<Workspace>,
}

pub struct Failure {
    pub message: String,
    pub files: Vec<PathBuf>,
    /// Given where the import panel could mend it.
    pub workspace: Option<Workspace>,
    /// A workspace whose data has moved.
    pub stranded: Option<Workspace>,
}

impl Opening {
    pub fn files(files: Vec<PathBuf>) -> Self {
        Self { files, workspace: None }
    }

    pub fn name(&self) -> String {
        let names: Vec<_> = self.files.iter().map(|path| input::file_name(path)).collect();
        if names.is_empty() { "the sample".into() } else { listed(&names, 2) }
    }

    pub fn open(self, progress: &Progress) -> Result<(Stage, Vec<PathBuf>), Box<Failure>> {
        let (files, data) = (self.files.clone(), Source { files: self.files, ..Source::default() });
        let mut tried = self.workspace.clone();
        let workspace = self.workspace.map_or_else(|| Workspace::of_files(data.clone()), Ok);
        let is_saved = tried.is_some() && files.is_empty()
            || files.iter().any(|file| Workspace::is_file(file));
        if let Ok(workspace) = &workspace
            && is_saved
            && let Err(input::Error::Moved { file }) = workspace.clone().find_data(&[])
        {
            let message = format!(
                "{file} is not there. Open or drop it from its new place, or its folder, and the workspace will go on with it."
            );
            return Err(Box::new(Failure {
                message,
                files,
                workspace: None,
                stranded: Some(workspace.clone()),
            }));
        }
        let stage = workspace
            .and_then(|workspace| Ok(Stage::open(tried.insert(workspace).clone(), progress)?));
        stage.map(|stage| (stage, files.clone())).map_err(|error| {
            use input::Error::{Damaged, EmptyFolder, NotFound, NotText, Summary, Swells, TooDeep, Unreadable};
            let can_mend = matches!(&error, Error::Input(error) if !matches!(error, NotFound { .. } | Unreadable { .. } | NotText { .. } | Damaged { .. } | EmptyFolder { .. } | Summary { .. } | Swells { .. } | TooDeep { .. }));
            let unguessed = || Workspace::new(Picture { data, view: views::Settings::Bridges(Default::default()) });
            Box::new(Failure { message: crate::wording::sentence(&error.to_string()), files, stranded: None, workspace: can_mend.then(|| tried.unwrap_or_else(unguessed)) })
        })
    }
}

/// Says whether the user has cancelled.
pub fn show(context: &Context, name: &str, phase: &str, progress: f32) -> bool {
    let modal = Modal::new(Id::unique("opening"))
        .frame(egui::Frame::popup(&context.global_style()).inner_margin(24.0));
    let content = |ui: &mut egui::Ui| {
        ui.set_width(440.0_f32.min(context.content_rect().width() - 80.0).max(120.0));
        ui.add(
            egui::Label::new(egui::RichText::new(format!("Opening {name}")).heading()).truncate(),
        );
        ui.add(ProgressBar::new(progress).desired_height(8.0));
        ui.weak(format!(
            "{}, {:.0}%",
            if phase.is_empty() { "Looking at it" } else { phase },
            100.0 * progress
        ));
        ui.button("Cancel").clicked()
    };
    modal.show(context, content).inner
}
