//! Step 2: from fixations to scanpaths, transition graphs, similarities and groups.
//!
//! Each of these is built from the one before:
//! - `Study`: the chosen scanpaths, with areas merged and hidden.
//! - `Comparison`: their graphs, the similarity of each pair, and the groups.
//! - `Roster`: the scanpaths in the overview, in order.
//! - `Focus`: the scanpath or group that is enlarged, or the two sides of a diff.
//! - `Playback`: the sliders' positions, and the enlarged graphs within their ranges.
//!
//! An area is a `u16` index into `Study::areas`, and a scanpath a `usize` index into
//! `Study::scanpaths`. Times are in milliseconds, or in steps if the data has no times. A *range*
//! is in the user's unit, as in the settings, and a *span* is in the model's.

mod areas;
mod comparison;
mod counts;
mod coverage;
mod focus;
mod graph;
mod groups;
mod names;
mod patterns;
mod playback;
mod roster;
mod scanpath;
mod study;
mod update;

pub use areas::{Area, OTHER};
pub use comparison::Comparison;
pub use counts::Counts;
pub use coverage::RANGE_WARNING;
pub use focus::{Focus, MARKED, Subject, UNMARKED};
pub use graph::{Graph, Route};
pub use groups::Groups;
pub use names::{find_name, unknown_name};
pub use patterns::Pattern;
pub use playback::{Playback, Playhead, Viewing};
pub use roster::Roster;
pub use scanpath::Scanpath;
pub use study::{ALL, Study, ranked_stimuli};
