//! Counts as the user sees them: in records, or in the unit of the weight column.

use super::Model;
use crate::wording::{format_count, format_integer};

/// A weight column with such a name counts records, and is no unit of its own.
const COUNT_NAMES: [&str; 8] =
    ["count", "counts", "n", "freq", "frequency", "weight", "total", "num"];

impl Model {
    /// The weight's name, unless it counts records.
    fn weight_name(&self) -> Option<String> {
        let name = self.table.name(self.columns.weight?);
        let counts_records = self.settings.record_noun.is_some()
            || COUNT_NAMES.iter().any(|count| name.eq_ignore_ascii_case(count));
        (!counts_records).then(|| name.replace('_', " "))
    }

    /// What volumes are measured in: `posts`, `revenue`.
    pub fn volume_unit(&self) -> String {
        self.weight_name().unwrap_or_else(|| format!("{}s", self.record_noun()))
    }

    /// Such as `1,200`.
    pub fn format_amount(&self, count: u64) -> String {
        format_integer(count)
    }

    /// Such as `1,200 posts`.
    pub fn format_volume(&self, count: u64) -> String {
        match self.weight_name() {
            Some(name) => format!("{} {name}", self.format_amount(count)),
            None => format_count(count, self.record_noun()),
        }
    }
}
