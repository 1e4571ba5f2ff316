//! What can end a command.

use crate::{app, export, input, reduce, render, workspace};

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
    #[error(transparent)]
    Reduce(#[from] reduce::Error),
    #[error(transparent)]
    App(#[from] app::Error),
}
