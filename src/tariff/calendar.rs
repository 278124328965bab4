//! A state's clock and public holidays.

use serde::{Deserialize, Serialize};

use super::Fault;
use super::terms::Holidays;
use crate::value::names;

/// A state's clock and public holidays: the contents of a file in `tariffs/calendars/`.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
#[non_exhaustive]
pub struct Calendar {
    /// The ids of the networks that keep it.
    pub networks: Vec<String>,
    /// True if it also serves every network that no calendar lists.
    #[serde(default)]
    pub default: bool,
    /// The name of the time zone in which gas days are set. Daylight saving never applies to them.
    pub time_zone: String,
    /// The minutes by which that zone is ahead of UTC.
    pub utc_offset_minutes: i32,
    /// The hour at which a gas day starts, for a network with no arrangement on record.
    pub gas_day_start_hour: u32,
    /// The holidays that are not business days.
    pub holidays: Holidays,
}

impl Calendar {
    pub(crate) fn lists(&self, network: &str) -> bool {
        self.networks.iter().any(|id| names::same(id, network))
    }

    /// Everything that stops the calendar from being used.
    pub(crate) fn faults(&self) -> Vec<Fault> {
        let offset = Fault::outside("utc_offset_minutes", self.utc_offset_minutes, -720..=840);
        let hour = Fault::outside("gas_day_start_hour", self.gas_day_start_hour, 0..=23);
        offset.into_iter().chain(hour).collect()
    }
}
