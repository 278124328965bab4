//! Varies a schedule by a year.

use gas_tariff_model::Error;
use gas_tariff_model::subject::Setting;
use gas_tariff_model::tariff::{ChargedOn, Schedule, Status};
use gas_tariff_pricing::escalation::vary;
use gas_tariff_regulation::controls::add_mdq_loading;
use gas_tariff_regulation::terms::{LATE_NOTE, late_step};
use gas_tariff_report::{Document, changes_section};

use super::{BASE, CPI, NETWORK, X, step_by_formula};
use crate::context::Context;
use crate::{Input, InputKind, Outcome, Outputs, Tool};

/// The pass-throughs to add, each as `NAME:ON=RATE`.
pub const PASS_THROUGHS: Input = Input::of(Setting::PassThrough, "Pass-through", InputKind::List)
    .help(
        "Add a pass-through on gas, mhq, mdq or site, excluding GST, as carbon:gas=0.1119 \
         [default: those on record]",
    )
    .value_name("NAME:ON=RATE");
/// Whether to leave out the pass-throughs on record.
pub const NO_PASS_THROUGHS: Input =
    Input::tick("no_pass_throughs", "Leave out the pass-throughs on record for the new year")
        .excludes(&[PASS_THROUGHS.name]);
/// Whether to carry over the old year's pass-throughs.
pub const KEEP_PASS_THROUGHS: Input =
    Input::tick("keep_pass_throughs", "Carry over the old year's pass-throughs")
        .help("Carry over the old year's pass-throughs, without escalating them");
const AS_PROPOSED: Input = Input::tick("proposed", "Mark the result as proposed rather than estimated");
/// Whether the new tariffs are not approved by 1 July. Nothing new is approved then, so no pass-through is.
pub const LATE: Input = Input::tick("late", "Approval is late: repeat last July's change")
    .help("The new tariffs are not approved by 1 July, so apply last July's change again")
    .excludes(&[CPI.name, X.name, AS_PROPOSED.name, PASS_THROUGHS.name]);

/// Works out the next year's schedule.
pub static VARY: Tool<Schedule> = Tool {
    name: "vary",
    about: "Vary a schedule by a year, and write it as a tariff file",
    inputs: &[NETWORK, BASE, CPI, X, PASS_THROUGHS, NO_PASS_THROUGHS, KEEP_PASS_THROUGHS, LATE, AS_PROPOSED],
    files: &[],
    run,
};

fn run(context: &mut Context<'_>, _: Outputs<'_>) -> Result<Outcome<Schedule>, Error> {
    let (catalogue, base, is_late) = (context.catalogue, context.schedule(&BASE)?, context.is_ticked(&LATE)?);
    let mut step = if is_late {
        late_step(catalogue, &base)?
    } else {
        step_by_formula(context, &base)?.with_known_cpi()?
    };
    step.keep_pass_throughs = context.is_ticked(&KEEP_PASS_THROUGHS)?;
    let entered = context.given.values.list(&PASS_THROUGHS);
    if context.is_ticked(&NO_PASS_THROUGHS)? || !entered.is_empty() {
        step.loadings.clear();
    }
    let mut on_mdq = Vec::new();
    for text in entered {
        let (name, rest) = text.rsplit_once(':').unwrap_or(("pass-through", text));
        let (on, rate) = rest.split_once('=').unwrap_or(("", rest));
        if on.eq_ignore_ascii_case(ChargedOn::Mdq.word()) {
            on_mdq.push((name, rate));
        } else {
            step.add_loading_ex_gst(catalogue, &base, name, on, rate)?;
        }
    }
    let mut varied = vary(catalogue, &base, &step)?;
    for (name, rate) in on_mdq {
        varied = add_mdq_loading(catalogue, varied, name, rate)?;
    }
    if is_late {
        varied.notes.push(LATE_NOTE.into());
    }
    if context.is_ticked(&AS_PROPOSED)? {
        varied.status = Status::Proposed;
    }
    let document = Document::new([changes_section(catalogue, &base, &varied)]);
    Ok(Outcome::new(document, varied))
}
