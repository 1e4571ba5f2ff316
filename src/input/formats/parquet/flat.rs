//! A row group without nested fields, read column by column. Each distinct value is formatted once.

use parquet::basic::Repetition;
use parquet::column::reader::{ColumnReader, ColumnReaderImpl};
use parquet::data_type::{AsBytes, DataType};
use parquet::errors::{ParquetError, Result};
use parquet::file::reader::RowGroupReader;
use parquet::record::Field;
use parquet::schema::types::{ColumnDescPtr, Type};

use super::cell_text;
use crate::input::formats::ReadContext;
use crate::input::table::ColumnChunk;
use crate::input::{Batch, Cells, TableBuilder};
use crate::util::Map;

/// Few enough that a chunk's codes fit in 16 bits.
const MAX_BATCH_ROWS: usize = 60_000;
const BATCH_BYTES: usize = 1 << 23;
const MAX_TEXT_BYTES: usize = 1 << 30;

pub fn is_flat(schema: &Type) -> bool {
    let is_plain = |field: &Type| {
        field.is_primitive() && field.get_basic_info().repetition() != Repetition::REPEATED
    };
    schema.get_fields().iter().all(|field| is_plain(field))
}

/// Stops early when it is cancelled.
pub fn read(
    group: &dyn RowGroupReader,
    first_line: u64,
    context: ReadContext,
) -> Result<TableBuilder> {
    let metadata = group.metadata();
    let columns = metadata.schema_descr().columns();
    let group_rows = metadata.num_rows().unsigned_abs();
    let row_count = (group_rows as usize).min(context.max_rows());
    let row_bytes = metadata.total_byte_size().unsigned_abs() / group_rows.max(1);
    let batch_rows = (BATCH_BYTES / row_bytes.max(1) as usize).clamp(1, MAX_BATCH_ROWS);
    let mut readers: Vec<ColumnReader> =
        (0..columns.len()).map(|index| group.get_column_reader(index)).collect::<Result<_>>()?;
    let mut rows = TableBuilder::with_columns(columns.iter().map(|column| column.name()));
    for start in (0..row_count).step_by(batch_rows) {
        if context.check_cancelled().is_err() {
            break;
        }
        let length = batch_rows.min(row_count - start);
        let chunks: Vec<ColumnChunk> = readers
            .iter_mut()
            .zip(columns)
            .map(|(reader, column)| read_chunk(reader, column, length))
            .collect::<Result<_>>()?;
        rows.add_batch(Batch::from_chunks(chunks, first_line + start as u64, length));
    }
    Ok(rows)
}

fn read_chunk(
    reader: &mut ColumnReader,
    column: &ColumnDescPtr,
    row_count: usize,
) -> Result<ColumnChunk> {
    use ColumnReader::*;
    match reader {
        BoolColumnReader(reader) => {
            encode(reader, column, row_count, |value| Ok(Field::convert_bool(column, value)))
        }
        Int32ColumnReader(reader) => {
            encode(reader, column, row_count, |value| Ok(Field::convert_int32(column, value)))
        }
        Int64ColumnReader(reader) => {
            encode(reader, column, row_count, |value| Ok(Field::convert_int64(column, value)))
        }
        Int96ColumnReader(reader) => {
            encode(reader, column, row_count, |value| Ok(Field::convert_int96(column, value)))
        }
        FloatColumnReader(reader) => {
            encode(reader, column, row_count, |value| Ok(Field::convert_float(column, value)))
        }
        DoubleColumnReader(reader) => {
            encode(reader, column, row_count, |value| Ok(Field::convert_double(column, value)))
        }
        ByteArrayColumnReader(reader) => {
            encode(reader, column, row_count, |value| Field::convert_byte_array(column, value))
        }
        FixedLenByteArrayColumnReader(reader) => encode(reader, column, row_count, |value| {
            Field::convert_byte_array(column, value.into())
        }),
    }
}

/// Reads the next `row_count` values, and dictionary-encodes them.
fn encode<T: DataType>(
    reader: &mut ColumnReaderImpl<T>,
    column: &ColumnDescPtr,
    row_count: usize,
    to_field: impl Fn(T::T) -> Result<Field>,
) -> Result<ColumnChunk> {
    let mut definition_levels = Vec::new();
    let mut non_null = Vec::new();
    let (rows_read, ..) =
        reader.read_records(row_count, Some(&mut definition_levels), None, &mut non_null)?;
    let mut non_null = non_null.iter();
    let mut values = Cells::default();
    let mut code_by_value = Map::default();
    let mut codes = Vec::with_capacity(row_count);
    let mut text_bytes = 0;
    for row in 0..rows_read {
        let is_null =
            definition_levels.get(row).is_some_and(|level| *level < column.max_def_level());
        let value = if is_null { None } else { non_null.next() };
        let new_code = code_by_value.len() as u16;
        let code = *code_by_value.entry(value.map(AsBytes::as_bytes)).or_insert(new_code);
        if code == new_code {
            let field = value.cloned().map_or(Ok(Field::Null), &to_field)?;
            let text = cell_text(&field, Some(column.self_type()));
            text_bytes += text.len();
            if text_bytes > MAX_TEXT_BYTES {
                break;
            }
            values.push(text.trim());
        }
        codes.push(code);
    }
    if codes.len() != row_count {
        return Err(ParquetError::General(format!(
            "the column {} is not of the size that it states",
            column.name()
        )));
    }
    Ok(ColumnChunk::new(values, codes))
}
