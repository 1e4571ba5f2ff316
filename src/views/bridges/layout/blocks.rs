//! Which items a deck shows, in what order and how wide.

use std::cmp::Reverse;
use std::sync::Arc;

use crate::analysis::{ItemId, item_key};
use crate::util::Map;
use crate::views::bridges::model::tally::{Counts, MAX_ITEMS_ON_SCREEN};
use crate::views::bridges::settings::{Flow, Top};

/// In points: a block must hold a short word, or a line of text where time runs right.
const NARROWEST: f32 = 46.0;
const NARROWEST_PINNED: f32 = 14.0;
const NARROWEST_TURNED: f32 = 17.0;
const FIRST_FEW: usize = 10;
const CHARACTER: f32 = 6.6;
/// This share of the labels may be wider than their blocks, and sit off the middle line.
const OVERHANGING: f32 = 0.26;

#[derive(Clone, Debug, PartialEq)]
pub struct Block {
    pub label: Arc<str>,
    pub counts: [u64; 2],
    /// The block's place, as fractions of the deck's length.
    pub start: f32,
    pub end: f32,
    /// The share of its place that it fills: less than all where it is compared with a larger one.
    pub fill: f32,
}

/// How much room a deck has.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Room {
    /// The whole length, in points, with what the zoom across puts out of view.
    pub length: f32,
    pub flow: Flow,
    pub top: Option<Top>,
}

impl Room {
    /// How many of the ranked items to show: as many as read well, unless the user has said.
    pub fn holds<'a>(&self, ranked: impl Iterator<Item = (&'a str, u64)>) -> usize {
        if let Some(top) = self.top {
            return ranked.take(top.0).count();
        }
        // A short deck leans on stems, or it would hold one item alone.
        let narrowest = match self.flow {
            Flow::Down => (self.length / 20.0).clamp(NARROWEST_PINNED, NARROWEST),
            Flow::Right => NARROWEST_TURNED,
        };
        let (mut total, mut least, mut greatest) = (0.0, f32::INFINITY, 0.0_f32);
        // For each item, the total count at which its label no longer fits its block.
        let mut tipping_totals: Vec<f32> = Vec::new();
        for (label, count) in ranked {
            let count = count as f32;
            (total, least, greatest) = (total + count, least.min(count), greatest.max(count));
            let characters: usize =
                label.chars().map(|c| if c >= '\u{2e80}' { 2 } else { 1 }).sum();
            let tipping = count * self.length / (characters as f32 * CHARACTER + 6.0);
            tipping_totals
                .insert(tipping_totals.partition_point(|&other| other < tipping), tipping);
            let overhanging = tipping_totals.partition_point(|&tipping| tipping < total);
            let is_crowded = self.flow == Flow::Down
                && overhanging as f32 > (1.0 + OVERHANGING * tipping_totals.len() as f32).max(4.0);
            // A selected item can take half the deck, and must not crowd out its company.
            let is_among_first = self.flow == Flow::Down
                && tipping_totals.len() <= FIRST_FEW
                && greatest > total / 4.0;
            let narrowest =
                if is_among_first { (narrowest / 2.0).max(NARROWEST_PINNED) } else { narrowest };
            if tipping_totals.len() > 1 && (least / total * self.length < narrowest || is_crowded) {
                return tipping_totals.len() - 1;
            }
        }
        tipping_totals.len()
    }
}

/// The items that a deck shows, from left to right: by left count minus right count, and then
/// by first appearance.
pub fn chosen(counts: &Counts, room: Room) -> Vec<(ItemId, [u64; 2])> {
    let sized = counts
        .ranked
        .iter()
        .map(|(item, [left, right])| (&**counts.items.label(*item), left + right));
    let mut shown = counts.ranked[..room.holds(sized)].to_vec();
    shown.sort_unstable_by_key(|&(item, [left, right])| {
        (i128::from(right) - i128::from(left), item)
    });
    shown
}

pub fn arrange(counts: &Counts, room: Room) -> Vec<Block> {
    place(
        chosen(counts, room)
            .into_iter()
            .map(|(item, own)| (counts.items.label(item).clone(), own, own[0] + own[1]))
            .collect(),
    )
}

/// The blocks of one of several decks that are compared. All get the same items in the same
/// places, each as wide as its largest count needs, so the result is the same whichever is `own`.
pub fn arrange_alike(own: &Counts, others: &[&Counts], room: Room) -> Vec<Block> {
    let all = || std::iter::once(own).chain(others.iter().copied());
    let at_most = room
        .top
        .map_or((room.length / NARROWEST_PINNED) as usize + 1, |top| top.0)
        .min(MAX_ITEMS_ON_SCREEN);
    // Each item's best rank in any deck, and one spelling for all.
    let mut candidates: Map<String, (usize, &Arc<str>)> = Map::default();
    for counts in all() {
        for (rank, (item, _)) in counts.ranked.iter().take(at_most).enumerate() {
            let label = counts.items.label(*item);
            let best = candidates.entry(item_key(label)).or_insert((rank, label));
            *best = (best.0.min(rank), best.1.max(label));
        }
    }
    let measure = |(rank, label): (usize, &Arc<str>)| {
        let (mut widest, mut lean) = (0, 0);
        for [left, right] in all().map(|counts| counts.of_label(label)) {
            widest = u64::max(widest, left + right);
            lean += i128::from(right) - i128::from(left);
        }
        (rank, Reverse(widest), label.clone(), lean)
    };
    let mut items: Vec<_> = candidates.into_values().map(measure).collect();
    if all()
        .all(|counts| counts.ranked.is_sorted_by_key(|(_, [left, right])| Reverse(left + right)))
    {
        items.iter_mut().for_each(|item| item.0 = 0);
    }
    items.sort_unstable();
    items.truncate(
        room.holds(items.iter().map(|(_, widest, label, _)| (&**label, widest.0))).min(at_most),
    );
    items.sort_by_key(|(.., lean)| *lean);
    place(
        items
            .into_iter()
            .map(|(_, widest, label, _)| (label.clone(), own.of_label(&label), widest.0))
            .collect(),
    )
}

fn place(items: Vec<(Arc<str>, [u64; 2], u64)>) -> Vec<Block> {
    let total: u64 = items.iter().map(|(.., width)| width).sum();
    let fraction = |count: u64| (count as f64 / total as f64) as f32;
    let mut before = 0;
    let block = |(label, counts, width): (Arc<str>, [u64; 2], u64)| {
        before += width;
        let fill = (counts[0] + counts[1]) as f32 / width as f32;
        Block { label, counts, start: fraction(before - width), end: fraction(before), fill }
    };
    items.into_iter().map(block).collect()
}
