//! JSON as text values. Numbers keep the digits that were written, and never become floats.

use std::fmt;

use serde::de::{Deserialize, Deserializer, MapAccess, Visitor};
use serde::ser::{Serialize, Serializer};
use serde_json::value::RawValue;

use super::Fields;
use crate::{Error, ErrorCode};

/// A string's contents, nothing for `null`, and the JSON of anything else.
fn text(value: &RawValue) -> String {
    match value.get() {
        "null" => String::new(),
        json if json.starts_with('"') => serde_json::from_str(json).unwrap_or_else(|_| json.into()),
        json => json.into(),
    }
}

/// An object's entries in order, repeats included.
struct Entries(Vec<(String, String)>);

impl<'de> Deserialize<'de> for Entries {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self(Vec::new()))
    }
}

impl<'de> Visitor<'de> for Entries {
    type Value = Self;
    fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("an object")
    }
    fn visit_map<A: MapAccess<'de>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some((key, value)) = map.next_entry::<String, &RawValue>()? {
            self.0.push((key, text(value)));
        }
        Ok(self)
    }
}

pub(super) fn object(json: &str) -> serde_json::Result<Vec<(String, String)>> {
    serde_json::from_str(json).map(|Entries(entries)| entries)
}

pub(super) fn array(json: &str) -> serde_json::Result<Vec<String>> {
    Ok(serde_json::from_str::<Vec<&RawValue>>(json)?.into_iter().map(text).collect())
}

impl Fields {
    /// Collects the fields of a JSON object.
    pub fn from_json(json: &str) -> Result<Self, Error> {
        Self::from_pairs(object(json.trim_start_matches('\u{feff}')).map_err(|error| {
            let example = r#"{"network": "allgas", "tariff": "volume", "from": "2011-07-01", "to": "2011-07-31", "gj": "5"}"#;
            Error::new(ErrorCode::InvalidJson, "request", format!("The request is not a JSON object: {error}. Write it like {example}."))
        })?)
    }
}

impl Serialize for Fields {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.iter().map(|(field, text)| (field.name(), text)))
    }
}

impl<'de> Deserialize<'de> for Fields {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::from_pairs(Entries::deserialize(deserializer)?.0).map_err(serde::de::Error::custom)
    }
}
