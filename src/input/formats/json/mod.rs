//! JSON and JSON Lines: splits the text into documents, and has their records made into rows.

mod columns;
mod head;
mod lists;
mod nesting;
mod records;
mod shapes;

use std::borrow::Cow;

pub use columns::cell_text;
pub use lists::Page;
use lists::Records;
use serde_json::value::RawValue;

use super::exports::app::{self, App};
use super::{ReadContext, football, text};
use crate::input::files::File;
use crate::input::table::{DecimalHint, TablePart};
use crate::input::{Error, Source};
use crate::wording::quoted;

pub fn parse_error(file: &str, cause: serde_json::Error) -> Error {
    if cause.to_string().starts_with("recursion limit") {
        Error::TooDeep { file: file.into() }
    } else {
        Error::BadJson { file: file.into(), cause }
    }
}

pub fn read(source: &Source, file: &File, context: ReadContext) -> Result<TablePart, Error> {
    if context.is_preview
        && let Some(head) = head::read(source, file)?
    {
        return parse(context, &head, None);
    }
    text::parse_whole(source, file, context, |text| parse(context, text, None))
}

/// Reads a script that assigns an app's records to a variable.
pub fn read_script(
    source: &Source,
    file: &File,
    context: ReadContext,
    app: &'static App,
) -> Result<TablePart, Error> {
    text::parse(source, file, context, |text| {
        let value = text.split_once('=').map_or(text, |(_, value)| value);
        let value = value.trim().trim_end_matches(';');
        let closed = if context.is_preview { head::close(value) } else { None };
        let value = closed.as_deref().unwrap_or(value);
        // An archive's other scripts hold likes, followers and the like.
        parse(context, value, Some(app).filter(|app| value.contains(app.text_column)))
    })
}

/// The first records with the fields that the file has, and none that an app's mapping adds.
pub fn preview_as_stored(
    source: &Source,
    file: &File,
    context: ReadContext,
) -> Result<TablePart, Error> {
    let parse = |text: &str| {
        let text = &*replace_non_finite(text);
        let documents = Documents::split(context, text)?;
        let records = Records::of(lists::spread(documents.values));
        let part = records::tabulate(context, text, &records, None, documents.format.into())?;
        Ok(TablePart { decimal_hint: DecimalHint::Typed, ..part })
    };
    match head::read(source, file)? {
        Some(head) => parse(&head),
        None => text::parse_whole(source, file, context, parse),
    }
}

/// Without `app`, the records' fields show which app they are from.
fn parse(context: ReadContext, text: &str, app: Option<&'static App>) -> Result<TablePart, Error> {
    let text = &*replace_non_finite(text);
    let Documents { values, format } = Documents::split(context, text)?;
    let parse_tree =
        || serde_json::from_str(text).map_err(|cause| parse_error(context.file, cause));
    let outermost = if format == SINGLE_DOCUMENT {
        if football::may_be_match(text)
            && let Some(part) = football::read(context.file, &parse_tree()?)
        {
            return Ok(part);
        }
        match lists::find(values[0]) {
            Some(records) => records,
            None if nesting::is_empty_page(values[0]) => {
                return Err(Error::Empty { file: context.file.into() });
            }
            None => {
                let part = shapes::read(context.file, &parse_tree()?)?;
                return Ok(TablePart { decimal_hint: DecimalHint::Typed, ..part });
            }
        }
    } else {
        Records::of(lists::spread(values))
    };
    let records = nesting::innermost(outermost);
    let app = app.or_else(|| app::detect(records.texts()));
    let format = match app {
        Some(app) => app.name.into(),
        None if records.path.is_empty() => format.into(),
        None => format!("{format}, the records under {}", quoted(&records.path)),
    };
    let part = records::tabulate(context, text, &records, app, format)?;
    Ok(TablePart { decimal_hint: DecimalHint::Typed, ..part })
}

const SINGLE_DOCUMENT: &str = "JSON";

/// The outermost values of a text.
struct Documents<'a> {
    /// A line of JSON Lines may be broken.
    values: Vec<&'a str>,
    format: &'static str,
}

impl<'a> Documents<'a> {
    fn split(context: ReadContext, text: &'a str) -> Result<Self, Error> {
        match serde_json::from_str::<&RawValue>(text) {
            Ok(root) => Ok(Self { values: vec![root.get()], format: SINGLE_DOCUMENT }),
            Err(_) if text.lines().take(3).any(is_object) => {
                let end =
                    if context.is_growing { text.rfind('\n').unwrap_or(0) } else { text.len() };
                let lines = text[..end].lines().map(str::trim).filter(|line| !line.is_empty());
                Ok(Self { values: lines.collect(), format: "JSON Lines" })
            }
            Err(cause) if cause.to_string().starts_with("trailing characters") => {
                let values = serde_json::Deserializer::from_str(text)
                    .into_iter::<&RawValue>()
                    .map(|value| value.map(RawValue::get))
                    .collect::<Result<_, _>>()
                    .map_err(|cause| parse_error(context.file, cause))?;
                Ok(Self { values, format: "a series of JSON objects" })
            }
            Err(cause) => Err(parse_error(context.file, cause)),
        }
    }
}

fn is_object(line: &str) -> bool {
    line.starts_with('{') && serde_json::from_str::<&RawValue>(line).is_ok()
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
