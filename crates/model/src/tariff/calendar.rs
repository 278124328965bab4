//! A state's clock and public holidays.

use serde::{Deserialize, Serialize};

use super::Problem;
use super::terms::Holidays;
use crate::value::{Date, names};

/// A state's clock and public holidays: the contents of a file in `tariffs/calendars/`.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Calendar {
    /// The ids of the networks that use it.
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
    /// Later changes to that hour, earliest first. They overrule an arrangement's hour too.
    #[serde(default)]
    pub gas_day_changes: Vec<GasDayChange>,
    /// The holidays that are not business days.
    pub holidays: Holidays,
}

/// A change to the hour at which a gas day starts.
#[derive(Debug, Clone, Copy, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct GasDayChange {
    /// The first gas day that starts at the new hour.
    pub from: Date,
    /// The new hour.
    pub start_hour: u32,
}

impl Calendar {
    /// Whether the calendar names the network with this id.
    pub fn lists(&self, network: &str) -> bool {
        self.networks.iter().any(|id| names::same(id, network))
    }

    /// Everything that stops the calendar from being used.
    pub fn problems(&self) -> Vec<Problem> {
        let offset = Problem::outside("utc_offset_minutes", self.utc_offset_minutes, -720..=840);
        let hour = Problem::outside("gas_day_start_hour", self.gas_day_start_hour, 0..=23);
        let changes = self.gas_day_changes.iter().map(|change| change.start_hour);
        let later = changes.filter_map(|hour| Problem::outside("gas_day_changes.start_hour", hour, 0..=23));
        offset.into_iter().chain(hour).chain(later).collect()
    }
}
