//! One year's variation of a schedule.

use gas_tariff_model::Error;
use gas_tariff_model::tariff::{Charge, ChargedOn, Loading, PricePath, Schedule, Source, Status};
use gas_tariff_model::value::text::{listed, quoted};
use gas_tariff_model::value::{Exact, Number, Overflow, Per, distinct};

use super::Step;
use super::error::EscalationError;
use crate::catalogue::Catalogue;

/// Rates are at least in cents, however they were typed.
const LEAST_DECIMALS: u32 = 2;
const MOST_DECIMALS: u32 = 6;

/// Varies a schedule by one year: takes out its pass-throughs, escalates and rounds each rate, and
/// adds the new year's pass-throughs. The result is marked as estimated.
pub fn vary(catalogue: &Catalogue, base: &Schedule, step: &Step) -> Result<Schedule, Error> {
    let arrangement = catalogue.price_path(&base.network, step.period.from);
    let mut varied =
        Schedule { from: step.period.from, to: step.period.to, status: Status::Estimated, ..base.clone() };
    if base.status != Status::Estimated {
        varied.notes.clear();
        let title = format!("Estimated from {} ({})", base.title(), base.status.word());
        varied.source = Source { title, ..Source::default() };
    }
    let old_loadings = std::mem::take(&mut varied.pass_throughs);
    for loading in &old_loadings {
        shift(&mut varied, loading, -Exact::from(loading.rate))?;
    }
    if !step.keep_pass_throughs {
        drop_pass_throughs(&mut varied, base);
    }

    escalate(&mut varied, step, haulage_decimals(base, arrangement), arrangement)?;
    for loading in old_loadings.iter().filter(|_| step.keep_pass_throughs).chain(&step.loadings) {
        add_loading(&mut varied, loading)?;
    }
    restate_bases(&mut varied)?;

    varied.source.derivation.push(step.describe(&base.tariff_ids())?);
    if let Some(ended) = arrangement.filter(|arrangement| arrangement.to < step.period.from) {
        let mut note = format!("The access arrangement ended on {}. ", ended.to.long());
        if let Some(afterwards) = &ended.afterwards {
            note += &format!("{afterwards} ");
        }
        note += "Actual prices may differ widely from this estimate.";
        if !varied.notes.contains(&note) {
            varied.notes.push(note);
        }
    }
    varied
        .validated()
        .map_err(|mut problems| EscalationError::Unusable { problem: problems.swap_remove(0) }.into())
}

fn drop_pass_throughs(varied: &mut Schedule, base: &Schedule) {
    let charges = base.tariffs.iter().flat_map(|tariff| &tariff.charges);
    let charged =
        charges.filter(|charge| charge.pass_through && charge.rows().any(|row| !row.rate.0.is_zero()));
    let loadings = base.pass_throughs.iter().map(|loading| quoted(&loading.name));
    let names = distinct(loadings.chain(charged.map(|charge| quoted(&charge.label))));
    if !names.is_empty() {
        let dropped =
            format!("The pass-through {} of {} is not carried forward", listed(names, "and"), base.year());
        varied.source.derivation.push(format!("{dropped}."));
        if base.status != Status::Estimated {
            let fix = "To add it back, vary that schedule and keep its pass-throughs.";
            varied.notes.push(format!("{dropped}. {fix}"));
        }
    }
    for tariff in &mut varied.tariffs {
        tariff.charges.retain(|charge| !charge.pass_through);
    }
}

/// The tables drop some trailing zeros, so a schedule's decimals are the most that any rate shows.
fn haulage_decimals(base: &Schedule, arrangement: Option<&PricePath>) -> u32 {
    let charges = base.tariffs.iter().flat_map(|tariff| &tariff.charges);
    let printed = charges.flat_map(Charge::rows).map(|row| row.rate.0.scale());
    let on_record = arrangement.and_then(|known| known.variation.haulage_decimals);
    printed.chain(on_record).fold(LEAST_DECIMALS, u32::max).min(MOST_DECIMALS)
}

fn escalate(
    varied: &mut Schedule,
    step: &Step,
    decimals: u32,
    arrangement: Option<&PricePath>,
) -> Result<(), Error> {
    for tariff in &mut varied.tariffs {
        let factor = step.factor(&tariff.id)?;
        // An overrun rate is set by the terms and conditions, not by the price path.
        let is_haulage = |charge: &&mut Charge| charge.on != ChargedOn::Overrun && !charge.pass_through;
        for rate in tariff.charges.iter_mut().filter(is_haulage).flat_map(Charge::rates_mut) {
            rate.0 = (Exact::from(*rate) * factor).round(decimals)?;
        }
    }
    let steps = arrangement.map_or(&[][..], |known| &known.variation.service_rounding);
    for service in &mut varied.services {
        let exact = Exact::from(service.rate) * step.known_cpi()?.factor();
        let rounding = steps.iter().find(|rounding| rounding.below.is_none_or(|limit| exact < limit.into()));
        let printed = service.rate.0.scale().clamp(LEAST_DECIMALS, MOST_DECIMALS);
        let rounded = exact.round(rounding.map_or(printed, |rounding| rounding.decimals))?;
        service.rate.0 = Exact::from(rounded).round(rounded.scale().max(LEAST_DECIMALS))?;
    }
    Ok(())
}

/// Moves every rate that carries a loading, and says whether there was one.
fn shift(schedule: &mut Schedule, loading: &Loading, by: Exact) -> Result<bool, Overflow> {
    let mut carried = false;
    for tariff in &mut schedule.tariffs {
        for at in tariff.carriers(loading) {
            for rate in tariff.charges[at].rates_mut() {
                rate.0 = (Exact::from(*rate) + by).round(rate.0.scale().max(loading.rate.0.scale()))?;
                carried = true;
            }
        }
    }
    Ok(carried)
}

fn add_loading(varied: &mut Schedule, loading: &Loading) -> Result<(), Error> {
    if loading.on == ChargedOn::Site {
        let label = loading.name.clone();
        let blank = Charge::blank(ChargedOn::Site, Per::Day);
        let charge = Charge { label, rate: Some(loading.rate), pass_through: true, ..blank };
        for tariff in &mut varied.tariffs {
            tariff.charges.push(charge.clone());
        }
    } else if shift(varied, loading, loading.rate.into())? {
        varied.pass_throughs.push(loading.clone());
    } else {
        return Err(EscalationError::NoCarrier { name: loading.name.clone(), on: loading.on }.into());
    }
    Ok(())
}

fn restate_bases(varied: &mut Schedule) -> Result<(), Overflow> {
    for charge in varied.tariffs.iter_mut().flat_map(|tariff| &mut tariff.charges) {
        for index in 0..charge.blocks.len() {
            let base = charge.base_of(index).round(charge.blocks[index].rate.0.scale())?;
            if let Some(printed) = &mut charge.blocks[index].base {
                *printed = Number(base);
            }
        }
    }
    Ok(())
}
