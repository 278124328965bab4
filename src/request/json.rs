//! A request's fields as JSON.

use std::collections::BTreeMap;

use serde::{Deserialize, Deserializer, Serialize, Serializer};

use super::Fields;
use crate::value::json::Reader;
use crate::{Error, ErrorCode};

impl Fields {
    /// Collects the fields of a JSON object.
    pub fn from_json(json: &str) -> Result<Self, Error> {
        let mut reader = Reader::new(json.trim_start_matches('\u{feff}'));
        Self::from_pairs(reader.entries(*b"{}").ok_or_else(|| {
            let example = r#"{"network": "allgas", "tariff": "volume", "from": "2011-07-01", "to": "2011-07-31", "gj": "5"}"#;
            Error::new(ErrorCode::InvalidJson, "request", format!("The request is not a JSON object: see {reader}. Write it like {example}."))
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
        Self::from_pairs(BTreeMap::<String, String>::deserialize(deserializer)?)
            .map_err(serde::de::Error::custom)
    }
}
