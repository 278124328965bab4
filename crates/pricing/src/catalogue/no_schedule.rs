//! The error for days that have no rates.

use std::fmt;
use std::sync::Arc;

use gas_tariff_model::error::ErrorKind;
use gas_tariff_model::subject::{Field, Subject};
use gas_tariff_model::tariff::Network;
use gas_tariff_model::value::text::listed;
use gas_tariff_model::value::{Date, Period, TariffYear};
use gas_tariff_model::{Error, ErrorCode};

use super::Catalogue;

/// What no schedule was found for.
#[derive(Debug)]
pub(crate) enum MissingRates {
    /// Runs of a request's days.
    Days(Vec<Period>),
    /// The year that `rates_of` names.
    Year(TariffYear),
    /// The day that `rates_of` names.
    Day(Date),
    /// Any schedule before this day, to estimate from.
    Before(Date),
}

/// The kind behind an error whose code is `no_schedule`. See [`Error::kind`].
#[derive(Debug)]
pub struct NoSchedule {
    network: String,
    years: Vec<TariffYear>,
    field: Field,
    wanted: MissingRates,
    has_earlier: bool,
}

impl NoSchedule {
    /// What is wrong, without the next steps or a full stop, for a page that offers those as buttons.
    pub fn problem(&self) -> String {
        self.problem_with(Date::long)
    }

    /// Whether the rates can be estimated. They cannot for days before the first schedule.
    pub fn can_be_estimated(&self) -> bool {
        self.has_earlier
    }

    fn problem_with(&self, day: fn(Date) -> String) -> String {
        let network = &self.network;
        match &self.wanted {
            MissingRates::Days(gaps) => {
                let gaps = gaps.iter().map(|gap| format!("{} to {}", day(gap.from), day(gap.to)));
                format!("No {network} schedule covers {}", listed(gaps, "or"))
            }
            MissingRates::Year(year) => format!("{network} has no schedule for {year}"),
            MissingRates::Day(date) => format!("{network} has no schedule for {}", day(*date)),
            MissingRates::Before(date) => format!(
                "{} is before the first {network} schedule, so there is nothing to estimate from",
                date.long()
            ),
        }
    }

    /// The problem and the next steps. `field` writes the name of the field that each step needs.
    fn message(&self, day: fn(Date) -> String, field: fn(Field) -> String) -> String {
        let years = listed(&self.years, "or");
        let (rates_of, estimate) = (field(Field::RatesOf), field(Field::Estimate));
        let next_steps = match self.wanted {
            MissingRates::Days(_) => format!(
                "Load a schedule for those dates, price with the rates of {years}{rates_of}, \
                 or ask for an estimate{estimate}."
            ),
            MissingRates::Year(_) | MissingRates::Day(_) => {
                format!("Choose {years}, load a schedule, or ask for an estimate of a tariff year{estimate}.")
            }
            MissingRates::Before(_) => {
                format!("Load a schedule, or price with a chosen year's rates{rates_of}.")
            }
        };
        format!("{}. {next_steps}", self.problem_with(day))
    }
}

impl fmt::Display for NoSchedule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.message(|date| date.to_string(), |field| format!(" ({})", field.name())))
    }
}

impl ErrorKind for NoSchedule {
    fn code(&self) -> ErrorCode {
        ErrorCode::NoSchedule
    }

    fn subject(&self) -> Subject {
        self.field.into()
    }

    fn in_plain_words(&self) -> String {
        self.message(Date::long, |_| String::new())
    }
}

impl Catalogue {
    /// The error for something with no rates. It suggests the value of `rates_of` nearest to `date`.
    pub(crate) fn no_schedule(
        &self,
        network: &Network,
        field: Field,
        wanted: MissingRates,
        date: Date,
    ) -> Error {
        let (years, has_earlier) = (self.years(network), self.latest_before(network, date).is_some());
        let kind = NoSchedule { network: network.name.clone(), years, field, wanted, has_earlier };
        let error = Error::of(Arc::new(kind));
        match self.nearest(network, date).map(|entry| &entry.schedule) {
            Some(near) if self.of_year(network, near.year()).count() > 1 => error.suggesting(near.from),
            Some(near) => error.suggesting(near.year()),
            None => error,
        }
    }
}
