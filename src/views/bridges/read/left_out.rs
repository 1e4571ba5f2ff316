//! Counts the rows that are in neither stream, and says why.

use serde::{Deserialize, Serialize};

use super::Dataset;
use super::stream_column::StreamColumn;
use crate::analysis::ItemId;
use crate::input::{Row, Table};
use crate::util::Set;
use crate::wording::{format_integer, format_list, quoted};

/// With more values left out, only their number is given.
const MAX_NAMED_VALUES: usize = 4;

/// Every number is a sum of [`Dataset::size_of`].
#[derive(Serialize, Deserialize)]
pub struct LeftOut {
    pub read: u64,
    pub in_streams: u64,
    /// A short sentence for each reason.
    pub notes: Vec<String>,
}

/// The rows that a side would have if it had no period.
#[derive(Clone, Copy)]
pub struct Candidates<'a> {
    pub rows: &'a [Row],
    /// A row must also have this.
    pub item: Option<ItemId>,
}

/// Each row counts for the first reason that applies.
#[derive(Default)]
struct Reasons {
    other_values: Set<u32>,
    no_value: u64,
    no_item: u64,
    outside_period: u64,
}

impl Dataset<'_> {
    /// One, except in a reduced table, whose rows stand for the records that they count.
    pub fn size_of(&self, row: Row) -> u64 {
        if self.table.is_reduced() { self.records.record_count(row) } else { 1 }
    }

    /// The size of the rows that pass the filters. A row that both sides have counts once.
    pub fn size_passing_filters(&self, sides: [&[Row]; 2]) -> u64 {
        let is_in_stream = row_mask(self.table, &sides);
        let passes = |row: Row| self.filter_mask.is_none_or(|mask| mask[row as usize]);
        let rows = (0..self.table.len() as Row).filter(|&row| is_in_stream[row as usize]);
        rows.filter(|&row| passes(row)).map(|row| self.size_of(row)).sum()
    }
}

/// By row: whether any of the lists has it.
pub fn row_mask(table: &Table, lists: &[&[Row]]) -> Vec<bool> {
    let mut mask = vec![false; table.len()];
    for &row in lists.iter().copied().flatten() {
        mask[row as usize] = true;
    }
    mask
}

impl LeftOut {
    pub fn count(
        data: &Dataset,
        column: Option<&StreamColumn>,
        candidates: [Candidates; 2],
        sides: [&[Row]; 2],
    ) -> Self {
        let Dataset { table, records, items, .. } = *data;
        let is_in_stream = row_mask(table, &sides);
        let is_candidate = candidates.map(|side| row_mask(table, &[side.rows]));
        let empty_value = column.and_then(StreamColumn::empty_value);
        let unusable = (table.len() - records.rows_by_time.len()) as u64;
        let mut read = unusable;
        let mut in_streams = 0;
        let mut reasons = Reasons::default();
        for &row in records.rows_by_time.iter() {
            let size = data.size_of(row);
            read += size;
            if is_in_stream[row as usize] {
                in_streams += size;
                continue;
            }
            let sources = candidates.iter().zip(&is_candidate);
            let mut sources = sources.filter(|(_, mask)| mask[row as usize]).peekable();
            let has_item = |item: ItemId| items.in_row(row).contains(&item);
            if sources.peek().is_none() {
                match column.map(|column| column.value_of_row(row)) {
                    Some(value) if Some(value) != empty_value => {
                        reasons.other_values.insert(value);
                    }
                    _ => reasons.no_value += size,
                }
            } else if sources.any(|(side, _)| side.item.is_none_or(has_item)) {
                reasons.outside_period += size;
            } else {
                reasons.no_item += size;
            }
        }

        let mut notes = Vec::new();
        if let Some(column) = column {
            notes.extend(describe_other_values(column, &reasons.other_values));
            notes.extend(have(reasons.no_value, &format!("no {}", quoted(column.name))));
        }
        let mut labels: Vec<String> = candidates
            .iter()
            .filter_map(|side| side.item)
            .map(|id| quoted(items.label(id)))
            .collect();
        labels.dedup();
        notes.extend(have(reasons.no_item, &format!("no {}", labels.join(" or "))));
        notes.extend(count_sentence(reasons.outside_period, ["is", "are"], "outside the period"));
        let without_weight = records.missing_values.len() as u64;
        notes.extend(have(unusable - without_weight, "no usable time"));
        notes.extend(have(without_weight, "no usable weight"));
        Self { read, in_streams, notes }
    }
}

fn describe_other_values(column: &StreamColumn, values: &Set<u32>) -> Option<String> {
    let what = match values.len() {
        0 => return None,
        1..=MAX_NAMED_VALUES => {
            let by_size = column.by_size.iter().filter(|value| values.contains(value));
            let names: Vec<String> = by_size.map(|&value| short(column.spelling(value))).collect();
            let list = format_list(&names, MAX_NAMED_VALUES);
            // A single letter means little without the name of its column.
            if names.iter().all(|name| name.len() == 1) {
                format!("{} {list}", column.name)
            } else {
                list
            }
        }
        count => format!("{} other {}", format_integer(count as u64), column.plural_noun()),
    };
    Some(format!("Not shown: {what}."))
}

/// On one line, and cut to a readable length.
fn short(value: &str) -> String {
    let text = quoted(value);
    text[1..text.len() - 1].into()
}

fn have(count: u64, what: &str) -> Option<String> {
    count_sentence(count, ["has", "have"], what)
}

/// Such as `12 have no time.` None for a count of zero.
pub fn count_sentence(count: u64, [singular, plural]: [&str; 2], rest: &str) -> Option<String> {
    let verb = if count == 1 { singular } else { plural };
    (count > 0).then(|| format!("{} {verb} {rest}.", format_integer(count)))
}
