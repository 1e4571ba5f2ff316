//! What several views need: words, the items of records, time bins and clustering.

mod bins;
mod cadence;
mod clustering;
mod entry;
mod items;
mod markup;
mod observed;
mod outliers;
mod periods;
mod records;
mod run_cache;
mod search;
mod splitter;
mod stop_words;
mod unit;
mod vocabulary;
mod weights;
mod words;

pub use bins::Bins;
pub use clustering::{Dendrogram, cluster_order};
pub use entry::{RecordEntry, RecordSource};
pub use items::{ItemId, ItemSource, Items, split_list_cell};
pub use observed::ObservedSteps;
pub use records::{Limits, MissingValue, Records};
pub use stop_words::StopWords;
pub use unit::BinUnit;
pub use words::{item_key, word_keys};
