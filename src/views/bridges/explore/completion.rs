//! Completes the name of an item as it is typed.

use std::cmp::Reverse;

use super::{ItemCounts, RecordSet};
use crate::analysis::ItemId;
use crate::util::smallest_by_key;
use crate::views::bridges::model::selection::similar_items;

pub struct Completion {
    /// With their counts over the whole river.
    pub items: Vec<ItemCounts>,
    /// Whether no item contains what was typed, so that these are similar spellings.
    pub is_approximate: bool,
}

impl RecordSet {
    /// Items for what has been typed: an exact match, and then the commonest in the river.
    pub fn complete(&self, typed: &str, limit: usize) -> Completion {
        let model = &*self.model;
        let overall = self.river().overall_counts(model);
        let background = &model.background.counts;
        let exact = model.items.find(typed);
        let mut matches = model.items.completions(typed);
        if let Some(item) = exact
            && !matches.contains(&item)
        {
            matches.push(item);
        }

        let is_approximate = matches.is_empty();
        let best = if is_approximate {
            similar_items(typed, &model.items, background, limit)
        } else {
            let sort_key = |item: ItemId| {
                let [left, right] = overall.of_item(item);
                (
                    Some(item) != exact,
                    Reverse(left + right),
                    Reverse(background[item as usize]),
                    item,
                )
            };
            // The keys are computed once, because each needs a search.
            let keys = smallest_by_key(matches.into_iter().map(sort_key), limit, |key| *key);
            keys.into_iter().map(|(.., item)| item).collect()
        };
        let with_counts = |item| ItemCounts::new(model, item, overall.of_item(item));
        Completion { items: best.into_iter().map(with_counts).collect(), is_approximate }
    }
}
