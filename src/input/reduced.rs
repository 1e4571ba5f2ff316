//! The columns of a reduced table, which has counts in place of records.
//!
//! A row says how many records of a bin have its item. With no item, it counts all of them.

pub const TIME: &str = "bin_start";
pub const STREAM: &str = "stream";
pub const LANE: &str = "lane";
pub const TOPIC: &str = "topic";
pub const GROUP: &str = "group";
pub const ITEM: &str = "item";
pub const COUNT: &str = "record_count";

/// Why something cannot be done with one.
pub fn lacks(what: &str) -> String {
    format!("{what} needs the records themselves, and this table has only their counts.")
}
