//! Numbers as exports and spreadsheets write them: `1801`, `1801.0` or `"1801"`.

use serde::de::Error;
use serde::{Deserialize, Deserializer};
use serde_json::Value;

fn decimal(json: &Value) -> Option<f64> {
    json.as_f64().or_else(|| json.as_str()?.trim().parse().ok())
}

pub fn whole(json: &Value) -> Option<u64> {
    let is_whole = |number: &f64| number.fract() == 0.0 && (0.0..1e15).contains(number);
    json.as_u64().or_else(|| decimal(json).filter(is_whole).map(|number| number as u64))
}

pub fn read_decimal<'de, D: Deserializer<'de>>(input: D) -> Result<f64, D::Error> {
    let json = Value::deserialize(input)?;
    decimal(&json).ok_or_else(|| Error::custom(format!("{json} is not a number")))
}

pub fn read_whole<'de, D: Deserializer<'de>>(input: D) -> Result<u64, D::Error> {
    let json = Value::deserialize(input)?;
    whole(&json).ok_or_else(|| Error::custom(format!("{json} is not a whole number")))
}

/// For a field that may be `null` or empty text.
pub fn read_optional_whole<'de, D: Deserializer<'de>>(input: D) -> Result<Option<u64>, D::Error> {
    let json = Value::deserialize(input)?;
    if json.is_null() || json.as_str().is_some_and(|text| text.trim().is_empty()) {
        return Ok(None);
    }
    read_whole(json).map(Some).map_err(Error::custom)
}
