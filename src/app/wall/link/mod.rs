//! How a wall's machines reach each other.

#[cfg(not(feature = "wall"))]
mod absent;
#[cfg(feature = "wall")]
mod nats;

use std::path::PathBuf;
use std::time::Instant;

#[cfg(not(feature = "wall"))]
pub use absent::Publisher;
#[cfg(feature = "wall")]
pub use nats::Publisher;

use super::message::Message;

#[derive(Clone, Default)]
pub struct Server {
    pub url: String,
    pub credentials: Option<PathBuf>,
    pub authority: Option<PathBuf>,
    /// A certificate and its key.
    pub identity: Option<(PathBuf, PathBuf)>,
}

/// A message, and when it was made or received.
pub type Stamped = (Message, Instant);
