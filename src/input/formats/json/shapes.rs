//! JSON tables that are not a list of objects: arrays of rows, and objects keyed by row or column.

use serde_json::{Map, Value};

use super::columns::{cell_text, flatten};
use crate::input::limits::MAX_FIELDS;
use crate::input::table::TablePart;
use crate::input::{Error, TableBuilder};
use crate::util::Set;

pub fn read(file: &str, root: &Value) -> Result<TablePart, Error> {
    let array = |key: &str| root.get(key).and_then(Value::as_array);
    // As pandas writes with `orient="split"`: {"columns": […], "index": […], "data": [[…], …]}.
    let split_body = array("columns").and(array("data").or(array("values")));
    let rows = if let Some(body) = split_body {
        from_arrays(cell_texts(&root["columns"]), array("index").or(array("rows")), body)
    } else if let Value::Array(body) = root
        && body.iter().all(Value::is_array)
    {
        let is_header =
            |row: &Value| row.as_array().is_some_and(|row| row.iter().all(Value::is_string));
        match body.split_first() {
            Some((first, rest)) if is_header(first) => from_arrays(cell_texts(first), None, rest),
            _ => from_arrays(Vec::new(), None, body),
        }
    } else if let Value::Object(fields) = root {
        from_object(fields)
    } else {
        return Err(Error::UnsupportedFormat {
            file: file.into(),
            kind: "JSON with no list of records",
        });
    };
    Ok(TablePart { row_noun: "record", ..rows.finish(file, "JSON") })
}

fn cell_texts(row: &Value) -> Vec<String> {
    row.as_array().into_iter().flatten().map(|cell| cell_text(cell).into_owned()).collect()
}

/// `body` has an array for each row. Any `labels` become an unnamed first column.
fn from_arrays(
    mut names: Vec<String>,
    labels: Option<&Vec<Value>>,
    body: &[Value],
) -> TableBuilder {
    let longest_row = body.iter().filter_map(Value::as_array).map(Vec::len).max().unwrap_or(0);
    names.resize(longest_row.max(names.len()), String::new());
    if labels.is_some() {
        names.insert(0, String::new());
    }
    let mut rows = TableBuilder::with_columns(names);
    for (index, row) in body.iter().enumerate() {
        let label =
            labels.map(|labels| labels.get(index).map(cell_text).unwrap_or_default().into_owned());
        rows.push(index as u64 + 1, label.into_iter().chain(cell_texts(row)));
    }
    rows
}

fn from_object(fields: &Map<String, Value>) -> TableBuilder {
    let entries = || fields.iter().map(|(key, value)| (key.as_str(), value));
    let all_are = |test: fn(&Value) -> bool| !fields.is_empty() && fields.values().all(test);
    let mut rows = TableBuilder::default();
    if all_are(Value::is_array) {
        // {"column": [cell, …], …}
        let row_count =
            fields.values().filter_map(Value::as_array).map(Vec::len).max().unwrap_or(0);
        for index in 0..row_count {
            add_row(&mut rows, index, entries().map(|(name, column)| (name, &column[index])));
        }
    } else if all_are(has_numeric_keys) {
        // {"column": {"0": cell, …}, …}
        let mut seen = Set::default();
        let row_keys = fields.values().filter_map(Value::as_object).flat_map(Map::keys);
        for (index, key) in row_keys.filter(|key| seen.insert(*key)).enumerate() {
            add_row(&mut rows, index, entries().map(|(name, column)| (name, &column[key])));
        }
    } else if all_are(Value::is_object) {
        // {"key": {"column": cell, …}, …}
        for (index, (key, record)) in entries().enumerate() {
            add_row(&mut rows, index, [("key", &key.into()), ("", record)]);
        }
    } else {
        // A single record.
        add_row(&mut rows, 0, entries());
    }
    rows
}

/// Whether the table is stored row by row, so that the start of the root has its first rows.
pub fn is_by_row(root: &Value) -> bool {
    if root["columns"].is_array() && root["data"].is_array() {
        return true;
    }
    root.as_object().is_some_and(|fields| {
        fields.len() > 1
            && fields.values().all(Value::is_object)
            && !fields.values().all(has_numeric_keys)
    })
}

fn has_numeric_keys(value: &Value) -> bool {
    value.as_object().is_some_and(|cells| cells.keys().all(|key| key.parse::<u64>().is_ok()))
}

fn add_row<'a>(
    rows: &mut TableBuilder,
    index: usize,
    cells: impl IntoIterator<Item = (&'a str, &'a Value)>,
) {
    for (name, cell) in cells.into_iter().take(MAX_FIELDS) {
        flatten(cell, &mut name.into(), &mut |name, cell| rows.set(name, cell));
    }
    rows.end_row(index as u64 + 1);
}
