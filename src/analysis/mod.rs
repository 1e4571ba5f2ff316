//! What several views need: words, the items of records, time bins and clustering.

mod bins;
mod clustering;
mod items;
mod periods;
mod search;
mod stop_words;
mod unit;
mod words;

pub use bins::Bins;
pub use clustering::cluster_order;
pub use items::{ItemId, ItemSource, Items, listed_items};
pub use unit::Unit;
pub use words::item_key;
