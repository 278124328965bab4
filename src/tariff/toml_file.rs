//! Tariff files written as TOML. The parser is large, so only the command line, the tools and the
//! build script have it.

use crate::tariff::file::{checked_size, checked_version, reworded, too_large};
use crate::tariff::{Fault, MAX_FILE_BYTES, Schedule};

#[derive(serde::Deserialize)]
struct Version {
    format: Option<u32>,
}

impl Schedule {
    /// Reads and validates a tariff file written as TOML or JSON, whichever it is.
    pub fn parse(text: &str) -> Result<Self, Vec<Fault>> {
        let text = checked_size(text)?;
        if text.trim_start().starts_with('{') {
            return Self::from_json(text);
        }
        let fault = |error: toml::de::Error| {
            let before = text.bytes().take(error.span().map_or(0, |span| span.start));
            let line = 1 + before.filter(|&byte| byte == b'\n').count();
            vec![Fault::new(format!("line {line}"), reworded(error.message()))]
        };
        let Version { format } = toml::from_str(text).map_err(fault)?;
        checked_version(format.map(|version| version.to_string()).as_deref())?;
        toml::from_str::<Self>(text).map_err(fault)?.validated()
    }

    /// Like [`Schedule::parse`], for a file in any of the encodings that editors save.
    pub fn parse_bytes(bytes: &[u8]) -> Result<Self, Vec<Fault>> {
        if bytes.len() > MAX_FILE_BYTES {
            return Err(too_large());
        }
        let guess =
            if std::str::from_utf8(bytes).is_ok() { encoding_rs::UTF_8 } else { encoding_rs::WINDOWS_1252 };
        Self::parse(&guess.decode(bytes).0)
    }

    /// The schedule as a TOML tariff file.
    pub fn to_toml(&self) -> String {
        toml::to_string(self).expect("a schedule is plain data")
    }
}
