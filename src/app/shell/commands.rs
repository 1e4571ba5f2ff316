//! What the lobby does when asked: opening, presenting, and taking in what its workers have finished.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use super::import::Import;
use super::opening::{Failure, Opening};
use super::strip::Deed;
use super::{Screen, Shell, Wish};
use crate::app::panels::Command;
use crate::app::presenter::Presenter;
use crate::scene::{Seconds, is_motion_reduced, reduce_motion};
use crate::work::Task;
use crate::workspace::{Player, Story};

/// A dialog that cannot open answers as a cancelled one does, only sooner than a person could.
const QUICKEST_CANCEL: Duration = Duration::from_millis(500);

impl Shell {
    pub(super) fn carry_out(&mut self, phase: Deed, now: Seconds) {
        match (phase, &mut self.session) {
            (Deed::Say(text), session) => {
                session.iter_mut().for_each(|session| session.say(text.clone(), now))
            }
            (Deed::Show(slide), Some(session))
                if session.stage.can_adopt(&self.strip.story.slides[slide].workspace) =>
            {
                session.stage.turn_to(&self.strip.story.slides[slide].workspace, now)
            }
            (Deed::Show(slide), _) => {
                let workspace = self.strip.story.slides[slide].workspace.clone();
                self.grant(Wish::Open(Box::new(Opening {
                    files: workspace.picture.data.files.clone(),
                    workspace: Some(workspace),
                })));
            }
            (Deed::Present(first), _) => {
                let story = self.strip.story.clone();
                self.staging = Some(self.workers.start(move |progress| {
                    Player::open(story, first, crate::export::prewarm(), progress)
                }));
            }
        }
    }

    pub fn open_files(&mut self, files: Vec<PathBuf>) {
        // Only a file of the same name is taken for it, since the user may have moved on.
        let found = self.stranded.clone().and_then(|(mut workspace, named)| {
            workspace
                .find_namesakes(&files)
                .then_some(Opening { files: named, workspace: Some(workspace) })
        });
        match &files[..] {
            [] => {}
            _ if let Some(opening) = found => {
                self.grant(Wish::Open(opening.into()));
                self.is_restoring = true;
            }
            [file] if Story::is_file(file) => match Story::load(file, &[]) {
                Ok(story) => self.edit(story, Some(file.clone())),
                Err(error) => {
                    (self.screen, self.start.trouble) =
                        (Screen::Start, Some(crate::wording::sentence(&error.to_string())))
                }
            },
            _ => self.grant(Wish::Open(Box::new(Opening::files(files)))),
        }
    }

    pub(super) fn grant(&mut self, wish: Wish) {
        match wish {
            Wish::Open(opening) => {
                self.is_restoring = false;
                self.loading = Some((
                    opening.name(),
                    Some(self.workers.start(move |progress| opening.open(progress))),
                ))
            }
            Wish::Choose if self.choosing.is_none() => {
                // Some systems want the dialog made on the main thread.
                let dialog =
                    rfd::AsyncFileDialog::new().set_title("Open data or a workspace").pick_files();
                self.choosing = Some(self.workers.start(|_| {
                    let start = Instant::now();
                    let chosen = pollster::block_on(dialog);
                    let chosen = chosen.or((start.elapsed() > QUICKEST_CANCEL).then(Vec::new))?;
                    Some(chosen.into_iter().map(PathBuf::from).collect())
                }));
            }
            Wish::Choose => {}
            Wish::Files(files) => self.open_files(files),
            Wish::Tour => {
                self.staging = Some(self.workers.start(|progress| {
                    Player::open(Story::sample()?, 0, crate::export::prewarm(), progress)
                }))
            }
            Wish::Back => {
                self.screen = if self.session.is_some() { Screen::Session } else { Screen::Start }
            }
        }
    }

    pub(super) fn run(&mut self, command: Command) {
        let workspace = self.session.as_ref().map(|session| session.stage.workspace());
        match command {
            Command::Open => self.grant(Wish::Choose),
            Command::Start => self.screen = Screen::Start,
            Command::Guide => self.wants_guide = true,
            Command::Motion => {
                reduce_motion(!is_motion_reduced());
                self.preferences
                    .change(|preferences| preferences.reduces_motion = is_motion_reduced());
            }
            Command::Slides => self.strip.is_open ^= true,
            // The frame that it was asked for in has added it.
            Command::AddSlide => {}
            Command::Import => workspace.into_iter().for_each(|workspace| {
                self.screen = Screen::Import(Box::new(Import::new(
                    workspace.clone(),
                    self.files.clone(),
                    None,
                )))
            }),
            Command::Export => {
                workspace.into_iter().for_each(|workspace| self.exporting.open(workspace))
            }
        }
    }

    /// Takes what the workers have finished.
    pub(super) fn collect(&mut self, now: Seconds) {
        match Task::finished(&mut self.choosing) {
            Some(None) => {
                self.screen = Screen::Start;
                self.start.trouble = Some(
                    "No dialog for files opened. Type a path, or drop files here. On Linux, the dialog needs xdg-desktop-portal or zenity.".into(),
                );
                self.start.offer_path();
            }
            Some(Some(files)) => self.open_files(files),
            None => {}
        }
        match self
            .loading
            .as_mut()
            .and_then(|(_, task)| Task::finished(task))
            .inspect(|_| self.loading = None)
        {
            Some(Ok((stage, files))) => self.enter(stage, files),
            Some(Err(failure)) => match *failure {
                Failure { message, files, workspace: Some(workspace), .. } => {
                    self.screen =
                        Screen::Import(Box::new(Import::new(workspace, files, Some(message))))
                }
                Failure { message, files, stranded, .. } => {
                    self.stranded = stranded.map(|workspace| (workspace, files));
                    (self.screen, self.start.trouble) = (Screen::Start, Some(message))
                }
            },
            None => {}
        }
        match Task::finished(&mut self.staging) {
            Some(Ok((player, stage))) => {
                let mut presenter = Presenter::new(self.context.clone(), player, stage);
                presenter.set_workers(self.workers.clone());
                self.screen = Screen::Present(presenter.into());
            }
            Some(Err(error)) => {
                self.carry_out(Deed::Say(crate::wording::sentence(&error.to_string())), now)
            }
            None => {}
        }
        let Some(session) = &mut self.session else { return };
        self.exporting.finished().into_iter().for_each(|message| session.say(message, now));
        if let Some((watch, fresh)) = Task::finished(&mut self.watching) {
            self.watch = Some(watch);
            let trouble = fresh.and_then(|fresh| session.stage.renew(&fresh, now)).err();
            trouble.into_iter().for_each(|error| {
                session.say(format!("The picture stays as it was: {error}"), now)
            });
        }
        if let Some(mut watch) = self.watch.take() {
            let picture = session.stage.workspace().picture.clone();
            self.watching = Some(self.workers.start(move |progress| {
                let fresh = watch.next(picture, progress);
                (watch, fresh)
            }));
        }
    }

    /// Brings back the work that was left unsaved, or discards it.
    pub(super) fn answer_offer(&mut self, is_wanted: bool, now: Seconds) {
        let Some(work) = self.autosave.answer(is_wanted) else { return };
        let has_slides = work.story.map(|story| self.strip.open(story, None)).is_some();
        match work.workspace {
            Some(workspace) => {
                self.grant(Wish::Open(Box::new(Opening {
                    files: Vec::new(),
                    workspace: Some(workspace),
                })));
                self.is_restoring = true;
            }
            None if has_slides => self.carry_out(Deed::Show(0), now),
            None => {}
        }
    }
}
