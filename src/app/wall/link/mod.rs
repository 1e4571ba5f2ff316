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
use crate::scene::Seconds;

/// A NATS server, and the files needed to connect to it.
#[derive(Clone, Default)]
pub struct Server {
    pub url: String,
    pub credentials: Option<PathBuf>,
    /// The certificate of the authority that signed the server's.
    pub ca_certificate: Option<PathBuf>,
    /// This machine's certificate and its key.
    pub client_identity: Option<(PathBuf, PathBuf)>,
}

#[derive(Clone)]
pub struct TimedMessage {
    pub message: Message,
    /// When it was created or received.
    time: Instant,
}

impl TimedMessage {
    pub fn new(message: Message) -> Self {
        Self { message, time: Instant::now() }
    }

    /// What the leader's clock shows by now.
    pub fn current_clock(&self) -> Seconds {
        self.message.clock + self.time.elapsed().as_secs_f64()
    }
}
