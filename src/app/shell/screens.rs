//! Which screen the window shows.

use std::path::PathBuf;

use super::import::ImportPanel;
use super::start::StartScreen;
use crate::app::presenter::Presenter;
use crate::workspace::Workspace;

#[derive(Default)]
pub enum Screen {
    #[default]
    Start,
    Session,
    Import(Box<ImportPanel>),
    Presentation(Box<Presenter>),
}

#[derive(Default)]
pub struct Screens {
    pub current: Screen,
    /// Keeps its state while another screen is shown.
    pub start: StartScreen,
    /// Whether the program was started to present, and so has no screen to go back to.
    is_presentation_only: bool,
}

impl Screens {
    pub fn presentation_only(presenter: Presenter) -> Self {
        Self {
            current: Screen::Presentation(Box::new(presenter)),
            start: StartScreen::default(),
            is_presentation_only: true,
        }
    }

    pub fn shows_start(&self) -> bool {
        matches!(self.current, Screen::Start)
    }

    pub fn shows_session(&self) -> bool {
        matches!(self.current, Screen::Session)
    }

    pub fn presenter(&self) -> Option<&Presenter> {
        match &self.current {
            Screen::Presentation(presenter) => Some(presenter),
            _ => None,
        }
    }

    /// Goes to the start screen, and shows why something did not open.
    pub fn show_error(&mut self, error: String) {
        self.current = Screen::Start;
        self.start.error = Some(error);
    }

    /// `error` says why the workspace did not open.
    pub fn show_import(
        &mut self,
        workspace: Workspace,
        files: Vec<PathBuf>,
        error: Option<String>,
    ) {
        self.current = Screen::Import(Box::new(ImportPanel::new(workspace, files, error)));
    }

    pub fn go_back(&mut self, has_session: bool) {
        if !self.is_presentation_only {
            self.current = if has_session { Screen::Session } else { Screen::Start };
        }
    }
}
