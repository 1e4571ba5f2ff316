//! What several views need: words, the items of records, time bins and clustering.

mod bins;
mod clustering;
mod entry;
mod items;
mod periods;
mod records;
mod run_cache;
mod search;
mod splitter;
mod stop_words;
mod unit;
mod vocabulary;
mod words;

pub use bins::Bins;
pub use clustering::{Tree, cluster_order};
pub use entry::{Entries, Entry};
pub use items::{ItemId, ItemSource, Items, listed_items};
pub use records::Records;
pub use stop_words::StopWords;
pub use unit::Unit;
pub use words::{item_key, word_keys};
