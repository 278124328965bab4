//! Everything that one site's data shows.

use serde::Serialize;

use super::cost::{Cost, Costing};
use super::ratchet::Timeline;
use super::series::year_to;
use super::{DataFaults, MdqChange, MeterData, NextYear, Options, Overrun, Recommendation, ReductionCheck};
use crate::billing::{Amounts, Pricer};
use crate::catalogue::terms_near;
use crate::request::Field;
use crate::tariff::{ChargedOn, GstBasis};
use crate::value::text::grouped;
use crate::value::{Date, Exact, Gigajoules, Money, Number, Per, Period, TariffYear};
use crate::{Catalogue, Error, ErrorCode, Request};

/// A mistyped year would otherwise be analysed as centuries of missing days.
const MOST_YEARS: u32 = 30;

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
    pub faults: DataFaults,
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
    series: &MeterData,
    request: &Request,
    options: &Options,
) -> Result<Analysis, Error> {
    let period = span(series)?;
    let network = catalogue.network(&request.network)?;
    let mut request = request.clone();
    if request.tariff.is_empty() {
        let mut tariffs = catalogue.schedules_of(network).flat_map(|entry| &entry.schedule.tariffs);
        request.tariff = tariffs
            .find(|tariff| tariff.charges_on(ChargedOn::Mdq))
            .ok_or_else(|| Field::Tariff.missing())?
            .id
            .clone();
    }
    let start = request.mdq.ok_or_else(|| {
        Field::Mdq.error(ErrorCode::MissingField, "Give the MDQ in force on the first day of the data.")
    })?;
    let mut costing = Costing::new(Pricer::new(catalogue), series, &request);
    let overruns_priced = costing.charges_overruns(period.to)?;

    let mut timeline = Timeline::of(&network.id, series, period, start, options);
    let (months, billed) = month_bills(&mut costing, series, &timeline, period)?;
    price_overruns(&mut costing, &mut timeline, period, overruns_priced);
    let total = months.iter().try_fold(Amounts::default(), |sum, month| Some(sum + month.amounts?));
    let final_mdq = timeline.on(period.to);

    let terms = terms_near(&network.id, period.to);
    let year_began_with = timeline.on(TariffYear::financial(period.to).period().from);
    let setting = terms_near(&network.id, TariffYear::financial(period.to).period().to.add_days(1))
        .and_then(|terms| terms.capacity.setting.as_ref());
    let next_year = setting
        .map(|setting| NextYear::of(&mut costing, series, period, setting, year_began_with, options))
        .transpose()?
        .flatten();
    let reduction = terms.and_then(|terms| terms.capacity.reduction.as_ref());
    let reduction = reduction
        .map(|terms| ReductionCheck::of(&mut costing, series, &timeline, period.to, terms, options))
        .transpose()?;
    let recommendation = total
        .map(|_| Recommendation::of(&mut costing, series, period, overruns_priced, billed, final_mdq))
        .transpose()?
        .flatten();

    let last_year = year_to(period.to);
    let (days_of_data, gas) = series
        .within(last_year)
        .fold((0, Exact::ZERO), |(days, sum), (run, gas)| (days + run.days(), sum + gas));
    let yearly = gas * Exact::ratio(last_year.days(), days_of_data);
    let hours = || {
        series.days.iter().flat_map(|(&date, day)| {
            day.hours.iter().enumerate().filter_map(move |(at, gas)| Some((date, at + 1, (*gas)?)))
        })
    };
    let peak_day = series.peak(period);
    let all_gas: Exact = series.days_in(period).map(|(_, gas)| Exact::from(gas)).sum();
    let load_factor = peak_day.and_then(|(_, peak)| {
        (all_gas * 100.into()).quotient_to(Exact::from(peak) * (series.days.len() as u32).into(), 1).ok()
    });

    let (rules, mut notes) = (rules(&network.id, period), std::mem::take(&mut costing.notes));
    match terms {
        None => notes.push(format!(
            "No capacity rules are on record for {}, so the MDQ is taken never to change.",
            network.name
        )),
        Some(terms) if !terms.period().contains(period.to) => notes.push(format!(
            "The nearest rules on record applied from {}. Those for this data may differ.",
            terms.period()
        )),
        Some(_) => {}
    }
    Ok(Analysis {
        period,
        final_mdq,
        estimated: costing.estimated,
        yearly_gj: Number(yearly.round_trimmed(3)?),
        days_of_data,
        class: network.class_for(false, yearly).map(|class| class.tariff.clone()),
        peak_day,
        peak_hour: hours().rev().max_by_key(|(.., gas)| *gas),
        load_factor_percent: load_factor.map(Number),
        start_hour: series.start_hour,
        faults: DataFaults { missing: series.gaps(period), ..series.faults.clone() },
        mdq_changes: timeline.changes,
        overruns: timeline.overruns,
        hours_above_mhq: hours().filter(|&(.., gas)| request.mhq.is_some_and(|mhq| gas > mhq)).collect(),
        months,
        total,
        next_year,
        reduction,
        recommendation,
        rules,
        notes,
    })
}

fn span(series: &MeterData) -> Result<Period, Error> {
    let Some(period) = series.period() else {
        let why = series
            .faults
            .unreadable
            .first()
            .map_or("Give it a row for each hour, day or month.", String::as_str);
        return Err(Error::new(
            ErrorCode::InvalidFile,
            "file",
            format!("The file has no gas that can be read. {why}"),
        ));
    };
    if period.days() > MOST_YEARS * 366 {
        let message = format!(
            "The data runs from {period}, above the limit of {} years. Check the first and last dates.",
            grouped(MOST_YEARS)
        );
        return Err(Error::new(ErrorCode::OutOfRange, "file", message));
    }
    Ok(period)
}

fn rules(network: &str, period: Period) -> Vec<String> {
    let mut rules: Vec<_> = [period.from, period.to]
        .iter()
        .filter_map(|&date| terms_near(network, date))
        .map(|terms| format!("{}, {}", terms.title, terms.capacity.clause))
        .collect();
    rules.dedup();
    rules
}

/// Each month's bill, and their unrounded sum excluding GST. A month with no schedule keeps its
/// reason; any other fault is in the request, and stops the analysis.
fn month_bills(
    costing: &mut Costing<'_>,
    series: &MeterData,
    timeline: &Timeline,
    period: Period,
) -> Result<(Vec<MonthBill>, Exact), Error> {
    let (mut months, mut billed, reference) = (Vec::new(), Exact::ZERO, costing.reference());
    for (month, _) in period.pieces(Per::Month, period.from) {
        let cost = timeline.runs(month).try_fold(Cost::default(), |mut sum, (days, mdq)| {
            let cost = costing.of(days, mdq)?;
            sum.sums += cost.sums;
            sum.overruns += cost.overruns;
            sum.estimated |= cost.estimated;
            Ok::<_, Error>(sum)
        });
        let (cost, error) = match cost {
            Ok(cost) => (Some(cost), None),
            Err(error) if matches!(error.code, ErrorCode::NoSchedule | ErrorCode::MissingCpi) => {
                (None, Some(error))
            }
            Err(error) => return Err(error),
        };
        billed += cost.as_ref().map_or(Exact::ZERO, |cost| cost.sums.restated(GstBasis::Excluded, reference));
        let overruns =
            cost.as_ref().map(|cost| cost.overruns).filter(|overruns| overruns.by_basis().next().is_some());
        let mut mdq: Vec<_> = timeline.runs(month).map(|(_, mdq)| mdq).collect();
        mdq.dedup();
        months.push(MonthBill {
            period: month,
            gj: Number(series.within(month).map(|(_, gas)| gas).sum::<Exact>().round_trimmed(3)?),
            peak_gj: series.peak(month).map(|(_, gas)| gas),
            mdq,
            amounts: cost.as_ref().map(|cost| cost.sums.settle(reference)).transpose()?,
            overrun_ex_gst: overruns
                .map(|overruns| overruns.settle(reference))
                .transpose()?
                .map(|amounts| amounts.ex_gst),
            estimated: cost.is_some_and(|cost| cost.estimated),
            error,
        });
    }
    Ok((months, billed))
}

fn price_overruns(costing: &mut Costing<'_>, timeline: &mut Timeline, period: Period, overruns_priced: bool) {
    let reference = costing.reference();
    for overrun in &mut timeline.overruns {
        let mut cost = || {
            let day = Period { from: overrun.date, to: overrun.date };
            let mut cost = costing.of(day, overrun.mdq)?.overruns.restated(GstBasis::Excluded, reference);
            if let Some(lifted) = overrun.lifted_to {
                let reset =
                    timeline.changes.iter().find(|change| change.set_afresh && change.from > overrun.date);
                let days = Period {
                    from: overrun.date.add_days(1),
                    to: reset.map_or(period.to, |reset| reset.from.add_days(-1)),
                };
                cost += costing.net(days, lifted)? - costing.net(days, overrun.mdq)?;
            }
            Ok::<_, Error>(Money::round(cost)?)
        };
        overrun.cost_ex_gst = cost().ok();
        if overruns_priced {
            let excess = (Exact::from(overrun.gj) - overrun.mdq.into()).round_trimmed(9).unwrap_or_default();
            overrun.effect =
                format!("{} GJ is charged at the overrun rate. {}", grouped(excess), overrun.effect);
        }
    }
}

impl Analysis {
    /// Whether every row was read and every month priced.
    pub fn is_complete(&self) -> bool {
        self.total.is_some() && self.faults.unreadable.is_empty() && self.faults.conflicting.is_empty()
    }
}
