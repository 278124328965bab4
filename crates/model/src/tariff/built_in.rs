//! The contents of `tariffs/`, as the build script packs them.

use serde::{Deserialize, Serialize};

use super::{AccessArrangement, Calendar, Distributor, Network, PricePath, Reference, TypicalUse};

/// What pricing needs. It is embedded in `postcard`'s format:
/// a JSON reader for all these types would add a tenth to the engine.
#[derive(Serialize, Deserialize)]
pub struct BuiltIn {
    /// Each network's names, areas and classes.
    pub networks: Vec<Network>,
    /// Every distributor, whether or not it has built-in rates.
    pub distributors: Vec<Distributor>,
    /// How each arrangement varies rates.
    pub price_paths: Vec<PricePath>,
    /// GST, meter units and CPI.
    pub reference: Reference,
    /// The limits of typical use.
    pub typical: TypicalUse,
    /// Each as JSON, because a schedule omits its defaults and `postcard` cannot read what is omitted.
    pub schedules: Vec<String>,
}

/// What only the tools need. It is unpacked on first use, so a bundle that only prices does not carry it.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct Rules {
    /// The access arrangements.
    pub arrangements: Vec<AccessArrangement>,
    /// Each state's clock and public holidays.
    pub calendars: Vec<Calendar>,
}
