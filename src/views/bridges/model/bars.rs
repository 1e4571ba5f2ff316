//! The numeric column behind the corner bars, and its statistic over some rows.

use std::sync::Arc;

use crate::analysis::Records;
use crate::cache::{Cacheable, Numbers, Reader, Writer};
use crate::input::{Column, Diagnostics, Error, Row, Table};
use crate::views::bridges::settings::Statistic;

pub struct BarValues {
    /// By row. NaN where a row has none.
    values: Numbers<f64>,
    pub diagnostics: Diagnostics,
}

#[derive(Clone, Copy)]
struct Weighted {
    value: f64,
    weight: f64,
}

struct Totals {
    weighted_sum: f64,
    weight: f64,
}

impl BarValues {
    /// From the cache if possible.
    pub fn load(table: &Table, column: Column) -> Result<Arc<Self>, Error> {
        table.cache_key.derive(("numbers", column)).load_or_build(Self::read_cached, || {
            let mut diagnostics = Diagnostics::default();
            let values = table.numbers("--bar", column, &mut diagnostics)?.into();
            Ok(Self { values, diagnostics })
        })
    }

    fn read_cached(reader: &mut Reader) -> Option<Self> {
        Some(Self { values: reader.numbers()?, diagnostics: reader.value()? })
    }

    /// Each row counts as often as its weight. None if no row has a value, or the result is not
    /// finite.
    pub fn summarize(&self, statistic: Statistic, rows: &[Row], records: &Records) -> Option<f64> {
        let entries = rows
            .iter()
            .map(|&row| Weighted {
                value: self.values[row as usize],
                weight: records.weight(row) as f64,
            })
            .filter(|entry| !entry.value.is_nan() && entry.weight > 0.0);
        let result = match statistic {
            Statistic::Sum => totals(entries).map(|totals| totals.weighted_sum * records.amount(1)),
            Statistic::Mean => totals(entries).map(|totals| totals.weighted_sum / totals.weight),
            Statistic::Max => entries.map(|entry| entry.value).reduce(f64::max),
            Statistic::Min => entries.map(|entry| entry.value).reduce(f64::min),
            Statistic::Median => median(entries.collect()),
        };
        result.filter(|result| result.is_finite())
    }
}

impl Cacheable for BarValues {
    fn write_to(&self, out: &mut Writer) -> std::io::Result<()> {
        out.numbers(&self.values)?;
        out.value(&self.diagnostics)
    }
}

fn totals(entries: impl Iterator<Item = Weighted>) -> Option<Totals> {
    entries
        .map(|Weighted { value, weight }| Totals { weighted_sum: value * weight, weight })
        .reduce(|a, b| Totals {
            weighted_sum: a.weighted_sum + b.weighted_sum,
            weight: a.weight + b.weight,
        })
}

fn median(mut entries: Vec<Weighted>) -> Option<f64> {
    let half = totals(entries.iter().copied())?.weight / 2.0;
    entries.sort_unstable_by(|a, b| a.value.total_cmp(&b.value));
    let first_beyond = |weight: f64| {
        let mut cumulative = 0.0;
        for entry in &entries {
            cumulative += entry.weight;
            if cumulative > weight {
                return Some(entry.value);
            }
        }
        None
    };
    // Weights are whole numbers of their smallest unit, so these are the two middle values if their total is even, and
    // the same value if it is odd.
    Some((first_beyond(half - 0.25)? + first_beyond(half)?) / 2.0)
}
