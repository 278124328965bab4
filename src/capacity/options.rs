//! What the user says of a site, beyond the request.

use crate::catalogue::terms_near;
use crate::request::Spelling;
use crate::value::{Date, Decimal};
use crate::{Catalogue, Error, ErrorCode};

/// What the user says of the site, beyond the request.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Options {
    /// The hour at which a gas day starts, in place of the arrangement's.
    pub start_hour: Option<u32>,
    /// The seasonality factor, in place of the arrangement's.
    pub seasonality: Option<Decimal>,
    /// The days of each week on which the site operates.
    pub operating_days: Option<u32>,
    /// True if the MDQ is agreed, and so is not set afresh each contract year.
    pub agreed_mdq: bool,
    /// When a request for a reduction would be received. By default, the day after the data.
    pub request_date: Option<Date>,
    /// When the MDQ was last reduced.
    pub last_reduction: Option<Date>,
    /// When a request that was refused was lodged.
    pub last_refusal: Option<Date>,
}

impl Options {
    /// Reads one option by its name. Blank text changes nothing.
    pub fn set(&mut self, name: &str, text: &str) -> Result<(), Error> {
        let (spelling, text) = (Spelling::AUSTRALIAN, text.trim());
        let refuse = |field: &'static str, mend: &str| {
            Error::new(
                ErrorCode::OutOfRange,
                field,
                format!("{} is out of range. {mend}", crate::value::text::quoted(text)),
            )
        };
        let whole = |field, range: std::ops::RangeInclusive<u32>, mend| {
            text.parse().ok().filter(|number| range.contains(number)).ok_or_else(|| refuse(field, mend))
        };
        match name {
            _ if text.is_empty() => {}
            "start_hour" => {
                self.start_hour = Some(whole(
                    "start_hour",
                    0..=23,
                    "Give the hour at which the gas day starts, from 0 to 23.",
                )?)
            }
            "operating_days" => {
                self.operating_days = Some(whole(
                    "operating_days",
                    1..=7,
                    "Give the days of operation in a week, from 1 to 7.",
                )?)
            }
            "seasonality" => {
                let factor = Some(spelling.number("seasonality", text)?)
                    .filter(|factor| *factor > Decimal::ZERO && *factor <= Decimal::TEN);
                self.seasonality = Some(factor.ok_or_else(|| {
                    refuse("seasonality", "Give a factor above 0 and at most 10, such as 1.3.")
                })?);
            }
            "agreed_mdq" => self.agreed_mdq = text == "true",
            "request_date" => self.request_date = Some(spelling.date("request_date", text)?),
            "last_reduction" => self.last_reduction = Some(spelling.date("last_reduction", text)?),
            "last_refusal" => self.last_refusal = Some(spelling.date("last_refusal", text)?),
            _ => {
                return Err(Error::new(
                    ErrorCode::UnknownField,
                    name.to_owned(),
                    format!("'{name}' is not an option of a capacity analysis."),
                ));
            }
        }
        Ok(())
    }

    /// The hour at which the network's gas day starts, unless the user gave another.
    pub fn start_hour_for(&self, catalogue: &Catalogue, network: &str) -> u32 {
        let networks = catalogue.network(network).into_iter().chain(catalogue.networks());
        let mut on_record = networks.filter_map(|network| {
            terms_near(&network.id, catalogue.schedules_of(network).next()?.schedule.from)
        });
        self.start_hour
            .or_else(|| on_record.next().map(|terms| terms.capacity.gas_day_start_hour))
            .unwrap_or(0)
    }
}
