//! The errors that can end a command.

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

impl Error {
    /// An option that parses, but does not suit the data or the other options.
    pub fn bad_option(message: impl Into<String>) -> Self {
        input::Error::Settings(message.into()).into()
    }
}
