//! The small rules about the network's assets: extensions, what customers pay for them, and redundancy.

use std::iter::repeat_n;

use gas_tariff_model::Error;
use gas_tariff_model::value::text::{count, dollars, grouped};
use gas_tariff_model::value::{Decimal, Money, Number, Overflow};
use gas_tariff_pricing::input::Input;

use super::asked::{Asked, DOLLARS, QUANTITY, missing, part};
use super::{Question, Reply};
use crate::revenue::{Changes, RevenueFigures, present_value};

const LENGTH: Input = Input::number("km", "Length (km)", "2.5");
const HIGH_PRESSURE: Input =
    Input { sample: "yes", ..Input::tick("high-pressure", "It is at high pressure") };
const NEW_POSTCODE: Input =
    Input { sample: "yes", ..Input::tick("new-postcode", "It goes to a postcode with no piped gas") };
const IN_TARIFFS: Input = Input::tick("in-tariffs", "Its cost is already in the tariffs");

pub(super) static EXTENSION: Question = Question {
    name: "extension",
    title: "Does the arrangement cover an extension?",
    inputs: &[LENGTH, HIGH_PRESSURE, NEW_POSTCODE, IN_TARIFFS],
    takes_bill: false,
    clause: |book| Some(&book.extensions.as_ref()?.clause),
    answer: extension,
};

fn extension(asked: &Asked<'_>, reply: &mut Reply) -> Result<(), Error> {
    let limit = part(&asked.terms.rulebook.extensions).high_pressure_over_km;
    let reasons = [
        (!asked.is(&HIGH_PRESSURE)?, "It is not at high pressure.".into()),
        (asked.number(&LENGTH, QUANTITY)? <= limit.0, format!("It is not over {limit} km long.")),
        (!asked.is(&NEW_POSTCODE)?, "Its postcode already has piped gas.".into()),
        (asked.is(&IN_TARIFFS)?, "Its cost is already in the tariffs.".into()),
    ];
    let reason = reasons.into_iter().find(|(holds, _)| *holds).map(|(_, reason)| reason);
    reply.figure("regulator_decides", reason.is_none());
    match reason {
        Some(reason) => reply.lead("Covered", "", reason),
        None => reply.lead(
            "The regulator decides",
            "",
            format!("It is at high pressure, over {limit} km long, and goes to a new postcode."),
        ),
    }
    Ok(())
}

const YEARLY_GAS: Input = Input::number("tj", "Gas that it will deliver (TJ a year)", "12");
const COST: Input = Input::number("cost", "Its capital cost ($)", "1,500,000");
const UNCONNECTED: Input = Input::tick("unconnected", "It is not connected to the network");

pub(super) static SIGNIFICANT_EXTENSION: Question = Question {
    name: "significant-extension",
    title: "Can an extension be left out of the arrangement?",
    inputs: &[YEARLY_GAS, COST, UNCONNECTED],
    takes_bill: false,
    clause: |book| Some(&book.significant_extensions.as_ref()?.clause),
    answer: significant,
};

fn significant(asked: &Asked<'_>, reply: &mut Reply) -> Result<(), Error> {
    let terms = part(&asked.terms.rulebook.significant_extensions);
    let both =
        format!("over {} TJ a year and over {}", grouped(terms.over_tj_a_year), dollars(terms.over_dollars));
    let reason = if asked.is(&UNCONNECTED)? {
        Some("It is not connected to the network.".into())
    } else {
        let (gas, cost) = (asked.number(&YEARLY_GAS, QUANTITY)?, asked.number(&COST, DOLLARS)?);
        (gas > terms.over_tj_a_year.0 && cost > terms.over_dollars.0).then(|| format!("It is {both}."))
    };
    reply.figure("may_be_excluded", reason.is_some());
    match reason {
        Some(reason) => reply.lead("Yes", "with the regulator's consent", reason),
        None => reply.lead("No", "", format!("It is connected, and is not both {both}.")),
    }
    Ok(())
}

const CONTRIBUTION: Input = Input::number("contribution", "Contribution paid at the start ($)", "");
const YEARLY: Input = Input::number("surcharge", "Surcharge each year ($)", "200,000");
const YEARS: Input = Input::number("years", "Years of the surcharge", "10");
const DISCOUNT: Input =
    Input::percent("discount-rate", "Discount rate (%)", "8").hint("The arrangement names none");

pub(super) static SURCHARGE: Question = Question {
    name: "surcharge",
    title: "Is a contribution or a surcharge within its cap?",
    inputs: &[COST, CONTRIBUTION, YEARLY, YEARS, DISCOUNT],
    takes_bill: false,
    clause: |book| Some(&book.surcharges.as_ref()?.clause),
    answer: surcharge,
};

/// To the cent, from a decimal that may have more digits than an exact fraction holds.
fn cents(dollars: Decimal) -> Result<Money, Overflow> {
    Money::round(dollars.round_dp(9).into())
}

fn surcharge(asked: &Asked<'_>, reply: &mut Reply) -> Result<(), Error> {
    let cap = cents(asked.number(&COST, DOLLARS)?)?;
    let (contribution, yearly) = (asked.optional(&CONTRIBUTION, DOLLARS)?, asked.optional(&YEARLY, DOLLARS)?);
    contribution.or(yearly).ok_or_else(|| missing(&YEARLY, "Give this, or a contribution."))?;
    let mut paid = cents(contribution.unwrap_or_default())?;
    if let Some(yearly) = yearly {
        let (years, rate) = (asked.whole(&YEARS, 1..=100)?, asked.number(&DISCOUNT, 0..=100)?);
        let worth = cents(present_value(repeat_n(yearly, years as usize), Number(rate))?)?;
        reply.section.fact("Present value of the surcharge", worth);
        reply
            .section
            .note("Reading: a surcharge is paid at the end of each year, and counts with any contribution.");
        paid += worth;
    }
    let side = if paid <= cap { "within the cap" } else { "over the cap" };
    let sentence = format!(
        "The customer pays the worth of {} for an extension that costs {}.",
        paid.dollars(),
        cap.dollars()
    );
    reply.lead((cap - paid).abs().dollars(), side, sentence);
    reply.figure("present_value", paid);
    reply.figure("within_cap", paid <= cap);
    Ok(())
}

const REMOVED: Input = Input::number("value", "Value that was removed ($)", "1,000,000");
const IDLE_YEARS: Input = Input::number("years", "Whole years out of the capital base", "3");
const WACC: Input =
    Input::percent("wacc", "Cost of capital (%)", "9.942").hint("Needed only if it is not on record");

pub(super) static REDUNDANT_ASSET: Question = Question {
    name: "redundant-asset",
    title: "What is a redundant asset worth when it is used again?",
    inputs: &[REMOVED, IDLE_YEARS, WACC],
    takes_bill: false,
    clause: |book| Some(&book.redundant_assets.as_ref()?.clause),
    answer: redundant,
};

fn redundant(asked: &Asked<'_>, reply: &mut Reply) -> Result<(), Error> {
    let (removed, years) = (asked.number(&REMOVED, DOLLARS)?, asked.whole(&IDLE_YEARS, 0..=100)?);
    let wacc = match asked.optional(&WACC, 0..=100)? {
        Some(wacc) => wacc,
        None => {
            let (all, start) = (RevenueFigures::shipped(), asked.terms.period().from);
            let figures = RevenueFigures::find(&all, asked.catalogue, &asked.network.id, Some(start));
            let figures =
                figures.map_err(|_| missing(&WACC, "None is on record for these years, so give it."))?;
            figures.build_up(&Changes::default())?.wacc.0
        }
    };
    let growth = Decimal::ONE + wacc / Decimal::ONE_HUNDRED;
    let value = cents((0..years).try_fold(removed, |value, _| value.checked_mul(growth)).ok_or(Overflow)?)?;
    let sentence =
        format!("{} compounded at {wacc}% for {}.", cents(removed)?.dollars(), count(years, "year"));
    reply.lead(value.dollars(), "back in the capital base", sentence);
    reply.figure("value", value);
    Ok(())
}
