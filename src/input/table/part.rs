//! What a format's reader returns for one file.

use serde::{Deserialize, Serialize};

use super::Batch;
use crate::input::Diagnostics;

/// One file, read but not yet joined to the others.
pub struct TablePart<T = Batch> {
    pub file: String,
    /// A description for messages, such as "JSON Lines".
    pub format: String,
    pub decimal_hint: DecimalHint,
    /// The word before a row's number in messages: "line", "record", "event".
    pub row_noun: &'static str,
    /// The column that tells streams apart in this format.
    pub default_stream: Option<&'static str>,
    pub column_names: Vec<String>,
    pub batches: Vec<T>,
    pub schema: Option<FixedSchema>,
    pub diagnostics: Diagnostics,
}

/// The roles of the columns, for a format that always has the same ones.
#[derive(Clone, Copy)]
pub struct FixedSchema {
    pub row_noun: &'static str,
    pub time: &'static str,
    pub time_format: &'static str,
    pub stream: &'static str,
    pub items: &'static [&'static str],
    /// Other names, each with the column that it stands for.
    pub aliases: &'static [(&'static str, &'static str)],
}

/// What the format suggests about an ambiguous number such as `1.234`.
#[derive(Clone, Copy, PartialEq, Serialize, Deserialize)]
pub enum DecimalHint {
    /// A decimal point is more likely.
    Point,
    /// A decimal comma is more likely.
    Comma,
    /// The format has typed numbers, which its reader writes with a point.
    Typed,
}
