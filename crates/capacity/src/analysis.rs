//! Everything that one site's data shows.

use gas_tariff_model::tariff::ChargedOn;
use gas_tariff_model::value::{Date, Exact, Gigajoules, Money, Number, Per, Period};
use gas_tariff_model::{Error, ErrorCode};
use gas_tariff_pricing::billing::{Amounts, Sums};
use gas_tariff_pricing::{Catalogue, Request};
use serde::Serialize;

use super::cost::Costing;
use super::error::{CapacityError, MOST_YEARS};
use super::meter_data::year_to;
use super::ratchet::Timeline;
use super::site::Site;
use super::{DataProblems, MdqChange, MeterData, NextYear, Options, Overrun, Recommendation, ReductionCheck};

/// One calendar month's bill.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct MonthBill {
    /// The month's days that the data spans.
    #[serde(flatten)]
    pub period: Period,
    /// Its gas.
    pub gj: Number,
    /// Its highest day, with interval metering.
    pub peak_gj: Option<Gigajoules>,
    /// Each MDQ in force during it.
    pub mdq: Vec<Gigajoules>,
    /// The bill, if the month could be priced.
    #[serde(flatten)]
    pub amounts: Option<Amounts>,
    /// The overrun charges in it, excluding GST.
    pub overrun_ex_gst: Option<Money>,
    /// Whether any rate is estimated.
    pub estimated: bool,
    /// Why it could not be priced.
    pub error: Option<Error>,
}

impl MonthBill {
    /// Its gas, unless none of its days has data.
    pub(crate) fn known_gj(&self, problems: &DataProblems) -> Option<Number> {
        (problems.days_missing_in(self.period) < self.period.days()).then_some(self.gj)
    }
}

/// Everything that one site's data shows.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Analysis {
    /// From the first day with data to the last.
    #[serde(flatten)]
    pub period: Period,
    /// The MDQ in force on the last day.
    pub final_mdq: Gigajoules,
    /// Whether any rate is estimated.
    pub estimated: bool,
    /// The gas of the last twelve months, scaled up if some days have no data.
    pub yearly_gj: Number,
    /// The days of those months that have data.
    pub days_of_data: u32,
    /// The tariff that this use implies.
    pub class: Option<String>,
    /// The highest day and its gas.
    pub peak_day: Option<(Date, Gigajoules)>,
    /// The highest hour: its gas day, its number from 1, and its gas.
    pub peak_hour: Option<(Date, usize, Gigajoules)>,
    /// The average day as a percentage of the highest.
    pub load_factor_percent: Option<Number>,
    /// The hour at which clock times were cut into gas days.
    pub start_hour: Option<u32>,
    /// What is wrong with the data.
    #[serde(rename = "faults")]
    pub problems: DataProblems,
    /// The MDQ at the start, and each change.
    pub mdq_changes: Vec<MdqChange>,
    /// Each day above the MDQ.
    pub overruns: Vec<Overrun>,
    /// Each hour above the MHQ, like `peak_hour`.
    pub hours_above_mhq: Vec<(Date, usize, Gigajoules)>,
    /// Each month's bill.
    pub months: Vec<MonthBill>,
    /// The sum of the bills, if every month could be priced.
    pub total: Option<Amounts>,
    /// Next year's MDQ, where the distributor sets it.
    pub next_year: Option<NextYear>,
    /// Whether a reduction can be requested, where the terms are known.
    pub reduction: Option<ReductionCheck>,
    /// The MDQ that would have cost least, given daily data that could all be priced.
    pub recommendation: Option<Recommendation>,
    /// The documents whose rules were applied.
    pub rules: Vec<String>,
    /// Warnings.
    pub notes: Vec<String>,
}

/// Analyses a site's data. The request gives its network, zone, MHQ and the MDQ at the start; with no
/// tariff, the network's demand tariff is used.
pub fn analyse(
    catalogue: &Catalogue,
    data: &MeterData,
    request: &Request,
    options: &Options,
) -> Result<Analysis, Error> {
    let (data, set_aside) = &data.whole_days();
    let period = span(data)?;
    let site = Site { catalogue, network: catalogue.network(&request.network)?, data, period, options };
    let mut costing = Costing::new(&site, request)?;
    let mut timeline = Timeline::of(&site, request.mdq.ok_or(CapacityError::NoMdq)?);
    let overruns_priced = costing.charges(ChargedOn::Overrun)?;
    let final_mdq = timeline.on(period.to);

    let mut months = Vec::new();
    let mut billed = Sums::default();
    for (month, _) in period.pieces(Per::Month, period.from) {
        months.push(month_bill(&site, &mut costing, &timeline, month, &mut billed)?);
    }
    timeline.price_overruns(&mut costing, period.to, overruns_priced)?;
    let total = months.iter().try_fold(Amounts::default(), |sum, month| Some(sum + month.amounts?));
    let next_year = NextYear::of(&site, &costing, &timeline)?;
    let reduction = ReductionCheck::of(&site, &costing, &timeline)?;
    let recommendation = match total {
        Some(_) => Recommendation::of(&site, &mut costing, overruns_priced, billed, final_mdq)?,
        None => None,
    };

    let (yearly, days_of_data) = yearly_gas(data, period);
    let mut notes = costing.notes;
    notes.extend(doubt_about_rules(&site));
    notes.extend_from_slice(set_aside);
    notes.extend(change_of_gas_day(&site));
    Ok(Analysis {
        period,
        final_mdq,
        estimated: costing.estimated,
        yearly_gj: Number(yearly.round_trimmed(3)?),
        days_of_data,
        class: site.network.business_class(yearly).map(|class| class.tariff.clone()),
        peak_day: data.peak(period),
        peak_hour: data.hours().rev().max_by_key(|(.., gas)| *gas),
        load_factor_percent: load_factor_percent(data, period),
        start_hour: data.start_hour,
        problems: DataProblems { missing: data.missing(period), ..data.problems.clone() },
        mdq_changes: timeline.changes,
        overruns: timeline.overruns,
        hours_above_mhq: data.hours().filter(|&(.., gas)| request.mhq.is_some_and(|mhq| gas > mhq)).collect(),
        months,
        total,
        next_year,
        reduction,
        recommendation,
        rules: rules(&site),
        notes,
    })
}

/// The gas of the last twelve months, scaled up if some days have no data, and the days that have.
pub(super) fn yearly_gas(data: &MeterData, period: Period) -> (Exact, u32) {
    let last_year = year_to(period.to);
    let (gas, days) = data.total(last_year);
    (gas * Exact::ratio(last_year.days(), days), days)
}

pub(super) fn span(data: &MeterData) -> Result<Period, CapacityError> {
    match data.period() {
        None => Err(CapacityError::NoGas { first_problem: data.problems.unreadable.first().cloned() }),
        Some(period) if period.days() > MOST_YEARS * 366 => Err(CapacityError::TooLong { period }),
        Some(period) => Ok(period),
    }
}

fn load_factor_percent(data: &MeterData, period: Period) -> Option<Number> {
    let (_, peak) = data.peak(period)?;
    let (gas, days) = data.total(period);
    (gas * 100.into()).quotient_to(Exact::from(peak) * days.into(), 1).ok().map(Number)
}

fn rules(site: &Site<'_>) -> Vec<String> {
    let applied = [site.period.from, site.period.to].into_iter().filter_map(|date| site.arrangement(date));
    let mut rules: Vec<_> =
        applied.map(|terms| format!("{}, {}", terms.title, terms.capacity.clause)).collect();
    rules.dedup();
    rules
}

fn change_of_gas_day(site: &Site<'_>) -> Option<String> {
    let gas_days = site.catalogue.gas_days(&site.network.id);
    let change = gas_days.changes.iter().find(|change| site.period.contains(change.from))?;
    let is_used = site.data.start_hour.is_some() && site.options.start_hour.is_none();
    (is_used && change.from > site.period.from).then(|| {
        let before = gas_days.start_hour(site.period.from);
        format!("Before {}, gas days started at {before}:00, and are cut there.", change.from.long())
    })
}

fn doubt_about_rules(site: &Site<'_>) -> Option<String> {
    match site.arrangement(site.period.to).map(|arrangement| arrangement.period()) {
        None => Some(format!(
            "No capacity rules are on record for {}, so the MDQ is taken never to change.",
            site.network.name
        )),
        Some(days) if days.contains(site.period.to) => None,
        Some(days) => {
            Some(format!("The nearest rules on record applied from {days}. Those for this data may differ."))
        }
    }
}

/// One month's bill, whose cost is added to `billed`. A month with no schedule keeps its reason; any
/// other fault is in the request, and stops the analysis.
fn month_bill(
    site: &Site<'_>,
    costing: &mut Costing<'_>,
    timeline: &Timeline,
    month: Period,
    billed: &mut Sums,
) -> Result<MonthBill, Error> {
    let (gas, _) = site.data.total(month);
    let mut bill = MonthBill {
        period: month,
        gj: Number(gas.round_trimmed(3)?),
        peak_gj: site.data.peak(month).map(|(_, gas)| gas),
        mdq: timeline.runs(month).map(|(_, mdq)| mdq).collect(),
        amounts: None,
        overrun_ex_gst: None,
        estimated: false,
        error: None,
    };
    bill.mdq.dedup();
    match costing.of(timeline.runs(month)) {
        Ok(cost) => {
            let reference = site.catalogue.reference();
            *billed += cost.sums;
            bill.amounts = Some(cost.sums.settle(reference)?);
            bill.estimated = cost.estimated;
            if let Some(overruns) = cost.overruns {
                bill.overrun_ex_gst = Some(overruns.settle(reference)?.ex_gst);
            }
        }
        Err(error) if matches!(error.code, ErrorCode::NoSchedule | ErrorCode::MissingCpi) => {
            bill.error = Some(error);
        }
        Err(error) => return Err(error),
    }
    Ok(bill)
}

impl Analysis {
    /// Whether every row was read and every month priced.
    pub fn is_complete(&self) -> bool {
        self.total.is_some() && self.problems.leaves_no_row_out()
    }
}
