//! A progress bar on the terminal for slow work. Ctrl+C ends the program, and writes nothing.

use std::sync::mpsc::{self, Receiver, RecvTimeoutError};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

use crate::work::Progress;

/// Work that ends sooner shows no bar.
const INITIAL_DELAY: Duration = Duration::from_millis(400);
const UPDATE_INTERVAL: Duration = Duration::from_millis(100);

/// Runs `work` on this thread. The bar shows only where standard error is a terminal.
pub fn with_bar<T>(work: impl FnOnce(&Progress) -> T) -> T {
    let progress = &Progress::default();
    let (sender, receiver) = mpsc::channel();
    std::thread::scope(|scope| {
        scope.spawn(move || draw_until_disconnected(progress, receiver));
        // Dropped when the work returns or panics, which stops the bar.
        let _sender = sender;
        work(progress)
    })
}

fn draw_until_disconnected(progress: &Progress, receiver: Receiver<()>) {
    let style = ProgressStyle::with_template("{msg:15} {bar:32} {percent:>3}%  Ctrl+C cancels")
        .unwrap_or_else(|_| ProgressStyle::default_bar());
    let bar = ProgressBar::new(1000).with_style(style);
    let mut timeout = INITIAL_DELAY;
    while receiver.recv_timeout(timeout) == Err(RecvTimeoutError::Timeout) {
        bar.set_position((1000.0 * progress.fraction()) as u64);
        bar.set_message(progress.phase());
        timeout = UPDATE_INTERVAL;
    }
    bar.finish_and_clear();
}
