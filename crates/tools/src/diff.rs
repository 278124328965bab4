//! Puts two schedules side by side.

use gas_tariff_model::Error;
use gas_tariff_notice::diff::Diff;
use gas_tariff_pricing::catalogue::Rates;

use crate::context::Context;
use crate::schedules::NETWORK;
use crate::{Input, InputKind, Outcome, Outputs, Syntax, Tool};

/// The earlier schedule.
pub const OLD: Input = Input::new("year", "Before", InputKind::Schedule)
    .help("The earlier schedule: a year such as 2011-12, or a tariff file")
    .syntax(Syntax::Argument)
    .required();
/// The later schedule.
pub const NEW: Input = Input::new("other", "After", InputKind::Schedule)
    .help("The later one: a year, or a tariff file")
    .value_name("OTHER")
    .syntax(Syntax::Argument)
    .required();

/// Shows how each rate has changed, and what that does to typical bills.
pub static DIFF: Tool<Diff> = Tool {
    name: "diff",
    about: "Put two schedules side by side, with the effect on typical bills",
    inputs: &[NETWORK, OLD, NEW],
    files: &[],
    run,
};

fn run(context: &mut Context<'_>, _: Outputs<'_>) -> Result<Outcome<Diff>, Error> {
    let (old, new) = (context.schedule(&OLD)?, context.schedule(&NEW)?);
    let diff = Diff::between(&Rates::of(context.catalogue.clone()), &old, &new);
    Ok(Outcome::new(diff.document(), diff))
}
