//! What the formats for statistical cubes share. Each is read as a table in long form, with a
//! column for each dimension and one for the value.

use std::borrow::Cow;
use std::fmt;

use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde_json::Value;
use serde_json::value::RawValue;

use crate::input::files::File;
use crate::input::formats::ReadContext;
use crate::input::table::{DecimalHint, TablePart};
use crate::input::{Error, Source, TableBuilder};
use crate::util::Map;

pub const VALUE: &str = "Value";

pub struct Dimension {
    pub name: String,
    /// The name of each of its positions.
    pub labels: Vec<String>,
}

pub struct Code<'a> {
    pub id: &'a str,
    pub name: Option<&'a str>,
}

impl Dimension {
    /// Codes that share a name get their id too, or their values would be added up. Periods keep
    /// their id where it starts with the year, since that sorts and can be read as a time.
    pub fn new(name: &str, codes: &[Code], is_time: bool) -> Self {
        let mut uses: Map<Option<&str>, usize> = Map::default();
        for code in codes {
            *uses.entry(code.name).or_default() += 1;
        }
        let label = |&Code { id, name }: &Code| match name {
            _ if is_time && is_iso_period(id) => id.into(),
            Some(name) if !name.is_empty() => {
                if uses[&Some(name)] > 1 {
                    format!("{name} ({id})")
                } else {
                    name.into()
                }
            }
            _ => id.into(),
        };
        let name = if name.eq_ignore_ascii_case(VALUE) { "Measure" } else { name };
        Self { name: name.into(), labels: codes.iter().map(label).collect() }
    }
}

fn is_iso_period(id: &str) -> bool {
    id.get(..4).is_some_and(|year| year.parse::<u16>().is_ok()) && id[4..].starts_with('-')
}

/// A table with a column for each dimension, and then the values.
pub fn long_table(dimensions: &[&Dimension]) -> TableBuilder {
    TableBuilder::with_columns(
        dimensions.iter().map(|dimension| dimension.name.as_str()).chain([VALUE]),
    )
}

pub fn finish(table: TableBuilder, file: &str, format: &str) -> TablePart {
    let mut part = table.finish(file, format);
    part.decimal_hint = DecimalHint::Typed;
    part.row_noun = "observation";
    part.hints.record_noun = Some("observation".into());
    part
}

pub fn value_text(value: &Value) -> String {
    match value {
        Value::Null => String::new(),
        Value::String(text) => text.clone(),
        other => other.to_string(),
    }
}

/// The whole document, even for a preview: its dimensions may come after its values.
pub fn read_json(source: &Source, file: &File, context: ReadContext) -> Result<String, Error> {
    Ok(super::read_text(source, file, ReadContext { is_preview: false, ..context })?.text)
}

/// A JSON object's members in their order. Their values stay unparsed, which spares a preview the
/// cost of most of them.
#[derive(Default)]
pub struct Members<'a>(pub Vec<(Cow<'a, str>, &'a RawValue)>);

impl<'a> Members<'a> {
    /// Empty unless the value is an object.
    pub fn of(value: Option<&'a RawValue>) -> Self {
        value.and_then(|value| serde_json::from_str(value.get()).ok()).unwrap_or_default()
    }

    pub fn get(&self, key: &str) -> Option<&'a RawValue> {
        self.0.iter().find(|(own, _)| own == key).map(|&(_, value)| value)
    }

    /// Null if the key is absent.
    pub fn parsed(&self, key: &str) -> Value {
        self.get(key).map_or(Value::Null, parse)
    }
}

pub fn parse(value: &RawValue) -> Value {
    serde_json::from_str(value.get()).unwrap_or_default()
}

/// Empty unless the value is an array.
pub fn elements(value: Option<&RawValue>) -> Vec<&RawValue> {
    value.and_then(|value| serde_json::from_str(value.get()).ok()).unwrap_or_default()
}

#[derive(serde::Deserialize)]
struct Key<'a>(#[serde(borrow)] Cow<'a, str>);

impl<'a> Deserialize<'a> for Members<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

impl<'a> Visitor<'a> for Members<'a> {
    type Value = Self;

    fn expecting(&self, formatter: &mut fmt::Formatter) -> fmt::Result {
        formatter.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some((Key(key), value)) = map.next_entry()? {
            self.0.push((key, value));
        }
        Ok(self)
    }
}
