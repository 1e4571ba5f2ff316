//! A GPU renderer for comparing data by eye.
//!
//! A [`Picture`] is one view of some [`Data`]. It becomes a PNG, an SVG, a PDF or JSON, or a
//! [`Painter`] draws it on your own texture, where an [`Interactive`] one can be zoomed.
//!
//! ```no_run
//! use twinriver::{Bin, Data, Picture, bridges};
//!
//! let picture = Picture::builder(Data::file("posts.csv"))
//!     .view(bridges::Options::new().stream("party").bin(Bin::Weeks(1)))
//!     .open()?;
//! std::fs::write("posts.png", picture.png()?)?;
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! With `default-features = false` it reads data from memory only, on the caller's thread. The
//! features `files` and `threads` lift those limits, and `cli` adds `run`, which is the whole program.

// Much of the core is there for the window and the command line, and is unused without them.
#![cfg_attr(not(all(feature = "cli", feature = "wall")), allow(dead_code, unused_imports))]

mod analysis;
mod cache;
mod compare;
mod guess;
mod host;
mod input;
mod interaction;
mod library;
mod options;
mod render;
mod scene;
mod util;
mod views;
mod wording;
mod work;
mod workspace;

#[cfg(feature = "window")]
mod app;
#[cfg(feature = "cli")]
mod cli;
#[cfg(feature = "window")]
mod export;
#[cfg(feature = "cli")]
mod reduce;
#[cfg(feature = "window")]
mod watch;

#[cfg(test)]
mod fuzz;
#[cfg(test)]
mod testing;

#[cfg(feature = "cli")]
pub use cli::run;
pub use input::{Columns, Decimal, ReadOptions};
pub use library::{
    Comparison, Data, Error, ErrorKind, Failure, Input, Interactive, Painter, Picture,
    PictureBuilder, Progress,
};
pub use scene::ThemeName as Theme;
pub use views::api::*;
pub use views::{Bin, ViewOptions};
/// The version that [`Painter`] works with.
pub use wgpu;
