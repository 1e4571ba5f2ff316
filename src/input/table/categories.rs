//! A column as ids that stand for its distinct values.

use std::borrow::Cow;

use super::{Batch, Column, Table};
use crate::host::threads::prelude::*;
use crate::input::Error;
use crate::util::Map;
use crate::wording::{did_you_mean, format_list, match_key, quoted, to_nfc};

pub struct Categories {
    /// By id: each distinct value with its number of rows.
    pub values: Vec<(String, u64)>,
    /// Each row's id.
    pub by_row: Vec<u32>,
}

impl Table {
    /// Numbers the values of each batch in parallel, and then merges those numberings.
    pub fn categories(&self, column: Column) -> Categories {
        let mut row_ids = vec![0_u32; self.len()];
        let batches = self.batches().par_iter().zip(self.split_by_batch(&mut row_ids));
        let values_by_batch: Vec<Vec<(String, u64)>> =
            batches.map(|(batch, ids)| number_values(batch, column, ids)).collect();

        let mut values: Vec<(String, u64)> = Vec::new();
        let mut id_by_value: Map<Cow<str>, u32> = Map::default();
        let mut merged_ids_by_batch = Vec::new();
        for batch_values in &values_by_batch {
            let mut merged_ids = Vec::with_capacity(batch_values.len());
            for (value, row_count) in batch_values {
                let id = *id_by_value.entry(to_nfc(value)).or_insert_with_key(|value| {
                    values.push((value.to_string(), 0));
                    values.len() as u32 - 1
                });
                values[id as usize].1 += row_count;
                merged_ids.push(id);
            }
            merged_ids_by_batch.push(merged_ids);
        }

        let batches = self.split_by_batch(&mut row_ids).into_par_iter().zip(merged_ids_by_batch);
        batches.for_each(|(ids, merged_ids)| {
            for id in ids {
                *id = merged_ids[*id as usize];
            }
        });
        Categories { values, by_row: row_ids }
    }
}

/// Fills `row_ids` with ids that are local to the batch, and returns each id's value and row count.
fn number_values(batch: &Batch, column: Column, row_ids: &mut [u32]) -> Vec<(String, u64)> {
    let mut values = Vec::new();
    let mut id_by_value = Map::default();
    // Many columns hold single ASCII characters, which need no hashing.
    let mut id_by_byte = [None; 128];
    batch.convert(column, row_ids, |cell| {
        let add = || {
            values.push((cell.to_owned(), 0));
            values.len() as u32 - 1
        };
        match cell.as_bytes() {
            &[byte] => *id_by_byte[usize::from(byte)].get_or_insert_with(add),
            _ => *id_by_value.entry(cell).or_insert_with(add),
        }
    });
    for &id in row_ids.iter() {
        values[id as usize].1 += 1;
    }
    values
}

impl Categories {
    /// The values that are not empty, the one with the most rows first.
    pub fn by_frequency(&self) -> Vec<&str> {
        let mut values: Vec<_> =
            self.values.iter().filter(|(value, _)| !value.is_empty()).collect();
        values.sort_by(|(a, a_rows), (b, b_rows)| b_rows.cmp(a_rows).then_with(|| a.cmp(b)));
        values.into_iter().map(|(value, _)| value.as_str()).collect()
    }

    /// The id of a value: an exact match, or else one that ignores case. `option` and `column` are
    /// for the error.
    pub fn find(&self, option: &'static str, column: &str, value: &str) -> Result<u32, Error> {
        let exact = to_nfc(value.trim());
        let folded = match_key(value);
        let candidates = || self.values.iter().map(|(candidate, _)| candidate.as_str());
        let found = candidates()
            .position(|candidate| candidate == exact)
            .or_else(|| candidates().position(|candidate| match_key(candidate) == folded));
        if let Some(id) = found {
            return Ok(id as u32);
        }
        let known = self.by_frequency();
        Err(Error::UnknownValue {
            option,
            column: column.into(),
            value: value.into(),
            suggestion: did_you_mean(value, known.iter().copied()),
            known: format_list(&known.into_iter().map(quoted).collect::<Vec<_>>(), 8),
        })
    }
}
