//! Everything in the window around a session: its screens, its dialogs, and the files that it opens.
//!
//! Like a session, the shell takes input and gives scenes without knowing a window, so tests can
//! replay input. Its parts report what the user asked for, and `commands` carries that out.

mod commands;
mod dialogs;
mod form;
mod frame;
mod import;
mod loader;
mod paths;
mod preview;
mod readings;
mod screens;
mod start;
mod storage;
mod story;
mod watcher;

use std::path::{Path, PathBuf};

use egui::Context;

use dialogs::Dialogs;
use loader::{LoadRequest, Loaded, Loader};
use readings::ReadingPicker;
use screens::{Screen, Screens};
pub use storage::state_folder;
use storage::{Storage, UnsavedWork};
use story::StoryEditor;
use watcher::Watcher;

use super::keyboard_pointer::KeyboardPointer;
use super::panel_touch::PanelTouch;
use super::presenter::Presenter;
use super::{Session, panels};
use crate::scene::Seconds;
use crate::watch::Watch;
use crate::work::Workers;
use crate::workspace::{Player, Stage, Story, Workspace};

/// What the user asked for on the start screen or in the import panel.
enum Request {
    Load(Box<LoadRequest>),
    /// Opens data, a workspace or a story.
    OpenFiles(Vec<PathBuf>),
    PickFiles,
    StartTour,
    /// Goes to the session if there is one, and otherwise to the start screen.
    Back,
}

impl From<LoadRequest> for Request {
    fn from(request: LoadRequest) -> Self {
        Self::Load(Box::new(request))
    }
}

pub struct Shell {
    pub context: Context,
    pub session: Option<Session>,
    /// The session's files, as the user named them.
    session_files: Vec<PathBuf>,
    workers: Workers,
    screens: Screens,
    dialogs: Dialogs,
    loader: Loader,
    watcher: Watcher,
    story: StoryEditor,
    storage: Storage,
    panel_touch: PanelTouch,
    keyboard_pointer: KeyboardPointer,
    next_frame: Option<Seconds>,
}

impl Shell {
    /// Shows the start screen.
    pub fn new() -> Self {
        Self {
            context: panels::new_context(),
            session: None,
            session_files: Vec::new(),
            workers: Workers::Blocking,
            screens: Screens::default(),
            dialogs: Dialogs::default(),
            loader: Loader::default(),
            watcher: Watcher::default(),
            story: StoryEditor::default(),
            storage: Storage::default(),
            panel_touch: PanelTouch::default(),
            keyboard_pointer: KeyboardPointer::default(),
            next_frame: None,
        }
    }

    /// Shows a stage that is open already. With `watch`, it follows changes to the files.
    pub fn with_stage(stage: Stage, files: &[PathBuf], watch: Option<Watch>) -> Self {
        let mut shell = Self::new();
        shell.start_session(Loaded { stage, files: files.to_vec() });
        shell.watcher = Watcher::new(watch);
        shell
    }

    /// Presents a story, with no way back to the other screens.
    pub fn with_presentation(
        player: Player,
        stage: Stage,
        configure: impl FnOnce(&mut Presenter),
    ) -> Self {
        let mut shell = Self::new();
        let mut presenter = Presenter::new(shell.context.clone(), player, stage);
        configure(&mut presenter);
        shell.screens = Screens::presentation_only(presenter);
        shell
    }

    pub fn presenter(&self) -> Option<&Presenter> {
        self.screens.presenter()
    }

    /// Opens a story for editing, and shows its first slide.
    pub fn edit_story(&mut self, story: Story, path: Option<PathBuf>) {
        self.story.open(story, path);
        self.show_slide(0, 0.0);
    }

    /// Gives it what only a real window has: background workers, and a folder for its state.
    pub fn attach(&mut self, workers: Workers, state_folder: Option<&Path>) {
        self.workers = workers;
        if let Some(folder) = state_folder {
            self.storage = Storage::open(folder);
            crate::scene::set_reduced_motion(self.storage.preferences.reduces_motion());
        }
        if let Screen::Presentation(presenter) = &mut self.screens.current {
            presenter.set_workers(self.workers.clone());
        }
        if let Some(session) = &mut self.session {
            session.stage.set_workers(self.workers.clone());
            self.storage.recent.add(&self.session_files, session.stage.workspace());
        }
    }

    /// Call this when the user has closed the window.
    pub fn close(&mut self) {
        self.storage.autosave.close(self.unsaved_work());
    }

    /// The window's title.
    pub fn title(&self) -> String {
        match self.workspace() {
            Some(workspace) if self.screens.shows_session() => {
                format!("{} - twinriver", workspace.name())
            }
            _ => "twinriver".into(),
        }
    }

    /// When to draw again even if there is no input.
    pub fn next_frame(&self) -> Option<Seconds> {
        self.next_frame
    }

    /// The workspace that the import panel is editing, if that is shown.
    #[cfg(test)]
    pub fn import_workspace(&self) -> Option<&Workspace> {
        match &self.screens.current {
            Screen::Import(panel) => Some(panel.workspace()),
            _ => None,
        }
    }

    fn workspace(&self) -> Option<&Workspace> {
        self.session.as_ref().map(|session| session.stage.workspace())
    }

    fn unsaved_work(&self) -> UnsavedWork {
        let can_reopen = |workspace: &&Workspace| {
            let mut files = workspace.pictures().flat_map(|picture| &picture.data.files);
            files.all(|path| paths::can_reopen(path))
        };
        let workspace = self.session.as_ref().and_then(Session::unsaved_workspace);
        UnsavedWork {
            workspace: workspace.filter(can_reopen).cloned(),
            story: self.story.unsaved().cloned(),
        }
    }

    /// Replaces the session. If the previous one had changes, the start screen offers it again.
    fn start_session(&mut self, Loaded { mut stage, files }: Loaded) {
        stage.set_workers(self.workers.clone());
        self.storage.recent.add(&files, stage.workspace());
        let save_path = match &files[..] {
            [file] if Workspace::is_workspace_path(file) => Some(file.clone()),
            _ => None,
        };
        self.dialogs.readings = stage.workspace().doubt.is_some().then(ReadingPicker::default);
        let mut session = Session::with_context(self.context.clone(), stage, save_path);
        if self.loader.is_unsaved() {
            session.mark_unsaved();
        }
        let previous_files = std::mem::replace(&mut self.session_files, files);
        if let Some(previous) = self.session.replace(session) {
            let can_undo = previous.stage.can_undo();
            if can_undo {
                let workspace = previous.stage.workspace().clone();
                self.screens.start.remember_replaced(workspace, previous_files);
            }
        }
        self.screens.current = Screen::Session;
        self.watcher = Watcher::default();
    }
}
