//! Tests a proposed schedule against an arrangement's price controls.

use serde::Serialize;

use super::Sold;
use super::sold::is_controlled;
use crate::catalogue::{Catalogue, terms_near};
use crate::document::Section;
use crate::escalation::Step;
use crate::tariff::terms::SideLimit;
use crate::tariff::{Block, Charge, ChargedOn, GstBasis, Reference, Schedule, Tariff};
use crate::value::text::{grouped, quoted};
use crate::value::{Exact, Money, Number, Overflow, Per};
use crate::{Error, ErrorCode};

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

/// Revenue at the old rates, at the proposed rates, and at the most that is allowed.
#[derive(Clone, Copy, Default)]
struct Revenue {
    old: Exact,
    new: Exact,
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
    let (old, reference) = (sold.schedule(), catalogue.reference());
    let terms = terms_near(&old.network, step.period.from).ok_or_else(|| {
        let message = format!(
            "No price controls are on record for {}. Add its arrangement to tariffs/arrangements.",
            old.title()
        );
        Error::new(ErrorCode::InvalidValue, "network", message)
    })?;
    let controls = &terms.controls;
    check_alike(old, proposed)?;

    let (mut baskets, mut tariffs) = (Vec::new(), Vec::new());
    for (tariff, charge, row, quantity) in sold.iter().filter(|(.., quantity)| !quantity.is_zero()) {
        let (before, after) = rate_pair(old, proposed, tariff, charge, &row, reference)?;
        let (before, after, factor) = (before * quantity, after * quantity, step.factor(&tariff.id)?);
        let basket = if controls.basket_per_tariff {
            format!("Basket: tariff {}", tariff.id)
        } else {
            "Basket: all tariffs".into()
        };
        add(&mut baskets, basket, before, after, factor);
        if let Some(margin) = controls.rebalancing {
            add(
                &mut tariffs,
                format!("Rebalancing: {}", tariff.title()),
                before,
                after,
                factor * (Exact::ONE + margin.into()),
            );
        }
    }

    let mut tests = Vec::new();
    for (name, revenue) in baskets.into_iter().chain(tariffs).filter(|(_, revenue)| !revenue.old.is_zero()) {
        let headroom = Money::round(revenue.allowed - revenue.new)?;
        tests.push(Test { headroom_dollars: Some(headroom), ..judge(name, revenue)? });
    }
    let mut notes =
        vec!["Pass-throughs, overruns and ancillary services are outside these controls.".to_owned()];
    if tests.is_empty() {
        notes.push("No quantities are given, so the basket and rebalancing limits are not tested.".into());
    }
    if let Some(limit) = &controls.side_limit {
        tests.extend(side_limit(limit, old, proposed, step, reference)?);
        notes.push("The regulator may approve a rise above the side limit.".into());
    }
    if !terms.period().contains(step.period.from) {
        notes.push(format!(
            "The arrangement covers {}. The controls of {} may differ.",
            terms.period(),
            step.year()
        ));
    }
    Ok(Compliance { source: format!("{}, {}", terms.title, controls.clause), tests, notes })
}

fn add(groups: &mut Vec<(String, Revenue)>, name: String, old: Exact, new: Exact, factor: Exact) {
    let at = groups.iter().position(|(known, _)| *known == name).unwrap_or_else(|| {
        groups.push((name, Revenue::default()));
        groups.len() - 1
    });
    let sum = &mut groups[at].1;
    *sum = Revenue { old: sum.old + old, new: sum.new + new, allowed: sum.allowed + old * factor };
}

fn judge(name: String, revenue: Revenue) -> Result<Test, Overflow> {
    let percent = |change: Exact| Ok(Number((change * 100.into()).quotient_to(revenue.old, 4)?));
    Ok(Test {
        name,
        limit_percent: percent(revenue.allowed - revenue.old)?,
        rise_percent: percent(revenue.new - revenue.old)?,
        headroom_percent: percent(revenue.allowed - revenue.new)?,
        headroom_dollars: None,
        passes: revenue.new <= revenue.allowed,
    })
}

fn unlike(tariff: &Tariff, charge: &Charge) -> Error {
    let message = format!(
        "The two schedules differ in {} of tariff {}, so the quantities sold do not fit both. Give the proposal the same charges and blocks.",
        quoted(&charge.title()),
        tariff.title()
    );
    Error::new(ErrorCode::InvalidSchedule, "proposed", message)
}

/// A new charge would earn revenue that no old quantity measures.
fn check_alike(old: &Schedule, proposed: &Schedule) -> Result<(), Error> {
    for tariff in &proposed.tariffs {
        let Some(earlier) = old.counterpart(tariff) else { continue };
        let controlled =
            |tariff: &Tariff| tariff.charges.iter().filter(|charge| is_controlled(charge)).count();
        if let Some(last) = tariff
            .charges
            .last()
            .filter(|_| controlled(tariff) > controlled(earlier) || tariff.zones != earlier.zones)
        {
            return Err(unlike(tariff, last));
        }
    }
    Ok(())
}

/// One row's old and proposed rates, without pass-throughs or GST.
fn rate_pair(
    old: &Schedule,
    new: &Schedule,
    tariff: &Tariff,
    charge: &Charge,
    row: &Block,
    reference: &Reference,
) -> Result<(Exact, Exact), Error> {
    let bare = |schedule: &Schedule| {
        let tariff = schedule.counterpart(tariff)?;
        let charge = tariff.counterpart(charge)?;
        let rate = charge
            .rows()
            .find(|own| (own.above, own.up_to, own.flat) == (row.above, row.up_to, row.flat))?
            .rate;
        let carried = schedule.pass_throughs.iter().filter(|loading| {
            tariff.carriers(loading).iter().any(|&at| std::ptr::eq(&tariff.charges[at], charge))
        });
        let loadings: Exact = carried.map(|loading| Exact::from(loading.rate)).sum();
        Some(reference.restate(Exact::from(rate) - loadings, schedule.gst, GstBasis::Excluded))
    };
    bare(old).zip(bare(new)).ok_or_else(|| unlike(tariff, charge))
}

/// The worst rise for a customer of any size. Between block edges the ratio of two daily bills only
/// rises or only falls, so the worst case is no gas, a block edge, or the top of the class.
fn side_limit(
    limit: &SideLimit,
    old: &Schedule,
    new: &Schedule,
    step: &Step,
    reference: &Reference,
) -> Result<Vec<Test>, Error> {
    let factor = step.known_cpi()?.factor() + Exact::percent(limit.above_cpi_percent.0);
    let mut tests = Vec::new();
    for tariff in old.tariffs.iter().filter(|tariff| tariff.id == limit.tariff) {
        let charges =
            || tariff.charges.iter().filter(|charge| is_controlled(charge) && charge.per == Per::Day);
        let edges = charges().flat_map(Charge::rows).map(|row| Exact::from(row.above));
        let mut worst: Option<Test> = None;
        for daily in edges.chain([Exact::from(limit.largest_gj_a_year) / 365.into()]) {
            let mut revenue = Revenue::default();
            for (charge, row) in charges().flat_map(|charge| charge.rows().map(move |row| (charge, row))) {
                let quantity =
                    if charge.on == ChargedOn::Gas { row.share(daily, Exact::ONE) } else { Exact::ONE };
                let (before, after) = rate_pair(old, new, tariff, charge, &row, reference)?;
                revenue.old += before * quantity;
                revenue.new += after * quantity;
            }
            if !revenue.old.is_zero() {
                let name = format!(
                    "Side limit: {}, worst at {} GJ a day",
                    tariff.title(),
                    grouped(daily.round_trimmed(3)?)
                );
                let test = judge(name, Revenue { allowed: revenue.old * factor, ..revenue })?;
                let rank = |test: &Test| (!test.passes, test.rise_percent);
                worst = worst.filter(|worst| rank(worst) >= rank(&test)).or(Some(test));
            }
        }
        tests.extend(worst);
    }
    Ok(tests)
}

impl Compliance {
    /// How a proposal stands against the price controls.
    pub fn section(&self) -> Section {
        let mut section = Section::new("Price controls");
        let breached: Vec<_> = self.tests.iter().filter(|test| !test.passes).collect();
        if !breached.is_empty() {
            section.warn(format!(
                "The proposal breaches {} of the {} limits.",
                breached.len(),
                self.tests.len()
            ));
        }
        let rows = self.tests.iter().map(|test| {
            let (verdict, dollars) = (
                if test.passes { "Within" } else { "Breached" },
                test.headroom_dollars.map(|money| money.dollars()),
            );
            let [limit, rise, headroom] = [test.limit_percent, test.rise_percent, test.headroom_percent]
                .map(|percent| format!("{percent}%"));
            vec![test.name.clone(), verdict.into(), limit, rise, headroom, dollars.unwrap_or_default()]
        });
        section.rows(&["Control", "Result", "Limit", "Rise", "Headroom", "Headroom ex GST"], rows);
        section.notes.clone_from(&self.notes);
        section.note(format!("Source: {}.", self.source));
        section
    }
}
