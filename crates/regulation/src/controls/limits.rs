//! Tests a proposed schedule against an arrangement's price controls.

use gas_tariff_model::Error;
use gas_tariff_model::tariff::terms::Controls;
use gas_tariff_model::tariff::{Schedule, Tariff};
use gas_tariff_model::value::{Decimal, Exact, Money, Number, Overflow};
use gas_tariff_pricing::Catalogue;
use gas_tariff_pricing::diagnostics::WarningKind;
use gas_tariff_pricing::escalation::Step;
use gas_tariff_report::{Cell, Section};
use serde::Serialize;

use super::error::ControlsError;
use super::proposal::{Proposal, Rise};
use super::{Sold, side_limit};

/// One price control, and how the proposal stands against it.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Test {
    /// Which control, and for what.
    pub name: String,
    /// The greatest rise allowed, in percent.
    pub limit_percent: Number,
    /// The rise proposed, in percent.
    pub rise_percent: Number,
    /// The limit less the rise, in percentage points.
    pub headroom_percent: Number,
    /// The headroom as revenue on the quantities sold, excluding GST. A side limit has none.
    pub headroom_dollars: Option<Money>,
    /// Whether the unrounded rise is within the unrounded limit.
    pub passes: bool,
}

/// How a proposal stands against every price control.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Compliance {
    /// The document and clause that set the controls.
    pub source: String,
    /// Each control.
    pub tests: Vec<Test>,
    /// What to bear in mind.
    pub notes: Vec<String>,
}

/// The revenue that a price control limits.
#[derive(Clone, Copy, PartialEq)]
enum Control<'a> {
    /// The basket of the tariff with this id, or of all tariffs.
    Basket(Option<&'a str>),
    Rebalancing(&'a Tariff),
}

impl Control<'_> {
    fn name(self) -> String {
        match self {
            Self::Basket(Some(id)) => format!("Basket: tariff {id}"),
            Self::Basket(None) => "Basket: all tariffs".into(),
            Self::Rebalancing(tariff) => format!("Rebalancing: {}", tariff.title()),
        }
    }
}

/// The revenue under one control, and the most that it allows.
struct ControlledRevenue<'a> {
    control: Control<'a>,
    rise: Rise,
    allowed: Exact,
}

/// Tests `proposed` against the schedule and quantities in `sold`, with the CPI and X of `step`.
/// Pass-throughs are taken out of both schedules first, and both are put on one GST basis.
pub fn test(
    catalogue: &Catalogue,
    sold: &Sold<'_>,
    proposed: &Schedule,
    step: &Step,
) -> Result<Compliance, Error> {
    let proposal = Proposal::of(sold.schedule, proposed, catalogue.reference())?;
    let mut rises = Vec::new();
    for (tariff, charge, row, quantity) in sold.iter().filter(|(.., quantity)| !quantity.is_zero()) {
        let rates = proposal.rates(tariff, charge, &row)?;
        rises.push((tariff, Rise { old: rates.old * quantity, new: rates.new * quantity }));
    }
    compliance(catalogue, &proposal, rises, step)
}

/// As [`test`], for a proposal with other blocks. `resold` is what the same reads sell under it.
pub fn test_repriced(
    catalogue: &Catalogue,
    sold: &Sold<'_>,
    resold: &Sold<'_>,
    step: &Step,
) -> Result<Compliance, Error> {
    let proposal = Proposal::of_any_blocks(sold.schedule, resold.schedule, catalogue.reference());
    let mut report = compliance(catalogue, &proposal, proposal.repriced(sold, resold)?, step)?;
    report.notes.push("The blocks differ, so the same reads are priced under both schedules.".into());
    Ok(report)
}

fn compliance(
    catalogue: &Catalogue,
    proposal: &Proposal<'_>,
    rises: Vec<(&Tariff, Rise)>,
    step: &Step,
) -> Result<Compliance, Error> {
    let old = &proposal.old;
    if proposal.new.from > old.to.add_months(12) {
        return Err(ControlsError::NotNextYear { old: old.title(), new: proposal.new.title() }.into());
    }
    let terms = catalogue.arrangement_near(&old.network, step.period.from);
    let terms = terms.ok_or_else(|| ControlsError::NoControls { schedule: old.title() })?;
    let controls = &terms.controls;

    let mut tests = revenue_tests(controls, rises, step)?;
    let mut notes =
        vec!["Pass-throughs, overruns and ancillary services are outside these controls.".to_owned()];
    if tests.is_empty() {
        notes.push("No quantities were entered, so the basket and rebalancing limits are not tested.".into());
    }
    if let Some(limit) = &controls.side_limit {
        let factor = step.known_cpi()?.factor() + Exact::percent(limit.above_cpi_percent.0);
        for tariff in proposal.old.tariffs.iter().filter(|tariff| tariff.id == limit.tariff) {
            tests.extend(side_limit::worst_rise(catalogue, proposal, tariff, limit, factor)?);
        }
        notes.push("The regulator may approve a rise above the side limit.".into());
    }
    if !terms.period().contains(step.period.from) {
        let year = step.new_year();
        notes.push(format!("The arrangement covers {}. The controls of {year} may differ.", terms.period()));
    }
    Ok(Compliance { source: format!("{}, {}", terms.title, controls.clause), tests, notes })
}

/// The baskets, and then each tariff's limit on rebalancing.
fn revenue_tests(controls: &Controls, rises: Vec<(&Tariff, Rise)>, step: &Step) -> Result<Vec<Test>, Error> {
    let mut baskets = Vec::new();
    let mut tariffs = Vec::new();
    for (tariff, rise) in rises {
        let factor = step.factor(&tariff.id)?;
        let basket = controls.basket_per_tariff.then_some(&*tariff.id);
        add(&mut baskets, Control::Basket(basket), rise, factor);
        if let Some(margin) = controls.rebalancing {
            let factor = factor * (Exact::ONE + margin.into());
            add(&mut tariffs, Control::Rebalancing(tariff), rise, factor);
        }
    }
    let mut tests = Vec::new();
    for ControlledRevenue { control, rise, allowed } in baskets.into_iter().chain(tariffs) {
        if !rise.old.is_zero() {
            let headroom_dollars = Some(Money::round(allowed - rise.new)?);
            tests.push(Test { headroom_dollars, ..Test::of(control.name(), rise, allowed)? });
        }
    }
    Ok(tests)
}

fn add<'a>(sums: &mut Vec<ControlledRevenue<'a>>, control: Control<'a>, rise: Rise, factor: Exact) {
    let allowed = rise.old * factor;
    if let Some(sum) = sums.iter_mut().find(|sum| sum.control == control) {
        sum.rise.old += rise.old;
        sum.rise.new += rise.new;
        sum.allowed += allowed;
    } else {
        sums.push(ControlledRevenue { control, rise, allowed });
    }
}

impl Test {
    pub(super) fn of(name: String, Rise { old, new }: Rise, allowed: Exact) -> Result<Self, Overflow> {
        let percent = |change: Exact| (change * 100.into()).quotient_to(old, 4).map(Number);
        Ok(Self {
            name,
            limit_percent: percent(allowed - old)?,
            rise_percent: percent(new - old)?,
            headroom_percent: percent(allowed - new)?,
            headroom_dollars: None,
            passes: new <= allowed,
        })
    }
}

impl Compliance {
    /// How a proposal stands against the price controls.
    pub fn section(&self) -> Section {
        let mut section = Section::new("Price controls");
        let breached = self.tests.iter().filter(|test| !test.passes).count();
        if breached > 0 {
            section.warn(
                WarningKind::ActionNeeded,
                format!("The proposal breaches {breached} of the {} limits.", self.tests.len()),
            );
        }
        if self.tests.iter().any(|test| !test.passes && test.headroom_percent.0.abs() < Decimal::new(1, 2)) {
            section.warn(
                WarningKind::ActionNeeded,
                "A breach of under 0.01% usually comes from rounding a rate up. Round that rate down.",
            );
        }
        let rows = self.tests.iter().map(|test| {
            vec![
                Cell::text(&test.name),
                Cell::text(if test.passes { "Within" } else { "Breached" }),
                Cell::Percent(test.limit_percent.0),
                Cell::Percent(test.rise_percent.0),
                Cell::Percent(test.headroom_percent.0),
                test.headroom_dollars.into(),
            ]
        });
        section.rows(&["Control", "Result", "Limit", "Rise", "Headroom", "Headroom ex GST"], rows);
        section.notes.clone_from(&self.notes);
        section.note(format!("Source: {}.", self.source));
        section
    }
}
