//! Formats that hold a table of numbers.

mod eurostat;
mod gct;
mod json_stat;
mod matrix_market;
mod npy;
mod npy_header;
mod observations;
mod sdmx_json;
mod sdmx_xml;

use super::{ReadContext, Reader};
use crate::input::files::File;
use crate::input::table::{DecimalHint, Hints, TablePart, WideLayout};
use crate::input::{Error, Source};
use crate::wording::format_integer;

pub const READERS: &[Reader] = &[
    Reader { name: "NumPy", detect: npy::detect, read: npy::read },
    Reader { name: "Matrix Market", detect: matrix_market::detect, read: matrix_market::read },
    Reader { name: "GCT", detect: gct::detect, read: gct::read },
    Reader { name: "Eurostat", detect: eurostat::detect, read: eurostat::read },
    Reader { name: "SDMX-ML", detect: sdmx_xml::detect, read: sdmx_xml::read },
    Reader { name: "SDMX-JSON", detect: sdmx_json::detect, read: sdmx_json::read },
    Reader { name: "JSON-stat", detect: json_stat::detect, read: json_stat::read },
];

/// Every cell of a matrix is stored, even if the file is sparse.
const MAX_CELLS: usize = 100_000_000;
const MAX_COLUMNS: usize = 1_000_000;
const PREVIEW_BYTES: usize = 1 << 20;
const PREVIEW_CELLS: usize = 100_000;
const PREVIEW_COLUMNS: usize = 1000;

#[derive(Clone, Copy, Debug, PartialEq)]
struct Size {
    rows: usize,
    columns: usize,
}

impl Size {
    /// The top left part that is to be read. Fails if the whole is empty or too large.
    fn to_read(self, context: ReadContext) -> Result<Self, Error> {
        let Self { rows, columns } = self;
        if !(1..=MAX_CELLS).contains(&rows.saturating_mul(columns)) || columns > MAX_COLUMNS {
            let [rows, columns] = [rows, columns].map(|count| format_integer(count as u64));
            return Err(Error::Settings(format!(
                "{} has {rows} rows by {columns} columns, but a matrix in this format can have 1 \
                 to 100 million cells, in at most a million columns. Save a part of it.",
                context.file
            )));
        }
        if !context.is_preview {
            return Ok(self);
        }
        let columns = columns.min(PREVIEW_COLUMNS);
        Ok(Self { rows: rows.min(PREVIEW_CELLS / columns), columns })
    }
}

/// Marks a part as a matrix whose first `label_columns` label its rows.
fn into_matrix(mut part: TablePart, label_columns: usize) -> TablePart {
    let layout = WideLayout { label_columns: Some(label_columns), ..WideLayout::default() };
    part.hints = Hints { is_matrix: true, layout, ..Hints::default() };
    part.decimal_hint = DecimalHint::Typed;
    part
}

struct Text {
    text: String,
    is_whole: bool,
}

/// All of a file, or its start for a preview.
fn read_text(source: &Source, file: &File, context: ReadContext) -> Result<Text, Error> {
    let mut text = String::new();
    let mut reader = source.open_text(file, context.progress)?;
    let max_bytes = if context.is_preview { PREVIEW_BYTES } else { usize::MAX };
    reader.append_to(&mut text, max_bytes).map_err(|cause| file.read_error(cause))?;
    Ok(Text { text, is_whole: reader.is_finished })
}

/// Empty for NaN. An infinite number is written as text, so that it gets a warning.
fn number_text(number: f64) -> String {
    if number.is_nan() {
        String::new()
    } else if number == 0.0 || (1e-7..1e16).contains(&number.abs()) {
        number.to_string()
    } else {
        format!("{number:e}")
    }
}
