//! The contents of `tariffs/`, as the build script hands them to the library.

use serde::{Deserialize, Serialize};

use super::{AccessArrangement, Calendar, Network, Reference, Usual};

/// It is embedded in `postcard`'s format. A JSON reader for all these types would add a tenth to the engine.
#[derive(Serialize, Deserialize)]
pub(crate) struct Shipped {
    pub networks: Vec<Network>,
    pub arrangements: Vec<AccessArrangement>,
    pub calendars: Vec<Calendar>,
    pub reference: Reference,
    pub usual: Usual,
    /// Each as JSON, because a schedule omits its defaults and `postcard` cannot read what is omitted.
    pub schedules: Vec<String>,
}
