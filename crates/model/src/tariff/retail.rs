//! How retail plans are fetched and read, as `tariffs/reference/retail.toml` has it.

use serde::{Deserialize, Serialize};

use crate::value::{Exact, Number};

/// The parameters for fetching, reading and checking retail plans.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct RetailRules {
    /// The address of the regulator's service of current plans.
    pub host: String,
    /// The code, in that service, of each retailer that may sell gas.
    pub retailers: Vec<String>,
    /// The least and the most minutes by which a plan's state is ahead of UTC.
    pub utc_offset_minutes: [i32; 2],
    /// The fewest decimals of a dollar that a bill prints a rate to.
    pub least_rate_decimals: u32,
    /// The MJ in a Western Australian unit of gas.
    pub mj_in_a_unit: Number,
    /// The lowest and highest typical supply charge, in cents per day.
    pub typical_daily_cents: [Number; 2],
    /// The lowest and highest typical gas rate, in cents per MJ.
    pub typical_gas_cents: [Number; 2],
    /// The age in days at which a plan gets a warning.
    pub stale_days: i32,
    /// The lengths of time that a block or a fee can be for.
    pub spans: Vec<Span>,
    /// The names that plans use for distributors.
    pub distributors: Vec<DistributorName>,
}

/// A length of time that a block or a fee is for.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Span {
    /// Its name in a plan file, such as "month".
    pub name: String,
    days: u32,
    times: u32,
    /// Its code for a block in the regulator's data.
    pub block: Option<String>,
    /// Its code for a fee in the regulator's data.
    pub fee: Option<String>,
}

/// A name that plans use for a distributor, and the network that it means.
#[derive(Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct DistributorName {
    /// How the name starts.
    pub starts: String,
    /// The network's id.
    pub network: String,
    /// The zone's id, if the name implies one.
    #[serde(default)]
    pub zone: String,
    /// The first and last postcode that it may have, if its network has others.
    pub within: Option<[String; 2]>,
}

impl Span {
    /// The fraction of the span that one day makes up.
    pub fn in_a_day(&self) -> Exact {
        Exact::ratio(self.times, self.days)
    }
}
