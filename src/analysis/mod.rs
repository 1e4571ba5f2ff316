//! What several views need: words, the items of records, and time bins.

mod bins;
mod items;
mod periods;
mod search;
mod stop_words;
mod unit;
mod words;

pub use bins::Bins;
pub use items::{ItemId, ItemSource, Items, listed_items};
pub use unit::Unit;
pub use words::item_key;
