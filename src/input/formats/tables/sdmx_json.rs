//! SDMX-JSON data messages, versions 1 and 2. A key such as `0:3:1` holds a position in each
//! dimension of its level: the data set, a series, or an observation.

use serde_json::Value;
use serde_json::value::RawValue;

use super::observations::{self, Code, Dimension, Members, elements, parse, value_text};
use crate::input::files::File;
use crate::input::formats::{ReadContext, json};
use crate::input::table::TablePart;
use crate::input::{Error, Source, TableBuilder};

/// The dimensions at each level.
struct Structure {
    data_set: Vec<Dimension>,
    series: Vec<Dimension>,
    observation: Vec<Dimension>,
}

pub fn detect(_: &[u8], head: &str) -> bool {
    if !head.trim_start().starts_with('{') {
        return false;
    }
    let head: String = head.split_whitespace().collect();
    let has = |text: &str| head.contains(text);
    (has("\"dataSets\":[{")
        && (has("\"observations\":") || has("\"series\":{") || has("\"action\":")))
        || (has("\"dimensions\":{") && has("\"keyPosition\":"))
        || has("sdmx-json-data-schema")
}

pub fn read(source: &Source, file: &File, context: ReadContext) -> Result<TablePart, Error> {
    let damaged = |cause: &str| {
        Error::Settings(format!(
            "{} is SDMX-JSON that cannot be read: {cause}. Download the data again, or as CSV.",
            file.name
        ))
    };
    let text = observations::read_json(source, file, context)?;
    let mut message: Members = serde_json::from_str(&text).unwrap_or_default();
    if message.get("dataSets").is_none() {
        message = Members::of(message.get("data"));
    }
    // Other JSON can start in the same way.
    if message.get("dataSets").is_none() {
        return json::read(source, file, context);
    }
    let first = message.get("structure").or(elements(message.get("structures")).first().copied());
    let structure = Structure::new(&parse(first.ok_or_else(|| damaged("it has no structure"))?));
    let all = [&structure.data_set, &structure.series, &structure.observation];
    let mut table = observations::long_table(&all.into_iter().flatten().collect::<Vec<_>>());

    let mut count = 0;
    let mut skips_data_set = false;
    for data_set in elements(message.get("dataSets")) {
        let data_set = Members::of(Some(data_set));
        if data_set.parsed("action") == "Delete" || data_set.parsed("structure").as_u64() > Some(0)
        {
            skips_data_set = true;
            continue;
        }
        let series = Members::of(data_set.get("series")).0;
        let in_series = series
            .iter()
            .map(|(key, series)| (&**key, Members::of(Some(series)).get("observations")));
        for (key, list) in in_series.chain([("", data_set.get("observations"))]) {
            context.check_cancelled()?;
            structure
                .add_observations(key, list, &mut table, &mut count)
                .ok_or_else(|| damaged("a key does not fit its dimensions"))?;
            if count as usize >= context.max_rows() {
                break;
            }
        }
    }
    let mut part = observations::finish(table, &file.name, "SDMX-JSON");
    if skips_data_set {
        part.diagnostics.warn(format!(
            "{}: skipped the data sets that list deletions, or have other dimensions than the first.",
            file.name
        ));
    }
    Ok(part)
}

impl Structure {
    fn new(structure: &Value) -> Self {
        let level = |key: &str| {
            let dimensions = structure["dimensions"][key].as_array().into_iter().flatten();
            dimensions.map(read_dimension).collect::<Vec<_>>()
        };
        let mut data_set = level("dataSet");
        data_set.extend(level("dataset"));
        Self { data_set, series: level("series"), observation: level("observation") }
    }

    /// None if a key is out of range.
    fn add_observations(
        &self,
        series_key: &str,
        list: Option<&RawValue>,
        table: &mut TableBuilder,
        count: &mut u64,
    ) -> Option<()> {
        for (key, observation) in Members::of(list).0 {
            let value = value_text(&parse(observation)[0]);
            let only_labels = self.data_set.iter().map(|dimension| dimension.labels.first());
            let mut cells: Vec<&str> =
                only_labels.map(|label| label.map_or("", String::as_str)).collect();
            cells.extend(labels(&self.series, series_key)?);
            cells.extend(labels(&self.observation, &key)?);
            cells.push(&value);
            *count += 1;
            table.push(*count, cells);
        }
        Some(())
    }
}

fn labels<'a>(dimensions: &'a [Dimension], key: &str) -> Option<Vec<&'a str>> {
    let mut positions = key.split(':');
    let label = |dimension: &'a Dimension| {
        dimension.labels.get(positions.next()?.parse::<usize>().ok()?).map(String::as_str)
    };
    dimensions.iter().map(label).collect()
}

fn read_dimension(dimension: &Value) -> Dimension {
    let values = dimension["values"].as_array().into_iter().flatten();
    let ids: Vec<String> =
        values.clone().map(|code| value_text(code.get("id").unwrap_or(&code["value"]))).collect();
    let codes: Vec<Code> =
        values.zip(&ids).map(|(code, id)| Code { id, name: name(code) }).collect();
    let id = dimension["id"].as_str().unwrap_or("");
    Dimension::new(name(dimension).unwrap_or(id), &codes, id.starts_with("TIME"))
}

/// Some services give a name in each language.
fn name(item: &Value) -> Option<&str> {
    let by_language = || {
        let names = item["name"].as_object().or(item["names"].as_object())?;
        names.get("en").or(names.values().next())?.as_str()
    };
    item["name"].as_str().or_else(by_language)
}
