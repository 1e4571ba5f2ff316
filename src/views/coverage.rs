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
    /// What the picture says. Empty if it is whole.
    pub fn statement(&self) -> String {
        let mut sentences = Vec::new();
        if self.shown < self.read {
            let read = format_count(self.read, &self.noun);
            sentences.push(format!("Showing {} of {read}.", format_integer(self.shown)));
        }
        sentences.extend_from_slice(&self.notes);
        sentences.join(" ")
    }

    pub fn to_json(&self) -> Value {
        json!({ "read": self.read, "shown": self.shown })
    }
}
