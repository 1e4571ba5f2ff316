//! Step 2, model: counts the items of both streams. It knows nothing of the screen.
//!
//! A [`Model`] indexes the records for one set of settings, so that any period is quick to count.
//! A [`tally::Tally`] is the count of one bridge, made when that bridge comes into view.

mod amounts;
mod background;
mod bars;
mod build;
mod coverage;
mod item_counter;
mod lanes;
pub mod river;
mod runs;
pub mod selection;
mod steps;
pub mod substream;
pub mod tally;
pub mod tally_cache;

use std::ops::Range;
use std::sync::Arc;

use background::Background;
use bars::BarValues;
use build::FilterMask;
use lanes::Lanes;
use river::River;
use selection::Episodes;
use steps::Steps;
use substream::Substream;

use super::read::columns::Columns;
use super::read::streams::{LEFT, RIGHT, Streams};
use super::settings::Settings;
use crate::analysis::{Bins, ItemId, Items, Records};
use crate::input::{Diagnostics, Table};

/// The main river's index in [`Model::rivers`].
pub const MAIN_RIVER: usize = 0;

/// Everything that is counted in advance for one set of settings.
pub struct Model {
    pub table: Arc<Table>,
    /// With every guess written in.
    pub settings: Settings,
    /// A hash that is equal for models with the same counts.
    pub identity: u64,
    pub columns: Columns,
    pub records: Arc<Records>,
    steps: Arc<Option<Steps>>,
    pub items: Arc<Items>,
    pub streams: Arc<Streams>,
    /// The main river, then the multiples.
    pub rivers: Vec<Arc<River>>,
    pub lanes: Arc<Lanes>,
    pub bars: Option<Arc<BarValues>>,
    pub background: Arc<Background>,
    /// Sorted.
    hidden: Vec<ItemId>,
    episodes: Option<Arc<Episodes>>,
    filter_mask: Arc<FilterMask>,
    /// How many rows are in a stream and pass the filters.
    shown_rows: Arc<u64>,
    pub diagnostics: Diagnostics,
}

impl Model {
    /// Where a bin's records lie in the `rows` of each substream.
    pub fn ranges(&self, sides: &[Substream; 2], bins: &Bins, index: i64) -> [Range<usize>; 2] {
        [LEFT, RIGHT].map(|side| sides[side].range_of(&self.streams.period(side, bins, index)))
    }

    /// The same for several consecutive bins.
    pub fn ranges_of_bins(
        &self,
        sides: &[Substream; 2],
        bins: &Bins,
        indices: &Range<i64>,
    ) -> [Range<usize>; 2] {
        let first = self.ranges(sides, bins, indices.start);
        let last = self.ranges(sides, bins, indices.end - 1);
        [LEFT, RIGHT].map(|side| first[side].start..last[side].end)
    }

    /// Each side's number of records in a bin.
    pub fn volumes(&self, river: &River, bins: &Bins, index: i64) -> [u64; 2] {
        Substream::volumes(&river.sides, &self.ranges(&river.sides, bins, index))
    }

    /// The bins from the first record to the last, or between the limits given.
    pub fn bin_indices(&self, bins: &Bins) -> Range<i64> {
        bins.covering(&self.streams.extent(bins))
    }

    /// Whether colour tells which items stand out in a period. Two streams need it for themselves,
    /// and in a few records nothing can stand out.
    pub fn marks_unusual_items(&self) -> bool {
        const MIN_ROWS: usize = 50;
        self.streams.is_single() && self.streams.rows[LEFT].len() >= MIN_ROWS
    }

    pub fn is_hidden(&self, item: ItemId) -> bool {
        self.hidden.binary_search(&item).is_ok()
    }

    /// What to call a record, in the singular.
    pub fn record_noun(&self) -> &str {
        self.known_record_noun().unwrap_or("record")
    }

    fn known_record_noun(&self) -> Option<&str> {
        let of_schema = self.table.schema.map(|known| known.row_noun);
        let of_format = self.table.hints.record_noun.as_deref().or(of_schema);
        self.settings.record_noun.as_deref().or(of_format).or(self.columns.text.map(|_| "post"))
    }

    /// What to call an item, in the singular.
    pub fn item_noun(&self) -> &str {
        let are_words = self.columns.items.is_empty() && self.columns.text.is_some();
        let default = if are_words { "word" } else { "item" };
        self.settings.item_noun.as_deref().unwrap_or(default)
    }
}
