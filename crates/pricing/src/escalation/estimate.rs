//! Rates for a year that has no schedule.

use gas_tariff_model::Error;
use gas_tariff_model::subject::Field;
use gas_tariff_model::tariff::{Network, Status};
use gas_tariff_model::value::{Date, Per, Period, TariffYear};

use super::{Cpi, Step, vary};
use crate::catalogue::{Catalogue, Entry, MissingRates};

/// Estimates the schedule of an uncovered day from the latest earlier one, a year at a time.
/// `cpi` adds to the published figures, or replaces them.
pub fn estimate(
    catalogue: &Catalogue,
    network: &Network,
    date: Date,
    cpi: &[(TariffYear, Cpi)],
) -> Result<Entry, Error> {
    let Some(base) = catalogue.latest_before(network, date) else {
        return Err(catalogue.no_schedule(network, Field::Estimate, MissingRates::Before(date), date));
    };
    let mut schedule = base.schedule.clone();
    let first_uncovered = schedule.to.add_days(1);

    // Prices change on 1 July, or on each anniversary of a schedule that keeps another year. One
    // that stops short of its year is taken to run on unchanged until then.
    let ends_in_june = (first_uncovered.month(), first_uncovered.day()) == (7, 1);
    let anchor =
        if ends_in_june && schedule.whole_year().is_none() { first_uncovered } else { schedule.year_start() };
    schedule.to = Per::Year.around(schedule.to, anchor).to;
    if date <= schedule.to {
        let continued = format!("{} is continued unchanged to the end of its year.", schedule.title());
        schedule.source.derivation.push(continued);
        schedule.source.title = format!("Estimated from {} ({})", schedule.title(), schedule.status.word());
        schedule.status = Status::Estimated;
    }
    while schedule.to < date {
        let mut step = Step::after(catalogue, &schedule);
        if let Some(&(_, given)) = cpi.iter().find(|(year, _)| *year == step.year()) {
            step.cpi = Some(given);
        }
        schedule = vary(catalogue, &schedule, &step)?;
    }

    let rest_of_year = Period { from: date, to: schedule.to };
    schedule.from = schedule.from.max(first_uncovered);
    if let Some((uncovered, _)) = catalogue.cover(network, rest_of_year).next() {
        schedule.to = uncovered.to;
    }
    Ok(Entry { schedule, origin: base.origin })
}
