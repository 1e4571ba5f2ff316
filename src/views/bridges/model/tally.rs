//! The counts behind one bridge, and the choice of its items.

use std::cmp::Reverse;
use std::ops::Range;
use std::sync::Arc;

use crate::analysis::{Bins, ItemId, Items};
use crate::util::smallest_by_key;
use crate::views::bridges::model::substream::Substream;
use crate::views::bridges::model::{Background, Model, River};
use crate::views::bridges::read::streams::{LEFT, RIGHT};
use crate::views::bridges::settings::{Rank, Statistic};

/// As many as the furthest zoom across the river can show.
pub const MOST_ON_SCREEN: usize = 1500;
/// The weight of the prior, in items, as in Monroe, Colaresi and Quinn's own example.
const PRIOR_ITEMS: f64 = 500.0;

pub struct Tally {
    pub bars: [Option<f64>; 2],
    pub whole: Arc<Counts>,
    /// One for each lane, or `whole` alone.
    pub lanes: Vec<Arc<Counts>>,
}

pub struct Counts {
    pub records: [u64; 2],
    pub items: Arc<Items>,
    background: Arc<Background>,
    /// Sorted by item.
    all: Vec<(ItemId, [u64; 2])>,
    item_totals: [u64; 2],
    /// Every item's left count minus its right, summed without sign.
    pub difference: u64,
    /// The items to show, the most deserving first.
    pub ranked: Vec<(ItemId, [u64; 2])>,
}

impl Tally {
    pub fn of(model: &Model, river: &River, bins: &Bins, index: i64, most: usize) -> Self {
        let places = model.places(&river.sides, bins, index);
        let counts = |sides: &[Substream; 2]| {
            Arc::new(Counts::of(model, river, sides, &model.places(sides, bins, index), most))
        };
        let whole = counts(&river.sides);
        Self {
            bars: [LEFT, RIGHT].map(|side| bar(model, &river.sides[side], places[side].clone())),
            lanes: if river.lanes.is_empty() {
                vec![whole.clone()]
            } else {
                river.lanes.iter().map(counts).collect()
            },
            whole,
        }
    }

    /// Roughly its size in memory, in items.
    pub fn size(&self) -> usize {
        self.lanes.iter().map(|counts| 50 + counts.all.len() + counts.ranked.len()).sum()
    }
}

impl Counts {
    pub fn of(
        model: &Model,
        river: &River,
        sides: &[Substream; 2],
        places: &[Range<usize>; 2],
        most: usize,
    ) -> Self {
        let all = Substream::counts(sides, places, &model.records, &model.items);
        let mut counts = Self {
            records: [LEFT, RIGHT].map(|side| sides[side].volume(&places[side])),
            items: model.items.clone(),
            background: model.background.clone(),
            item_totals: [LEFT, RIGHT].map(|side| all.iter().map(|(_, counts)| counts[side]).sum()),
            difference: all.iter().map(|(_, [left, right])| left.abs_diff(*right)).sum(),
            all,
            ranked: Vec::new(),
        };
        let shown = counts
            .all
            .iter()
            .copied()
            .filter(|(item, _)| model.hidden.binary_search(item).is_err());
        counts.ranked = match model.settings.rank {
            _ if most == 0 => Vec::new(),
            Rank::Frequent => smallest_by_key(shown, most, |&(item, [left, right])| {
                (Reverse(left + right), !river.selected.contains(&item), item)
            }),
            Rank::Distinctive => counts.most_distinctive(shown, most),
        };
        counts
    }

    pub fn all(&self) -> &[(ItemId, [u64; 2])] {
        &self.all
    }

    pub fn of_item(&self, item: ItemId) -> [u64; 2] {
        self.all.binary_search_by_key(&item, |(item, _)| *item).map_or([0; 2], |at| self.all[at].1)
    }

    pub fn of_label(&self, label: &str) -> [u64; 2] {
        self.items.find(label).map_or([0; 2], |item| self.of_item(item))
    }

    /// The log-odds ratio with an informative Dirichlet prior, over its standard error.
    /// Positive where the left stream favours the item.
    pub fn z_score(&self, item: ItemId, counts: [u64; 2]) -> f64 {
        let prior = PRIOR_ITEMS * self.background.counts[item as usize] as f64
            / self.background.total as f64;
        let with = counts.map(|count| count as f64 + prior);
        let log_odds = |side: usize| {
            (with[side] / (self.item_totals[side] as f64 + PRIOR_ITEMS - with[side])).ln()
        };
        let z = (log_odds(LEFT) - log_odds(RIGHT)) / (1.0 / with[LEFT] + 1.0 / with[RIGHT]).sqrt();
        // Data with a single item has no odds.
        if z.is_finite() { z } else { 0.0 }
    }

    /// The two sides take turns, so that neither fills the bridge.
    fn most_distinctive(
        &self,
        shown: impl Iterator<Item = (ItemId, [u64; 2])>,
        most: usize,
    ) -> Vec<(ItemId, [u64; 2])> {
        let scored = shown.map(|(item, counts)| (self.z_score(item, counts), item, counts));
        let (left, right): (Vec<_>, Vec<_>) = scored.partition(|(z, ..)| *z >= 0.0);
        let strength = |&(z, item, _): &(f64, ItemId, [u64; 2])| (Reverse(z.abs().to_bits()), item);
        let turns = [left, right]
            .into_iter()
            .flat_map(|side| smallest_by_key(side, most, strength).into_iter().enumerate());
        let ranked = smallest_by_key(turns, most, |(turn, entry)| (*turn, strength(entry)));
        ranked.into_iter().map(|(_, (_, item, counts))| (item, counts)).collect()
    }
}

fn bar(model: &Model, stream: &Substream, places: Range<usize>) -> Option<f64> {
    let values = &model.bars.as_ref()?.0;
    let weighted = stream.rows[places]
        .iter()
        .map(|&row| (values[row as usize], model.records.weight(row) as f64));
    let weighted = weighted.filter(|(value, weight)| !value.is_nan() && *weight > 0.0);
    let sums = || {
        weighted
            .clone()
            .map(|(value, weight)| (value * weight, weight))
            .reduce(|a, b| (a.0 + b.0, a.1 + b.1))
    };
    let value = match model.settings.statistic {
        Statistic::Sum => sums().map(|(sum, _)| sum),
        Statistic::Mean => sums().map(|(sum, weight)| sum / weight),
        Statistic::Max => weighted.map(|(value, _)| value).reduce(f64::max),
        Statistic::Min => weighted.map(|(value, _)| value).reduce(f64::min),
        Statistic::Median => {
            let half = sums()?.1 / 2.0;
            let mut sorted: Vec<(f64, f64)> = weighted.collect();
            sorted.sort_unstable_by(|a, b| a.0.total_cmp(&b.0));
            let first_beyond = |weight: f64| {
                let mut seen = 0.0;
                sorted.iter().find_map(|entry| {
                    seen += entry.1;
                    (seen > weight).then_some(entry.0)
                })
            };
            Some((first_beyond(half - 0.25)? + first_beyond(half)?) / 2.0)
        }
    };
    value.filter(|value| value.is_finite())
}
