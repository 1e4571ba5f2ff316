//! Dialogs and cards.

pub mod cards;
pub mod export;
