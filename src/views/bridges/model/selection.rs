//! Finds the records that match a selection and pass the filters, and explains an empty result.

use std::cmp::Reverse;

use crate::analysis::{ItemId, Items};
use crate::cache::Numbers;
use crate::host::threads::prelude::*;
use crate::input::{Column, Row, Table};
use crate::util::{Map, Set, smallest_by_key};
use crate::views::bridges::read::Dataset;
use crate::wording::{format_list, quoted};

/// Separates the alternatives in one term of a selection: `tax|taxes` matches either.
pub const OR_SEPARATOR: char = '|';

/// A selection, resolved to the items that it names and the rows that match it.
pub struct SelectionMatcher {
    /// For each term of the selection, the items that satisfy it.
    terms: Vec<Vec<ItemId>>,
    /// Whether each row satisfies every term. None where there are no terms.
    mask: Option<Vec<bool>>,
}

impl SelectionMatcher {
    pub fn new(selection: &[String], items: &Items) -> Self {
        let items_of =
            |term: &String| term.split(OR_SEPARATOR).filter_map(|item| items.find(item)).collect();
        let terms: Vec<Vec<ItemId>> = selection.iter().map(items_of).collect();
        let both = |a: Vec<bool>, b: Vec<bool>| a.into_iter().zip(b).map(|(a, b)| a & b).collect();
        let mask = terms.iter().map(|term| items.rows_with(term)).reduce(both);
        Self { terms, mask }
    }

    pub fn items(&self) -> Vec<ItemId> {
        self.terms.concat()
    }

    /// Whether the row satisfies every term.
    pub fn matches(&self, row: Row) -> bool {
        self.mask.as_ref().is_none_or(|mask| mask[row as usize])
    }

    /// Those of a stream's rows that match and pass the filters. With episodes, also the rows that
    /// precede such a row in its episode.
    pub(super) fn select_rows(
        &self,
        rows: &Numbers<Row>,
        data: &Dataset,
        episodes: Option<&Episodes>,
    ) -> Numbers<Row> {
        if self.terms.is_empty() && data.filter_mask.is_none() {
            return rows.clone();
        }
        if let Some(episodes) = episodes {
            let passes = |row: Row| data.filter_mask.is_none_or(|mask| mask[row as usize]);
            return episodes.widen(rows, |row| passes(row) && self.matches(row)).into();
        }
        let mut rows = rows.clone();
        for mask in [self.mask.as_deref(), data.filter_mask].into_iter().flatten() {
            rows = apply_mask(&rows, mask).into();
        }
        rows
    }
}

fn apply_mask(rows: &[Row], mask: &[bool]) -> Vec<Row> {
    const CHUNK_ROWS: usize = 1 << 13;
    let filter_chunk = |rows: &[Row]| {
        // Branch-free, because the processor could not predict which rows are kept.
        let mut kept = rows.to_vec();
        let mut count = 0;
        for &row in rows {
            kept[count] = row;
            count += usize::from(mask[row as usize]);
        }
        kept[..count].to_vec()
    };
    rows.par_chunks(CHUNK_ROWS).map(filter_chunk).collect::<Vec<_>>().concat()
}

/// Each row's possession, visit or other episode. Two files never share one.
pub struct Episodes {
    /// None where the row's cell is empty.
    episode_of_row: Vec<Option<u32>>,
}

impl Episodes {
    pub fn new(table: &Table, column: Column) -> Self {
        let categories = table.categories(column);
        let files = table.categories(table.file_column());
        let mut ids = Map::default();
        let episode_id = |(&category, &file): (&u32, &u32)| {
            let (value, _) = &categories.values[category as usize];
            if value.is_empty() {
                return None;
            }
            let next_id = ids.len() as u32;
            Some(*ids.entry((file, category)).or_insert(next_id))
        };
        let episode_of_row = categories.by_row.iter().zip(&files.by_row).map(episode_id).collect();
        Self { episode_of_row }
    }

    /// The selected rows, and those that precede one in its episode. `rows` are in order of time.
    fn widen(&self, rows: &[Row], is_selected: impl Fn(Row) -> bool) -> Vec<Row> {
        let mut selected_episodes = Set::default();
        let mut kept = Vec::new();
        for &row in rows.iter().rev() {
            let episode = self.episode_of_row[row as usize];
            if is_selected(row) {
                if let Some(episode) = episode {
                    selected_episodes.insert(episode);
                }
                kept.push(row);
            } else if episode.is_some_and(|episode| selected_episodes.contains(&episode)) {
                kept.push(row);
            }
        }
        kept.reverse();
        kept
    }
}

/// A term as the data spells it: `“tax” or “taxes”`.
pub fn term_name(term: &str, items: &Items) -> String {
    let name = |item: &str| format!("“{}”", items.find(item).map_or(item, |id| items.label(id)));
    let names: Vec<String> = term.split(OR_SEPARATOR).map(name).collect();
    if names.len() > 3 { format!("any of {}", format_list(&names, 2)) } else { names.join(" or ") }
}

/// The items spelled nearly like an unknown one: the nearest first, and of those the commonest.
pub fn similar_items(typed: &str, items: &Items, background: &[u64], limit: usize) -> Vec<ItemId> {
    let similar = items.near_matches(typed).into_iter().filter(|(edits, _)| *edits > 0);
    let best = smallest_by_key(similar, limit, |&(edits, item)| {
        (edits, Reverse(background[item as usize]), item)
    });
    best.into_iter().map(|(_, item)| item).collect()
}

/// Why a selection has no records, with what to try instead.
pub fn explain_empty(
    selection: &[String],
    data: &Dataset,
    background: &[u64],
    is_single: bool,
) -> String {
    let items = data.items;
    let is_unknown =
        |term: &&String| term.split(OR_SEPARATOR).all(|item| items.find(item).is_none());
    if let Some(term) = selection.iter().find(is_unknown) {
        return format!("Nothing has {}. {}", quoted(term), suggest_remedy(term, data, background));
    }
    let terms: Vec<String> = selection.iter().map(|term| term_name(term, items)).collect();
    let place = if is_single { "the stream" } else { "the two streams" };
    if terms.is_empty() {
        format!("Nothing in {place} passes the filters. Remove one.")
    } else if data.filter_mask.is_some() {
        format!("Nothing that passes the filters has {}.", terms.join(" with "))
    } else {
        format!("Nothing in {place} has {}.", terms.join(" with "))
    }
}

/// What to try instead of a term that names no item.
fn suggest_remedy(term: &str, data: &Dataset, background: &[u64]) -> String {
    let Dataset { table, items, .. } = *data;
    if term.parse::<u64>().is_ok() {
        return "Bare numbers in text are not counted.".into();
    }
    let has_term = |&column: &Column| {
        table.map(column, |cell| cell.eq_ignore_ascii_case(term)).contains(&true)
    };
    if let Some(column) = table.columns().find(has_term) {
        let name = table.name(column);
        return format!("It is a value of \"{name}\": filter by it (--where \"{name}={term}\").");
    }
    if term.contains(' ') && term.split(' ').all(|word| items.find(word).is_some()) {
        return "Select its words one by one.".into();
    }
    if items.is_stop_word(term) {
        return "It is a stop word: keep it (--keep) to count it.".into();
    }
    let similar = similar_items(term, items, background, 3);
    if similar.is_empty() {
        return "Check its spelling.".into();
    }
    let labels: Vec<String> = similar.into_iter().map(|item| quoted(items.label(item))).collect();
    format!("Did you mean {}?", labels.join(" or "))
}
