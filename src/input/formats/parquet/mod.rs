//! Parquet files, with their row groups read in parallel. Nested fields get dotted names, as in JSON.

mod flat;

use std::borrow::Cow;

use jiff::Timestamp;
use jiff::tz::Offset;
use parquet::basic::{LogicalType, TimeUnit};
use parquet::file::reader::{FileReader, SerializedFileReader};
use parquet::record::Field;
use parquet::schema::types::Type;

use crate::host::threads::prelude::*;
use crate::input::files::{File, guarded};
use crate::input::formats::Reading;
use crate::input::table::batch::Storage;
use crate::input::table::builder::Rows;
use crate::input::table::{Numerals, Part};
use crate::input::{Error, limits};

const KIND: &str = "a Parquet file";

pub fn read(file: &File, reading: Reading) -> Result<Part, Error> {
    let damaged = |cause: parquet::errors::ParquetError| Error::Damaged {
        file: file.name.clone(),
        kind: KIND,
        cause: cause.to_string(),
    };
    let bytes = bytes::Bytes::from(file.bytes(u64::MAX)?);
    let reader = guarded(&file.name, KIND, || SerializedFileReader::new(bytes).map_err(damaged))?;
    let groups = reader.metadata().row_groups();
    // Runs of equal values pack to nothing, so the cells count as well as the bytes.
    let unpacked = groups.iter().map(|group| {
        group
            .total_byte_size()
            .max(group.num_rows().saturating_mul(group.num_columns() as i64))
            .unsigned_abs()
    });
    if unpacked.fold(0, u64::saturating_add) > limits::most_unpacked(file.size()) {
        return Err(Error::Swells { file: file.name.clone() });
    }
    let schema = reader.metadata().file_metadata().schema();
    let read_group = |group: usize| {
        let first =
            groups[..group].iter().map(|group| group.num_rows().unsigned_abs()).sum::<u64>() + 1;
        let (group, mut rows) = (reader.get_row_group(group).map_err(damaged)?, Rows::default());
        reading.progress.advance(file.size() / groups.len() as u64);
        if flat::is_flat(schema) {
            let rows = flat::read(&*group, first, reading).map_err(damaged)?;
            return reading.check().map(|()| rows);
        }
        for (row, number) in
            group.get_row_iter(None).map_err(damaged)?.take(reading.most_rows()).zip(first..)
        {
            reading.check()?;
            for ((name, field), kind) in
                row.map_err(damaged)?.get_column_iter().zip(schema.get_fields())
            {
                flatten(field, Some(kind), name, &mut rows);
            }
            rows.end_row(number);
        }
        Ok(rows)
    };
    let count = if reading.is_preview { groups.len().min(1) } else { groups.len() };
    let parts: Vec<Rows> = (0..count)
        .into_par_iter()
        .map(|group| guarded(&file.name, KIND, || read_group(group)))
        .collect::<Result<_, _>>()?;
    let mut part =
        parts.into_iter().fold(Rows::default(), Rows::followed_by).finish(&file.name, "Parquet");
    add_partitions(&mut part);
    Ok(Part { numerals: Numerals::Typed, row_noun: "row", ..part })
}

/// Spark and Hive leave a column's values in the names of folders, such as `year=2021`.
fn add_partitions(part: &mut Part) {
    for (name, value) in
        part.file.rsplit(['/', '\\']).skip(1).map_while(|folder| folder.split_once('='))
    {
        if !part.names.iter().any(|own| own.eq_ignore_ascii_case(name)) {
            let value = percent_encoding::percent_decode_str(value).decode_utf8_lossy();
            let value = if value == "__HIVE_DEFAULT_PARTITION__" { "" } else { &value };
            part.names.push(name.into());
            part.batches
                .iter_mut()
                .for_each(|batch| batch.columns.push(Storage::Same(value.into())));
        }
    }
}

fn flatten(field: &Field, kind: Option<&Type>, name: &str, rows: &mut Rows) {
    match field {
        Field::Group(group) => {
            let kinds = kind.filter(|kind| kind.is_group()).map_or(&[][..], Type::get_fields);
            for (key, field) in group.get_column_iter() {
                flatten(
                    field,
                    kinds.iter().find(|kind| kind.name() == key).map(|kind| &**kind),
                    &format!("{name}.{key}"),
                    rows,
                );
            }
        }
        Field::ListInternal(list) => {
            list.elements().iter().for_each(|item| flatten(item, None, name, rows))
        }
        Field::MapInternal(map) => map.entries().iter().for_each(|(key, value)| {
            rows.set(name, &format!("{}={}", spelled(key, None), spelled(value, None)))
        }),
        Field::Null if kind.is_some_and(Type::is_group) => {}
        scalar => rows.set(
            name,
            &spelled(scalar, kind.and_then(|kind| kind.get_basic_info().logical_type_ref())),
        ),
    }
}

fn spelled<'a>(field: &'a Field, kind: Option<&LogicalType>) -> Cow<'a, str> {
    let stamp = if let Some(LogicalType::Timestamp(stamp)) = kind { Some(stamp) } else { None };
    // A time that is not adjusted to UTC is one on the wall, in the user's zone.
    let time = |nanoseconds: i128| match Timestamp::from_nanosecond(nanoseconds) {
        Ok(time) if stamp.is_some_and(|stamp| !stamp.is_adjusted_to_u_t_c) => {
            Offset::UTC.to_datetime(time).to_string()
        }
        Ok(time) => time.to_string(),
        Err(_) => "a time out of range".into(),
    };
    let clock = |ms: i64| {
        format!("{}:{:02}:{:02}.{:03}", ms / 3_600_000, ms / 60_000 % 60, ms / 1000 % 60, ms % 1000)
    };
    Cow::Owned(match field {
        Field::Null => return "".into(),
        Field::Str(text) => return text.into(),
        Field::Bytes(bytes) => return String::from_utf8_lossy(bytes.data()),
        Field::Float(number) => number.to_string(),
        Field::Double(number) => number.to_string(),
        Field::Date(days) => Timestamp::from_second(i64::from(*days) * 86_400)
            .map_or("a date out of range".into(), |time| {
                Offset::UTC.to_datetime(time).date().to_string()
            }),
        Field::TimeMillis(ms) => clock((*ms).into()),
        Field::TimeMicros(us) => clock(us / 1000),
        Field::TimestampMillis(ms) => time(i128::from(*ms) * 1_000_000),
        Field::TimestampMicros(us) => time(i128::from(*us) * 1000),
        Field::Long(count) if let Some(stamp) = stamp => time(
            i128::from(*count)
                * if stamp.unit == TimeUnit::NANOS {
                    1
                } else if stamp.unit == TimeUnit::MICROS {
                    1000
                } else {
                    1_000_000
                },
        ),
        other => other.to_string(),
    })
}
