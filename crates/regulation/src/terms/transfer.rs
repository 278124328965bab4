//! A transfer of capacity: its fee, and whether it would lower the distributor's revenue.

use gas_tariff_model::Error;
use gas_tariff_model::subject::{Field, Subject};
use gas_tariff_model::tariff::{ChargedOn, Network, Tariff};
use gas_tariff_model::value::text::{count, dollars};
use gas_tariff_model::value::{
    Decimal, Exact, GasUnit, Gigajoules, Money, Overflow, Period, TariffYear, distinct,
};
use gas_tariff_pricing::billing::{RatesUsed, quote};
use gas_tariff_pricing::diagnostics::Label;
use gas_tariff_pricing::input::{Choices, Input, InputKind};
use gas_tariff_pricing::request::RatesOf;
use gas_tariff_pricing::{Bill, Catalogue, Request};
use gas_tariff_report::{Cell, Chart};

use super::error::TermsError;
use super::query::{QUANTITY, Query, missing, pairs, required};
use super::{Question, Reply, dates};

const BARE: &str = "bare";
const CHANGE_OF_POINT: &str = "change-of-point";
const KIND: Input = Input::new("kind", "Kind of request", InputKind::Choice(kinds)).sample("transfer");
const TARIFF: Input = Input::new("tariff", "Tariff", InputKind::Choice(tariffs)).sample("D");
const PEOPLE: Input =
    Input::number("people", "People who work on the request", "2").hint("For a demand site");
const HOURS: Input = Input::number("hours", "Hours that each person works", "3").hint("For a demand site");
const DATE: Input = Input::DATE.hint("Optional: the day of the request");

pub(super) static FEE: Question = Question {
    name: "transfer",
    title: "What does a transfer of capacity cost?",
    inputs: &[KIND, TARIFF, PEOPLE, HOURS, DATE],
    takes_bill: false,
    clause: |book| Some(&book.transfers.clause),
    answer: fee,
};

fn kinds(_: &Catalogue, _: &Network) -> Choices {
    pairs(&[
        ("transfer", "A transfer that needs consent"),
        (BARE, "A bare transfer, which changes no obligations"),
        (CHANGE_OF_POINT, "A change of receipt or delivery point"),
    ])
}

fn every_tariff<'a>(catalogue: &'a Catalogue, network: &Network) -> impl Iterator<Item = &'a Tariff> {
    catalogue.schedules_of(network).flat_map(|entry| &entry.schedule.tariffs)
}

fn tariffs(catalogue: &Catalogue, network: &Network) -> Choices {
    let choice = |tariff: &Tariff| (tariff.id.clone(), network.tariff_name(&tariff.id).into());
    distinct(every_tariff(catalogue, network).map(choice))
}

fn is_demand(query: &Query<'_>) -> Result<bool, Error> {
    let all = || every_tariff(query.catalogue, query.network);
    let text = required(&TARIFF, query.text(&TARIFF))?;
    let id = match all().find(|tariff| query.network.means_tariff(text, &tariff.id)) {
        Some(tariff) => tariff.id.clone(),
        None => query.chosen(&TARIFF)?,
    };
    Ok(all().any(|tariff| tariff.id == id && tariff.charges_on(ChargedOn::Mdq)))
}

fn fee(query: &Query<'_>, reply: &mut Reply) -> Result<(), Error> {
    let terms = &query.terms.rulebook.transfers;
    let kind = query.choice(&KIND)?.unwrap_or("transfer".into());
    if kind == BARE {
        let sentence =
            format!("A bare transfer needs no consent. Notice comes from {}.", terms.bare_notice_by);
        reply.set_headline("No fee", "", sentence);
        reply.figure("fee_ex_gst", Money::ZERO);
        return Ok(());
    }
    if let Some(rates) = &terms.fee {
        let mut exact = Exact::from(rates.each_request);
        reply.section.fact("For the request", Money::round(exact)?);
        if is_demand(query)? {
            let (people, hours) = (query.whole(&PEOPLE, 0..=1000)?, query.number(&HOURS, 0..=10_000)?);
            let charged = (hours - rates.free_hours.0).max(Decimal::ZERO);
            let work = Exact::from(rates.each_person_hour) * people.into() * charged.into();
            let working =
                format!("{people} × {} at {}", count(charged, "hour"), dollars(rates.each_person_hour));
            reply.section.fact("For the work", format!("{}: {working}", Money::round(work)?.dollars()));
            exact += work;
        }
        let fee = Money::round(exact)?;
        reply.label(Label::Estimate);
        reply.set_headline(
            fee.dollars(),
            "excluding GST",
            "The distributor agrees the charge with you beforehand.",
        );
        reply.figure("fee_ex_gst", fee);
        reply.section.note(format!(
            "Assumption: each person's first {} is free, part of an hour is charged in proportion, \
             GST is extra, and the fee does not rise with inflation.",
            if rates.free_hours.0 == Decimal::ONE { "hour".into() } else { count(rates.free_hours, "hour") }
        ));
    } else {
        reply.set_headline(
            "By quote",
            "",
            "The distributor charges its reasonable cost, and no rate is printed.",
        );
        reply.figure("fee_ex_gst", None::<Money>);
    }
    if let Some(day) = query.day {
        let (_, due_dates) = dates::deadlines_after(query, &kind, day, reply)?;
        due_dates.iter().for_each(|due| reply.section.fact(due.what, due.date));
        reply.figure("dates", due_dates);
    }
    Ok(())
}

const YEAR: Input = Input::new("year", "Year of the rates", InputKind::Choice(years)).sample("2011-12");
const MOVED_MDQ: Input = Input::number("mdq", "MDQ moved (GJ)", "50");
const MOVED_MHQ: Input = Input::number("mhq", "MHQ moved (GJ)", "").hint("Optional");
const MHQ_HINT: &str = "Needed only if the tariff charges for MHQ";
/// The zone, MDQ and MHQ of the site that gives up capacity, and of the one that takes it.
const SITES: [[Input; 3]; 2] = [
    [
        Input::new("from-zone", "Giving site's zone", InputKind::Choice(zones)),
        Input::number("from-mdq", "Giving site's MDQ (GJ)", "100"),
        Input::number("from-mhq", "Giving site's MHQ (GJ)", "10").hint(MHQ_HINT),
    ],
    [
        Input::new("to-zone", "Receiving site's zone", InputKind::Choice(zones)),
        Input::number("to-mdq", "Receiving site's MDQ (GJ)", "300"),
        Input::number("to-mhq", "Receiving site's MHQ (GJ)", "25").hint(MHQ_HINT),
    ],
];

pub(super) static REVENUE: Question = Question {
    name: "transfer-revenue",
    title: "Would a transfer lower the distributor's revenue?",
    inputs: &[
        SITES[0][0],
        SITES[0][1],
        SITES[0][2],
        SITES[1][0],
        SITES[1][1],
        SITES[1][2],
        MOVED_MDQ,
        MOVED_MHQ,
        YEAR,
    ],
    takes_bill: false,
    clause: |book| book.transfers.revenue_clause.as_deref(),
    answer: revenue,
};

/// The latest is first.
fn years(catalogue: &Catalogue, network: &Network) -> Choices {
    catalogue.years(network).iter().rev().map(|year| (year.to_string(), year.to_string())).collect()
}

fn zones(catalogue: &Catalogue, network: &Network) -> Choices {
    let demand = every_tariff(catalogue, network).filter(|tariff| tariff.charges_on(ChargedOn::Mdq));
    distinct(
        demand.flat_map(|tariff| &tariff.zones).map(|zone| (zone.clone(), network.zone_name(zone).into())),
    )
}

/// A site's year before and after it gains some capacity, or loses it.
fn before_and_after(
    query: &Query<'_>,
    year: TariffYear,
    inputs: &[Input; 3],
    sign: Decimal,
) -> Result<[Bill; 2], Error> {
    let [zone, mdq, mhq] = inputs;
    let schedule = &query.catalogue.of_year(query.network, year).next().expect("it was listed").schedule;
    let demand = schedule.tariffs.iter().find(|tariff| tariff.charges_on(ChargedOn::Mdq));
    let demand = demand.ok_or_else(|| missing(&YEAR, "That year has no demand tariff. Choose another."))?;
    let mut request = Request::default();
    request.network = query.network.id.clone();
    request.tariff = demand.id.clone();
    request.zone = query.choice(zone)?.unwrap_or_default();
    request.gj = Some(Gigajoules::ZERO);
    request.rates_of = Some(RatesOf::Day(schedule.from));
    request.set_period(Period::months_from(schedule.from, 12));
    let own_mdq = query.number(mdq, QUANTITY)?;
    let own_mhq = if demand.charges_on(ChargedOn::Mhq) { Some(query.number(mhq, QUANTITY)?) } else { None };
    let moved_mdq = query.number(&MOVED_MDQ, QUANTITY)?;
    let moved_mhq = query.optional(&MOVED_MHQ, QUANTITY)?.unwrap_or_default();
    let mut bill = |sign: Decimal| {
        let gas = |own: Decimal, moved: Decimal, input: &Input, what| match own + sign * moved {
            left if left < Decimal::ZERO => Err(input.blame(TermsError::MovesTooMuch { what })),
            left => Gigajoules::new(left, GasUnit::Gj).map_err(|_| input.blame(Overflow)),
        };
        request.mdq = Some(gas(own_mdq, moved_mdq, &MOVED_MDQ, "MDQ")?);
        request.mhq = own_mhq.map(|own| gas(own, moved_mhq, &MOVED_MHQ, "MHQ")).transpose()?;
        quote(query.catalogue, &request).map_err(|error| match error.subject() {
            Subject::Field(Field::Zone) => zone.blame(error),
            Subject::Field(Field::Mdq) => mdq.blame(error),
            Subject::Field(Field::Mhq) => mhq.blame(error),
            _ => error,
        })
    };
    Ok([bill(Decimal::ZERO)?, bill(sign)?])
}

fn revenue(query: &Query<'_>, reply: &mut Reply) -> Result<(), Error> {
    let years = query.catalogue.years(query.network);
    let begun = years.iter().rfind(|year| query.day.is_none_or(|day| year.period().from <= day));
    let latest = begun.or(years.first()).copied();
    let year = required(&YEAR, query.choice(&YEAR)?.and_then(|year| TariffYear::parse(&year)).or(latest))?;
    let giving = before_and_after(query, year, &SITES[0], Decimal::NEGATIVE_ONE)?;
    let taking = before_and_after(query, year, &SITES[1], Decimal::ONE)?;
    let taking_has_mhq = query.text(&SITES[1][2]).is_some();
    let [before, after] = [0, 1].map(|when| giving[when].ex_gst + taking[when].ex_gst);
    let change = after - before;
    let monthly = Money::round(Exact::from(change) * Exact::ratio(1, 12))?;

    let rates_used = RatesUsed::of(&giving[0]);
    reply.label(rates_used.label(None).unwrap_or(Label::rates_of(year)));
    reply.section.warnings.extend(rates_used.warning());
    let verdict = if change < Money::ZERO {
        "The distributor's revenue would fall, so it may refuse."
    } else {
        "The distributor's revenue would not fall, so it cannot refuse on that ground."
    };
    reply.set_headline(Cell::MoneyChange(change).to_string(), "a year, excluding GST", verdict);
    reply.section.fact("In an average month", Cell::MoneyChange(monthly));
    let bars = [("Before".to_owned(), before), ("After".to_owned(), after)];
    reply.section.chart = Some(Chart::bars("Yearly charges for both sites, excluding GST", &bars));
    let row = |name: &str, [old, new]: [Money; 2]| {
        vec![name.into(), old.into(), new.into(), Cell::MoneyChange(new - old)]
    };
    let [giving, taking] = [giving, taking].map(|bills| bills.map(|bill| bill.ex_gst));
    let rows = [row("Giving site", giving), row("Receiving site", taking), row("Both", [before, after])];
    reply.section.rows(&["Per year, ex GST", "Before", "After", "Change"], rows);
    reply.section.note("Assumption: both sites stay connected, and neither has an overrun.");
    if taking_has_mhq && query.text(&MOVED_MHQ).is_none() {
        reply.section.note("Assumption: no MHQ moves with the MDQ.");
    }
    reply.figure("year", year);
    reply.figure("change_ex_gst", change);
    reply.figure("monthly_change_ex_gst", monthly);
    reply.figure("may_refuse", change < Money::ZERO);
    Ok(())
}
