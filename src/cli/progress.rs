//! A bar on the terminal for work that takes a while. Ctrl+C ends the program, and writes nothing.

use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use crate::work::Progress;

const PATIENCE: Duration = Duration::from_millis(400);
const TICK: Duration = Duration::from_millis(100);

/// The bar shows only where standard error is a terminal.
pub fn shown<T>(work: impl FnOnce(&Progress) -> T) -> T {
    let (progress, (done, waiting)) = (&Progress::default(), mpsc::channel::<()>());
    std::thread::scope(|scope| {
        scope.spawn(move || {
            let style =
                ProgressStyle::with_template("{msg:15} {bar:32} {percent:>3}%  Ctrl+C cancels")
                    .unwrap_or_else(|_| ProgressStyle::default_bar());
            let (bar, mut pause) = (ProgressBar::new(1000).with_style(style), PATIENCE);
            while waiting.recv_timeout(std::mem::replace(&mut pause, TICK))
                == Err(RecvTimeoutError::Timeout)
            {
                bar.set_position((1000.0 * progress.fraction()) as u64);
                bar.set_message(progress.phase());
            }
            bar.finish_and_clear();
        });
        let _done = done;
        work(progress)
    })
}
