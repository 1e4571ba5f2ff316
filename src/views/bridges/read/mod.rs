//! Step 1, read: decides which columns to use, and splits the table's records into two streams.

pub mod columns;
mod default_streams;
mod periods;
mod split;
pub mod streams;

use crate::analysis::{Items, Records};
use crate::input::{Column, Table};

/// A table with what has been read from it: all that streams and selections are made from.
pub struct Dataset<'a> {
    pub table: &'a Table,
    pub records: &'a Records,
    pub items: &'a Items,
    pub stream_column: Option<Column>,
    /// Whether each row passes the filters. None if there are no filters.
    pub filter_mask: Option<&'a [bool]>,
}
