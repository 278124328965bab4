//! The efficiency carryover: a saving in operating costs is kept for as long as an arrangement lasts.

use gas_tariff_model::Error;
use gas_tariff_model::value::text::grouped;
use gas_tariff_model::value::{Decimal, Number};
use gas_tariff_pricing::input::{Input, InputKind};
use gas_tariff_report::Cell;

use super::error::TermsError;
use super::query::{Query, found_rule};
use super::{Question, Reply};

const FORECAST: Input = Input::new("forecast", "Forecast operating costs", InputKind::Numbers)
    .sample("20 20 21 21 22")
    .hint("One figure per year, separated by spaces, all in the same year's dollars");
const ACTUAL: Input = Input::new("actual", "Actual operating costs", InputKind::Numbers)
    .sample("19 19.5 19 20")
    .hint("The last year is optional. Add one more year to both lists to see the next year's gain");

pub(super) static CARRYOVER: Question = Question {
    name: "carryover",
    title: "How much of a saving in operating costs carries over?",
    inputs: &[FORECAST, ACTUAL],
    takes_bill: false,
    clause: |book| Some(&book.carryover.as_ref()?.clause),
    answer,
};

fn answer(query: &Query<'_>, reply: &mut Reply) -> Result<(), Error> {
    let terms = found_rule(&query.terms.rulebook.carryover);
    let years = usize::from(terms.years);
    let forecast = query.numbers(&FORECAST, years..=years + 1)?;
    let actual = query.numbers(&ACTUAL, years - 1..=years + 1)?;
    let all = || forecast.iter().chain(&actual).copied();
    let (least, most) = (all().min().unwrap_or_default(), all().max().unwrap_or_default());
    if most > least * Decimal::TEN {
        return Err(ACTUAL.blame(TermsError::MixedUnits { least, most }));
    }
    let under = Vec::from_iter(forecast.iter().zip(&actual).map(|(forecast, actual)| forecast - actual));
    // The next arrangement is set before the last year ends, so that year is taken to repeat the saving.
    let assumed = |year: usize| under[year.min(years - 2)];
    let gain = |year: usize| assumed(year) - year.checked_sub(1).map_or(Decimal::ZERO, assumed);
    let gains = Vec::from_iter((0..years).map(|year| Number(gain(year).normalize())));
    let still_kept =
        |first: usize| Number(gains[first..].iter().map(|gain| gain.0).sum::<Decimal>().normalize());
    let carried = Vec::from_iter((0..years).map(still_kept));
    let total = carried.iter().map(|amount| amount.0).sum::<Decimal>().normalize();

    let way = if total < Decimal::ZERO { "taken from" } else { "added to" };
    let sentence = format!("This is {way} the next arrangement's revenue, over its {years} years.");
    reply.set_headline(grouped(total.abs()), "in the units that you entered", sentence);
    let mut rows = Vec::new();
    for year in 0..years {
        let name = if year + 1 == years { format!("{years} (assumed)") } else { (year + 1).to_string() };
        let spent = (forecast[year] - assumed(year)).normalize();
        rows.push(vec![name.into(), forecast[year].into(), spent.into(), gains[year].into(), Cell::Empty]);
    }
    for (year, &amount) in (years + 1..).zip(&carried) {
        rows.push(vec![Cell::text(year), Cell::Empty, Cell::Empty, Cell::Empty, amount.into()]);
    }
    reply.section.rows(&["Year", "Forecast", "Actual", "Gain", "Carried over"], rows);
    let next = under.get(years).map(|next| Number((next - under[years - 1] + under[years - 2]).normalize()));
    if let Some(next) = next {
        reply
            .section
            .fact(&format!("Gain of year {}, using the actual cost of year {years}", years + 1), next);
    } else if actual.len() >= years {
        reply
            .section
            .note(format!("The actual cost of year {years} counts only in the gain of the year after it."));
    }
    reply.section.note(format!("Leave these out of both lists: {}.", terms.left_out));
    reply.section.note("Adjust the forecast for changes of scope or of what is capitalised.");
    reply.section.note("Assumption: every figure is in the same year's dollars.");
    reply.figure("gains", &gains);
    reply.figure("carried_over", carried);
    reply.figure("next_gain", next);
    Ok(())
}
