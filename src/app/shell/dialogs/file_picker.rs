//! The desktop's dialog for choosing files to open.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use crate::work::{Task, Workers};

/// A dialog that cannot open returns the same as a cancelled one, but sooner than a person could.
const MIN_TIME_TO_CANCEL: Duration = Duration::from_millis(500);

pub enum PickedFiles {
    /// Empty if the user cancelled.
    Files(Vec<PathBuf>),
    /// The desktop has no file dialog.
    NoDialog,
}

#[derive(Default)]
pub struct FilePicker {
    task: Option<Task<PickedFiles>>,
}

impl FilePicker {
    /// Does nothing if the dialog is open already.
    pub fn open(&mut self, workers: &Workers) {
        if self.task.is_some() {
            return;
        }
        // Some systems require the dialog to be created on the main thread.
        let dialog = rfd::AsyncFileDialog::new().set_title("Open data or a workspace").pick_files();
        self.task = Some(workers.start(|_| {
            let start = Instant::now();
            match pollster::block_on(dialog) {
                Some(files) => PickedFiles::Files(files.into_iter().map(PathBuf::from).collect()),
                None if start.elapsed() > MIN_TIME_TO_CANCEL => PickedFiles::Files(Vec::new()),
                None => PickedFiles::NoDialog,
            }
        }));
    }

    /// The result, once, when the dialog has closed.
    pub fn poll(&mut self) -> Option<PickedFiles> {
        Task::take_finished(&mut self.task)
    }
}
