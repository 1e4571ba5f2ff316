//! The views, and the one place where they are registered. A view never knows another.
//!
//! To add one, implement the traits of [`view`] in a new folder, and name it in both lists below.

mod any;
mod bin;
mod calendar_axis;
mod coverage;
mod registry;
mod settings;
#[cfg(test)]
pub mod tests;
mod view;

pub mod bridges;
pub mod gaze;
pub mod matrix;
pub mod topics;

// The first view that has all the given options is the default.
registry::register! {
    bridges::Bridges,
    topics::Topics,
    gaze::Gaze,
    matrix::Matrix,
}

pub use any::ViewOptions;
pub use bin::Bin;
pub use coverage::Coverage;
pub use view::{
    Compare, DataTable, Draw, DrawContext, Guide, Info, Interact, Report, Status, View,
};
