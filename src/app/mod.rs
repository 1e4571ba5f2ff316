//! The window, and what the user does in it.
//!
//! `event_loop` owns the native windows and passes their input to a [`Shell`]. That holds the
//! current screen: the start screen, the import panel, a [`Session`] or a presentation.

mod bench;
mod error;
mod event_loop;
mod events;
mod frame_times;
mod keyboard_pointer;
mod native_window;
mod overlay;
mod panel_touch;
mod panels;
mod presenter;
mod session;
mod shell;
mod surface;
#[cfg(test)]
mod tests;
mod tuio;
pub mod wall;

pub use bench::bench;
pub use error::Error;
pub use event_loop::{Display, WindowSetup, show};
pub use native_window::Placement;
pub use session::Session;
pub use shell::Shell;

use crate::scene::{Scene, Seconds};

/// How often a progress bar is redrawn.
const PROGRESS_INTERVAL: Seconds = 0.1;

/// The result of one frame.
pub struct FrameOutput {
    pub scene: Scene,
    /// What egui asks of the window, such as a cursor.
    pub platform: egui::PlatformOutput,
}

fn earliest(times: impl IntoIterator<Item = Option<Seconds>>) -> Option<Seconds> {
    times.into_iter().flatten().reduce(f64::min)
}
