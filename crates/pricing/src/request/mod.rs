//! What to price. Every front end passes text to the one parser here.

mod error;
mod fields;
mod gas;
mod json;
mod link;
mod lists;
mod period;
mod text;

pub use error::RequestError;
pub use fields::Fields;
pub use gas::Gas;
pub(crate) use gas::Metered;
use gas_tariff_model::Error;
pub use gas_tariff_model::locale::Locale;
pub use gas_tariff_model::subject::Field;
pub use gas_tariff_model::tariff::ReadDay;
use gas_tariff_model::value::{Date, Decimal, Gigajoules, TariffYear};
pub use link::Link;
pub use lists::{pairs, pairs_text};

use crate::escalation::Cpi;

/// The longest period, in days.
pub const MAX_DAYS: u32 = 3660;

/// One site's usage over one period.
#[derive(Debug, Clone, Default, PartialEq)]
#[non_exhaustive]
pub struct Request {
    /// The network's id, name or alias.
    pub network: String,
    /// The tariff. Empty prices only the services.
    pub tariff: String,
    /// The zone, if the tariff has zones.
    pub zone: String,
    /// The first day charged.
    pub from: Option<Date>,
    /// The last day charged.
    pub to: Option<Date>,
    /// The day of the earlier meter read.
    pub previous_read_date: Option<Date>,
    /// The day of the later meter read.
    pub current_read_date: Option<Date>,
    /// Which read's own day is charged. The network's default if absent.
    pub read_day: Option<ReadDay>,
    /// That default, once [`Request::settle_read_day`] has looked it up.
    pub(crate) network_read_day: ReadDay,
    /// The period's gas, given in GJ.
    pub gj: Option<Gigajoules>,
    /// The period's gas, if it was given in MJ. Like all gas, it is held in GJ.
    pub mj: Option<Gigajoules>,
    /// Each day's gas.
    pub daily_gj: Option<Vec<Gigajoules>>,
    /// The meter's index at the start.
    pub previous_index: Option<Decimal>,
    /// The meter's index at the end.
    pub current_index: Option<Decimal>,
    /// MJ in a cubic metre.
    pub heating_value: Option<Decimal>,
    /// Corrects metered volume to standard pressure.
    pub pressure_factor: Option<Decimal>,
    /// The meter's number of dials, which allows a rollover.
    pub dials: Option<u32>,
    /// What the meter counts. Metric if absent.
    pub meter_unit: Option<MeterUnit>,
    /// Maximum daily quantity.
    pub mdq: Option<Gigajoules>,
    /// Maximum hourly quantity.
    pub mhq: Option<Gigajoules>,
    /// How many times each service was done.
    pub services: Vec<(String, u32)>,
    /// Price every day with this schedule, whatever the dates.
    pub rates_of: Option<RatesOf>,
    /// Allow estimated rates where there is no schedule.
    pub estimate: bool,
    /// CPI for estimates, by tariff year.
    pub cpi: Vec<(TariffYear, Cpi)>,
}

/// What a meter counts.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum MeterUnit {
    /// Cubic metres.
    Metric,
    /// Hundreds of cubic feet.
    Imperial,
}

impl MeterUnit {
    fn word(self) -> &'static str {
        match self {
            Self::Metric => "metric",
            Self::Imperial => "imperial",
        }
    }
}

/// A choice of schedule.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum RatesOf {
    /// That year's.
    Year(TariffYear),
    /// The one in force on that day, for a year that has more than one.
    Day(Date),
}

impl std::fmt::Display for RatesOf {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self {
            Self::Year(year) => year.fmt(f),
            Self::Day(date) => date.fmt(f),
        }
    }
}

impl Request {
    /// Reads a request from named text values.
    pub fn from_pairs<K: AsRef<str>, V: Into<String>>(
        pairs: impl IntoIterator<Item = (K, V)>,
    ) -> Result<Self, Error> {
        Fields::from_pairs(pairs)?.read()
    }

    /// Reads a request from a JSON object.
    pub fn from_json(json: &str) -> Result<Self, Error> {
        Fields::from_json(json)?.read()
    }

    /// Makes this a copy of `other`, reusing its memory. A file of rows does so for each row.
    #[inline]
    pub fn reset_to(&mut self, other: &Self) {
        // Copying nothing is slow, and most of these are empty.
        let reuse = |own: &mut String, other: &str| {
            own.clear();
            own.extend(Some(other).filter(|other| !other.is_empty()));
            std::mem::take(own)
        };
        *self = Self {
            network: reuse(&mut self.network, &other.network),
            tariff: reuse(&mut self.tariff, &other.tariff),
            zone: reuse(&mut self.zone, &other.zone),
            daily_gj: other.daily_gj.clone(),
            services: if other.services.is_empty() { Vec::new() } else { other.services.clone() },
            cpi: if other.cpi.is_empty() { Vec::new() } else { other.cpi.clone() },
            ..*other
        };
    }
}
