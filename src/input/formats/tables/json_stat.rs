//! JSON-stat: the values of a cube in one list, with the last dimension changing fastest.

use serde_json::Value;

use super::observations::{self, Code, Dimension, Members, elements, parse, value_text};
use crate::input::files::File;
use crate::input::formats::{ReadContext, json};
use crate::input::table::TablePart;
use crate::input::{Error, Source};
use crate::wording::{format_list, quoted};

/// The values or their flags may fill all of the start of the file, before any dimension.
pub fn detect(_: &[u8], head: &str) -> bool {
    if !head.trim_start().starts_with('{') {
        return false;
    }
    let head: String = head.split_whitespace().collect();
    let has = |text: &str| head.contains(text);
    let fills_the_rest = |key: &str| {
        head.split_once(key).is_some_and(|(before, rest)| {
            !before.contains("[{") && rest.len() > 1000 && !rest.contains([']', '}', '[', '{'])
        })
    };
    (has("\"dimension\":{") && has("\"category\":{"))
        || (has("\"class\":\"dataset\"") && has("\"version\":\""))
        || ["\"value\":[", "\"value\":{", "\"status\":[", "\"status\":{"]
            .into_iter()
            .any(fills_the_rest)
}

pub fn read(source: &Source, file: &File, context: ReadContext) -> Result<TablePart, Error> {
    let text = observations::read_json(source, file, context)?;
    let root: Members = match serde_json::from_str(&text) {
        // Read as plain JSON, a damaged cube would give a table of its keys.
        Err(cause) if text.contains("\"dimension\"") && text.contains("\"category\"") => {
            return Err(Error::BadJson { file: file.name.clone(), cause });
        }
        result => result.unwrap_or_default(),
    };
    if is_dataset(&root) {
        return read_dataset(&root, context);
    }
    // Version 1 has a bundle of datasets, each under its name.
    let datasets = root.0.iter().map(|(name, value)| (name, Members::of(Some(value))));
    let mut datasets = datasets.filter(|(_, dataset)| is_dataset(dataset));
    // Other JSON can start in the same way.
    let Some((name, first)) = datasets.next() else { return json::read(source, file, context) };
    let mut part = read_dataset(&first, context)?;
    let others: Vec<String> = datasets.map(|(name, _)| quoted(name)).collect();
    if !others.is_empty() {
        part.diagnostics.warn(format!(
            "{}: read the dataset {}, and not {}. Save each in a file of its own to see it.",
            file.name,
            quoted(name),
            format_list(&others, 5)
        ));
    }
    Ok(part)
}

fn is_dataset(object: &Members) -> bool {
    object.get("dimension").is_some() && object.get("value").is_some()
}

fn damaged(context: ReadContext, cause: &str) -> Error {
    Error::Settings(format!(
        "{} is JSON-stat that cannot be read: {cause}. Download it again, or as CSV.",
        context.file
    ))
}

fn read_dataset(dataset: &Members, context: ReadContext) -> Result<TablePart, Error> {
    let dimensions = read_dimensions(dataset)
        .ok_or_else(|| damaged(context, "a dimension lacks some of its categories"))?;
    let cell_count = dimensions
        .iter()
        .fold(1_usize, |count, dimension| count.saturating_mul(dimension.labels.len()));
    let listed = elements(dataset.get("value"));
    let mut values: Vec<_> = listed.iter().copied().enumerate().collect();
    for (key, value) in Members::of(dataset.get("value")).0 {
        values.push((key.parse().unwrap_or(usize::MAX), value));
    }
    values.sort_by_key(|&(index, _)| index);
    let is_short = !listed.is_empty() && listed.len() < cell_count;
    if is_short || values.last().is_some_and(|&(index, _)| index >= cell_count) {
        return Err(damaged(context, "the number of its values does not fit its dimensions"));
    }

    let mut table = observations::long_table(&dimensions.iter().collect::<Vec<_>>());
    for &(index, value) in values.iter().take(context.max_rows()) {
        context.check_cancelled()?;
        let value = value_text(&parse(value));
        let mut cells = vec![value.as_str(); dimensions.len() + 1];
        let mut rest = index;
        for (cell, dimension) in cells.iter_mut().zip(&dimensions).rev() {
            *cell = &dimension.labels[rest % dimension.labels.len()];
            rest /= dimension.labels.len();
        }
        table.push(index as u64 + 1, cells);
    }
    Ok(observations::finish(table, context.file, "JSON-stat"))
}

fn read_dimensions(dataset: &Members) -> Option<Vec<Dimension>> {
    let by_id = dataset.parsed("dimension");
    // Version 1 has these keys among the dimensions.
    let property = |key| dataset.get(key).map_or_else(|| by_id[key].clone(), parse);
    let roles = property("role");
    let sizes = property("size");
    let mut dimensions = Vec::new();
    for (index, id) in property("id").as_array()?.iter().enumerate() {
        let is_time = roles["time"].as_array().is_some_and(|ids| ids.contains(id));
        let id = id.as_str()?;
        let codes = read_codes(&by_id[id]["category"])?;
        if sizes[index].as_u64().is_some_and(|size| size != codes.len() as u64) {
            return None;
        }
        let name = by_id[id]["label"].as_str().filter(|name| !name.is_empty()).unwrap_or(id);
        dimensions.push(Dimension::new(name, &codes, is_time));
    }
    Some(dimensions)
}

/// In the order of their positions.
fn read_codes(category: &Value) -> Option<Vec<Code<'_>>> {
    let ids: Vec<&str> = match &category["index"] {
        Value::Array(ids) => ids.iter().map(Value::as_str).collect::<Option<_>>()?,
        Value::Object(positions) => {
            let mut ids: Vec<&str> = positions.keys().map(String::as_str).collect();
            ids.sort_by_cached_key(|&id| value_text(&positions[id]).parse::<u64>().ok());
            ids
        }
        _ => category["label"].as_object()?.keys().map(String::as_str).collect(),
    };
    Some(ids.into_iter().map(|id| Code { id, name: category["label"][id].as_str() }).collect())
}
