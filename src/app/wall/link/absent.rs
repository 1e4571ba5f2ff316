//! Without the `wall` feature, no server can be reached.

use std::sync::{Arc, Mutex};

use super::{Server, TimedMessage};
use crate::app::Error;

pub enum Publisher {}

impl Publisher {
    pub fn update(&self, _: impl FnOnce(&mut Option<TimedMessage>) -> bool) {}
}

fn unsupported() -> Error {
    Error::Wall("this build cannot reach a server. Build it with the Cargo feature `wall`".into())
}

impl Server {
    pub fn lead(&self, _: String) -> Result<Publisher, Error> {
        Err(unsupported())
    }

    pub fn follow(
        &self,
        _: String,
        _: impl Fn() + Send + 'static,
    ) -> Result<Arc<Mutex<Option<TimedMessage>>>, Error> {
        Err(unsupported())
    }
}
