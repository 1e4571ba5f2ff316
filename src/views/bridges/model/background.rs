//! How common each item is in the whole table: the prior for z-scores, and a tie-break in searches.

use std::sync::Arc;

use crate::analysis::{Items, Records};
use crate::cache::{Cacheable, Numbers, Writer};
use crate::host::threads::{self, prelude::*};
use crate::input::{Error, Row};

pub struct Background {
    /// By item: the number of records that have it.
    pub counts: Numbers<u64>,
    /// The sum of `counts`.
    pub total: u64,
}

impl Background {
    /// From the cache if possible.
    pub fn load(records: &Records, items: &Items) -> Result<Arc<Self>, Error> {
        items.key.derive("background").load_or_build(
            |reader| reader.numbers().map(Self::from_counts),
            || Ok(Self::from_counts(count_items(records, items).into())),
        )
    }

    fn from_counts(counts: Numbers<u64>) -> Self {
        Self { total: counts.iter().sum(), counts }
    }
}

impl Cacheable for Background {
    fn write_to(&self, out: &mut Writer) -> std::io::Result<()> {
        out.numbers(&self.counts)
    }
}

fn count_items(records: &Records, items: &Items) -> Vec<u64> {
    let count_chunk = |rows: &[Row]| {
        let mut counts = vec![0; items.len()];
        for &row in rows {
            let weight = records.weight(row);
            for &item in items.in_row(row) {
                counts[item as usize] += weight;
            }
        }
        counts
    };
    let add = |a: Vec<u64>, b: Vec<u64>| a.iter().zip(b).map(|(a, b)| a + b).collect();
    let rows_per_thread = records.rows_by_time.len().div_ceil(threads::count()).max(1);
    let chunks = records.rows_by_time.par_chunks(rows_per_thread);
    chunks.map(count_chunk).reduce_with(add).unwrap_or_default()
}
