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

/// The message that says why `feature` does not work on a reduced table.
pub fn needs_records_message(feature: &str) -> String {
    format!("{feature} needs the records themselves, and this table has only their counts.")
}
