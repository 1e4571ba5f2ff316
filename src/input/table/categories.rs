//! A column as numbers that stand for its distinct values.

use std::borrow::Cow;

use crate::host::threads::prelude::*;
use crate::input::{Column, Error, Table};
use crate::util::Map;
use crate::wording::{composed, did_you_mean, fold, listed, quoted};

pub struct Categories {
    /// With their numbers of rows.
    pub values: Vec<(String, u64)>,
    pub of_row: Vec<u32>,
}

impl Table {
    pub fn categories(&self, column: Column) -> Categories {
        let mut of_row = vec![0_u32; self.len()];
        let number_batch = |(batch, ids): (&'_ crate::input::Batch, &mut [u32])| {
            let (mut spellings, mut numbers) = (Vec::new(), Map::default());
            // A single letter, as many columns have, needs no hashing.
            let mut of_letter = [None; 128];
            batch.convert(column, ids, |cell| {
                let add = || {
                    spellings.push((cell.to_owned(), 0));
                    spellings.len() as u32 - 1
                };
                match cell.as_bytes() {
                    &[letter] => *of_letter[usize::from(letter)].get_or_insert_with(add),
                    _ => *numbers.entry(cell).or_insert_with(add),
                }
            });
            ids.iter().for_each(|&id| spellings[id as usize].1 += 1);
            spellings
        };
        let spellings: Vec<Vec<(String, u64)>> =
            self.batches().par_iter().zip(self.by_batch(&mut of_row)).map(number_batch).collect();

        let (mut values, mut by_value) =
            (Vec::<(String, u64)>::new(), Map::<Cow<str>, u32>::default());
        let mut shared_ids = Vec::new();
        for spellings in &spellings {
            let mut ids = Vec::with_capacity(spellings.len());
            for (spelling, rows) in spellings {
                let id = *by_value.entry(composed(spelling)).or_insert_with_key(|value| {
                    values.push((value.to_string(), 0));
                    values.len() as u32 - 1
                });
                values[id as usize].1 += rows;
                ids.push(id);
            }
            shared_ids.push(ids);
        }
        self.by_batch(&mut of_row).into_par_iter().zip(shared_ids).for_each(|(ids, shared)| {
            ids.iter_mut().for_each(|id| *id = shared[*id as usize]);
        });
        Categories { values, of_row }
    }
}

impl Categories {
    /// The values that are not empty, the one with the most rows first.
    pub fn largest(&self) -> Vec<&str> {
        let mut values: Vec<_> =
            self.values.iter().filter(|(value, _)| !value.is_empty()).collect();
        values.sort_by(|a, b| b.1.cmp(&a.1).then_with(|| a.0.cmp(&b.0)));
        values.into_iter().map(|(value, _)| value.as_str()).collect()
    }

    /// Finds a value as it is spelled, or else in another case.
    pub fn find(&self, option: &'static str, column: &str, value: &str) -> Result<u32, Error> {
        let position = |is_it: &dyn Fn(&str) -> bool| self.values.iter().position(|v| is_it(&v.0));
        let (exact, folded) = (composed(value.trim()), fold(value));
        let found = position(&|v| v == exact).or_else(|| position(&|v| fold(v) == folded));
        found.map(|id| id as u32).ok_or_else(|| {
            let largest = self.largest();
            Error::UnknownValue {
                option,
                column: column.into(),
                value: value.into(),
                suggestion: did_you_mean(value, largest.iter().copied()),
                known: listed(&largest.into_iter().map(quoted).collect::<Vec<_>>(), 8),
            }
        })
    }
}
