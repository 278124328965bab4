//! Tests a proposed schedule against the price controls.

use gas_tariff_model::Error;
use gas_tariff_model::locale::Locale;
use gas_tariff_model::subject::Setting;
use gas_tariff_model::tariff::Schedule;
use gas_tariff_regulation::controls::{Compliance, Sold, test, test_repriced};
use gas_tariff_report::Document;

use super::{BASE, CPI, NETWORK, PROPOSAL, X, step_by_formula};
use crate::context::Context;
use crate::{Input, InputKind, Outcome, Outputs, Syntax, Tool};

/// The quantity sold at each of the old schedule's rates, in the order of its [`Sold::rows`]. Blank is none.
pub const SOLD: Input = Input::new("sold", "Quantities sold", InputKind::List).syntax(Syntax::Internal);
/// The same for the proposal's rates, if it has other blocks.
pub const RESOLD: Input =
    Input::new("resold", "Quantities sold under the proposal", InputKind::List).syntax(Syntax::Internal);

/// Says how a proposal stands against each limit.
pub static CONTROLS: Tool<Compliance> = Tool {
    name: "controls",
    about: "Test a proposed schedule against the price controls",
    inputs: &[NETWORK, BASE, PROPOSAL, CPI, X, SOLD, RESOLD],
    files: &[],
    run,
};

fn sold<'a>(schedule: &'a Schedule, texts: &[String]) -> Result<Sold<'a>, Error> {
    let mut sold = Sold::none(schedule);
    let mut rows = sold.rows()?;
    for (row, text) in rows.iter_mut().zip(texts).filter(|(_, text)| !text.trim().is_empty()) {
        row.quantity.0 = Locale::AUSTRALIAN.read_number(Setting::Quantities, text)?;
    }
    sold.set_all(&rows)?;
    Ok(sold)
}

fn run(context: &mut Context<'_>, _: Outputs<'_>) -> Result<Outcome<Compliance>, Error> {
    let (base, proposal) = (context.schedule(&BASE)?, context.schedule(&PROPOSAL)?);
    let (catalogue, values) = (context.catalogue, &context.given.values);
    let (quantities, step) = (sold(&base, values.list(&SOLD))?, step_by_formula(context, &base)?);
    let report = match values.list(&RESOLD) {
        [] => test(catalogue, &quantities, &proposal, &step)?,
        resold => test_repriced(catalogue, &quantities, &sold(&proposal, resold)?, &step)?,
    };
    let is_clean = report.tests.iter().all(|test| test.passes);
    Ok(Outcome { is_clean, ..Outcome::new(Document::new([report.section()]), report) })
}
