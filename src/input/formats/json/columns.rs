//! Flattens JSON values into cells, with dotted names for nested fields.

use std::borrow::Cow;

use serde_json::Value;

use crate::util::{Map, Set};

/// Gives each scalar in `value` to `set`, with its dotted name below `path`. The items of an array
/// all have the array's name.
pub fn flatten(value: &Value, path: &mut String, set: &mut impl FnMut(&str, &str)) {
    match value {
        Value::Object(fields) => {
            let parent_length = path.len();
            for (key, field) in fields {
                if parent_length > 0 {
                    path.push('.');
                }
                path.push_str(key);
                flatten(field, path, set);
                path.truncate(parent_length);
            }
        }
        Value::Array(items) => {
            for item in items {
                flatten(item, path, set);
            }
        }
        scalar => set(path, &cell_text(scalar)),
    }
}

pub fn cell_text(value: &Value) -> Cow<'_, str> {
    match value {
        Value::Null => "".into(),
        Value::String(text) => text.into(),
        other => other.to_string().into(),
    }
}

/// Merges names that differ only in case, and notes those that turn out to stand in one record.
#[derive(Default)]
pub struct Spellings {
    /// The first spelling of each name that has several.
    first_by_name: Map<String, String>,
    /// How the current record spells them, by first spelling.
    in_record: Map<String, String>,
    distinct: Set<String>,
}

impl Spellings {
    pub fn among(names: &[String]) -> Self {
        let mut first_by_lower_case: Map<String, &String> = Map::default();
        let mut spellings = Self::default();
        for name in names {
            let first = *first_by_lower_case.entry(name.to_lowercase()).or_insert(name);
            if first != name {
                spellings.first_by_name.insert(name.clone(), first.clone());
                spellings.first_by_name.insert(first.clone(), first.clone());
            }
        }
        spellings
    }

    pub fn is_empty(&self) -> bool {
        self.first_by_name.is_empty()
    }

    /// The column for a field of the current record.
    pub fn column<'a>(&'a mut self, name: &'a str) -> &'a str {
        let Some(first) = self.first_by_name.get(name) else { return name };
        if self.in_record.insert(first.clone(), name.into()).is_some_and(|other| other != name) {
            self.distinct.insert(first.clone());
        }
        first
    }

    pub fn end_record(&mut self) {
        self.in_record.clear();
    }

    /// Stops merging the names that stood in one record. Returns whether there were any.
    pub fn separate_distinct(&mut self) -> bool {
        let distinct = std::mem::take(&mut self.distinct);
        self.first_by_name.retain(|_, first| !distinct.contains(first));
        !distinct.is_empty()
    }

    /// A phrase for each merged name.
    pub fn merged(&self) -> Vec<String> {
        let others = self.first_by_name.iter().filter(|(name, first)| name != first);
        let mut merged: Vec<String> =
            others.map(|(name, first)| format!("\"{name}\" as \"{first}\"")).collect();
        merged.sort();
        merged
    }
}
