//! The window, and what the user does in it.

mod bench;
mod chrome;
mod error;
mod events;
mod keypad;
mod meter;
mod pane;
mod panels;

mod presenter;
mod session;

mod shell;
mod stylus;
mod surface;
#[cfg(test)]
mod tests;
mod tuio;
pub mod wall;
mod window;

pub use bench::bench;
pub use error::Error;
pub use pane::Placement;
pub use session::Session;
pub use shell::Shell;
pub use window::{Display, Setup, show};
