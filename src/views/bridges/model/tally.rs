//! The counts behind one bridge, and the ranking of its items.

use std::cmp::Reverse;
use std::ops::Range;
use std::sync::Arc;

use super::Model;
use super::background::Background;
use super::river::River;
use super::substream::Substream;
use crate::analysis::{Bins, ItemId, Items};
use crate::util::smallest_by_key;
use crate::views::bridges::read::streams::{LEFT, RIGHT};
use crate::views::bridges::settings::Rank;

/// As many items as a bridge can show at the furthest zoom across the river.
pub const MAX_ITEMS_ON_SCREEN: usize = 1500;
/// The weight of the prior, in items, as in Monroe, Colaresi and Quinn's own example.
const PRIOR_ITEMS: f64 = 500.0;
/// An item stands out in a period if its share there is this many times its share elsewhere, and
/// that is beyond chance.
const MIN_UNUSUAL_RATIO: f64 = 1.5;
const MIN_UNUSUAL_Z: f64 = 2.0;

/// All that is counted for one bridge.
pub struct Tally {
    /// The value of each side's corner bar.
    pub bars: [Option<f64>; 2],
    /// Over all lanes.
    pub total: Arc<Counts>,
    /// One for each lane, or `total` alone.
    pub lanes: Vec<Arc<Counts>>,
}

/// How many records on each side have each item, in one period.
pub struct Counts {
    pub records: [u64; 2],
    pub items: Arc<Items>,
    background: Arc<Background>,
    /// The amount that a count of 1 stands for.
    unit: f64,
    /// Whether there is one stream, which is then compared with the rest of the table.
    is_single: bool,
    marks_unusual_items: bool,
    /// Sorted by item.
    all: Vec<(ItemId, [u64; 2])>,
    /// Each side's counts, summed over all items.
    item_totals: [u64; 2],
    /// The absolute difference between the left and the right count, summed over all items.
    pub difference: u64,
    /// The items to show, the highest rank first.
    pub ranked: Vec<(ItemId, [u64; 2])>,
}

/// One item's counts on the two sides of a comparison, and all items' counts there.
struct Contrast {
    counts: [f64; 2],
    totals: [f64; 2],
}

struct ScoredItem {
    item: ItemId,
    counts: [u64; 2],
    z_score: f64,
}

impl Tally {
    /// Counts one bin of a river, and ranks up to `max_ranked` items.
    pub fn new(model: &Model, river: &River, bins: &Bins, index: i64, max_ranked: usize) -> Self {
        let count = |sides: &[Substream; 2]| {
            let mut counts = Counts::unranked(model, sides, &model.ranges(sides, bins, index));
            counts.ranked = counts.rank(model, river, max_ranked);
            Arc::new(counts)
        };
        let total = count(&river.sides);
        let lanes = if river.lanes.is_empty() {
            vec![total.clone()]
        } else {
            river.lanes.iter().map(count).collect()
        };
        let ranges = model.ranges(&river.sides, bins, index);
        let bars = [LEFT, RIGHT].map(|side| {
            let rows = &river.sides[side].rows[ranges[side].clone()];
            model.bars.as_ref()?.summarize(model.settings.statistic, rows, &model.records)
        });
        Self { bars, total, lanes }
    }

    /// Roughly its size in memory, in items.
    pub fn size(&self) -> usize {
        const OVERHEAD: usize = 50;
        self.lanes.iter().map(|counts| OVERHEAD + counts.all.len() + counts.ranked.len()).sum()
    }
}

impl Counts {
    /// Leaves `ranked` empty.
    pub fn unranked(model: &Model, sides: &[Substream; 2], ranges: &[Range<usize>; 2]) -> Self {
        let all = Substream::count_all_items(sides, ranges, &model.records, &model.items);
        Self {
            records: Substream::volumes(sides, ranges),
            items: model.items.clone(),
            background: model.background.clone(),
            unit: model.records.amount(1),
            is_single: model.streams.is_single(),
            marks_unusual_items: model.marks_unusual_items(),
            item_totals: [LEFT, RIGHT].map(|side| all.iter().map(|(_, counts)| counts[side]).sum()),
            difference: all.iter().map(|(_, [left, right])| left.abs_diff(*right)).sum(),
            all,
            ranked: Vec::new(),
        }
    }

    /// Every item that the user has not hidden, sorted by item.
    pub fn not_hidden(&self, model: &Model) -> impl Iterator<Item = (ItemId, [u64; 2])> {
        self.all.iter().copied().filter(|&(item, _)| !model.is_hidden(item))
    }

    /// A count in the weight's own unit, which compares across pictures.
    pub fn amount(&self, count: u64) -> f64 {
        count as f64 * self.unit
    }

    pub fn of_item(&self, item: ItemId) -> [u64; 2] {
        match self.all.binary_search_by_key(&item, |(item, _)| *item) {
            Ok(index) => self.all[index].1,
            Err(_) => [0; 2],
        }
    }

    pub fn of_label(&self, label: &str) -> [u64; 2] {
        self.items.find(label).map_or([0; 2], |item| self.of_item(item))
    }

    /// Whether a single stream has no more of an item here than it has elsewhere. Always false
    /// unless [`Model::marks_unusual_items`].
    pub fn is_usual(&self, item: ItemId, counts: [u64; 2]) -> bool {
        if !self.marks_unusual_items {
            return false;
        }
        let Contrast { counts: [here, elsewhere], totals } = self.contrast(item, counts);
        let is_much_more = here * totals[RIGHT] >= MIN_UNUSUAL_RATIO * elsewhere * totals[LEFT];
        !is_much_more || self.z_score(item, counts) < MIN_UNUSUAL_Z
    }

    /// The left stream against the right, or a single stream against the rest of the table.
    fn contrast(&self, item: ItemId, counts: [u64; 2]) -> Contrast {
        let pair = |[left, right]: [u64; 2], in_table: u64| {
            let other = if self.is_single { in_table.saturating_sub(left) } else { right };
            [left, other].map(|count| self.amount(count))
        };
        Contrast {
            counts: pair(counts, self.background.counts[item as usize]),
            totals: pair(self.item_totals, self.background.total),
        }
    }

    /// The log-odds ratio with an informative Dirichlet prior, over its standard error. Positive
    /// where the left stream favours the item, or a single stream has more of it than elsewhere.
    pub fn z_score(&self, item: ItemId, counts: [u64; 2]) -> f64 {
        let prior = PRIOR_ITEMS * self.background.counts[item as usize] as f64
            / self.background.total as f64;
        let Contrast { counts, totals } = self.contrast(item, counts);
        let smoothed = counts.map(|count| count + prior);
        let log_odds = |side: usize| {
            let other_items = totals[side] + PRIOR_ITEMS - smoothed[side];
            (smoothed[side] / other_items).ln()
        };
        let standard_error = (1.0 / smoothed[LEFT] + 1.0 / smoothed[RIGHT]).sqrt();
        let z_score = (log_odds(LEFT) - log_odds(RIGHT)) / standard_error;
        // Data with a single item has no odds.
        if z_score.is_finite() { z_score } else { 0.0 }
    }

    fn rank(&self, model: &Model, river: &River, limit: usize) -> Vec<(ItemId, [u64; 2])> {
        if limit == 0 {
            return Vec::new();
        }
        let candidates = self.not_hidden(model);
        match model.settings.rank {
            // A selected item wins a tie.
            Rank::Frequent => smallest_by_key(candidates, limit, |&(item, [left, right])| {
                (Reverse(left + right), !river.selected_items.contains(&item), item)
            }),
            Rank::Distinctive if self.is_single => self.most_unusual(candidates, limit),
            Rank::Distinctive => self.most_distinctive(candidates, limit),
        }
    }

    /// Those that a single stream has more of here than in the rest of the table.
    fn most_unusual(
        &self,
        candidates: impl Iterator<Item = (ItemId, [u64; 2])>,
        limit: usize,
    ) -> Vec<(ItemId, [u64; 2])> {
        let keyed = candidates.map(|(item, counts)| {
            // The bits of non-negative floats sort as the floats do.
            let z_bits = self.z_score(item, counts).max(0.0).abs().to_bits();
            (Reverse(z_bits), Reverse(counts), item)
        });
        let best = smallest_by_key(keyed, limit, |key| *key);
        best.into_iter().map(|(_, Reverse(counts), item)| (item, counts)).collect()
    }

    /// The two sides take turns, so that neither fills the bridge.
    fn most_distinctive(
        &self,
        candidates: impl Iterator<Item = (ItemId, [u64; 2])>,
        limit: usize,
    ) -> Vec<(ItemId, [u64; 2])> {
        let (left, right): (Vec<_>, Vec<_>) = candidates
            .map(|(item, counts)| ScoredItem { item, counts, z_score: self.z_score(item, counts) })
            .partition(|scored| scored.z_score >= 0.0);
        // The bits of non-negative floats sort as the floats do.
        let strongest_first =
            |scored: &ScoredItem| (Reverse(scored.z_score.abs().to_bits()), scored.item);
        let with_turns = [left, right]
            .into_iter()
            .flat_map(|side| smallest_by_key(side, limit, strongest_first).into_iter().enumerate());
        let ranked =
            smallest_by_key(with_turns, limit, |(turn, scored)| (*turn, strongest_first(scored)));
        ranked.into_iter().map(|(_, scored)| (scored.item, scored.counts)).collect()
    }
}
