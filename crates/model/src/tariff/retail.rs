//! How retail plans are fetched and read, as `tariffs/reference/retail.toml` has it.

use serde::{Deserialize, Serialize};

use crate::value::{Exact, Number};

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct RetailRules {
    pub host: String,
    pub retailers: Vec<String>,
    pub utc_offset_minutes: [i32; 2],
    pub least_rate_decimals: u32,
    pub mj_in_a_unit: Number,
    /// The least and the most.
    pub typical_daily_cents: [Number; 2],
    pub typical_gas_cents: [Number; 2],
    pub stale_days: i32,
    pub spans: Vec<Span>,
    pub distributors: Vec<DistributorName>,
}

/// A time that a block or a fee is for.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Span {
    pub name: String,
    days: u32,
    times: u32,
    pub block: Option<String>,
    pub fee: Option<String>,
}

#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct DistributorName {
    pub starts: String,
    pub network: String,
    #[serde(default)]
    pub zone: String,
    /// The first and last postcode that it may have, if its network has others.
    pub within: Option<[String; 2]>,
}

impl Span {
    /// How many of it there are in a day.
    pub fn in_a_day(&self) -> Exact {
        Exact::ratio(self.times, self.days)
    }
}
