//! The public API. It builds a workspace as the command line does, and draws it in memory.

mod arguments;
mod builder;
mod data;
mod error;
mod interactive;
mod painter;
mod picture;
mod progress;

pub use builder::PictureBuilder;
pub use data::Data;
pub use error::{Error, ErrorKind, Failure};
pub use interactive::{Input, Interactive};
pub use painter::Painter;
pub use picture::{Comparison, Picture};
pub use progress::Progress;

use std::sync::{Mutex, MutexGuard, PoisonError};

/// What these locks guard stays usable after a panic: caches, and a stage that exports only copy.
fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}
