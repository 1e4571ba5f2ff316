//! Following and cancelling long work from another thread.

use std::sync::Arc;

use crate::work;

/// How far the opening of a picture has come. Clones share one state, so another thread can show
/// it or cancel it.
#[derive(Clone, Debug, Default)]
pub struct Progress(pub(super) Arc<work::Progress>);

impl Progress {
    /// Nothing done yet, and not cancelled.
    pub fn new() -> Self {
        Self::default()
    }

    /// What is being done, such as `Reading`. Empty before the start.
    pub fn phase(&self) -> &str {
        self.0.phase()
    }

    /// How much of that phase is done, from 0 to 1.
    pub fn fraction(&self) -> f32 {
        self.0.fraction()
    }

    /// Makes the work end soon, with [`ErrorKind::Cancelled`](super::ErrorKind::Cancelled).
    pub fn cancel(&self) {
        self.0.cancel();
    }
}
