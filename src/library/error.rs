//! The library's one error type.

use std::panic::{RefUnwindSafe, UnwindSafe};
use std::{fmt, io};

use crate::{input, render, workspace};

/// Why a picture could not be made. Its text names the cause and the remedy, and its
/// [`source`](std::error::Error::source) is the system's or the parser's own error, if there is one.
#[derive(Debug)]
pub struct Error {
    kind: ErrorKind,
    message: String,
    source: Option<Box<dyn std::error::Error + Send + Sync>>,
}

/// Another name for [`Error`].
pub type Failure = Error;

/// What must change for an [`Error`] to go away.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An option is not valid, or does not fit the data.
    Options,
    /// The data or the workspace is damaged, empty or ambiguous.
    Data,
    /// A file is missing or cannot be read.
    Io,
    /// There is no graphics adapter, or drawing failed.
    Graphics,
    /// [`Progress::cancel`](super::Progress::cancel) was called.
    Cancelled,
}

impl Error {
    /// What kind of error it is.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    pub(super) fn options(message: impl fmt::Display) -> Self {
        Self::new(ErrorKind::Options, message)
    }

    pub(super) fn new(kind: ErrorKind, message: impl fmt::Display) -> Self {
        Self { kind, message: message.to_string(), source: None }
    }

    fn caused_by(self, source: impl std::error::Error + Send + Sync + 'static) -> Self {
        Self { source: Some(Box::new(source)), ..self }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        out.write_str(&self.message)
    }
}

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        Some(self.source.as_deref()?)
    }
}

// An error never changes once it is made, so a panic cannot leave it half changed.
impl UnwindSafe for Error {}
impl RefUnwindSafe for Error {}

impl From<input::Error> for Error {
    fn from(error: input::Error) -> Self {
        use input::Error as Input;
        let message = error.to_string();
        match error {
            Input::NotFound { .. } | Input::Moved { .. } => Self::new(ErrorKind::Io, message)
                .caused_by(io::Error::from(io::ErrorKind::NotFound)),
            Input::Unreadable { cause, .. } => Self::new(ErrorKind::Io, message).caused_by(cause),
            Input::BadJson { cause, .. } => Self::new(ErrorKind::Data, message).caused_by(cause),
            Input::Settings(_)
            | Input::UnknownSample { .. }
            | Input::UnknownEncoding(_)
            | Input::BadDelimiter(_)
            | Input::NoSuchHeader { .. }
            | Input::UnknownColumn { .. }
            | Input::UnknownValue { .. }
            | Input::UnknownZone(_)
            | Input::BadTime { .. }
            | Input::NotOrdered { .. } => Self::options(message),
            Input::Cancelled => Self::new(ErrorKind::Cancelled, message),
            _ => Self::new(ErrorKind::Data, message),
        }
    }
}

impl From<workspace::Error> for Error {
    fn from(error: workspace::Error) -> Self {
        let message = error.to_string();
        match error {
            workspace::Error::Input(error) => error.into(),
            workspace::Error::Unreadable { cause, .. } => {
                Self::new(ErrorKind::Io, message).caused_by(cause)
            }
            _ => Self::new(ErrorKind::Data, message),
        }
    }
}

impl From<render::Error> for Error {
    fn from(error: render::Error) -> Self {
        Self::new(ErrorKind::Graphics, error)
    }
}
