//! Step 1, read: decides which columns to use, and splits the table's records into one stream or two.

pub mod columns;
pub mod data_ends;
mod default_streams;
pub mod left_out;
mod periods;
mod split;
pub mod stream_column;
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
