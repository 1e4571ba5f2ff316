//! JSON and JSON Lines: finds the records, and flattens each into columns with dotted names.

use std::borrow::Cow;

use serde_json::value::RawValue;
use serde_json::{Map, Value};

use crate::host::threads::prelude::*;
use crate::input::formats::Reading;
use crate::input::limits::{LONGEST_ROW_MB, MOST_FIELDS};
use crate::input::table::builder::Rows;
use crate::input::table::{Numerals, Part};
use crate::input::{Error, formats::football};
use crate::wording::{counted, listed, quoted};

/// Records are parsed this many at a time, so that the whole tree is never in memory.
const AT_ONCE: usize = 4096;
/// How far down the records are looked for.
const DEEPEST_RECORDS: usize = 4;

pub fn error(file: &str, cause: serde_json::Error) -> Error {
    match cause.to_string().starts_with("recursion limit") {
        true => Error::TooDeep { file: file.into() },
        false => Error::BadJson { file: file.into(), cause },
    }
}

/// Lists become several items in one cell.
pub fn flatten(value: &Value, name: &mut String, rows: &mut Rows) {
    match value {
        Value::Object(fields) => {
            for (key, field) in fields {
                let length = name.len();
                name.extend([if length > 0 { "." } else { "" }, key]);
                flatten(field, name, rows);
                name.truncate(length);
            }
        }
        Value::Array(items) => items.iter().for_each(|item| flatten(item, name, rows)),
        scalar => rows.set(name, &spelled(scalar)),
    }
}

fn spelled(value: &Value) -> Cow<'_, str> {
    match value {
        Value::Null => "".into(),
        Value::String(text) => text.into(),
        other => other.to_string().into(),
    }
}

/// Python writes missing numbers as `NaN` and `Infinity`, which JSON lacks.
fn with_nulls(text: &str) -> Cow<'_, str> {
    const WORDS: [&str; 3] = ["NaN", "Infinity", "-Infinity"];
    if WORDS[..2]
        .iter()
        .all(|word| memchr::memmem::find(text.as_bytes(), word.as_bytes()).is_none())
    {
        return text.into();
    }
    let (mut mended, mut copied, mut is_quoted, mut is_escaped) = (String::new(), 0, false, false);
    for (at, byte) in text.bytes().enumerate() {
        match byte {
            // One broken line must not turn the quotation marks of all the rest.
            b'\n' => (is_quoted, is_escaped) = (false, false),
            _ if is_escaped => is_escaped = false,
            b'\\' => is_escaped = true,
            b'"' => is_quoted ^= true,
            b'N' | b'I' | b'-' if !is_quoted && at >= copied => {
                if let Some(word) = WORDS.iter().find(|word| text[at..].starts_with(*word)) {
                    mended.extend([&text[copied..at], "null"]);
                    copied = at + word.len();
                }
            }
            _ => {}
        }
    }
    if copied == 0 { text.into() } else { (mended + &text[copied..]).into() }
}

pub fn read(reading: Reading, text: &str) -> Result<Part, Error> {
    let text = &*with_nulls(text);
    let (file, failed) = (reading.file, |cause| error(reading.file, cause));
    let mut part = match serde_json::from_str::<&RawValue>(text) {
        Err(_)
            if text.lines().take(3).any(|line| {
                line.starts_with('{') && serde_json::from_str::<&RawValue>(line).is_ok()
            }) =>
        {
            let whole =
                if reading.is_growing { &text[..text.rfind('\n').unwrap_or(0)] } else { text };
            let lines: Vec<&str> = whole.lines().filter(|line| !line.trim().is_empty()).collect();
            tabulate(reading, text, &lines, "JSON Lines".into(), |record| record)?
        }
        Err(cause) if cause.to_string().starts_with("trailing characters") => {
            let values = serde_json::Deserializer::from_str(text).into_iter::<&RawValue>();
            let records: Vec<&str> = values
                .map(|value| value.map(RawValue::get))
                .collect::<Result<_, _>>()
                .map_err(failed)?;
            tabulate(reading, text, &records, "a series of JSON objects".into(), |record| record)?
        }
        Err(cause) => return Err(failed(cause)),
        Ok(_)
            if football::may_be_match(text)
                && let Some(part) =
                    football::read(file, &serde_json::from_str(text).map_err(failed)?) =>
        {
            return Ok(part);
        }
        Ok(root) => match largest_records(root, "", 0) {
            Some((key, records)) => tabulate(
                reading,
                text,
                &records,
                if key.is_empty() {
                    "JSON".into()
                } else {
                    format!("JSON, the records under {}", quoted(&key))
                },
                |record| record,
            )?,
            None => by_shape(file, &serde_json::from_str(text).map_err(failed)?)?,
        },
    };
    part.numerals = Numerals::Typed;
    Ok(part)
}

/// The list of objects that has the most text, and the dotted name that it lies under.
pub fn largest_records<'a>(
    value: &'a RawValue,
    name: &str,
    depth: usize,
) -> Option<(String, Vec<&'a str>)> {
    if value.get().starts_with('[') {
        let items: Vec<&RawValue> = serde_json::from_str(value.get()).ok()?;
        let records: Vec<&str> = items.into_iter().map(RawValue::get).collect();
        return (records.iter().filter(|record| record.starts_with('{')).count() * 2
            > records.len())
        .then(|| (name.into(), records));
    }
    let fields: std::collections::BTreeMap<String, &RawValue> =
        serde_json::from_str(value.get()).ok().filter(|_| depth < DEEPEST_RECORDS)?;
    let found = fields.into_iter().filter_map(|(key, field)| {
        largest_records(
            field,
            &[name, &key].join(if name.is_empty() { "" } else { "." }),
            depth + 1,
        )
    });
    let size = |records: &[&str]| records.iter().map(|record| record.len()).sum::<usize>();
    // A small list in one of many records is not the table.
    found
        .max_by_key(|(_, records)| size(records))
        .filter(|(_, records)| size(records) * 4 > value.get().len() || value.get().len() < 1000)
}

/// `records` are slices of `text`, which gives their lines. `prepare` may rewrite each.
pub fn tabulate(
    reading: Reading,
    text: &str,
    records: &[&str],
    format: String,
    prepare: impl Fn(Value) -> Value + Sync,
) -> Result<Part, Error> {
    let (file, mut rows, mut broken, mut line, mut counted_to) =
        (reading.file, Rows::default(), Vec::new(), 1, 0);
    let records = &records[..records.len().min(reading.most_rows())];
    reading.progress.begin("Reading", records.len() as u64);
    // In a file of one line, a record's number says more than its line.
    let is_one_line = !text.trim_end().contains('\n');
    for (some, first) in records.chunks(AT_ONCE).zip((1..).step_by(AT_ONCE)) {
        reading.check()?;
        let parsed: Vec<_> =
            some.par_iter().map(|record| serde_json::from_str(record).map(&prepare)).collect();
        for ((record, parsed), number) in some.iter().zip(parsed).zip(first..) {
            let offset = record.as_ptr().addr() - text.as_ptr().addr();
            line += memchr::memchr_iter(
                b'\n',
                &text.as_bytes()[std::mem::replace(&mut counted_to, offset)..offset],
            )
            .count() as u64;
            let place = if is_one_line { number } else { line };
            match parsed.map_err(|cause| error(file, cause)) {
                _ if record.len() > LONGEST_ROW_MB << 20 => {
                    return Err(Error::RowTooLong {
                        file: file.into(),
                        line,
                        most_mb: LONGEST_ROW_MB,
                    });
                }
                Ok(record @ Value::Object(_)) => {
                    flatten(&record, &mut String::new(), &mut rows);
                    rows.end_row(place);
                }
                Err(error @ Error::TooDeep { .. }) => return Err(error),
                _ => broken.push(place.to_string()),
            }
            if rows.width() > MOST_FIELDS {
                return Err(Error::Settings(format!(
                    "{file}, line {line}: the records have more than {MOST_FIELDS} different fields. Keep those that you need, with a tool such as jq."
                )));
            }
        }
        reading.progress.advance(some.len() as u64);
    }
    let mut part = rows.finish(file, format);
    part.row_noun = if is_one_line { "record" } else { "line" };
    if !broken.is_empty() {
        part.diagnostics.warn(format!(
            "{file}: left out {} that {} no whole JSON object ({} {}).",
            counted(broken.len() as u64, "record"),
            if broken.len() == 1 { "is" } else { "are" },
            part.row_noun,
            listed(&broken, 5)
        ));
    }
    Ok(part)
}

/// Tables that are no list of objects: lists of rows or of columns, and objects keyed by row or column.
fn by_shape(file: &str, root: &Value) -> Result<Part, Error> {
    let list = |key: &str| root.get(key).and_then(Value::as_array);
    let cells = |row: &Value| {
        row.as_array()
            .into_iter()
            .flatten()
            .map(|cell| spelled(cell).into_owned())
            .collect::<Vec<_>>()
    };
    let of_rows = |names: Vec<String>, labels: Option<&Vec<Value>>, body: &[Value]| {
        let width = body
            .iter()
            .map(|row| row.as_array().map_or(0, Vec::len))
            .max()
            .unwrap_or(0)
            .max(names.len());
        let mut rows = Rows::named(
            labels
                .map(|_| String::new())
                .into_iter()
                .chain(names.into_iter().chain(std::iter::repeat(String::new())).take(width)),
        );
        for (row, number) in body.iter().zip(1..) {
            let label = labels.map(|labels| {
                labels
                    .get(number as usize - 1)
                    .map(|label| spelled(label).into_owned())
                    .unwrap_or_default()
            });
            rows.push(number, label.into_iter().chain(cells(row)));
        }
        rows
    };
    let all = |fields: &Map<String, Value>, is: fn(&Value) -> bool| {
        !fields.is_empty() && fields.values().all(is)
    };
    let rows = match (root, list("columns").and(list("data").or(list("values")))) {
        (_, Some(body)) => of_rows(cells(&root["columns"]), list("index").or(list("rows")), body),
        (Value::Array(body), _) if body.iter().all(Value::is_array) => match body.split_first() {
            Some((first, rest))
                if first.as_array().is_some_and(|names| names.iter().all(Value::is_string)) =>
            {
                of_rows(cells(first), None, rest)
            }
            _ => of_rows(Vec::new(), None, body),
        },
        (Value::Object(fields), _) => {
            let mut rows = Rows::default();
            let mut add = |number: usize, cells: &mut dyn Iterator<Item = (&str, &Value)>| {
                cells
                    .take(MOST_FIELDS)
                    .for_each(|(name, cell)| flatten(cell, &mut name.into(), &mut rows));
                rows.end_row(number as u64 + 1);
            };
            let columns = || fields.iter().map(|(name, column)| (&**name, column));
            let is_numbered = |column: &Value| {
                column
                    .as_object()
                    .is_some_and(|cells| cells.keys().all(|key| key.parse::<u64>().is_ok()))
            };
            if all(fields, Value::is_array) {
                let length =
                    fields.values().filter_map(Value::as_array).map(Vec::len).max().unwrap_or(0);
                (0..length).for_each(|row| {
                    add(row, &mut columns().map(|(name, column)| (name, &column[row])))
                });
            } else if all(fields, is_numbered) {
                let mut seen = crate::util::Set::default();
                let keys = fields
                    .values()
                    .filter_map(Value::as_object)
                    .flat_map(Map::keys)
                    .filter(|key| seen.insert(*key));
                keys.enumerate().for_each(|(row, key)| {
                    add(row, &mut columns().map(|(name, column)| (name, &column[key])))
                });
            } else if all(fields, Value::is_object) {
                columns().enumerate().for_each(|(row, (key, record))| {
                    add(row, &mut [("key", &key.into()), ("", record)].into_iter())
                });
            } else {
                add(0, &mut columns());
            }
            rows
        }
        _ => {
            return Err(Error::NotText { file: file.into(), kind: "JSON with no list of records" });
        }
    };
    Ok(Part { row_noun: "record", ..rows.finish(file, "JSON") })
}
