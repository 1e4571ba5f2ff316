//! Bytes to typed columns: formats, encodings, numbers and times.
//!
//! A [`Source`] names the inputs. `files` turns those names into byte streams, `formats` parses
//! each stream, and `table` joins the results into one [`Table`] of text cells. `numbers`, `times`
//! and `gaze` interpret its columns on demand.

mod diagnostics;
mod error;
mod files;
mod filter;
mod formats;
pub mod gaze;
mod limits;
mod memory;
pub mod names;
mod numbers;
mod read;
pub mod reduced;
pub mod samples;
mod source;
pub mod stills;
mod table;
#[cfg(test)]
mod tests;
pub mod times;

pub use diagnostics::{Diagnostic, Diagnostics};
pub use error::{Error, reading_advice};
pub use files::{expand_pattern, file_name, read_settings_file};
pub use filter::{Filter, Relation};
pub use formats::{FileLayout, is_panic_expected};
pub use memory::{Columns, Memory};
pub use numbers::{CellKind, Decimal, Flagged, any_number, is_flag, is_missing, split_flag};
pub use source::{ReadOptions, Source};
pub use table::{Batch, Categories, Cells, Column, Row, Table, TableBuilder};
