//! Chooses the items that a row of blocks shows, their order and their widths.

use std::cmp::Reverse;
use std::sync::Arc;

use crate::analysis::{ItemId, item_key};
use crate::util::Map;
use crate::views::bridges::model::tally::{Counts, MAX_ITEMS_ON_SCREEN};
use crate::views::bridges::settings::{Flow, Top};

/// In points: a block that holds a short word.
const MIN_WIDTH: f32 = 46.0;
/// In points: a block whose label is tied to it by a leader line.
const MIN_WIDTH_WITH_LEADER: f32 = 14.0;
/// In points: where time runs right, a block holds a line of text.
const MIN_WIDTH_FLOWING_RIGHT: f32 = 17.0;
/// Beside a dominant item, up to this many may be narrower than usual.
const MAX_ITEMS_BESIDE_DOMINANT: usize = 10;
/// In points, on average.
const CHARACTER_WIDTH: f32 = 6.6;
/// This share of the labels may be wider than their blocks, and sit off the centre line.
const MAX_OVERFLOWING_SHARE: f32 = 0.26;

#[derive(Clone, Debug, PartialEq)]
pub struct Block {
    pub label: Arc<str>,
    pub counts: [u64; 2],
    /// The block's slot, as fractions of the row's length.
    pub start: f32,
    pub end: f32,
    /// The share of its slot that it fills: below 1 where it is compared with a larger block.
    pub fill: f32,
    /// In a single stream: it has no more of the item here than elsewhere.
    pub is_usual: bool,
}

/// What limits the number of blocks in a row.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct RowSpace {
    /// In points, including what the zoom across puts out of view.
    pub length: f32,
    pub flow: Flow,
    pub top: Option<Top>,
}

impl RowSpace {
    /// How many of the ranked labels, each with its count, to show: as many as read well, unless
    /// the user has said.
    fn capacity<'a>(&self, ranked: impl Iterator<Item = (&'a str, f64)>) -> usize {
        if let Some(Top(top)) = self.top {
            return ranked.take(top).count();
        }
        let mut total = 0.0;
        let mut min_count = f32::INFINITY;
        let mut max_count = 0.0_f32;
        // For each item, the total count at which its label no longer fits its block. Sorted.
        let mut overflow_totals: Vec<f32> = Vec::new();
        for (label, count) in ranked {
            let count = count as f32;
            total += count;
            min_count = min_count.min(count);
            max_count = max_count.max(count);
            let overflow_total = count * self.length / estimated_width(label);
            let index = overflow_totals.partition_point(|&other| other < overflow_total);
            overflow_totals.insert(index, overflow_total);

            let item_count = overflow_totals.len();
            let overflowing = overflow_totals.partition_point(|&limit| limit < total);
            let max_overflowing = (1.0 + MAX_OVERFLOWING_SHARE * item_count as f32).max(4.0);
            let is_crowded = self.flow == Flow::Down && overflowing as f32 > max_overflowing;
            // A selected item can take half the row, and must not crowd out all the others.
            let has_dominant = item_count <= MAX_ITEMS_BESIDE_DOMINANT && max_count > total / 4.0;
            let is_too_narrow = min_count / total * self.length < self.min_width(has_dominant);
            if item_count > 1 && (is_too_narrow || is_crowded) {
                return item_count - 1;
            }
        }
        overflow_totals.len()
    }

    /// Of a block, in points.
    fn min_width(&self, has_dominant: bool) -> f32 {
        if self.flow == Flow::Right {
            return MIN_WIDTH_FLOWING_RIGHT;
        }
        // A short row relies on leader lines, or it would hold only one item.
        let width = (self.length / 20.0).clamp(MIN_WIDTH_WITH_LEADER, MIN_WIDTH);
        if has_dominant { (width / 2.0).max(MIN_WIDTH_WITH_LEADER) } else { width }
    }
}

/// In points, with padding. East Asian characters and emoji count double.
fn estimated_width(label: &str) -> f32 {
    let characters: usize = label.chars().map(|c| if c >= '\u{2e80}' { 2 } else { 1 }).sum();
    characters as f32 * CHARACTER_WIDTH + 6.0
}

/// Items are ordered by this, so that each lies nearer the stream that has more of it.
fn right_minus_left([left, right]: [u64; 2]) -> i128 {
    i128::from(right) - i128::from(left)
}

/// The items that a row shows, from left to right. Ties go by first appearance.
pub fn shown_items(counts: &Counts, space: RowSpace) -> Vec<(ItemId, [u64; 2])> {
    let ranked = counts
        .ranked
        .iter()
        .map(|(item, [left, right])| (&**counts.items.label(*item), counts.amount(left + right)));
    let mut shown = counts.ranked[..space.capacity(ranked)].to_vec();
    shown.sort_unstable_by_key(|&(item, counts)| (right_minus_left(counts), item));
    shown
}

/// The blocks of a row that is not compared with another.
pub fn arrange(counts: &Counts, space: RowSpace) -> Vec<Block> {
    let slot = |(item, [left, right]): (ItemId, [u64; 2])| Slot {
        label: counts.items.label(item).clone(),
        counts: [left, right],
        amount: counts.amount(left + right),
        width: counts.amount(left + right),
        is_usual: counts.is_usual(item, [left, right]),
    };
    pack(shown_items(counts, space).into_iter().map(slot).collect())
}

/// An item of any of several rows that are compared.
struct Candidate {
    /// Its best in any row.
    rank: usize,
    /// Its largest amount in any row.
    width: f64,
    label: Arc<str>,
    /// Summed over all rows.
    right_minus_left: f64,
}

/// The blocks of one of several rows that are compared. All get the same items in the same slots,
/// each as wide as its largest count needs, so the slots are the same whichever row is `own`.
pub fn arrange_compared(own: &Counts, others: &[&Counts], space: RowSpace) -> Vec<Block> {
    let rows = std::iter::once(own).chain(others.iter().copied());
    let limit = match space.top {
        Some(Top(top)) => top,
        None => (space.length / MIN_WIDTH_WITH_LEADER) as usize + 1,
    };
    let limit = limit.min(MAX_ITEMS_ON_SCREEN);
    let mut candidates = collect_candidates(rows.clone(), limit);
    // Where every row is ranked by count, the largest count alone sets the priority.
    let is_ranked_by_count = |counts: &Counts| {
        counts.ranked.is_sorted_by_key(|(_, [left, right])| Reverse(left + right))
    };
    if rows.clone().all(is_ranked_by_count) {
        for candidate in &mut candidates {
            candidate.rank = 0;
        }
    }
    candidates.sort_unstable_by(|a, b| {
        a.rank.cmp(&b.rank).then(b.width.total_cmp(&a.width)).then_with(|| a.label.cmp(&b.label))
    });
    let ranked = candidates.iter().map(|candidate| (&*candidate.label, candidate.width));
    candidates.truncate(space.capacity(ranked).min(limit));
    candidates.sort_by(|a, b| a.right_minus_left.total_cmp(&b.right_minus_left));
    let slot = |Candidate { label, width, .. }| {
        let counts @ [left, right] = own.of_label(&label);
        let is_usual = own.items.find(&label).is_some_and(|item| own.is_usual(item, counts));
        Slot { label, counts, amount: own.amount(left + right), width, is_usual }
    };
    pack(candidates.into_iter().map(slot).collect())
}

/// The union of the first `limit` items of each row, with one spelling for each.
fn collect_candidates<'a>(
    rows: impl Iterator<Item = &'a Counts> + Clone,
    limit: usize,
) -> Vec<Candidate> {
    let mut by_key: Map<String, (usize, &Arc<str>)> = Map::default();
    for counts in rows.clone() {
        for (rank, (item, _)) in counts.ranked.iter().take(limit).enumerate() {
            let label = counts.items.label(*item);
            let (best_rank, spelling) = by_key.entry(item_key(label)).or_insert((rank, label));
            *best_rank = rank.min(*best_rank);
            *spelling = label.max(*spelling);
        }
    }
    let candidate = |(rank, label): (usize, &Arc<str>)| {
        let mut width = 0.0;
        let mut balance = 0.0;
        for counts in rows.clone() {
            let [left, right] = counts.of_label(label).map(|count| counts.amount(count));
            width = f64::max(width, left + right);
            balance += right - left;
        }
        Candidate { rank, width, label: label.clone(), right_minus_left: balance }
    };
    by_key.into_values().map(candidate).collect()
}

/// A block that has no position yet.
struct Slot {
    label: Arc<str>,
    counts: [u64; 2],
    /// The sum of `counts`, in the weight's own unit, as `width` is.
    amount: f64,
    width: f64,
    is_usual: bool,
}

/// Sets the slots side by side, so that they fill the row.
fn pack(slots: Vec<Slot>) -> Vec<Block> {
    let total: f64 = slots.iter().map(|slot| slot.width).sum();
    let fraction = |amount: f64| (amount / total) as f32;
    let mut blocks = Vec::with_capacity(slots.len());
    let mut start = 0.0;
    for Slot { label, counts, amount, width, is_usual } in slots {
        blocks.push(Block {
            label,
            counts,
            start: fraction(start),
            end: fraction(start + width),
            fill: amount as f32 / width as f32,
            is_usual,
        });
        start += width;
    }
    blocks
}
