//! A row group without nested fields, read column by column. Each distinct value is spelled once.

use parquet::basic::Repetition;
use parquet::column::reader::{ColumnReader, ColumnReaderImpl};
use parquet::data_type::{AsBytes, DataType};
use parquet::errors::{ParquetError, Result};
use parquet::file::reader::RowGroupReader;
use parquet::record::Field;
use parquet::schema::types::{ColumnDescPtr, Type};

use crate::input::formats::Reading;
use crate::input::table::batch::{Batch, Cells, Held};
use crate::input::table::builder::Rows;
use crate::util::Map;

/// A batch's values are numbered in sixteen bits.
const BATCH_ROWS: usize = 60_000;
const BATCH_BYTES: usize = 1 << 23;
const MOST_TEXT_BYTES: usize = 1 << 30;

pub fn is_flat(schema: &Type) -> bool {
    let is_plain = |field: &Type| {
        field.is_primitive() && field.get_basic_info().repetition() != Repetition::REPEATED
    };
    schema.get_fields().iter().all(|field| is_plain(field))
}

/// Stops early when it is cancelled.
pub fn read(group: &dyn RowGroupReader, first_line: u64, reading: Reading) -> Result<Rows> {
    let (metadata, kinds) = (group.metadata(), group.metadata().schema_descr().columns());
    let count = (metadata.num_rows().unsigned_abs() as usize).min(reading.most_rows());
    let row_bytes =
        metadata.total_byte_size().unsigned_abs() / metadata.num_rows().unsigned_abs().max(1);
    let batch_rows = (BATCH_BYTES / row_bytes.max(1) as usize).clamp(1, BATCH_ROWS);
    let mut readers: Vec<ColumnReader> =
        (0..kinds.len()).map(|column| group.get_column_reader(column)).collect::<Result<_>>()?;
    let mut rows = Rows::named(kinds.iter().map(|kind| kind.name()));
    for start in (0..count).step_by(batch_rows).take_while(|_| reading.check().is_ok()) {
        let length = batch_rows.min(count - start);
        let columns =
            readers.iter_mut().zip(kinds).map(|(reader, kind)| column(reader, kind, length));
        rows.add_batch(Batch::of_held(
            columns.collect::<Result<Vec<_>>>()?,
            first_line + start as u64,
            length,
        ));
    }
    Ok(rows)
}

fn column(reader: &mut ColumnReader, kind: &ColumnDescPtr, rows: usize) -> Result<Held> {
    use ColumnReader::*;
    match reader {
        BoolColumnReader(reader) => {
            coded(reader, kind, rows, |value| Ok(Field::convert_bool(kind, value)))
        }
        Int32ColumnReader(reader) => {
            coded(reader, kind, rows, |value| Ok(Field::convert_int32(kind, value)))
        }
        Int64ColumnReader(reader) => {
            coded(reader, kind, rows, |value| Ok(Field::convert_int64(kind, value)))
        }
        Int96ColumnReader(reader) => {
            coded(reader, kind, rows, |value| Ok(Field::convert_int96(kind, value)))
        }
        FloatColumnReader(reader) => {
            coded(reader, kind, rows, |value| Ok(Field::convert_float(kind, value)))
        }
        DoubleColumnReader(reader) => {
            coded(reader, kind, rows, |value| Ok(Field::convert_double(kind, value)))
        }
        ByteArrayColumnReader(reader) => {
            coded(reader, kind, rows, |value| Field::convert_byte_array(kind, value))
        }
        FixedLenByteArrayColumnReader(reader) => {
            coded(reader, kind, rows, |value| Field::convert_byte_array(kind, value.into()))
        }
    }
}

fn coded<T: DataType>(
    reader: &mut ColumnReaderImpl<T>,
    kind: &ColumnDescPtr,
    rows: usize,
    field: impl Fn(T::T) -> Result<Field>,
) -> Result<Held> {
    let (mut levels, mut present) = (Vec::new(), Vec::new());
    let (read, ..) = reader.read_records(rows, Some(&mut levels), None, &mut present)?;
    let (mut values, mut numbers, mut codes) =
        (Cells::default(), Map::default(), Vec::with_capacity(rows));
    let (mut present, mut bytes) = (present.iter(), 0);
    for row in 0..read {
        let is_null = levels.get(row).is_some_and(|level| *level < kind.max_def_level());
        let value = if is_null { None } else { present.next() };
        let next = numbers.len() as u16;
        let code = *numbers.entry(value.map(AsBytes::as_bytes)).or_insert(next);
        if code == next {
            let field = value.cloned().map_or(Ok(Field::Null), &field)?;
            let text = super::spelled(&field, kind.self_type().get_basic_info().logical_type_ref());
            bytes += text.len();
            if bytes > MOST_TEXT_BYTES {
                break;
            }
            values.push(text.trim());
        }
        codes.push(code);
    }
    match codes.len() == rows {
        true => Ok(Held::new(values, codes)),
        false => Err(ParquetError::General(format!(
            "the column {} is not of the size that it states",
            kind.name()
        ))),
    }
}
