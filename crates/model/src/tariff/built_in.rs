//! The contents of `tariffs/`, as the build script hands them to the library.

use serde::{Deserialize, Serialize};

use super::{AccessArrangement, Calendar, Network, PricePath, Reference, TypicalUse};

/// What pricing needs. It is embedded in `postcard`'s format:
/// a JSON reader for all these types would add a tenth to the engine.
#[derive(Serialize, Deserialize)]
pub struct BuiltIn {
    pub networks: Vec<Network>,
    pub price_paths: Vec<PricePath>,
    pub reference: Reference,
    pub typical: TypicalUse,
    /// Each as JSON, because a schedule omits its defaults and `postcard` cannot read what is omitted.
    pub schedules: Vec<String>,
}

/// What only the tools need. It is unpacked on first use, so a bundle that only prices does not carry it.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Rules {
    pub arrangements: Vec<AccessArrangement>,
    pub calendars: Vec<Calendar>,
}
