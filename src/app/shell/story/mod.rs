//! The story being edited.

pub mod strip;
