//! NumPy's `.npy`: magic bytes, a version, a header and its length, and then the elements.

use std::io::{self, Read};

use super::npy_header::ArrayHeader;
use super::{Size, into_matrix};
use crate::host::threads::prelude::*;
use crate::input::files::File;
use crate::input::formats::ReadContext;
use crate::input::table::{ColumnChunk, TablePart};
use crate::input::{Batch, Cells, Error, Source, TableBuilder};

const MAGIC: &[u8] = b"\x93NUMPY";
const MAX_HEADER_BYTES: u64 = 1 << 20;
/// Columns that are stored one after another are previewed as far as they lie within this.
const PREVIEW_BYTES: usize = 1 << 23;
const BATCH_ROWS: usize = 1 << 12;

pub fn detect(head: &[u8], _: &str) -> bool {
    head.starts_with(MAGIC)
}

pub fn read(_: &Source, file: &File, context: ReadContext) -> Result<TablePart, Error> {
    let problem = |text: &str| Error::Settings(format!("{} {text}", file.name));
    let mut reader = file.open(context.progress).map_err(|cause| file.read_error(cause))?;
    let text = read_header(&mut reader).map_err(|cause| file.read_error(cause))?;
    let ArrayHeader { element, is_fortran_order, size } =
        ArrayHeader::parse(&text).map_err(|text| problem(&text))?;
    let mut shown = size.to_read(context)?;
    if context.is_preview && is_fortran_order {
        shown.columns = shown.columns.min(1 + PREVIEW_BYTES / (size.rows * element.bytes));
    } else if context.is_preview {
        shown.rows = shown.rows.min(1 + PREVIEW_BYTES / (size.columns * element.bytes));
    }

    let offset = |row: usize, column: usize| {
        let index =
            if is_fortran_order { column * size.rows + row } else { row * size.columns + column };
        index * element.bytes
    };
    let length = offset(shown.rows - 1, shown.columns - 1) + element.bytes;
    let mut data = Vec::new();
    reader.take(length as u64).read_to_end(&mut data).map_err(|cause| file.read_error(cause))?;
    if data.len() < length {
        return Err(problem("ends before its last number. Check that the file is whole."));
    }
    let cell = |row, column| element.text(&data[offset(row, column)..][..element.bytes]);
    tabulate(shown, cell, context)
}

fn read_header(reader: &mut impl Read) -> io::Result<String> {
    let mut start = [0; 8];
    reader.read_exact(&mut start)?;
    let mut length = [0; 4];
    let length_bytes = if start[MAGIC.len()] == 1 { 2 } else { 4 };
    reader.read_exact(&mut length[..length_bytes])?;
    let mut text = Vec::new();
    reader.take(MAX_HEADER_BYTES.min(u32::from_le_bytes(length).into())).read_to_end(&mut text)?;
    Ok(String::from_utf8_lossy(&text).into_owned())
}

/// Rows and columns are numbered from 0, as NumPy numbers them.
fn tabulate(
    size: Size,
    cell: impl Fn(usize, usize) -> String + Sync,
    context: ReadContext,
) -> Result<TablePart, Error> {
    let numbers = (0..size.columns).map(|number| number.to_string());
    let mut table = TableBuilder::with_columns(std::iter::once(String::new()).chain(numbers));
    for first_row in (0..size.rows).step_by(BATCH_ROWS) {
        context.check_cancelled()?;
        let rows = first_row..size.rows.min(first_row + BATCH_ROWS);
        let labels: Cells = rows.clone().map(|row| row.to_string()).collect();
        let column_cells = |column| rows.clone().map(|row| cell(row, column)).collect();
        let columns: Vec<Cells> = (0..size.columns).into_par_iter().map(column_cells).collect();
        let all = std::iter::once(labels).chain(columns);
        let chunks = all.map(|cells| ColumnChunk::new(cells, Vec::new()));
        table.add_batch(Batch::from_chunks(chunks, first_row as u64, rows.len()));
    }
    let mut part = into_matrix(table.finish(context.file, "a NumPy array"), 1);
    part.row_noun = "row";
    Ok(part)
}
