//! The options of a capacity analysis.

use gas_tariff_model::Error;
use gas_tariff_model::locale::Locale;
use gas_tariff_model::subject::Setting;
use gas_tariff_model::value::{Date, Decimal};

use super::error::CapacityError;

/// The headroom that is suggested, in percent, unless the user enters another.
const TYPICAL_HEADROOM: Decimal = Decimal::TEN;

/// The options of a capacity analysis. They apply to every site.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct CapacityOptions {
    /// The one site to analyse, or blank for all.
    pub only: String,
    /// The room to leave above each peak, in percent, in place of the typical 10.
    pub headroom: Option<Decimal>,
    /// The hour at which a gas day starts, in place of the arrangement's.
    pub start_hour: Option<u32>,
    /// The seasonality factor, in place of the arrangement's.
    pub seasonality: Option<Decimal>,
    /// The days of each week on which the site operates.
    pub operating_days: Option<u32>,
    /// True if the MDQ is agreed, and so is not reset each contract year.
    pub agreed_mdq: bool,
    /// True if the user says that the days with no data, or only some, had no peak.
    pub accept_gaps: bool,
    /// When a request for a reduction would be received. By default, the day after the data.
    pub request_date: Option<Date>,
    /// When the MDQ was last reduced.
    pub last_reduction: Option<Date>,
    /// When a request that was refused was lodged.
    pub last_refusal: Option<Date>,
}

impl CapacityOptions {
    pub(crate) fn headroom_percent(&self) -> Decimal {
        self.headroom.unwrap_or(TYPICAL_HEADROOM)
    }

    /// Reads one option. Blank text changes nothing.
    pub fn read(&mut self, setting: Setting, text: &str) -> Result<(), Error> {
        let text = text.trim();
        if text.is_empty() {
            return Ok(());
        }
        let date = || Locale::AUSTRALIAN.read_date(setting, text);
        match setting {
            Setting::StartHour => match text.parse() {
                Ok(hour @ 0..=23) => self.start_hour = Some(hour),
                _ => return Err(CapacityError::StartHour { text: text.into() }.into()),
            },
            Setting::OperatingDays => match text.parse() {
                Ok(days @ 1..=7) => self.operating_days = Some(days),
                _ => return Err(CapacityError::OperatingDays { text: text.into() }.into()),
            },
            Setting::Seasonality => {
                let factor = Locale::AUSTRALIAN.read_number(setting, text)?;
                if factor <= Decimal::ZERO || factor > Decimal::TEN {
                    return Err(CapacityError::Seasonality { text: text.into() }.into());
                }
                self.seasonality = Some(factor);
            }
            Setting::RequestDate => self.request_date = Some(date()?),
            Setting::LastReduction => self.last_reduction = Some(date()?),
            Setting::LastRefusal => self.last_refusal = Some(date()?),
            _ => return Err(CapacityError::NotAnOption { name: setting.name().into() }.into()),
        }
        Ok(())
    }
}
