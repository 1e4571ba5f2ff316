//! Counts as the user sees them: in records, or in the unit of the weight column.

use serde_json::{Value, json};

use super::Model;
use crate::wording::{format_compact, format_count, format_exact, format_integer};

/// A weight column with such a name counts records, and is no unit of its own.
const COUNT_NAMES: [&str; 8] =
    ["count", "counts", "n", "freq", "frequency", "weight", "total", "num"];

impl Model {
    /// The weight's name, unless it counts records.
    pub fn weight_name(&self) -> Option<String> {
        let name = self.table.name(self.columns.weight?);
        let counts_records = self.settings.record_noun.is_some()
            || COUNT_NAMES.iter().any(|count| name.eq_ignore_ascii_case(count));
        (!counts_records).then(|| name.replace('_', " "))
    }

    /// What volumes are measured in: `posts`, `revenue`.
    pub fn volume_unit(&self) -> String {
        self.weight_name().unwrap_or_else(|| format!("{}s", self.record_noun()))
    }

    /// Exact, and an integer unless the weights have decimals.
    pub fn amounts_json(&self, counts: [u64; 2]) -> Value {
        if self.records.has_whole_weights() {
            json!(counts)
        } else {
            json!(counts.map(|count| self.records.amount(count)))
        }
    }

    /// Such as `1,200`, `30.25` or `0.00312`.
    pub fn format_amount(&self, count: u64) -> String {
        let amount = self.records.amount(count);
        if self.records.has_whole_weights() {
            format_integer(count)
        } else if amount >= 1.0 {
            format_exact((amount * 100.0).round() / 100.0)
        } else {
            format_compact(amount)
        }
    }

    /// Such as `1,200 posts`.
    pub fn format_volume(&self, count: u64) -> String {
        if self.weight_name().is_none() && self.records.has_whole_weights() {
            return format_count(count, self.record_noun());
        }
        format!("{} {}", self.format_amount(count), self.volume_unit())
    }
}
