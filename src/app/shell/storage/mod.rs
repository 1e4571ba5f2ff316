//! What is stored between runs.

pub mod autosave;
pub mod preferences;
pub mod recent;
