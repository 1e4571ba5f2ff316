//! Reloads the session's data whenever its files change (`--watch`).

use crate::app::Session;
use crate::input::Error;
use crate::scene::Seconds;
use crate::views::AnyView;
use crate::watch::Watch;
use crate::work::{Task, Workers};

#[derive(Default)]
pub struct Watcher {
    /// None while `task` has it, or if nothing is watched.
    watch: Option<Watch>,
    /// Waits for the next change, and reads the files again.
    task: Option<Task<Reload>>,
}

struct Reload {
    watch: Watch,
    view: Result<AnyView, Error>,
}

impl Watcher {
    pub fn new(watch: Option<Watch>) -> Self {
        Self { watch, task: None }
    }

    /// Gives the session any data that has been reloaded, and waits for the next change.
    pub fn poll(&mut self, session: &mut Session, workers: &Workers, now: Seconds) {
        if let Some(Reload { watch, view }) = Task::take_finished(&mut self.task) {
            self.watch = Some(watch);
            if let Err(error) = view.and_then(|view| session.stage.reload(&view, now)) {
                session.notify(format!("The picture stays as it was: {error}"), now);
            }
        }
        if let Some(mut watch) = self.watch.take() {
            let picture = session.stage.workspace().picture.clone();
            self.task = Some(workers.start(move |progress| {
                let view = watch.wait_and_reload(picture, progress);
                Reload { watch, view }
            }));
        }
    }
}
