//! How much of the data a picture draws.

use serde_json::{Value, json};

use crate::wording::{format_count, format_integer};

/// Counts are of rows. A zoom or a selection changes neither: they say what the whole picture
/// holds.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Coverage {
    pub read: u64,
    pub shown: u64,
    /// What one row is, in the singular: "post", "fixation", "row".
    pub noun: String,
    /// Which rows are not shown and why, as short sentences for the picture. Also where a stream's
    /// data starts or ends.
    pub notes: Vec<String>,
}

impl Coverage {
    /// Such as "6 of 200 posts". None if every row is shown.
    pub fn part_shown(&self) -> Option<String> {
        let read = format_count(self.read, &self.noun);
        (self.shown < self.read).then(|| format!("{} of {read}", format_integer(self.shown)))
    }

    pub fn to_json(&self) -> Value {
        json!({ "read": self.read, "shown": self.shown })
    }
}
