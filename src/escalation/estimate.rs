//! Rates for a year that has no schedule.

use super::{Cpi, Step, vary};
use crate::catalogue::{Catalogue, Entry};
use crate::tariff::{Network, Status};
use crate::value::{Date, Per, Period, TariffYear};
use crate::{Error, ErrorCode};

/// Estimates the schedule of an uncovered day from the latest earlier one, a year at a time.
/// `cpi` adds to the published figures, or replaces them.
pub fn estimate(
    catalogue: &Catalogue,
    network: &Network,
    date: Date,
    cpi: &[(TariffYear, Cpi)],
) -> Result<Entry, Error> {
    let base = catalogue.latest_before(network, date).ok_or_else(|| {
        let message = format!(
            "{} is before the first {} schedule, so there is nothing to estimate from. Load a schedule, or price with a chosen year's rates (rates_of).",
            date.long(),
            network.name
        );
        let error = Error::new(ErrorCode::NoSchedule, "estimate", message);
        catalogue.nearest(network, date).into_iter().fold(error, |error, near| error.suggesting(near.schedule.year()))
    })?;
    let mut schedule = base.schedule.clone();
    let first_uncovered = schedule.to.add_days(1);

    // Prices change on 1 July, or on each anniversary of a schedule that keeps another year. One
    // that stops short of its year is taken to run on unchanged until then.
    let anchor = if (first_uncovered.month(), first_uncovered.day()) == (7, 1) {
        first_uncovered
    } else {
        schedule.from
    };
    schedule.to = Per::Year.around(schedule.to, anchor).to;
    if date <= schedule.to {
        schedule
            .source
            .derivation
            .push(format!("{} is continued unchanged to the end of its year.", schedule.title()));
        schedule.status = Status::Estimated;
    }
    while schedule.to < date {
        let mut step = Step::after(catalogue, &schedule);
        step.cpi = cpi.iter().find(|(year, _)| *year == step.year()).map(|(_, given)| *given).or(step.cpi);
        schedule = vary(catalogue, &schedule, &step)?;
    }

    let rest_of_year = Period { from: date, to: schedule.to };
    schedule.from = schedule.from.max(first_uncovered);
    schedule.to =
        catalogue.cover(network, rest_of_year).next().map_or(schedule.to, |(uncovered, _)| uncovered.to);
    Ok(Entry { schedule, origin: base.origin })
}
