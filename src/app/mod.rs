//! The window, and what the user does in it.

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
pub use event_loop::{Display, Setup, show};
pub use native_window::Placement;
pub use session::Session;
pub use shell::Shell;
