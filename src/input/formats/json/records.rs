//! Flattens JSON objects into rows, with dotted names for nested fields.

use std::borrow::Cow;

use serde_json::Value;

use super::parse_error;
use crate::host::threads::prelude::*;
use crate::input::formats::ReadContext;
use crate::input::limits::{MAX_FIELDS, MAX_ROW_MB};
use crate::input::table::TablePart;
use crate::input::{Error, TableBuilder};
use crate::wording::{format_count, format_list};

/// Records are parsed this many at a time, so that the whole tree is never in memory.
const RECORDS_PER_CHUNK: usize = 4096;

/// Makes a row of each record. `records` must be slices of `text`, in order, so that their lines
/// can be counted. `prepare` may rewrite each record first.
pub fn tabulate(
    context: ReadContext,
    text: &str,
    records: &[&str],
    format: String,
    prepare: impl Fn(Value) -> Value + Sync,
) -> Result<TablePart, Error> {
    let file = context.file;
    let records = &records[..records.len().min(context.max_rows())];
    context.progress.begin("Reading", records.len() as u64);
    // In a file of one line, messages cite a record by its number instead.
    let is_one_line = !text.trim_end().contains('\n');
    let mut rows = TableBuilder::default();
    let mut invalid = Vec::new();
    let mut record_number = 0;
    let mut line = 1;
    let mut previous_offset = 0;
    for chunk in records.chunks(RECORDS_PER_CHUNK) {
        context.check_cancelled()?;
        let parsed: Vec<_> =
            chunk.par_iter().map(|record| serde_json::from_str(record).map(&prepare)).collect();
        for (record, parsed) in chunk.iter().zip(parsed) {
            let offset = record.as_ptr().addr() - text.as_ptr().addr();
            let since_previous = &text.as_bytes()[previous_offset..offset];
            line += memchr::memchr_iter(b'\n', since_previous).count() as u64;
            previous_offset = offset;
            record_number += 1;
            if record.len() > MAX_ROW_MB << 20 {
                return Err(Error::RowTooLong { file: file.into(), line, max_mb: MAX_ROW_MB });
            }
            let cited_number = if is_one_line { record_number } else { line };
            match parsed.map_err(|cause| parse_error(file, cause)) {
                Ok(object @ Value::Object(_)) => {
                    flatten(&object, &mut String::new(), &mut rows);
                    rows.end_row(cited_number);
                }
                Err(error @ Error::TooDeep { .. }) => return Err(error),
                _ => invalid.push(cited_number.to_string()),
            }
            if rows.column_count() > MAX_FIELDS {
                return Err(Error::Settings(format!(
                    "{file}, line {line}: the records have more than {MAX_FIELDS} different \
                     fields. Keep those that you need, with a tool such as jq."
                )));
            }
        }
        context.progress.advance(chunk.len() as u64);
    }
    let mut part = rows.finish(file, format);
    part.row_noun = if is_one_line { "record" } else { "line" };
    if !invalid.is_empty() {
        part.diagnostics.warn(format!(
            "{file}: left out {} that {} no whole JSON object ({} {}).",
            format_count(invalid.len() as u64, "record"),
            if invalid.len() == 1 { "is" } else { "are" },
            part.row_noun,
            format_list(&invalid, 5)
        ));
    }
    Ok(part)
}

/// Adds `value` to the current row, under the dotted name `path`. An array becomes several items in
/// one cell.
pub fn flatten(value: &Value, path: &mut String, rows: &mut TableBuilder) {
    match value {
        Value::Object(fields) => {
            let parent_length = path.len();
            for (key, field) in fields {
                if parent_length > 0 {
                    path.push('.');
                }
                path.push_str(key);
                flatten(field, path, rows);
                path.truncate(parent_length);
            }
        }
        Value::Array(items) => {
            for item in items {
                flatten(item, path, rows);
            }
        }
        scalar => rows.set(path, &cell_text(scalar)),
    }
}

pub fn cell_text(value: &Value) -> Cow<'_, str> {
    match value {
        Value::Null => "".into(),
        Value::String(text) => text.into(),
        other => other.to_string().into(),
    }
}
