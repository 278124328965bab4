//! A meter's test, and the bill that it corrects.

use gas_tariff_model::Error;
use gas_tariff_model::value::text::count;
use gas_tariff_model::value::{Decimal, Exact, GasUnit, Gigajoules, Money, Number, Overflow, Period};
use gas_tariff_pricing::Request;
use gas_tariff_pricing::billing::{RatesUsed, quote};
use gas_tariff_pricing::diagnostics::{Label, WarningKind};
use gas_tariff_pricing::input::{Input, InputKind};
use gas_tariff_report::{Cell, Chart};

use super::error::TermsError;
use super::query::{QUANTITY, Query, date_in, found_rule};
use super::{Question, Reply};

const GAS_DECIMALS: u32 = 6;
const ERROR: Input = Input::percent("error", "Tested error (%)", "4")
    .hint("Positive if the meter reads high, and negative if low");
const SIZE_HINT: &str = "Optional. The meter's size decides its margin of error";
const PRESSURE: Input = Input::number("pressure", "Outlet pressure (kPa)", "").hint(SIZE_HINT);
const CAPACITY: Input = Input::number("capacity", "Meter's capacity (m³ per hour)", "").hint(SIZE_HINT);
const LAST_READ: Input = Input::new("last-read", "Last read before the test", InputKind::Date)
    .hint("Leave both dates blank to correct the whole bill");
const LAST_TEST: Input = Input::new("last-good-test", "Last test that the meter passed", InputKind::Date);

pub(super) static METER_TEST: Question = Question {
    name: "meter-test",
    title: "What does a meter test do to the bill?",
    inputs: &[ERROR, PRESSURE, CAPACITY, LAST_READ, LAST_TEST],
    takes_bill: true,
    clause: |book| Some(&book.meter.as_ref()?.clause),
    answer,
};

/// The bill with the gas of some of its days divided by one plus the error.
fn corrected(query: &Query<'_>, bill: &Request, days: Period, percent: Decimal) -> Result<Request, Error> {
    let period = bill.period_in(query.catalogue)?;
    let gas = bill.gas(period, query.catalogue.reference(), |_| {})?.ok_or(TermsError::NoBill)?;
    let true_gas = |right: Exact, wrong: Exact| {
        let fixed = wrong.quotient_to(Exact::ONE + Exact::percent(percent), GAS_DECIMALS)?;
        Gigajoules::new(right + fixed.into(), GasUnit::Gj).map_err(|_| Overflow)
    };
    let mut request = bill.clone();
    request.clear_gas();
    match gas.daily {
        Some(daily) => {
            let each = |(day, &gas): (_, &Gigajoules)| {
                if days.contains(day) { true_gas(Exact::ZERO, gas.into()) } else { Ok(gas) }
            };
            request.daily_gj = Some(period.dates().zip(daily).map(each).collect::<Result<_, _>>()?);
        }
        None => request.gj = Some(true_gas(gas.total - gas.during(days), gas.during(days))?),
    }
    Ok(request)
}

/// Whether the meter is past the limits of a small one, if that is known. A demand site's always is.
fn is_large(query: &Query<'_>, bill: &Request) -> Result<Option<bool>, Error> {
    let terms = found_rule(&query.terms.rulebook.meter);
    let is_over =
        |input, most: Number| Ok::<_, Error>(query.optional(input, QUANTITY)?.map(|it| it > most.0));
    let by_pressure = is_over(&PRESSURE, terms.small_up_to_kpa)?;
    let by_capacity = is_over(&CAPACITY, terms.small_up_to_m3_an_hour)?.or(bill.mdq.map(|_| true));
    Ok(match (by_pressure, by_capacity) {
        (Some(true), _) | (_, Some(true)) => Some(true),
        (Some(false), Some(false)) => Some(false),
        _ => None,
    })
}

/// Whether an error is within the meter's margin. A meter of unknown size is taken to be small.
fn passes(query: &Query<'_>, bill: &Request, percent: Decimal, reply: &mut Reply) -> Result<bool, Error> {
    let terms = found_rule(&query.terms.rulebook.meter);
    let (kpa, flow) = (terms.small_up_to_kpa, terms.small_up_to_m3_an_hour);
    let is_within = |[least, most]: [Number; 2]| (least.0..=most.0).contains(&percent);
    let is_large = is_large(query, bill)?;
    let (margin, size) = match is_large {
        Some(true) => (terms.other_margin, format!("above {kpa} kPa or {flow} m³ per hour")),
        _ => (terms.small_margin, format!("of up to {kpa} kPa and {flow} m³ per hour")),
    };
    if is_large.is_none() && is_within(margin) != is_within(terms.other_margin) {
        reply.label(Label::SmallMeterAssumed);
        reply.section.warn(
            WarningKind::Assumption,
            "The answer would be different for a larger meter. Enter this meter's pressure and capacity.",
        );
    }
    let [least, most] = margin.map(|limit| Cell::PercentChange(limit.0));
    reply.section.fact("Margin", format!("{least} to {most}, for a meter {size}"));
    Ok(is_within(margin))
}

fn answer(query: &Query<'_>, reply: &mut Reply) -> Result<(), Error> {
    let request = query.bill.as_ref().ok_or(TermsError::NoBill)?;
    let percent = query.number(&ERROR, -99..=1000)?;
    let passes = passes(query, request, percent, reply)?;
    let since = date_in(query.given, &LAST_READ)?.max(date_in(query.given, &LAST_TEST)?);
    let billed = quote(query.catalogue, request)?;
    let period = billed.period();
    if billed.tariff.is_none() {
        return Err(TermsError::NoBill.into());
    }
    let from = since.map_or(period.from, |since| since.add_days(1));
    let days = period.overlap(Period { from, to: period.to }).filter(|_| !passes);
    let right = match days.filter(|_| billed.gj.is_some()) {
        Some(days) => quote(query.catalogue, &corrected(query, request, days, percent)?)?,
        None => billed.clone(),
    };

    let rates_used = RatesUsed::of(&billed);
    if let Some(label) = rates_used.label(None) {
        reply.label(label);
    }
    reply.section.warnings.extend(rates_used.warning());
    let credit = billed.ex_gst - right.ex_gst;
    let reads = format!(
        "The meter reads {}% {}",
        percent.abs(),
        if percent < Decimal::ZERO { "low" } else { "high" }
    );
    match days {
        _ if passes => {
            reply.set_headline("No change", "", "The meter is within its margin, so the bill stands.")
        }
        None => reply.set_headline(
            "No change",
            "",
            format!("{reads}, but only days after this bill are corrected."),
        ),
        Some(_) if credit == Money::ZERO => {
            let sentence = format!(
                "{reads}, which is outside its margin, but no charge on this bill depends on that gas."
            );
            reply.set_headline("No change", "", sentence);
        }
        Some(days) => {
            let unit =
                if credit < Money::ZERO { "more to pay, excluding GST" } else { "credit, excluding GST" };
            let sentence = format!("{reads}. The difference goes on the next invoice for network charges.");
            reply.set_headline(credit.abs().dollars(), unit, sentence);
            reply.section.fact("Corrected", format!("{days} ({})", count(days.days(), "day")));
            let bars = [("As billed".to_owned(), billed.ex_gst), ("Corrected".to_owned(), right.ex_gst)];
            reply.section.chart = Some(Chart::bars("Network charges, excluding GST", &bars));
            if from < period.from {
                reply.section.warn(
                    WarningKind::ActionNeeded,
                    format!(
                        "The correction runs from {}, before this bill. Correct the earlier bills too.",
                        from.long()
                    ),
                );
            }
        }
    }
    let row = |name: &str, bill: &gas_tariff_pricing::Bill| {
        vec![name.into(), bill.gj.into(), bill.ex_gst.into(), bill.inc_gst.into()]
    };
    reply.section.rows(
        &["Bill", "Gas (GJ)", "Ex GST", "Inc GST"],
        [row("As billed", &billed), row("Corrected", &right)],
    );
    reply.section.note(
        "Assumption: an error exactly at the limit passes. \
         Beyond the limit, the whole error is corrected, back to the later of the last read and the last \
         good test, and the true gas is the metered gas ÷ (1 + the error).",
    );
    reply.section.note(
        "A special read is refunded if it shows that the scheduled read was wrong. \
         It is still charged if the reader cannot get in.",
    );
    reply.figure("within_margin", passes);
    reply.figure("true_gj", right.gj);
    reply.figure("billed_ex_gst", billed.ex_gst);
    reply.figure("corrected_ex_gst", right.ex_gst);
    reply.figure("credit_ex_gst", credit);
    reply.figure("credit_inc_gst", billed.inc_gst - right.inc_gst);
    Ok(())
}
