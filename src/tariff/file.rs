//! Tariff files: one schema, written as TOML or JSON.

use serde::Deserialize;

use super::{Fault, Schedule};
use crate::value::names;

/// The version of the tariff file format that this build writes, and the newest that it reads.
pub const FORMAT_VERSION: u32 = 1;
/// The largest tariff file.
pub const MAX_FILE_BYTES: usize = 1 << 20;

/// Read before the rest, so that a newer file is reported as newer rather than as misspelled.
#[derive(Deserialize)]
pub(crate) struct Version {
    format: Option<u32>,
}

impl Schedule {
    /// Reads and validates a tariff file written as JSON.
    pub fn from_json(text: &str) -> Result<Self, Vec<Fault>> {
        let text = checked_size(text)?;
        let fault = |error: serde_json::Error| {
            let message = error.to_string();
            let message = message.rsplit_once(" at line ").map_or(&*message, |(message, _)| message);
            vec![syntax_fault(format!("line {}, column {}", error.line(), error.column()), message)]
        };
        checked_version(serde_json::from_str(text).map_err(fault)?)?;
        serde_json::from_str::<Self>(text).map_err(fault)?.validated()
    }

    /// The schedule as a JSON tariff file.
    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).unwrap_or_default() + "\n"
    }

    /// The schedule itself if it has no faults.
    pub fn validated(self) -> Result<Self, Vec<Fault>> {
        let faults = self.faults();
        if faults.is_empty() { Ok(self) } else { Err(faults) }
    }
}

#[cfg(feature = "schema")]
impl Schedule {
    /// The JSON Schema of tariff files.
    pub fn json_schema() -> String {
        serde_json::to_string_pretty(&schemars::schema_for!(Self)).unwrap_or_default() + "\n"
    }
}

pub(crate) fn too_large() -> Vec<Fault> {
    vec![Fault::new("the file", "it is above the limit of 1 MB. Keep one schedule in each file.")]
}

pub(crate) fn checked_size(text: &str) -> Result<&str, Vec<Fault>> {
    if text.len() > MAX_FILE_BYTES { Err(too_large()) } else { Ok(text.trim_start_matches('\u{feff}')) }
}

pub(crate) fn checked_version(version: Version) -> Result<(), Vec<Fault>> {
    match version.format {
        Some(FORMAT_VERSION) => Ok(()),
        Some(other) => Err(vec![version_fault(other)]),
        None => Err(vec![Fault::new(
            "format",
            format!("the file does not give its version. Add format = {FORMAT_VERSION} at the top."),
        )]),
    }
}

pub(super) fn version_fault(version: u32) -> Fault {
    let mend = format!("Update gas-tariff, or write the file in format {FORMAT_VERSION}.");
    Fault::new("format", format!("version {version} is unknown. {mend}"))
}

/// Rewords the parser's message so that it names the mend. Serde puts each name in backquotes.
pub(crate) fn syntax_fault(place: String, message: &str) -> Fault {
    let mut names = message.split('`').skip(1).step_by(2);
    let name = names.next().unwrap_or_default();
    let choices = || names::choices(name, &names.collect::<Vec<_>>());
    let message = match message.split('`').next().unwrap_or_default() {
        "unknown field " => format!("'{name}' is not a key here. {}", choices()),
        "unknown variant " => format!("'{name}' is not a value here. {}", choices()),
        "missing field " if name == "gst" => {
            "the GST basis is missing. Add gst = \"excluded\" or gst = \"included\", as the source states."
                .into()
        }
        "missing field " => format!("the key '{name}' is missing. Add it."),
        _ if message.ends_with('.') => message.into(),
        _ => format!("{message}. Compare the line with the tariff file manual."),
    };
    Fault::new(place, message)
}
