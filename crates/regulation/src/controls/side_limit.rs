//! The limit on any one customer's rise, found by pricing a year of even use with both schedules.

use gas_tariff_model::Error;
use gas_tariff_model::tariff::terms::SideLimit;
use gas_tariff_model::tariff::{BlockBasis, Charge, ChargedOn, GstBasis, Schedule, Tariff};
use gas_tariff_model::value::text::grouped;
use gas_tariff_model::value::{Date, Exact, GasUnit, Gigajoules, Period};
use gas_tariff_pricing::billing::Pricer;
use gas_tariff_pricing::{Catalogue, Request};

use super::Test;
use super::proposal::{Proposal, Rise};

const HOURS_A_DAY: u32 = 24;

/// Any year of 365 days will do: it has whole months, quarters and seasons.
fn year() -> Period {
    Period::months_from(Date::new(2001, 1, 1).expect("it is a date"), 12)
}

/// The worst rise for a customer of any size. Between block edges the ratio of two bills only rises
/// or only falls, so the worst case is no gas, a block edge, or the top of the class.
pub(super) fn worst_rise(
    catalogue: &Catalogue,
    proposal: &Proposal<'_>,
    tariff: &Tariff,
    limit: &SideLimit,
    factor: Exact,
) -> Result<Option<Test>, Error> {
    let mut daily_uses = Vec::new();
    for charge in &tariff.charges {
        let scales = daily_use_per_gj_of_block(charge);
        for row in charge.rows() {
            // Only the old blocks' edges are tried, so the proposal must have the same ones.
            proposal.rates(tariff, charge, &row)?;
            daily_uses.extend(scales.iter().map(|&scale| scale * row.above.into()));
        }
    }
    daily_uses.push(Exact::from(limit.largest_gj_a_year) / year().days().into());

    let Period { from, to } = year();
    let network = &proposal.old.network;
    let [old_rates, new_rates] = [&proposal.old, &proposal.new].map(|schedule| {
        catalogue.with_only(Schedule { network: network.clone(), from, to, ..schedule.clone() })
    });
    let mut worst: Option<Test> = None;
    for daily in daily_uses {
        let Some(request) = even_use(network, tariff, daily) else { continue };
        let old = bill(&old_rates, &request)?;
        if old.is_zero() {
            continue;
        }
        let rise = Rise { old, new: bill(&new_rates, &request)? };
        let name =
            format!("Side limit: {}, worst at {} GJ a day", tariff.title(), grouped(daily.round_trimmed(3)?));
        let test = Test::of(name, rise, old * factor)?;
        let rank = |test: &Test| (!test.passes, test.rise_percent);
        if worst.as_ref().is_none_or(|worst| rank(&test) > rank(worst)) {
            worst = Some(test);
        }
    }
    Ok(worst)
}

/// The daily use that fills one GJ of a charge's blocks. Months that fill their own differ in length.
fn daily_use_per_gj_of_block(charge: &Charge) -> Vec<Exact> {
    let runs = charge.days_in(year());
    match charge.on {
        ChargedOn::Gas if charge.basis == BlockBasis::Actual => {
            let pieces = runs.iter().flat_map(|run| run.pieces(charge.per, year().from));
            let mut scales: Vec<_> = pieces.map(|(_, whole)| Exact::ratio(1, whole.days())).collect();
            scales.dedup();
            scales
        }
        ChargedOn::Gas if !runs.is_empty() => {
            let length: Exact = runs.iter().map(|run| run.length(charge.per, year().from)).sum();
            vec![length / runs.iter().map(|run| run.days()).sum::<u32>().into()]
        }
        ChargedOn::Mhq => vec![HOURS_A_DAY.into()],
        _ => vec![Exact::ONE],
    }
}

/// A customer who takes the same gas in every hour, unless that is more than a request can hold.
fn even_use(network: &str, tariff: &Tariff, daily: Exact) -> Option<Request> {
    let gas = |amount| Gigajoules::new(amount, GasUnit::Gj).ok();
    let mut request = Request::default();
    request.network = network.into();
    request.tariff = tariff.id.clone();
    request.zone = tariff.zones.first().cloned().unwrap_or_default();
    request.gj = Some(gas(daily * year().days().into())?);
    request.mdq = gas(daily);
    request.mhq = gas(daily / HOURS_A_DAY.into());
    request.set_period(year());
    Some(request)
}

fn bill(rates: &Catalogue, request: &Request) -> Result<Exact, Error> {
    let outcome = Pricer::new(rates).price(request, &mut ())?;
    Ok(outcome.sums.restated(GstBasis::Excluded, rates.reference()))
}
