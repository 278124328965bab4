//! Works out a pass-through and its loadings.

use gas_tariff_model::locale::Locale;
use gas_tariff_model::subject::{Setting, Subject};
use gas_tariff_model::tariff::ChargedOn;
use gas_tariff_model::value::{Decimal, Exact, TariffYear};
use gas_tariff_model::{Error, error_kinds};
use gas_tariff_pricing::diagnostics::WarningKind;
use gas_tariff_regulation::controls::{Claim, DemandCapacity, Recovery};
use gas_tariff_report::Document;

use super::NETWORK;
use crate::context::Context;
use crate::{Input, InputKind, Outcome, Outputs, Syntax, Tool};

error_kinds! {
    enum YearError {
        NotAYear { why: String } => InvalidValue, Setting::Year, "{why}";
    }
}

const fn figure(setting: Setting, label: &'static str, unit: &'static str, help: &'static str) -> Input {
    Input::of(setting, label, InputKind::Number).value_name(unit).help(help)
}

/// The year in which the cost is recovered.
pub const YEAR: Input = Input::of(Setting::Year, "Year", InputKind::Text)
    .help("The year in which the cost is recovered, such as 2014-15")
    .syntax(Syntax::Argument)
    .required();

// The samples are the carbon pass-through in the Allgas Notification of Annual Tariff Increase,
// 14 April 2014.
/// The cost forecast for the year.
pub const COST: Input =
    figure(Setting::Cost, "Cost forecast for the year ($)", "DOLLARS", "The cost forecast for that year")
        .sample("1,163,081")
        .required();
/// What the loadings of two years before brought in.
pub const RECOVERED: Input = figure(
    Setting::Recovered,
    "Recovered two years before ($)",
    "DOLLARS",
    "What the loadings of two years before brought in [default: 0]",
)
.sample("1,046,913");
/// What the event really cost two years before.
pub const ACTUAL_COST: Input = figure(
    Setting::ActualCost,
    "Actual cost two years before ($)",
    "DOLLARS",
    "What the event really cost two years before [default: 0]",
)
.sample("1,026,489");
/// The gas forecast for all customers.
pub const TOTAL_TJ: Input =
    figure(Setting::TotalTj, "Gas forecast, all customers (TJ)", "TJ", "The gas forecast for all customers")
        .sample("10,215")
        .required();
/// The demand class's part of that gas.
pub const DEMAND_TJ: Input = figure(
    Setting::DemandTj,
    "Of which the demand class (TJ)",
    "TJ",
    "The demand class's part of that gas [default: 0]",
)
.sample("7,015");
/// The demand class's total MHQ.
pub const DEMAND_MHQ: Input =
    figure(Setting::DemandMhq, "Demand class's total MHQ (GJ)", "GJ", "The demand class's total MHQ")
        .sample("2,743");
/// The demand class's total MDQ. If it is present, even blank, the demand class's share goes on MDQ.
pub const DEMAND_MDQ: Input = figure(
    Setting::DemandMdq,
    "Demand class's total MDQ (GJ)",
    "GJ",
    "The demand class's total MDQ, for a tariff with no charge on MHQ",
)
.excludes(&[DEMAND_MHQ.name]);
/// The year's smoothed revenue.
pub const REVENUE: Input = figure(
    Setting::Revenue,
    "Smoothed revenue, if not on record ($)",
    "DOLLARS",
    "The year's smoothed revenue [default: the arrangement's]",
);

/// Says whether a cost is material, and what loadings recover it.
pub static PASS_THROUGH: Tool<Recovery> = Tool {
    name: "pass-through",
    about: "Work out a pass-through and its loadings",
    inputs: &[
        NETWORK,
        YEAR,
        COST,
        RECOVERED,
        ACTUAL_COST,
        TOTAL_TJ,
        DEMAND_TJ,
        DEMAND_MHQ,
        DEMAND_MDQ,
        REVENUE,
    ],
    files: &[],
    run,
};

/// Reads a figure, or a sum such as `328,070 + 718,843`.
fn sum(context: &Context<'_>, input: &Input) -> Result<Option<Decimal>, Error> {
    let Some(text) = context.given.values.text(input) else { return Ok(None) };
    let mut sum = Exact::ZERO;
    for term in text.split(" + ") {
        sum += Locale::AUSTRALIAN.read_number(Subject::named(input.name), term)?.into();
    }
    Ok(Some(sum.round_trimmed(6)?))
}

fn claim(context: &Context<'_>) -> Result<Claim, Error> {
    let figure = |input| sum(context, input).map(Option::unwrap_or_default);
    let mut claim = Claim {
        cost: figure(&COST)?,
        recovered: figure(&RECOVERED)?,
        actual_cost: figure(&ACTUAL_COST)?,
        total_tj: figure(&TOTAL_TJ)?,
        demand_tj: figure(&DEMAND_TJ)?,
        demand_capacity: DemandCapacity::Mhq(figure(&DEMAND_MHQ)?),
        revenue: sum(context, &REVENUE)?,
    };
    let values = &context.given.values;
    if values.has(DEMAND_MDQ.name) || values.value(DEMAND_MDQ.name).is_some() && !claim.demand_tj.is_zero() {
        claim.demand_capacity = DemandCapacity::Mdq(figure(&DEMAND_MDQ)?);
    }
    Ok(claim)
}

fn run(context: &mut Context<'_>, _: Outputs<'_>) -> Result<Outcome<Recovery>, Error> {
    let year =
        TariffYear::try_from(context.text(&YEAR).to_owned()).map_err(|why| YearError::NotAYear { why })?;
    let (catalogue, claim) = (context.catalogue, claim(context)?);
    let network = catalogue.network(context.text(&NETWORK))?;
    let recovery = claim.recovery(catalogue, &network.id, year)?;
    let mut section = recovery.section();
    let mut tariffs = catalogue.schedules_of(network).flat_map(|entry| &entry.schedule.tariffs);
    if recovery.per_gj_mhq_day.is_some() && !tariffs.any(|tariff| tariff.charges_on(ChargedOn::Mhq)) {
        let fix = "Enter the demand class's total MDQ instead.";
        section.warn(
            WarningKind::Input,
            format!("{} has no charge on MHQ to carry a loading. {fix}", network.name),
        );
    }
    section.warnings.extend(claim.doubt().map(|doubt| WarningKind::Input.says(doubt)));
    Ok(Outcome::new(Document::new([section]), recovery))
}
