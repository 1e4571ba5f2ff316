//! Formats that hold a table of numbers.

use super::Reader;

pub const READERS: &[Reader] = &[];
