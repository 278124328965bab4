//! A request's fields as JSON.

use std::collections::BTreeMap;

use gas_tariff_model::Error;
use gas_tariff_model::tariff::json_entries;
use serde::{Deserialize, Deserializer, Serialize, Serializer};
use serde_json::value::RawValue;

use super::{Fields, RequestError};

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

/// The names and values of a JSON object, as text.
pub(super) fn pairs(json: &str) -> serde_json::Result<Vec<(String, String)>> {
    Ok(json_entries(json)?.into_iter().map(|(name, value)| (name, as_typed(value))).collect())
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
