//! Tariff files written as TOML. The parser is large, so only the command line, the tools and the
//! build script have it.

use std::borrow::Cow;

use serde::de::{DeserializeOwned, IgnoredAny};

use crate::tariff::file::{checked_size, checked_version, reworded, too_large};
use crate::tariff::{MAX_FILE_BYTES, Problem, Schedule};

#[derive(serde::Deserialize)]
struct Version {
    format: Option<u32>,
}

/// The text of a file in any of the encodings that editors save.
pub fn decoded(bytes: &[u8]) -> Result<Cow<'_, str>, Vec<Problem>> {
    if bytes.len() > MAX_FILE_BYTES {
        return Err(too_large());
    }
    Ok(crate::encoding::text_of(bytes))
}

/// Reads any TOML file. A problem names its line.
pub fn read_toml<T: DeserializeOwned>(text: &str) -> Result<T, Vec<Problem>> {
    toml::from_str(text).map_err(|error| {
        let before = text.bytes().take(error.span().map_or(0, |span| span.start));
        let line = 1 + before.filter(|&byte| byte == b'\n').count();
        let message = match toml::from_str::<IgnoredAny>(text) {
            Ok(_) => reworded(error.message()),
            Err(_) => format!(
                "{}. Write a key and a value in straight quotes, with no % sign: rate = \"1400.5\".",
                error.message()
            ),
        };
        vec![Problem { line: Some(line), ..Problem::new(format!("line {line}"), message) }]
    })
}

/// The value of a TOML file's `format` key, if it has one.
pub fn version_of(text: &str) -> Result<Option<u32>, Vec<Problem>> {
    read_toml(text).map(|Version { format }| format)
}

impl Schedule {
    /// Reads and validates a tariff file written as TOML or JSON, whichever it is.
    pub fn parse(text: &str) -> Result<Self, Vec<Problem>> {
        let text = checked_size(text)?;
        if text.trim_start().starts_with('{') {
            return Self::from_json(text);
        }
        checked_version(version_of(text)?.map(|version| version.to_string()).as_deref())?;
        read_toml::<Self>(text)?.validated()
    }

    /// Like [`Schedule::parse`], for a file in any of the encodings that editors save.
    pub fn parse_bytes(bytes: &[u8]) -> Result<Self, Vec<Problem>> {
        Self::parse(&decoded(bytes)?)
    }

    /// The schedule as a TOML tariff file.
    pub fn to_toml(&self) -> String {
        toml::to_string(self).expect("a schedule is plain data")
    }
}
