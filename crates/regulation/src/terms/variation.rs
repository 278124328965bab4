//! Questions about a yearly variation: a late approval, an event to pass through, and the cost of carbon.

use gas_tariff_model::Error;
use gas_tariff_model::tariff::{Network, Schedule};
use gas_tariff_model::value::text::{grouped, listed};
use gas_tariff_model::value::{DAYS_IN_A_YEAR, Exact, Money, Number, Period, TariffYear, distinct, names};
use gas_tariff_pricing::Catalogue;
use gas_tariff_pricing::diagnostics::Label;
use gas_tariff_pricing::escalation::Step;
use gas_tariff_pricing::input::{Choices, Input, InputKind};
use gas_tariff_report::Cell;

use super::error::TermsError;
use super::query::{DOLLARS, QUANTITY, Query, found_rule, required};
use super::{Question, Reply, Terms};
use crate::controls::threshold;

const FACTOR_DECIMALS: u32 = 6;
const JULY: Input =
    Input::new("date", "Any day in the new tariffs' year", InputKind::Date).sample("1 July 2013");

pub(super) static LATE_APPROVAL: Question = Question {
    name: "late-approval",
    title: "What if new tariffs are approved late?",
    inputs: &[JULY],
    takes_bill: false,
    clause: |book| Some(&book.late_approval.as_ref()?.clause),
    answer: late_approval,
};

/// What a schedule that is varied by [`late_step`] must say of itself.
pub const LATE_NOTE: &str = "These rates repeat last July's change, \
    so their CPI and X are those of the year before. They apply only until new tariffs are approved.";

/// The step to the year after `base` while that year's tariffs are not approved: last July's, again,
/// without its pass-throughs.
pub fn late_step(catalogue: &Catalogue, base: &Schedule) -> Result<Step, Error> {
    let period = Step::after(catalogue, base).period;
    let terms = Terms::near(catalogue, catalogue.network(&base.network)?, period.from)?;
    LATE_APPROVAL.clause_in(catalogue, terms)?;
    let last_july = period.from.add_months(-12);
    if last_july <= terms.period().from {
        let year = TariffYear::financial(terms.period().from);
        return Err(TermsError::NoLastChange { year }.into());
    }
    let last = Step::after(catalogue, &Schedule { to: last_july.add_days(-1), ..base.clone() });
    last.cpi.ok_or(TermsError::NoLastCpi { year: last.year() })?;
    Ok(Step { period, loadings: Vec::new(), ..last })
}

fn late_approval(query: &Query<'_>, reply: &mut Reply) -> Result<(), Error> {
    let year = TariffYear::financial(required(&JULY, query.day)?);
    let Period { from, .. } = year.period();
    let nearest = query.catalogue.nearest(query.network, from).expect("a network has a schedule");
    let base = Schedule { to: from.add_days(-1), ..nearest.schedule.clone() };
    let late = late_step(query.catalogue, &base).map_err(|error| JULY.blame(error))?;
    let due = Step::after(query.catalogue, &base);
    let tariff = base.tariff_ids()[0];
    let factors = |step: &Step| -> Result<[Number; 2], Error> {
        let [haulage, services] = [step.factor(tariff)?, step.known_cpi()?.factor()];
        Ok([Number(haulage.round(FACTOR_DECIMALS)?), Number(services.round(FACTOR_DECIMALS)?)])
    };
    let ([haulage, services], approved) = (factors(&late)?, factors(&due).ok());
    let rise = Cell::PercentChange(((Exact::from(haulage) - Exact::ONE) * 100.into()).round(2)?);
    let sentence = format!("Until the tariffs of {year} are approved, last July's change is applied again.");
    reply.set_headline(rise.to_string(), "in haulage rates", sentence);
    let row = |name: &str, late: Number, at: usize| {
        vec![name.into(), late.into(), approved.map(|both| both[at]).into()]
    };
    reply.section.rows(
        &["Rates multiplied by", "While late", "By the formula"],
        [row("Haulage", haulage, 0), row("Services", services, 1)],
    );
    reply.section.note(
        "Assumption: last July's change means its haulage and services factors, without pass-throughs.",
    );
    reply.section.notes.extend(found_rule(&query.terms.rulebook.late_approval).afterwards.clone());
    reply.figure("haulage_factor", haulage);
    reply.figure("services_factor", services);
    reply.figure("approved_haulage_factor", approved.map(|both| both[0]));
    Ok(())
}

const KIND: Input = Input::new("kind", "Kind of event", InputKind::Choice(kinds)).sample("tax-change");
const DATE: Input =
    Input::new("date", "Any day in the year of the cost", InputKind::Date).sample("1 July 2014");
const COST: Input = Input::number("cost", "Cost in that year ($)", "1,200,000").hint("Negative for a saving");
const COVERED: Input = Input::number("covered", "Paid by insurers or others ($)", "").hint("Optional");
const REVENUE: Input = Input::number("revenue", "That year's smoothed revenue ($)", "")
    .hint("In dollars, not millions. Needed only if it is not on record");
/// A revenue below this was entered in millions or thousands.
const LEAST_REVENUE: i64 = 1_000_000;

pub(super) static EVENT: Question = Question {
    name: "pass-through-event",
    title: "Can an event's cost be passed through?",
    inputs: &[KIND, DATE, COST, COVERED, REVENUE],
    takes_bill: false,
    clause: |book| Some(&book.pass_throughs.clause),
    answer: event,
};

fn kinds(catalogue: &Catalogue, network: &Network) -> Choices {
    let all = Vec::from_iter(Terms::of(catalogue, network));
    let names = all.iter().rev().flat_map(|terms| &terms.rulebook.pass_throughs.kinds).map(String::as_str);
    distinct(names.chain(["Other"]).map(|name| (name.to_lowercase().replace(' ', "-"), name.into())))
}

fn event(query: &Query<'_>, reply: &mut Reply) -> Result<(), Error> {
    let (kind, kinds) = (query.chosen(&KIND)?, &query.terms.rulebook.pass_throughs.kinds);
    let year = TariffYear::financial(required(&DATE, query.day)?);
    let cost = query.number(&COST, -DOLLARS.end()..=*DOLLARS.end())?;
    let covered = query.optional(&COVERED, DOLLARS)?.unwrap_or_default();
    let net = if cost.is_sign_negative() {
        Exact::from(cost)
    } else {
        Exact::from(cost - covered).max(Exact::ZERO)
    };
    let revenue = query.optional(&REVENUE, LEAST_REVENUE..=*DOLLARS.end())?;
    let threshold = threshold(query.catalogue, &query.network.id, year, revenue);
    let is_kind = kinds.iter().any(|known| names::same(known, &kind));
    let percent = query.terms.arrangement.controls.materiality_percent;
    let qualifies = match threshold {
        _ if !is_kind => {
            reply.set_headline("No", "", "That kind of event does not qualify, whatever it costs.");
            Some(false)
        }
        None => {
            let sentence = format!(
                "This kind of event qualifies if its cost reaches {percent}% of the revenue for {year}. \
                 That revenue is not on record, so enter it."
            );
            reply.set_headline("It depends", "", sentence);
            None
        }
        Some(threshold) if net.abs() >= threshold => {
            reply.set_headline(
                "Yes",
                "",
                "This kind of event qualifies and the cost is material. The regulator decides.",
            );
            Some(true)
        }
        Some(_) => {
            reply.set_headline(
                "No",
                "",
                "This kind of event qualifies, but the cost is too small to be material.",
            );
            Some(false)
        }
    };
    let (net, threshold) = (Money::round(net)?, threshold.map(Money::round).transpose()?);
    reply.section.fact("Net cost", net);
    if let Some(threshold) = threshold {
        reply.section.fact(&format!("Threshold, {percent}% of revenue"), threshold);
    }
    let kinds = listed(kinds.iter().map(|kind| kind.to_lowercase()), "and");
    reply.section.note(format!("These kinds qualify: {kinds}. Each event must be material by itself."));
    reply.figure("qualifies", qualifies);
    reply.figure("net_cost", net);
    reply.figure("threshold", threshold);
    Ok(())
}

const SOLD: Input = Input::number("tj", "Gas sold in the year (TJ)", "10,000");
const PRICE: Input = Input::number("price", "Price of a permit ($ per tonne)", "23");
/// Each loading and what it was charged on.
const LOADINGS: [[Input; 2]; 2] = [
    [
        Input::number("gas-loading", "Loading on gas ($/GJ)", "")
            .hint("Optional, to find what was recovered"),
        Input::number("actual-gj", "Gas that the loading was charged on (GJ)", ""),
    ],
    [
        Input::number("mhq-loading", "Loading on MHQ ($/GJ/day)", "").hint("Optional"),
        Input::number("actual-mhq", "MHQ that the loading was charged on (GJ)", ""),
    ],
];

pub(super) static CARBON: Question = Question {
    name: "carbon",
    title: "What does a price on carbon cost the network?",
    inputs: &[SOLD, PRICE, LOADINGS[0][0], LOADINGS[0][1], LOADINGS[1][0], LOADINGS[1][1]],
    takes_bill: false,
    clause: |book| Some(&book.carbon.as_ref()?.clause),
    answer: carbon,
};

fn carbon(query: &Query<'_>, reply: &mut Reply) -> Result<(), Error> {
    let factor = found_rule(&query.terms.rulebook.carbon).fitted_tonnes_a_tj;
    let tonnes = (Exact::from(query.number(&SOLD, QUANTITY)?) * factor.into()).round(0)?;
    let cost = Money::round(Exact::from(tonnes) * query.number(&PRICE, 0..=100_000)?.into())?;
    reply.label(Label::Estimate);
    reply.set_headline(
        cost.dollars(),
        "a year, excluding GST",
        format!("The cost of permits for {} tonnes.", grouped(tonnes)),
    );
    reply.section.note(format!(
        "Assumption: {factor} tonnes per TJ sold. No source states that factor. \
         We fitted it to the distributor's notice, which it matches to within a tonne."
    ));
    let mut recovered = None;
    for ([loading, quantity], times) in LOADINGS.iter().zip([1, DAYS_IN_A_YEAR]) {
        if query.text(loading).or(query.text(quantity)).is_some() {
            let (rate, sold) = (query.number(loading, -1000..=1000)?, query.number(quantity, QUANTITY)?);
            *recovered.get_or_insert(Exact::ZERO) += Exact::from(rate) * sold.into() * times.into();
        }
    }
    let recovered = recovered.map(Money::round).transpose()?;
    if let Some(recovered) = recovered {
        reply.section.fact("Recovered by the loadings", recovered);
        let side = if recovered < cost { "Under-recovered" } else { "Over-recovered" };
        reply.section.fact(side, (recovered - cost).abs());
    }
    reply.figure("tonnes", Number(tonnes));
    reply.figure("cost", cost);
    reply.figure("recovered", recovered);
    Ok(())
}
