//! The errors that close the window.

use crate::{export, input, render, workspace};

#[derive(Debug, thiserror::Error)]
pub enum Error {
    #[error(transparent)]
    Input(#[from] input::Error),
    #[error(transparent)]
    Workspace(#[from] workspace::Error),
    #[error(transparent)]
    Render(#[from] render::Error),
    #[error(transparent)]
    Export(#[from] export::Error),
    #[error("the window failed: {0}. To write a picture instead, add -o picture.png")]
    Window(String),
    #[error("there is no monitor \"{wanted}\". The monitors are {known}.")]
    NoMonitor { wanted: String, known: String },
    #[error("the wall cannot start: {0}.")]
    Wall(String),
}
