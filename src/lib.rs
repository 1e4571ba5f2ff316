//! A GPU renderer for comparing data by eye.
//!
//! A [`Picture`] is one view of data in memory. It becomes a PNG, an SVG or JSON, or a [`Painter`]
//! draws it on your own texture. [`run`] does all that the `twinriver` program does.
//!
//! ```no_run
//! let picture = twinriver::Picture::new(std::fs::read("posts.csv")?, &["--bin", "week"])?;
//! std::fs::write("posts.png", picture.png()?)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```

mod analysis;
mod app;
mod cache;
mod cli;
mod compare;
mod export;
#[cfg(test)]
mod fuzz;
mod guess;
mod host;
mod input;
mod interaction;
mod library;
mod options;
mod reduce;
mod render;
mod scene;
#[cfg(test)]
mod testing;
mod util;
mod views;
mod watch;
mod wording;
mod work;
mod workspace;

pub use cli::run;
pub use input::Columns;
pub use library::{Failure, Painter, Picture};
/// The version that [`Painter`] works with.
pub use wgpu;
