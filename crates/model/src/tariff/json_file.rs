//! Tariff files written as JSON.

use std::fmt;

use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;

use super::file::{checked_size, checked_version, reworded};
use super::{Problem, Schedule};

impl Schedule {
    /// Reads and validates a tariff file written as JSON.
    pub fn from_json(text: &str) -> Result<Self, Vec<Problem>> {
        let text = checked_size(text)?;
        let json: &RawValue = serde_json::from_str(text).map_err(|error| {
            problem(&error, "this is not JSON. Check the quotes, commas and brackets here.".into())
        })?;
        if let Ok(entries) = json_entries(json.get()) {
            let version = entries.iter().find(|(key, _)| key == "format");
            checked_version(version.map(|(_, version)| version.get().trim_matches('"')))?;
        }
        // Read the original text first, so that an error has the right line and column.
        let read =
            |text: &str| serde_json::from_str::<Self>(text).map_err(|error| problem(&error, explain(&error)));
        read(text)?;
        read(&with_quoted_decimals(json))?.validated()
    }

    /// The schedule as a JSON tariff file.
    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).expect("a schedule is plain data") + "\n"
    }
}

fn problem(error: &serde_json::Error, message: String) -> Vec<Problem> {
    let place = format!("line {}, column {}", error.line(), error.column().max(1));
    vec![Problem { line: Some(error.line()), ..Problem::new(place, message) }]
}

/// What is wrong with JSON that is not a tariff file, and what to do.
fn explain(error: &serde_json::Error) -> String {
    let message = error.to_string();
    let message = message.trim_end_matches(&format!(" at line {} column {}", error.line(), error.column()));
    let wanted = match message.rsplit_once(", expected ") {
        // Where one of a few words is wanted, this is all that `serde_json` says.
        None if message == "expected value" => "text in quotes",
        Some((found, wanted)) if found.starts_with("invalid ") => match wanted {
            "a string" => "text in quotes",
            "a sequence" => "a list in [ ]",
            "a boolean" => "true or false",
            "u32" => "a whole number",
            _ if wanted.starts_with("struct ") => "keys and values in { }",
            _ => wanted,
        },
        _ => return reworded(message),
    };
    format!("this is the wrong kind of value. Use {wanted}.")
}

/// The keys and unread values of a JSON object. Unlike a map, it keeps their order and their repeats.
pub fn json_entries(json: &str) -> serde_json::Result<Vec<(String, &RawValue)>> {
    struct Entries;

    impl<'de> Visitor<'de> for Entries {
        type Value = Vec<(String, &'de RawValue)>;

        fn expecting(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
            f.write_str("an object")
        }

        fn visit_map<A: MapAccess<'de>>(self, mut map: A) -> Result<Self::Value, A::Error> {
            std::iter::from_fn(|| map.next_entry().transpose()).collect()
        }
    }

    let mut reader = serde_json::Deserializer::from_str(json);
    let entries = reader.deserialize_map(Entries)?;
    reader.end()?;
    Ok(entries)
}

/// `serde_json` reads a bare `5.40` as a float, which would lose the decimals that the schedule prints.
fn with_quoted_decimals(json: &RawValue) -> String {
    let text = json.get();
    if let Ok(entries) = json_entries(text) {
        let entry = |(key, value): (String, _)| format!("\"{key}\":{}", with_quoted_decimals(value));
        format!("{{{}}}", entries.into_iter().map(entry).collect::<Vec<_>>().join(","))
    } else if let Ok(items) = serde_json::from_str::<Vec<&RawValue>>(text) {
        format!("[{}]", items.into_iter().map(with_quoted_decimals).collect::<Vec<_>>().join(","))
    } else if !text.starts_with('"') && text.contains('.') {
        format!("\"{text}\"")
    } else {
        text.into()
    }
}
