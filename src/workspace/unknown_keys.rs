//! Finds the keys of a TOML file that its type does not have.
//!
//! serde tells a deserializer the field names of each struct that it asks for. So the file is
//! deserialized once through a wrapper that compares those names with the keys that are there.

use std::cell::RefCell;
use std::fmt;

use serde::de::value::{MapDeserializer, SeqDeserializer};
use serde::de::{DeserializeOwned, Deserializer, IntoDeserializer, Visitor};
use toml::Value;
use toml::de::Error;

pub struct UnknownKey {
    /// Such as `picture.bridges.stram`.
    path: String,
    /// The most similar key that its table can have.
    nearest: Option<&'static str>,
}

impl fmt::Display for UnknownKey {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "an unknown key, {}.", self.path)?;
        match self.nearest {
            Some(nearest) => write!(out, " The nearest known one is \"{nearest}\"."),
            None => Ok(()),
        }
    }
}

/// If the table is not a valid `T`, only the unknown keys before the first error are found.
pub fn find<T: DeserializeOwned>(table: toml::Table) -> Vec<UnknownKey> {
    let unknown = RefCell::default();
    let checker = Checker { value: Value::Table(table), path: String::new(), unknown: &unknown };
    let _ = T::deserialize(checker);
    unknown.into_inner()
}

struct Checker<'a> {
    value: Value,
    /// The keys that lead to the value, each followed by a dot.
    path: String,
    unknown: &'a RefCell<Vec<UnknownKey>>,
}

impl<'de> Deserializer<'de> for Checker<'_> {
    type Error = Error;

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        fields: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        let keys = self.value.as_table().into_iter().flat_map(toml::Table::keys);
        for key in keys.filter(|key| !fields.contains(&key.as_str())) {
            let similarity = |field: &str| strsim::jaro_winkler(&key.to_lowercase(), field);
            let nearest =
                fields.iter().copied().max_by(|a, b| similarity(a).total_cmp(&similarity(b)));
            self.unknown
                .borrow_mut()
                .push(UnknownKey { path: format!("{}{key}", self.path), nearest });
        }
        self.deserialize_any(visitor)
    }

    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        let Self { value, path, unknown } = self;
        match value {
            Value::Table(table) => {
                let entries = table.into_iter().map(|(key, value)| {
                    let path = format!("{path}{key}.");
                    (key, Checker { value, path, unknown })
                });
                visitor.visit_map(MapDeserializer::new(entries))
            }
            Value::Array(values) => {
                let items =
                    values.into_iter().map(|value| Checker { value, path: path.clone(), unknown });
                visitor.visit_seq(SeqDeserializer::new(items))
            }
            value => value.deserialize_any(visitor),
        }
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Error> {
        visitor.visit_some(self)
    }

    fn deserialize_newtype_struct<V: Visitor<'de>>(
        self,
        _: &'static str,
        visitor: V,
    ) -> Result<V::Value, Error> {
        visitor.visit_newtype_struct(self)
    }

    fn deserialize_enum<V: Visitor<'de>>(
        self,
        name: &'static str,
        variants: &'static [&'static str],
        visitor: V,
    ) -> Result<V::Value, Error> {
        self.value.deserialize_enum(name, variants, visitor)
    }

    serde::forward_to_deserialize_any! {
        bool i8 i16 i32 i64 u8 u16 u32 u64 f32 f64 char str string bytes byte_buf unit unit_struct
        seq tuple tuple_struct map identifier ignored_any
    }
}

impl IntoDeserializer<'_, Error> for Checker<'_> {
    type Deserializer = Self;

    fn into_deserializer(self) -> Self {
        self
    }
}
