//! What to price. Every front end hands text to the one parser here.

mod fields;
mod json;
mod link;
mod lists;
mod parse;

pub use crate::spelling::Spelling;
pub use crate::subject::Field;
pub use fields::Fields;
pub use link::Link;
pub use lists::{pairs, pairs_text};

use crate::escalation::Cpi;
use crate::value::{Date, Decimal, Gigajoules, TariffYear};

/// The longest period, in days.
pub const MAX_DAYS: u32 = 3660;

/// One site's usage over one period.
///
/// ```
/// use gas_tariff::Request;
///
/// let typed = Request::from_pairs([("network", "allgas"), ("from", "3/7/2011"), ("mj", "1,234.5")])?;
/// assert_eq!(typed.from.unwrap().to_string(), "2011-07-03");
/// assert_eq!(typed.mj.unwrap().to_string(), "1.2345"); // held as GJ
/// # Ok::<(), gas_tariff::Error>(())
/// ```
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
    /// The day before the first day charged.
    pub previous_read_date: Option<Date>,
    /// The last day charged, with read dates.
    pub current_read_date: Option<Date>,
    /// The period's gas, given in GJ.
    pub gj: Option<Gigajoules>,
    /// The period's gas, given in MJ.
    pub mj: Option<Gigajoules>,
    /// Each day's gas.
    pub daily_gj: Option<Vec<Gigajoules>>,
    /// The meter's reading at the start.
    pub previous_index: Option<Decimal>,
    /// The meter's reading at the end.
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
    /// Makes this a copy of `other`, reusing its memory. A file of rows does so for each row.
    #[inline]
    pub fn reset_to(&mut self, other: &Self) {
        self.network.clone_from(&other.network);
        self.tariff.clone_from(&other.tariff);
        self.zone.clone_from(&other.zone);
        self.daily_gj.clone_from(&other.daily_gj);
        self.services.clone_from(&other.services);
        self.cpi.clone_from(&other.cpi);
        (self.from, self.to) = (other.from, other.to);
        (self.previous_read_date, self.current_read_date) =
            (other.previous_read_date, other.current_read_date);
        (self.gj, self.mj, self.mdq, self.mhq) = (other.gj, other.mj, other.mdq, other.mhq);
        (self.previous_index, self.current_index) = (other.previous_index, other.current_index);
        (self.heating_value, self.pressure_factor) = (other.heating_value, other.pressure_factor);
        (self.dials, self.meter_unit) = (other.dials, other.meter_unit);
        (self.rates_of, self.estimate) = (other.rates_of, other.estimate);
    }

    /// Forgets every way of giving the gas.
    pub fn clear_gas(&mut self) {
        (self.gj, self.mj, self.daily_gj) = (None, None, None);
        self.clear_meter();
    }

    /// Forgets the meter's readings and factors.
    pub fn clear_meter(&mut self) {
        (self.previous_index, self.current_index, self.dials, self.meter_unit) = (None, None, None, None);
        (self.heating_value, self.pressure_factor) = (None, None);
    }

    /// Replaces the period, however it was given.
    pub fn set_period(&mut self, period: crate::value::Period) {
        (self.from, self.to) = (Some(period.from), Some(period.to));
        (self.previous_read_date, self.current_read_date) = (None, None);
    }
}
