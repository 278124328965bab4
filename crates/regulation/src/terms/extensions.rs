//! The small rules about the network's assets: extensions, what customers pay for them, and redundancy.

use std::iter::repeat_n;

use gas_tariff_model::Error;
use gas_tariff_model::value::text::{count, dollars, grouped};
use gas_tariff_model::value::{Decimal, Money, Number, Overflow};
use gas_tariff_pricing::input::Input;

use super::query::{DOLLARS, QUANTITY, Query, found_rule, missing};
use super::{Question, Reply};
use crate::revenue::{Changes, RevenueFigures, present_value};

const LENGTH: Input = Input::number("km", "Length (km)", "2.5");
const HIGH_PRESSURE: Input =
    Input { sample: "yes", ..Input::tick("high-pressure", "The extension is at high pressure") };
const NEW_POSTCODE: Input = Input {
    sample: "yes",
    ..Input::tick("new-postcode", "The extension goes to a postcode with no piped gas")
};
const IN_TARIFFS: Input = Input::tick("in-tariffs", "The extension's cost is already in the tariffs");

pub(super) static EXTENSION: Question = Question {
    name: "extension",
    title: "Does the arrangement cover an extension?",
    inputs: &[LENGTH, HIGH_PRESSURE, NEW_POSTCODE, IN_TARIFFS],
    takes_bill: false,
    clause: |book| Some(&book.extensions.as_ref()?.clause),
    answer: extension,
};

fn extension(query: &Query<'_>, reply: &mut Reply) -> Result<(), Error> {
    let limit = found_rule(&query.terms.rulebook.extensions).high_pressure_over_km;
    let reasons = [
        (!query.is_ticked(&HIGH_PRESSURE)?, "The extension is not at high pressure.".into()),
        (query.number(&LENGTH, QUANTITY)? <= limit.0, format!("The extension is not over {limit} km long.")),
        (!query.is_ticked(&NEW_POSTCODE)?, "The extension's postcode already has piped gas.".into()),
        (query.is_ticked(&IN_TARIFFS)?, "The extension's cost is already in the tariffs.".into()),
    ];
    let reason = reasons.into_iter().find(|(holds, _)| *holds).map(|(_, reason)| reason);
    reply.figure("regulator_decides", reason.is_none());
    match reason {
        Some(reason) => reply.set_headline("Covered", "", reason),
        None => reply.set_headline(
            "The regulator decides",
            "",
            format!(
                "The extension is at high pressure, is over {limit} km long, and goes to a new postcode."
            ),
        ),
    }
    Ok(())
}

const YEARLY_GAS: Input = Input::number("tj", "Gas that the extension will deliver (TJ per year)", "12");
const COST: Input = Input::number("cost", "Capital cost of the extension ($)", "1,500,000");
const UNCONNECTED: Input = Input::tick("unconnected", "The extension is not connected to the network");

pub(super) static SIGNIFICANT_EXTENSION: Question = Question {
    name: "significant-extension",
    title: "Can an extension be left out of the arrangement?",
    inputs: &[YEARLY_GAS, COST, UNCONNECTED],
    takes_bill: false,
    clause: |book| Some(&book.significant_extensions.as_ref()?.clause),
    answer: significant,
};

fn significant(query: &Query<'_>, reply: &mut Reply) -> Result<(), Error> {
    let terms = found_rule(&query.terms.rulebook.significant_extensions);
    let both =
        format!("over {} TJ a year and over {}", grouped(terms.over_tj_a_year), dollars(terms.over_dollars));
    let reason = if query.is_ticked(&UNCONNECTED)? {
        Some("The extension is not connected to the network.".into())
    } else {
        let (gas, cost) = (query.number(&YEARLY_GAS, QUANTITY)?, query.number(&COST, DOLLARS)?);
        (gas > terms.over_tj_a_year.0 && cost > terms.over_dollars.0)
            .then(|| format!("The extension is {both}."))
    };
    reply.figure("may_be_excluded", reason.is_some());
    match reason {
        Some(reason) => reply.set_headline("Yes", "with the regulator's consent", reason),
        None => reply.set_headline("No", "", format!("The extension is connected, and is not both {both}.")),
    }
    Ok(())
}

const CONTRIBUTION: Input = Input::number("contribution", "Contribution paid at the start ($)", "");
const YEARLY: Input = Input::number("surcharge", "Surcharge each year ($)", "200,000");
const YEARS: Input = Input::number("years", "Years of the surcharge", "10");
const DISCOUNT: Input =
    Input::percent("discount-rate", "Discount rate (%)", "8").hint("The arrangement does not set one");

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

fn surcharge(query: &Query<'_>, reply: &mut Reply) -> Result<(), Error> {
    let cap = cents(query.number(&COST, DOLLARS)?)?;
    let (contribution, yearly) = (query.optional(&CONTRIBUTION, DOLLARS)?, query.optional(&YEARLY, DOLLARS)?);
    contribution.or(yearly).ok_or_else(|| missing(&YEARLY, "Enter a surcharge or a contribution."))?;
    let mut paid = cents(contribution.unwrap_or_default())?;
    if let Some(yearly) = yearly {
        let (years, rate) = (query.whole(&YEARS, 1..=100)?, query.number(&DISCOUNT, 0..=100)?);
        let worth = cents(present_value(repeat_n(yearly, years as usize), Number(rate))?)?;
        reply.section.fact("Present value of the surcharge", worth);
        reply.section.note(
            "Assumption: a surcharge is paid at the end of each year, and is added to any contribution.",
        );
        paid += worth;
    }
    let side = if paid <= cap { "within the cap" } else { "over the cap" };
    let sentence = format!(
        "The customer pays {} in present value for an extension that costs {}.",
        paid.dollars(),
        cap.dollars()
    );
    reply.set_headline((cap - paid).abs().dollars(), side, sentence);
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

fn redundant(query: &Query<'_>, reply: &mut Reply) -> Result<(), Error> {
    let (removed, years) = (query.number(&REMOVED, DOLLARS)?, query.whole(&IDLE_YEARS, 0..=100)?);
    let wacc = match query.optional(&WACC, 0..=100)? {
        Some(wacc) => wacc,
        None => {
            let (all, start) = (RevenueFigures::shipped(), query.terms.period().from);
            let figures = RevenueFigures::find(&all, query.catalogue, &query.network.id, Some(start));
            let figures = figures
                .map_err(|_| missing(&WACC, "None is on record for these years. Enter the rate to use."))?;
            figures.build_up(&Changes::default())?.wacc.0
        }
    };
    let growth = Decimal::ONE + wacc / Decimal::ONE_HUNDRED;
    let value = cents((0..years).try_fold(removed, |value, _| value.checked_mul(growth)).ok_or(Overflow)?)?;
    let sentence =
        format!("{} compounded at {wacc}% for {}.", cents(removed)?.dollars(), count(years, "year"));
    reply.set_headline(value.dollars(), "back in the capital base", sentence);
    reply.figure("value", value);
    Ok(())
}
