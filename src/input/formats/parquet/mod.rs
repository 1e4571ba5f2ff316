//! Parquet files, with their row groups read in parallel. Nested fields get dotted names, as in
//! JSON.

mod flat;
mod on_disk;

use std::borrow::Cow;

use jiff::Timestamp;
use jiff::tz::Offset;
use on_disk::OnDisk;
use parquet::basic::{LogicalType, TimeUnit};
use parquet::errors::ParquetError;
use parquet::file::metadata::RowGroupMetaData;
use parquet::file::reader::{ChunkReader, FileReader, RowGroupReader, SerializedFileReader};
use parquet::record::Field;
use parquet::schema::types::Type;

use super::ReadContext;
use super::panic_guard::catch_panic;
use crate::host::threads::prelude::*;
use crate::input::files::File;
use crate::input::limits::max_unpacked_bytes;
use crate::input::table::{DecimalHint, TablePart};
use crate::input::{Error, TableBuilder};

const KIND: &str = "a Parquet file";

pub fn read(file: &File, context: ReadContext) -> Result<TablePart, Error> {
    if context.is_preview
        && let Some(path) = file.path()
    {
        let on_disk = OnDisk { path: path.into(), size: file.size() };
        // A compressed file has to be unpacked first.
        if on_disk.get_bytes(0, 4).is_ok_and(|magic| *magic == *b"PAR1") {
            return read_from(on_disk, file, context);
        }
    }
    read_from(bytes::Bytes::from(file.read_bytes(u64::MAX)?), file, context)
}

fn read_from(
    bytes: impl ChunkReader + 'static,
    file: &File,
    context: ReadContext,
) -> Result<TablePart, Error> {
    let damaged = |cause: ParquetError| Error::Damaged {
        file: file.name.clone(),
        kind: KIND,
        cause: cause.to_string(),
    };
    let reader =
        catch_panic(&file.name, KIND, || SerializedFileReader::new(bytes).map_err(damaged))?;
    let groups = reader.metadata().row_groups();
    let unpacked_bytes = groups.iter().map(unpacked_size).fold(0, u64::saturating_add);
    if unpacked_bytes > max_unpacked_bytes(file.size()) {
        return Err(Error::UnpacksTooLarge { file: file.name.clone() });
    }
    let schema = reader.metadata().file_metadata().schema();
    let read_group = |index: usize| {
        let rows_before: u64 =
            groups[..index].iter().map(|group| group.num_rows().unsigned_abs()).sum();
        let group = reader.get_row_group(index).map_err(damaged)?;
        context.progress.advance(file.size() / groups.len() as u64);
        let rows = if flat::is_flat(schema) {
            flat::read(&*group, rows_before + 1, context).map_err(damaged)?
        } else {
            read_nested(&*group, schema, rows_before + 1, context).map_err(damaged)?
        };
        context.check_cancelled()?;
        Ok(rows)
    };
    let group_count = if context.is_preview { groups.len().min(1) } else { groups.len() };
    let rows_by_group: Vec<TableBuilder> = (0..group_count)
        .into_par_iter()
        .map(|index| catch_panic(&file.name, KIND, || read_group(index)))
        .collect::<Result<_, _>>()?;
    let rows = rows_by_group.into_iter().fold(TableBuilder::default(), TableBuilder::concat);
    let mut part = rows.finish(&file.name, "Parquet");
    add_partition_columns(&mut part);
    Ok(TablePart { decimal_hint: DecimalHint::Typed, row_noun: "row", ..part })
}

/// Runs of equal values are encoded in almost no space, so each cell counts as at least a byte.
fn unpacked_size(group: &RowGroupMetaData) -> u64 {
    let cell_count = group.num_rows().saturating_mul(group.num_columns() as i64);
    group.total_byte_size().max(cell_count).unsigned_abs()
}

/// Reads a row group row by row. Stops early when it is cancelled.
fn read_nested(
    group: &dyn RowGroupReader,
    schema: &Type,
    first_line: u64,
    context: ReadContext,
) -> Result<TableBuilder, ParquetError> {
    let mut rows = TableBuilder::default();
    for (row, line) in group.get_row_iter(None)?.take(context.max_rows()).zip(first_line..) {
        if context.check_cancelled().is_err() {
            break;
        }
        for ((name, field), field_type) in row?.get_column_iter().zip(schema.get_fields()) {
            flatten(field, Some(field_type), name, &mut rows);
        }
        rows.end_row(line);
    }
    Ok(rows)
}

/// Spark and Hive store a partition column's value in the name of a folder, such as `year=2021`.
fn add_partition_columns(part: &mut TablePart) {
    let folders = part.file.rsplit(['/', '\\']).skip(1);
    for (name, value) in folders.map_while(|folder| folder.split_once('=')) {
        if part.column_names.iter().any(|existing| existing.eq_ignore_ascii_case(name)) {
            continue;
        }
        let value = percent_encoding::percent_decode_str(value).decode_utf8_lossy();
        let value = if value == "__HIVE_DEFAULT_PARTITION__" { "" } else { &value };
        part.column_names.push(name.into());
        for batch in &mut part.batches {
            batch.add_constant_column(value);
        }
    }
}

/// Adds a field to the current row. Lists and maps become several items in one cell.
fn flatten(field: &Field, field_type: Option<&Type>, name: &str, rows: &mut TableBuilder) {
    match field {
        Field::Group(group) => {
            let group_type = field_type.filter(|field_type| field_type.is_group());
            let child_types = group_type.map_or(&[][..], Type::get_fields);
            for (key, child) in group.get_column_iter() {
                let child_type = child_types.iter().find(|child_type| child_type.name() == key);
                flatten(child, child_type.map(AsRef::as_ref), &format!("{name}.{key}"), rows);
            }
        }
        Field::ListInternal(list) => {
            for item in list.elements() {
                flatten(item, None, name, rows);
            }
        }
        Field::MapInternal(map) => {
            for (key, value) in map.entries() {
                rows.set(name, &format!("{}={}", cell_text(key, None), cell_text(value, None)));
            }
        }
        Field::Null if field_type.is_some_and(Type::is_group) => {}
        scalar => rows.set(name, &cell_text(scalar, field_type)),
    }
}

fn cell_text<'a>(field: &'a Field, field_type: Option<&Type>) -> Cow<'a, str> {
    let logical_type =
        field_type.and_then(|field_type| field_type.get_basic_info().logical_type_ref());
    let timestamp_type = match logical_type {
        Some(LogicalType::Timestamp(timestamp_type)) => Some(timestamp_type),
        _ => None,
    };
    let is_local = timestamp_type.is_some_and(|timestamp| !timestamp.is_adjusted_to_u_t_c);
    Cow::Owned(match field {
        Field::Null => return "".into(),
        Field::Str(text) => return text.into(),
        Field::Bytes(bytes) => return String::from_utf8_lossy(bytes.data()),
        Field::Float(number) => number.to_string(),
        Field::Double(number) => number.to_string(),
        Field::Date(days) => match Timestamp::from_second(i64::from(*days) * 86_400) {
            Ok(time) => Offset::UTC.to_datetime(time).date().to_string(),
            Err(_) => "a date out of range".into(),
        },
        Field::TimeMillis(ms) => clock_text((*ms).into()),
        Field::TimeMicros(us) => clock_text(us / 1000),
        Field::TimestampMillis(ms) => timestamp_text(i128::from(*ms) * 1_000_000, is_local),
        Field::TimestampMicros(us) => timestamp_text(i128::from(*us) * 1000, is_local),
        Field::Long(count) if let Some(timestamp_type) = timestamp_type => {
            let ns_per_unit = match timestamp_type.unit {
                TimeUnit::NANOS => 1,
                TimeUnit::MICROS => 1000,
                _ => 1_000_000,
            };
            timestamp_text(i128::from(*count) * ns_per_unit, is_local)
        }
        other => other.to_string(),
    })
}

/// A local time is written without an offset, so that it is later read in the user's zone.
fn timestamp_text(nanoseconds: i128, is_local: bool) -> String {
    match Timestamp::from_nanosecond(nanoseconds) {
        Ok(time) if is_local => Offset::UTC.to_datetime(time).to_string(),
        Ok(time) => time.to_string(),
        Err(_) => "a time out of range".into(),
    }
}

fn clock_text(ms: i64) -> String {
    format!("{}:{:02}:{:02}.{:03}", ms / 3_600_000, ms / 60_000 % 60, ms / 1000 % 60, ms % 1000)
}
