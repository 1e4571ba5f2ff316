//! Merges the spellings that the workers found into one numbered list of items.

use std::sync::Arc;

use super::items::ItemId;
use super::search::KeyIndex;
use super::splitter::WorkerOutput;
use super::words::item_key;
use crate::host::threads::prelude::*;
use crate::input::times::Time;
use crate::util::Map;

/// All items, numbered in order of first appearance.
pub struct Vocabulary {
    /// Each item's commonest spelling.
    pub labels: Vec<Arc<str>>,
    /// Also holds the keys that were merged into another item.
    pub id_by_key: Map<Box<str>, ItemId>,
    pub key_index: KeyIndex,
}

/// One item's usage, summed over all workers.
struct ItemUsage<'a> {
    /// The time of its first record, and its index among that record's items.
    first_appearance: (Time, u32),
    spelling_counts: Vec<(&'a str, u64)>,
}

impl ItemUsage<'_> {
    fn commonest_spelling(&self) -> &str {
        let commonest = self.spelling_counts.iter().max_by_key(|(text, count)| (*count, *text));
        commonest.map_or("", |(text, _)| *text)
    }
}

impl Vocabulary {
    /// `merges` pairs a spelling with the one that it counts as.
    pub fn new(outputs: &[WorkerOutput], merges: &[(String, String)]) -> Self {
        let merges: Map<String, String> =
            merges.iter().map(|(from, to)| (item_key(from), item_key(to))).collect();
        let mut items: Vec<(&str, ItemUsage)> =
            usage_by_key(outputs, &merges).into_iter().collect();
        items.par_sort_unstable_by_key(|(key, item)| (item.first_appearance, *key));

        let keys = || items.iter().map(|(key, _)| *key);
        let mut id_by_key: Map<Box<str>, ItemId> = keys().map(Box::from).zip(0..).collect();
        for from in merges.keys() {
            if let Some(&id) = id_by_key.get(resolve_merges(from, &merges)) {
                id_by_key.insert(from.as_str().into(), id);
            }
        }
        Self {
            labels: items.iter().map(|(_, item)| item.commonest_spelling().into()).collect(),
            id_by_key,
            key_index: KeyIndex::new(keys()),
        }
    }
}

fn usage_by_key<'a>(
    outputs: &'a [WorkerOutput],
    merges: &'a Map<String, String>,
) -> Map<&'a str, ItemUsage<'a>> {
    let mut items: Map<&str, ItemUsage> = Map::default();
    for output in outputs {
        for (spelling, usage) in output.spellings.iter().zip(&output.usages) {
            let first_appearance = (usage.first_time, usage.first_index);
            let key = resolve_merges(&spelling.key, merges);
            let item = items
                .entry(key)
                .or_insert(ItemUsage { first_appearance, spelling_counts: Vec::new() });
            item.first_appearance = item.first_appearance.min(first_appearance);
            // A merged spelling counts for nothing here, so that its target supplies the label.
            let count = if key == spelling.key { usage.count.into() } else { 0 };
            match item.spelling_counts.iter_mut().find(|(text, _)| **text == *spelling.text) {
                Some((_, total)) => *total += count,
                None => item.spelling_counts.push((&spelling.text, count)),
            }
        }
    }
    items
}

/// Follows a chain of merges to its end. If it runs into a cycle, returns the cycle's smallest key.
fn resolve_merges<'a>(key: &'a str, merges: &'a Map<String, String>) -> &'a str {
    let chain = || std::iter::successors(Some(key), |key| merges.get(*key).map(String::as_str));
    // Only a cycle makes a chain longer than the number of merges.
    let smallest_in_cycle = chain().skip(merges.len() + 1).take(merges.len()).min();
    smallest_in_cycle.or_else(|| chain().last()).unwrap_or(key)
}
