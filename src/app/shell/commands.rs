//! Carries out what the user asks for, and takes the results of the shell's background tasks.

use std::path::PathBuf;

use super::dialogs::{CardResponse, PickedFiles, RecoveryChoice};
use super::loader::{LoadFailure, LoadRequest, Remedy};
use super::readings::{PickerResponse, ReadingPicker};
use super::screens::Screen;
use super::story::StoryRequest;
use super::{Request, Shell};
use crate::app::panels::Command;
use crate::app::presenter::Presenter;
use crate::scene::{Seconds, is_motion_reduced, set_reduced_motion};
use crate::wording::capitalise;
use crate::workspace::Story;

const NO_FILE_DIALOG: &str = "No file dialog could be opened. Type a path, or drop files here. \
                              On Linux, the dialog needs xdg-desktop-portal or zenity.";

impl Shell {
    /// Opens data, a workspace or a story.
    pub fn open_files(&mut self, files: Vec<PathBuf>) {
        if files.is_empty() {
            return;
        }
        if let Some(request) = self.loader.with_moved_data(&files) {
            self.loader.start_unsaved(request, &self.workers);
        } else if let [file] = &files[..]
            && Story::is_story_file(file)
        {
            match Story::load(file, &[]) {
                Ok(story) => self.edit_story(story, Some(file.clone())),
                Err(error) => self.screens.show_error(capitalise(&error.to_string())),
            }
        } else {
            self.loader.start(LoadRequest::from_files(files), &self.workers);
        }
    }

    pub(super) fn handle_request(&mut self, request: Request) {
        match request {
            Request::Load(request) => self.loader.start(*request, &self.workers),
            Request::OpenFiles(files) => self.open_files(files),
            Request::PickFiles => self.dialogs.file_picker.open(&self.workers),
            Request::StartTour => self.story.load_tour(&self.workers),
            Request::Back => self.screens.go_back(self.session.is_some()),
        }
    }

    pub(super) fn handle_story_request(&mut self, request: StoryRequest, now: Seconds) {
        match request {
            StoryRequest::ShowSlide(index) => self.show_slide(index, now),
            StoryRequest::PresentFrom(index) => self.story.load_presentation(index, &self.workers),
            StoryRequest::Notify(message) => self.notify(message, now),
        }
    }

    /// Runs a command from the menu or from a shortcut.
    pub(super) fn run_command(&mut self, command: Command) {
        let workspace = self.session.as_ref().map(|session| session.stage.workspace());
        match command {
            Command::Open => self.dialogs.file_picker.open(&self.workers),
            Command::ShowStartPage => self.screens.current = Screen::Start,
            Command::ShowReadings => self.dialogs.readings = Some(ReadingPicker::default()),
            Command::ShowGuide => self.dialogs.is_guide_requested = true,
            Command::ToggleReducedMotion => {
                set_reduced_motion(!is_motion_reduced());
                self.storage.preferences.set_reduces_motion(is_motion_reduced());
            }
            Command::ToggleSlides => self.story.toggle_strip(),
            // `session_frame` has added it already, since the thumbnail needs that frame's scene.
            Command::AddSlide => {}
            Command::Import => {
                if let Some(workspace) = workspace {
                    self.screens.show_import(workspace.clone(), self.session_files.clone(), None);
                }
            }
            Command::Export => {
                if let Some(workspace) = workspace {
                    self.dialogs.export.open(workspace);
                }
            }
        }
    }

    /// `view` names the view whose guide the card may have been.
    pub(super) fn handle_card_response(
        &mut self,
        response: CardResponse,
        view: &'static str,
        now: Seconds,
    ) {
        match response {
            CardResponse::Recover(choice) => self.recover(choice, now),
            CardResponse::GuideClosed => {
                self.dialogs.is_guide_requested = false;
                self.storage.preferences.mark_guide_read(view);
            }
        }
    }

    pub(super) fn handle_picker_response(&mut self, response: PickerResponse) {
        self.dialogs.readings = None;
        if let PickerResponse::Chosen(workspace) = response {
            let request = LoadRequest::new(self.session_files.clone(), *workspace);
            self.loader.start(request, &self.workers);
        }
    }

    /// Shows a brief message, if there is a session to show it in.
    pub(super) fn notify(&mut self, message: String, now: Seconds) {
        if let Some(session) = &mut self.session {
            session.notify(message, now);
        }
    }

    /// Moves the session to a slide's workspace, or loads that if it needs other data.
    pub(super) fn show_slide(&mut self, index: usize, now: Seconds) {
        let workspace = &self.story.slides()[index].workspace;
        if let Some(session) = &mut self.session
            && session.stage.can_switch_to(workspace)
        {
            session.stage.switch_to(workspace, now);
        } else {
            let files = workspace.picture.data.files.clone();
            self.loader.start(LoadRequest::new(files, workspace.clone()), &self.workers);
        }
    }

    /// Restores or discards the work that an earlier run left unsaved.
    pub(super) fn recover(&mut self, choice: RecoveryChoice, now: Seconds) {
        if choice == RecoveryChoice::Discard {
            self.storage.autosave.discard_recoverable();
            return;
        }
        let Some(work) = self.storage.autosave.take_recoverable() else { return };
        let has_story = work.story.is_some();
        if let Some(story) = work.story {
            self.story.open(story, None);
        }
        if let Some(workspace) = work.workspace {
            self.loader.start_unsaved(LoadRequest::new(Vec::new(), workspace), &self.workers);
        } else if has_story {
            self.show_slide(0, now);
        }
    }

    /// Takes the results of the background tasks that have finished.
    pub(super) fn poll_tasks(&mut self, now: Seconds) {
        match self.dialogs.file_picker.poll() {
            Some(PickedFiles::Files(files)) => self.open_files(files),
            Some(PickedFiles::NoDialog) => {
                self.screens.show_error(NO_FILE_DIALOG.into());
                self.screens.start.focus_path_field();
            }
            None => {}
        }
        match self.loader.poll() {
            Some(Ok(loaded)) => self.start_session(loaded),
            Some(Err(failure)) => self.show_failure(*failure),
            None => {}
        }
        match self.story.poll_presentation() {
            Some(Ok((player, stage))) => {
                let mut presenter = Presenter::new(self.context.clone(), player, stage);
                presenter.set_workers(self.workers.clone());
                self.screens.current = Screen::Presentation(Box::new(presenter));
            }
            Some(Err(error)) => self.notify(capitalise(&error.to_string()), now),
            None => {}
        }
        if let Some(session) = &mut self.session {
            if let Some(message) = self.dialogs.export.poll() {
                session.notify(message, now);
            }
            self.watcher.poll(session, &self.workers, now);
        }
    }

    fn show_failure(&mut self, LoadFailure { message, files, remedy }: LoadFailure) {
        match remedy {
            Remedy::CorrectSettings(workspace) => {
                self.screens.show_import(workspace, files, Some(message));
            }
            Remedy::LocateData(_) | Remedy::None => self.screens.show_error(message),
        }
    }
}
