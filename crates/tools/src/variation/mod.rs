//! The tools for a year's variation of a schedule, and the inputs that they share.

pub mod controls;
pub mod pass_through;
pub mod quantities;
pub mod vary;

use gas_tariff_model::Error;
use gas_tariff_model::subject::Setting;
use gas_tariff_model::tariff::Schedule;
use gas_tariff_model::value::DecimalMark;
use gas_tariff_pricing::escalation::{Cpi, Step};

use crate::context::Context;
pub use crate::schedules::NETWORK;
use crate::{Input, InputKind, Syntax};

/// The schedule to start from.
pub const BASE: Input = Input::new("year", "The schedule to vary", InputKind::Schedule)
    .help("The year of the schedule to start from, such as 2011-12")
    .syntax(Syntax::Argument)
    .required();
/// The next year's CPI. If it is absent the published figure is used, but if it is blank there is none.
pub const CPI: Input = Input::new("cpi", "CPI", InputKind::Percent)
    .hint("A percentage, or two index numbers such as 179.5/176.7")
    .help(
        "The next year's CPI in percent, or as two index numbers such as 179.5/176.7 \
         [default: the published figure]",
    );
/// The X factors, each as `X` or `TARIFF=X`.
pub const X: Input = Input::of(Setting::X, "X", InputKind::List)
    .hint("-0.04 is 4% above CPI. Leave blank for CPI alone.")
    .help("The X factor as a fraction, for every tariff or as TARIFF=X [default: the arrangement's]")
    .value_name("[TARIFF=]X");
/// The proposed schedule.
pub const PROPOSAL: Input = Input::of(Setting::Proposed, "The proposal", InputKind::Schedule)
    .hint("Enter the next year's proposal under Your own rates to find it here.")
    .help("The proposed tariff file. Leave it out to write the quantities as CSV, for --quantities")
    .value_name("PROPOSED")
    .syntax(Syntax::Argument);

/// The step from a schedule to the next year by the arrangement's formula, with any CPI and X entered.
fn step_by_formula(context: &Context<'_>, base: &Schedule) -> Result<Step, Error> {
    let (mut step, values) = (Step::after(context.catalogue, base), &context.given.values);
    if values.value(CPI.name).is_some() {
        let year = format!("{}:", step.year());
        let read =
            |text: &str| Cpi::parse_ratio_or_percent(text.trim_start_matches(&year), DecimalMark::Point);
        step.cpi = values.text(&CPI).map(read).transpose()?;
    }
    for text in values.list(&X) {
        let (tariff, x) = text.split_once('=').map_or((None, &**text), |(tariff, x)| (Some(tariff), x));
        step.set_x(base, tariff, x)?;
    }
    Ok(step)
}
