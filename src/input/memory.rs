//! Data that a program passes to the library in place of a file: bytes, or typed columns.

use std::fmt;
use std::sync::Arc;
use std::time::SystemTime;

use super::files::{Content, File};
use super::formats::ReadContext;
use super::table::{DecimalHint, TablePart};
use super::{Error, TableBuilder};
use crate::wording::{format_count, quoted};

/// One input. Two are equal only if one is a clone of the other, so comparing them reads no data.
#[derive(Clone)]
pub struct Memory {
    name: String,
    data: Arc<Data>,
}

enum Data {
    Bytes(Arc<[u8]>),
    Columns(Arc<Columns>),
}

impl Memory {
    pub fn bytes(name: &str, bytes: impl Into<Arc<[u8]>>) -> Self {
        Self { name: name.into(), data: Data::Bytes(bytes.into()).into() }
    }

    pub fn columns(name: &str, columns: Columns) -> Self {
        Self { name: name.into(), data: Data::Columns(columns.into()).into() }
    }

    pub(super) fn file(&self) -> File {
        let content = match &*self.data {
            Data::Bytes(bytes) => Content::InMemory(bytes.clone()),
            Data::Columns(columns) => Content::Columns(columns.clone()),
        };
        File { name: self.name.clone(), content }
    }
}

impl PartialEq for Memory {
    fn eq(&self, other: &Self) -> bool {
        Arc::ptr_eq(&self.data, &other.data)
    }
}

impl fmt::Debug for Memory {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{} at {:p}", self.name, self.data)
    }
}

/// A table that is built column by column. All columns must be equally long.
///
/// ```
/// let table = twinriver::Columns::new()
///     .text("city", ["Lima", "Oslo"])
///     .numbers("2024", [Some(4.5), None])
///     .integers("2025", [7, 1]);
/// ```
#[derive(Clone, Debug, Default)]
pub struct Columns {
    names: Vec<String>,
    values: Vec<Values>,
}

#[derive(Clone, Debug)]
enum Values {
    Text(Vec<String>),
    Numbers(Vec<Option<f64>>),
    Integers(Vec<Option<i64>>),
    Times(Vec<Option<SystemTime>>),
}

impl Columns {
    /// A table with no columns yet.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a column of text. Empty text is a missing value.
    #[must_use]
    pub fn text(self, name: &str, values: impl IntoIterator<Item = impl Into<String>>) -> Self {
        self.with_column(name, Values::Text(values.into_iter().map(Into::into).collect()))
    }

    /// Adds a column of numbers. `None` and NaN are missing values.
    #[must_use]
    pub fn numbers(
        self,
        name: &str,
        values: impl IntoIterator<Item = impl Into<Option<f64>>>,
    ) -> Self {
        self.with_column(name, Values::Numbers(values.into_iter().map(Into::into).collect()))
    }

    /// Adds a column of whole numbers, which keep every digit.
    #[must_use]
    pub fn integers(
        self,
        name: &str,
        values: impl IntoIterator<Item = impl Into<Option<i64>>>,
    ) -> Self {
        self.with_column(name, Values::Integers(values.into_iter().map(Into::into).collect()))
    }

    /// Adds a column of instants. The option `tz` chooses the zone that they are shown in.
    #[must_use]
    pub fn times(
        self,
        name: &str,
        values: impl IntoIterator<Item = impl Into<Option<SystemTime>>>,
    ) -> Self {
        self.with_column(name, Values::Times(values.into_iter().map(Into::into).collect()))
    }

    fn with_column(mut self, name: &str, values: Values) -> Self {
        self.names.push(name.into());
        self.values.push(values);
        self
    }

    pub(super) fn row_count(&self) -> usize {
        self.values.first().map_or(0, Values::len)
    }

    pub(super) fn read(&self, context: ReadContext) -> Result<TablePart, Error> {
        let row_count = self.row_count();
        if let Some(uneven) = self.values.iter().position(|values| values.len() != row_count) {
            return Err(Error::Settings(format!(
                "{}: the column {} has {}, and {} has {row_count}. Make all columns equally long.",
                context.file,
                quoted(&self.names[uneven]),
                format_count(self.values[uneven].len() as u64, "value"),
                quoted(&self.names[0]),
            )));
        }
        let mut rows = TableBuilder::with_columns(&self.names);
        for row in 0..row_count.min(context.max_rows()) {
            context.check_cancelled()?;
            context.progress.advance(1);
            rows.push(row as u64 + 1, self.values.iter().map(|values| values.cell(row)));
        }
        Ok(TablePart {
            decimal_hint: DecimalHint::Typed,
            row_noun: "row",
            ..rows.finish(context.file, "typed columns")
        })
    }
}

impl Values {
    fn len(&self) -> usize {
        match self {
            Self::Text(values) => values.len(),
            Self::Numbers(values) => values.len(),
            Self::Integers(values) => values.len(),
            Self::Times(values) => values.len(),
        }
    }

    /// The value as text, in the canonical form for its type, so that parsing it needs no guess.
    fn cell(&self, row: usize) -> String {
        let text = match self {
            Self::Text(values) => Some(values[row].clone()),
            Self::Numbers(values) => {
                values[row].filter(|number| !number.is_nan()).map(|number| number.to_string())
            }
            Self::Integers(values) => values[row].map(|number| number.to_string()),
            Self::Times(values) => values[row].map(|time| match jiff::Timestamp::try_from(time) {
                Ok(time) => time.to_string(),
                Err(_) => "a time out of range".into(),
            }),
        };
        text.unwrap_or_default()
    }
}
