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
mod input;
mod library;
mod reduce;
mod render;
mod scene;
#[cfg(test)]
mod testing;
mod views;
mod wording;
mod work;
mod workspace;

pub use cli::run;
pub use library::{Failure, Painter, Picture};
/// The version that [`Painter`] works with.
pub use wgpu;

type Map<K, V> = foldhash::HashMap<K, V>;
type Set<T> = foldhash::HashSet<T>;

fn is_default<T: Default + PartialEq>(value: &T) -> bool {
    *value == T::default()
}

/// Lets serde keep a type as the text that users type, by its `FromStr` and `Display`.
macro_rules! serde_as_text {
    ($type:ty) => {
        impl TryFrom<String> for $type {
            type Error = String;

            fn try_from(text: String) -> Result<Self, String> {
                text.parse()
            }
        }

        impl From<$type> for String {
            fn from(value: $type) -> Self {
                value.to_string()
            }
        }
    };
}
use serde_as_text;

/// Anything that can end a command.
#[derive(Debug, thiserror::Error)]
enum Error {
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
    #[error("the window failed: {0}. To write a picture instead, add -o picture.png")]
    Window(String),
    #[error("there is no monitor \"{wanted}\". The monitors are {known}.")]
    NoMonitor { wanted: String, known: String },
    #[error("the wall cannot start: {0}.")]
    Wall(String),
}

/// Writes a line to standard error. Unlike `eprintln!`, it survives a closed pipe.
fn say(line: &str) {
    use std::io::Write;
    let _ = writeln!(std::io::stderr(), "{line}");
}

/// The `most` entries with the least keys, in order.
fn best<T, K: Ord>(
    entries: impl IntoIterator<Item = T>,
    most: usize,
    key: impl Fn(&T) -> K,
) -> Vec<T> {
    let (mut kept, mut beaten) = (Vec::new(), None);
    for entry in entries {
        if beaten.as_ref().is_none_or(|beaten| key(&entry) < *beaten) {
            kept.push(entry);
            if kept.len() > most.saturating_mul(2) {
                beaten = Some(key(kept.select_nth_unstable_by_key(most, &key).1));
                kept.truncate(most);
            }
        }
    }
    kept.sort_unstable_by_key(key);
    kept.truncate(most);
    kept.shrink_to_fit();
    kept
}

/// The places of the bits that are set, from the lowest.
fn ones(bits: u64) -> impl Iterator<Item = usize> {
    let shrinking = std::iter::successors(Some(bits), |bits| Some(bits & bits.wrapping_sub(1)));
    shrinking.take_while(|bits| *bits != 0).map(|bits| bits.trailing_zeros() as usize)
}
