//! Which schedule prices each of a request's days.

use gas_tariff_model::Error;
use gas_tariff_model::subject::Field;
use gas_tariff_model::tariff::Network;
use gas_tariff_model::value::{Date, Period, TariffYear};

use super::error::BillingError;
use crate::Request;
use crate::catalogue::{Catalogue, Entry, MissingRates};
use crate::escalation::{Cpi, estimate};
use crate::request::RatesOf;

#[derive(Clone, Copy)]
enum PlannedRates<'c> {
    Listed(&'c Entry),
    /// A position in [`SchedulePlan::estimates`].
    Estimated(usize),
}

/// The parts of the request last planned. Estimates are kept for the next request, which in a file
/// of rows nearly always needs the same ones.
#[derive(Default)]
pub(super) struct SchedulePlan<'c> {
    parts: Vec<(Period, PlannedRates<'c>)>,
    /// The schedule last found for a choice of rates. Finding it takes a quarter of a bill impact's time.
    last_chosen: Option<(&'c Network, RatesOf, &'c Entry)>,
    estimates: Vec<Entry>,
    estimated_with: Vec<(TariffYear, Cpi)>,
}

impl<'c> SchedulePlan<'c> {
    #[inline]
    pub fn make(
        &mut self,
        catalogue: &'c Catalogue,
        network: &'c Network,
        request: &Request,
        period: Period,
    ) -> Result<(), Error> {
        self.parts.clear();
        if request.estimate && self.estimated_with != request.cpi {
            self.estimates.clear();
            self.estimated_with.clone_from(&request.cpi);
        }
        if let Some(choice) = request.rates_of {
            let rates = self.chosen(catalogue, network, request, choice)?;
            self.parts.push((period, rates));
            return Ok(());
        }
        for (mut days, entry) in catalogue.cover(network, period) {
            match entry {
                Some(entry) => self.parts.push((days, PlannedRates::Listed(entry))),
                None if !request.estimate => return Err(uncovered(catalogue, network, request, period)),
                None => {
                    while days.from <= days.to {
                        let at = self.estimate(catalogue, network, days.from)?;
                        let to = self.estimates[at].schedule.to.min(days.to);
                        self.parts.push((Period { to, ..days }, PlannedRates::Estimated(at)));
                        days.from = to.add_days(1);
                    }
                }
            }
        }
        Ok(())
    }

    #[inline]
    pub fn parts(&self) -> impl ExactSizeIterator<Item = (Period, &Entry)> {
        self.parts.iter().map(|&(days, rates)| match rates {
            PlannedRates::Listed(entry) => (days, entry),
            PlannedRates::Estimated(at) => (days, &self.estimates[at]),
        })
    }

    fn chosen(
        &mut self,
        catalogue: &'c Catalogue,
        network: &'c Network,
        request: &Request,
        choice: RatesOf,
    ) -> Result<PlannedRates<'c>, Error> {
        if let Some((of, last, entry)) = self.last_chosen
            && last == choice
            && std::ptr::eq(of, network)
        {
            return Ok(PlannedRates::Listed(entry));
        }
        let (date, entry) = match choice {
            RatesOf::Day(date) => (date, catalogue.in_force(network, date)),
            RatesOf::Year(year) => {
                let mut named = catalogue.of_year(network, year);
                let first = named.next();
                if let Some(second) = named.next() {
                    let network = network.name.clone();
                    return Err(
                        BillingError::TwoInOneYear { network, year, day: second.schedule.from }.into()
                    );
                }
                (year.period().from, first)
            }
        };
        if let Some(entry) = entry {
            self.last_chosen = Some((network, choice, entry));
            return Ok(PlannedRates::Listed(entry));
        }
        if request.estimate && catalogue.in_force(network, date).is_none() {
            let at = self.estimate(catalogue, network, date)?;
            if choice == RatesOf::Day(date) || choice == RatesOf::Year(self.estimates[at].schedule.year()) {
                return Ok(PlannedRates::Estimated(at));
            }
        }
        let wanted = match choice {
            RatesOf::Day(date) => MissingRates::Day(date),
            RatesOf::Year(year) => MissingRates::Year(year),
        };
        Err(catalogue.no_schedule(network, Field::RatesOf, wanted, date))
    }

    fn estimate(&mut self, catalogue: &Catalogue, network: &Network, date: Date) -> Result<usize, Error> {
        let known =
            |entry: &Entry| entry.schedule.period().contains(date) && entry.schedule.network == network.id;
        if let Some(at) = self.estimates.iter().position(known) {
            return Ok(at);
        }
        self.estimates.push(estimate(catalogue, network, date, &self.estimated_with)?);
        Ok(self.estimates.len() - 1)
    }
}

#[cold]
fn uncovered(catalogue: &Catalogue, network: &Network, request: &Request, period: Period) -> Error {
    let gaps: Vec<_> =
        catalogue.cover(network, period).filter(|(_, entry)| entry.is_none()).map(|(days, _)| days).collect();
    let first = gaps.first().map_or(period.from, |gap| gap.from);
    let starts_uncovered = first == period.from && !request.tariff.is_empty();
    let field = match (request.from.is_some(), starts_uncovered) {
        (true, true) => Field::From,
        (true, false) => Field::To,
        (false, true) => Field::PreviousReadDate,
        (false, false) => Field::CurrentReadDate,
    };
    catalogue.no_schedule(network, field, MissingRates::Days(gaps), first)
}
