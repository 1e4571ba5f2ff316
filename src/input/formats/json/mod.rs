//! JSON and JSON Lines: works out where a document's records are.

pub mod records;
mod shapes;

use std::borrow::Cow;
use std::collections::BTreeMap;

use serde_json::value::RawValue;

use super::{ReadContext, football};
use crate::input::Error;
use crate::input::table::{DecimalHint, TablePart};
use crate::wording::quoted;

/// How many levels of objects are searched for the list of records.
const MAX_SEARCH_DEPTH: usize = 4;

pub fn parse_error(file: &str, cause: serde_json::Error) -> Error {
    if cause.to_string().starts_with("recursion limit") {
        Error::TooDeep { file: file.into() }
    } else {
        Error::BadJson { file: file.into(), cause }
    }
}

pub fn read(context: ReadContext, text: &str) -> Result<TablePart, Error> {
    let text = &*replace_non_finite(text);
    let mut part = match serde_json::from_str::<&RawValue>(text) {
        Ok(root) => read_document(context, text, root)?,
        Err(_) if is_json_lines(text) => read_lines(context, text)?,
        Err(cause) if cause.to_string().starts_with("trailing characters") => {
            read_concatenated(context, text)?
        }
        Err(cause) => return Err(parse_error(context.file, cause)),
    };
    part.decimal_hint = DecimalHint::Typed;
    Ok(part)
}

/// Reads text that is a single JSON value.
fn read_document(context: ReadContext, text: &str, root: &RawValue) -> Result<TablePart, Error> {
    let parse_tree =
        || serde_json::from_str(text).map_err(|cause| parse_error(context.file, cause));
    if football::may_be_match(text)
        && let Some(part) = football::read(context.file, &parse_tree()?)
    {
        return Ok(part);
    }
    let Some(list) = find_records(root) else { return shapes::read(context.file, &parse_tree()?) };
    let format = if list.path.is_empty() {
        "JSON".into()
    } else {
        format!("JSON, the records under {}", quoted(&list.path))
    };
    records::tabulate(context, text, &list.records, format, |record| record)
}

fn is_json_lines(text: &str) -> bool {
    let is_object =
        |line: &str| line.starts_with('{') && serde_json::from_str::<&RawValue>(line).is_ok();
    text.lines().take(3).any(is_object)
}

fn read_lines(context: ReadContext, text: &str) -> Result<TablePart, Error> {
    let complete = if context.is_growing { &text[..text.rfind('\n').unwrap_or(0)] } else { text };
    let lines: Vec<&str> = complete.lines().filter(|line| !line.trim().is_empty()).collect();
    records::tabulate(context, text, &lines, "JSON Lines".into(), |record| record)
}

/// Reads values that follow one another without being one to a line.
fn read_concatenated(context: ReadContext, text: &str) -> Result<TablePart, Error> {
    let values: Vec<&str> = serde_json::Deserializer::from_str(text)
        .into_iter::<&RawValue>()
        .map(|value| value.map(RawValue::get))
        .collect::<Result<_, _>>()
        .map_err(|cause| parse_error(context.file, cause))?;
    records::tabulate(context, text, &values, "a series of JSON objects".into(), |record| record)
}

/// An array that consists mostly of objects.
pub struct RecordList<'a> {
    /// The dotted keys that lead to it. Empty for the root.
    path: String,
    /// The unparsed text of each element.
    pub records: Vec<&'a str>,
}

impl RecordList<'_> {
    fn bytes(&self) -> usize {
        self.records.iter().map(|record| record.len()).sum()
    }
}

/// The list of records with the most text.
pub fn find_records(root: &RawValue) -> Option<RecordList<'_>> {
    find_records_under(root, String::new(), 0)
}

fn find_records_under(value: &RawValue, path: String, depth: usize) -> Option<RecordList<'_>> {
    let text = value.get();
    if text.starts_with('[') {
        let items: Vec<&RawValue> = serde_json::from_str(text).ok()?;
        let records: Vec<&str> = items.into_iter().map(RawValue::get).collect();
        let object_count = records.iter().filter(|record| record.starts_with('{')).count();
        return (object_count * 2 > records.len()).then_some(RecordList { path, records });
    }
    if depth >= MAX_SEARCH_DEPTH {
        return None;
    }
    let fields: BTreeMap<String, &RawValue> = serde_json::from_str(text).ok()?;
    let lists = fields.into_iter().filter_map(|(key, field)| {
        let field_path = if path.is_empty() { key } else { format!("{path}.{key}") };
        find_records_under(field, field_path, depth + 1)
    });
    let largest = lists.max_by_key(RecordList::bytes)?;
    // A small list inside one of many records is not the table.
    (largest.bytes() * 4 > text.len() || text.len() < 1000).then_some(largest)
}

/// Replaces `NaN` and `Infinity` by `null`. Python writes them, although JSON does not allow them.
fn replace_non_finite(text: &str) -> Cow<'_, str> {
    const WORDS: [&str; 3] = ["NaN", "Infinity", "-Infinity"];
    let contains = |word: &str| memchr::memmem::find(text.as_bytes(), word.as_bytes()).is_some();
    if !contains("NaN") && !contains("Infinity") {
        return text.into();
    }
    let mut replaced = String::new();
    let mut copied_bytes = 0;
    let mut is_quoted = false;
    let mut is_escaped = false;
    for (offset, byte) in text.bytes().enumerate() {
        match byte {
            // An unclosed string on one line must not invert the quoting of all later lines.
            b'\n' => {
                is_quoted = false;
                is_escaped = false;
            }
            _ if is_escaped => is_escaped = false,
            b'\\' => is_escaped = true,
            b'"' => is_quoted = !is_quoted,
            b'N' | b'I' | b'-' if !is_quoted && offset >= copied_bytes => {
                if let Some(word) = WORDS.iter().find(|word| text[offset..].starts_with(*word)) {
                    replaced.extend([&text[copied_bytes..offset], "null"]);
                    copied_bytes = offset + word.len();
                }
            }
            _ => {}
        }
    }
    if copied_bytes == 0 { text.into() } else { (replaced + &text[copied_bytes..]).into() }
}
