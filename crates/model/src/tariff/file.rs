//! Tariff files: one schema, written as TOML or JSON.

use super::{Problem, Schedule};
use crate::value::names;
use crate::value::text::quoted;

/// The version of the tariff file format that this build writes, and the newest that it reads.
pub const FORMAT_VERSION: u32 = 1;
/// The largest tariff file.
pub const MAX_FILE_BYTES: usize = 1 << 20;

impl Schedule {
    /// The schedule itself if it has no problems.
    pub fn validated(self) -> Result<Self, Vec<Problem>> {
        Problem::none_of(self.problems())?;
        Ok(self)
    }
}

#[cfg(feature = "schema")]
impl Schedule {
    /// The JSON Schema of tariff files.
    pub fn json_schema() -> String {
        serde_json::to_string_pretty(&schemars::schema_for!(Self)).expect("a schema is JSON") + "\n"
    }
}

pub(crate) fn too_large() -> Vec<Problem> {
    vec![Problem::new("the file", "it is larger than the limit of 1 MB. Keep one schedule in each file.")]
}

pub(crate) fn checked_size(text: &str) -> Result<&str, Vec<Problem>> {
    if text.len() > MAX_FILE_BYTES { Err(too_large()) } else { Ok(text.trim_start_matches('\u{feff}')) }
}

/// The version is checked first, so that a newer file is reported as newer and not as misspelled.
pub(crate) fn checked_version(written: Option<&str>) -> Result<(), Vec<Problem>> {
    match written {
        Some(version) if version.parse() == Ok(FORMAT_VERSION) => Ok(()),
        Some(other) => Err(vec![version_problem(other)]),
        None => Err(vec![Problem::new(
            "format",
            format!("the file does not state its format version. Add format = {FORMAT_VERSION} at the top."),
        )]),
    }
}

pub(super) fn version_problem(version: &str) -> Problem {
    let fix = format!("Update gas-tariff, or write the file in format {FORMAT_VERSION}.");
    Problem::new("format", format!("version {version} is unknown. {fix}"))
}

/// Rewords serde's message so that it says how to fix the problem. Serde puts each name in backquotes.
pub fn reworded(message: &str) -> String {
    let quoted_names: Vec<&str> = message.split('`').skip(1).step_by(2).collect();
    let unknown = |what: &str, name: &str, known: &[&str]| {
        format!("{} is not a {what} here. {}", quoted(name), names::choices(name, known))
    };
    match (message.split('`').next(), quoted_names.as_slice()) {
        (Some("unknown field "), [name, known @ ..]) => unknown("key", name, known),
        (Some("unknown variant "), [name, known @ ..]) => unknown("value", name, known),
        (Some("missing field "), ["gst"]) => "the GST basis is missing. \
            Add gst = \"excluded\" or gst = \"included\", as the source states."
            .into(),
        (Some("missing field "), [name]) => format!("the key '{name}' is missing. Add it."),
        (Some("duplicate field "), [name]) => format!("the key '{name}' appears twice. Keep one."),
        _ if message.ends_with('.') => message.into(),
        _ => format!("{message}. Compare the line with the manual."),
    }
}
