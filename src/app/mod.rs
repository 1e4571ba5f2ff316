//! The window, and what the user does in it.

mod bench;
mod chrome;
mod events;
mod lobby;
mod panels;
mod pointer;
mod session;
mod sheet_input;
mod surface;
#[cfg(test)]
mod tests;
mod window;

pub use bench::bench;
pub use lobby::Lobby;
pub use session::Session;
pub use window::{Display, show};
