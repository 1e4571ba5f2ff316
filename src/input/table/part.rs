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
    pub hints: Hints,
    pub column_names: Vec<String>,
    pub batches: Vec<T>,
    pub schema: Option<FixedSchema>,
    pub diagnostics: Diagnostics,
}

/// What a format knows about its columns, which guessing prefers to its own evidence.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct Hints {
    /// The table has a line for each row of a matrix, whatever its columns look like.
    pub is_matrix: bool,
    pub time: Option<String>,
    pub text: Option<String>,
    /// The column that tells streams apart.
    pub stream: Option<String>,
    /// For records without text.
    pub items: Vec<String>,
    /// What one record is, in the singular: "message", "request".
    pub record_noun: Option<String>,
    pub layout: WideLayout,
}

/// What a wide table's header or format says, beyond the names of its columns.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub struct WideLayout {
    /// How many columns at the start label the rows, if the header or the format shows that.
    pub label_columns: Option<usize>,
    /// The other columns of labels only describe the rows.
    pub is_labelled_by_first_column: bool,
    /// Each column's name with its headings and unit. Empty if the names say it all.
    pub column_labels: Vec<String>,
    /// What the columns of numbers stand for, such as "Year".
    pub column_axis: Option<String>,
    /// The unit of all the numbers.
    pub unit: Option<String>,
    /// What each letter of a flag stands for.
    pub flag_meanings: Vec<(char, String)>,
    /// The table has a title or header tiers, so it is laid out for people and may have headings.
    pub is_report: bool,
}

impl Hints {
    pub fn with_stream(column: &str) -> Self {
        Self { stream: Some(column.into()), ..Self::default() }
    }

    /// What holds for two files together. Where they name different columns, the first's count.
    pub(super) fn common(self, other: Self) -> Self {
        Self {
            is_matrix: self.is_matrix && other.is_matrix,
            time: other.time.and(self.time),
            text: other.text.and(self.text),
            stream: other.stream.and(self.stream),
            items: if other.items.is_empty() { Vec::new() } else { self.items },
            record_noun: other.record_noun.and(self.record_noun),
            layout: if self.layout == other.layout { self.layout } else { WideLayout::default() },
        }
    }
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
