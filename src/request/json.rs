//! A request's fields as JSON.

use std::collections::BTreeMap;
use std::fmt;

use serde::de::{MapAccess, Visitor};
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::value::RawValue;

use super::{Fields, RequestError};
use crate::Error;

/// A value as the text that would be typed for it. A number keeps the digits that were written.
fn as_typed(value: &RawValue) -> String {
    match value.get() {
        "null" => String::new(),
        json if json.starts_with('"') => serde_json::from_str(json).unwrap_or_else(|_| json.into()),
        json => json.into(),
    }
}

/// The items of a JSON array, as text.
pub(super) fn items(json: &str) -> serde_json::Result<Vec<String>> {
    Ok(serde_json::from_str::<Vec<&RawValue>>(json)?.into_iter().map(as_typed).collect())
}

/// The names and values of a JSON object, as text. Unlike a map, it keeps their order and their repeats.
pub(super) fn pairs(json: &str) -> serde_json::Result<Vec<(String, String)>> {
    struct Pairs;

    impl<'de> Visitor<'de> for Pairs {
        type Value = Vec<(String, String)>;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("an object")
        }

        fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
            let mut pairs = Vec::new();
            while let Some((name, value)) = map.next_entry()? {
                pairs.push((name, as_typed(value)));
            }
            Ok(pairs)
        }
    }

    let mut reader = serde_json::Deserializer::from_str(json);
    let pairs = reader.deserialize_map(Pairs)?;
    reader.end()?;
    Ok(pairs)
}

impl Fields {
    /// Collects the fields of a JSON object.
    pub fn from_json(json: &str) -> Result<Self, Error> {
        let pairs = pairs(json.trim_start_matches('\u{feff}'))
            .map_err(|error| RequestError::NotJson { line: error.line(), column: error.column().max(1) })?;
        Self::from_pairs(pairs)
    }
}

impl Serialize for Fields {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_map(self.iter().map(|(field, text)| (field.name(), text)))
    }
}

impl<'de> Deserialize<'de> for Fields {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::from_pairs(BTreeMap::<String, String>::deserialize(deserializer)?)
            .map_err(serde::de::Error::custom)
    }
}
