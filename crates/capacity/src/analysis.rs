//! Everything that one site's data shows.

use gas_tariff_model::Error;
use gas_tariff_model::tariff::ChargedOn;
use gas_tariff_model::value::text::grouped;
use gas_tariff_model::value::{Date, Exact, Gigajoules, Money, Number, Per, Period};
use gas_tariff_pricing::billing::{Amounts, RatesUsed, Sums};
use gas_tariff_pricing::diagnostics::{Warning, WarningKind};
use gas_tariff_pricing::{Catalogue, Request};
use serde::Serialize;

use crate::classes::{ClassCost, class_costs};
use crate::cost::Costing;
use crate::error::CapacityError;
use crate::headroom::{Headroom, MhqOption};
use crate::meter_data::{DataProblems, year_to};
use crate::month::{MonthBill, month_bill};
use crate::next_year::NextYear;
use crate::optimum::Recommendation;
use crate::ratchet::{MdqChange, Overrun, Timeline};
use crate::reduction::ReductionCheck;
use crate::site::Site;
use crate::{CapacityOptions, MeterData};

/// Everything that one site's data shows. A site with no MDQ has only its use and its cost in each class.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Analysis {
    /// From the first day with data to the last.
    #[serde(flatten)]
    pub period: Period,
    /// The MDQ in force on the last day, if the site pays for one.
    pub final_mdq: Option<Gigajoules>,
    /// The MHQ in force on the last day, if it has one as well.
    pub final_mhq: Option<Gigajoules>,
    /// Whether the data has gaps, unreadable rows or open questions, so that nothing is recommended.
    pub may_lack_peak: bool,
    /// Whether the data spans twelve months, as it must before a lower MDQ is advised.
    pub whole_year: bool,
    /// The overrun that monthly reads prove, which is charged for but is not in the bills here.
    pub least_overrun_gj: Option<Number>,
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
    /// Each MHQ after the first, with its first day.
    pub mhq_changes: Vec<(Date, Gigajoules)>,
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
    #[serde(serialize_with = "crate::json::messages")]
    pub notes: Vec<Warning>,
    /// The class that the site is taken to be on.
    pub tariff: String,
    /// What its data would cost in its own class, and in each class that a business can be in.
    pub(crate) classes: Vec<ClassCost>,
    /// The headroom that the user asked for.
    pub headroom_percent: Number,
    /// MDQs from the peak day upwards, given daily data.
    pub(crate) headroom: Vec<Headroom>,
    /// MHQs from the peak hour upwards, given hourly data and a tariff that charges for MHQ.
    pub(crate) mhq_options: Vec<MhqOption>,
    /// Whether some of its rows wait for an answer.
    #[serde(skip)]
    pub(crate) has_open_question: bool,
    /// The schedules that priced it.
    #[serde(skip)]
    pub(crate) rates: RatesUsed,
}

/// Analyses a site that pays for an MDQ. The request has its network, zone, MHQ and starting MDQ. If it
/// has no tariff, the network's demand tariff is used.
pub fn analyse(
    catalogue: &Catalogue,
    data: &MeterData,
    request: &Request,
    options: &CapacityOptions,
) -> Result<Analysis, Error> {
    let site = Site::new(catalogue, data, request, options)?;
    let period = site.period;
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
    let mut of_use = Analysis::of_use(&site)?;
    if !of_use.may_lack_peak {
        of_use.next_year = NextYear::of(&site, &costing, &timeline)?;
        of_use.reduction = ReductionCheck::of(&site, &costing, &timeline)?;
        if total.is_some() {
            of_use.recommendation =
                Recommendation::of(&site, &mut costing, overruns_priced, billed, final_mdq)?;
        }
    }
    let least_overrun = least_overrun(data, &timeline).round_trimmed(3)?;
    let mhq_on = |date| data.new_mhq_on(date).or(request.mhq);

    let tariff = site.class_called(costing.tariff()).map_or(costing.tariff(), |class| &class.tariff).into();
    let mut notes = costing.observed.notes;
    notes.append(&mut of_use.notes);
    notes.extend(site.assumptions());
    if !overruns_priced && !least_overrun.is_zero() {
        notes.push(WarningKind::ActionNeeded.says(format!(
            "The reads show at least {} GJ above the MDQ. The charges are for the MDQ that was given, but \
             with interval metering such overruns would raise it.",
            grouped(least_overrun)
        )));
    }
    let mut analysis = Analysis {
        final_mdq: Some(final_mdq),
        final_mhq: mhq_on(period.to),
        least_overrun_gj: (overruns_priced && !least_overrun.is_zero()).then_some(Number(least_overrun)),
        estimated: costing.estimated,
        rates: costing.observed.rates,
        peak_day: data.peak(period),
        peak_hour: data.hours().rev().max_by_key(|(.., gas)| *gas),
        load_factor_percent: load_factor_percent(data, period),
        start_hour: data.start_hour,
        mdq_changes: timeline.changes,
        overruns: timeline.overruns,
        hours_above_mhq: data
            .hours()
            .filter(|&(date, _, gas)| mhq_on(date).is_some_and(|mhq| gas > mhq))
            .collect(),
        months,
        total,
        rules: site.rules(),
        notes,
        tariff,
        ..of_use
    };
    if total.is_some() && !analysis.may_lack_peak {
        analysis.price_headroom(&site, request)?;
    }
    analysis.classes = class_costs(&site, request, &mut analysis);
    Ok(analysis)
}

/// As [`analyse`], but it also accepts a site that is on a volume tariff, or is small and has no MDQ.
pub(crate) fn analyse_in_any_class(
    catalogue: &Catalogue,
    data: &MeterData,
    request: &Request,
    options: &CapacityOptions,
) -> Result<Analysis, Error> {
    let site = Site::new(catalogue, data, request, options)?;
    let implied = site.network.business_class(yearly_gas(&site).0);
    let implied = implied.filter(|_| request.tariff.is_empty() && request.mdq.is_none());
    match site.class_called(&request.tariff).or(implied) {
        Some(class) if !site.charges(class, ChargedOn::Mdq) => {
            let mut analysis = Analysis { tariff: class.tariff.clone(), ..Analysis::of_use(&site)? };
            analysis.classes = class_costs(&site, request, &mut analysis);
            Ok(analysis)
        }
        _ => analyse(catalogue, data, request, options),
    }
}

impl Analysis {
    /// The site's use, with nothing priced.
    fn of_use(site: &Site<'_>) -> Result<Self, Error> {
        let (yearly, days_of_data) = yearly_gas(site);
        let problems = DataProblems { missing: site.data.missing(site.period), ..site.data.problems.clone() };
        let has_rows_left_out = !problems.unreadable.is_empty() || !site.data.questions.is_empty();
        Ok(Self {
            period: site.period,
            final_mdq: None,
            final_mhq: None,
            may_lack_peak: has_rows_left_out || problems.has_gaps() && !site.options.accept_gaps,
            whole_year: site.spans(year_to(site.period.to)),
            least_overrun_gj: None,
            estimated: false,
            yearly_gj: Number(yearly.round_trimmed(3)?),
            days_of_data,
            class: site.network.business_class(yearly).map(|class| class.tariff.clone()),
            peak_day: None,
            peak_hour: None,
            load_factor_percent: None,
            start_hour: None,
            problems,
            mhq_changes: site.data.new_mhqs.clone().into_iter().collect(),
            mdq_changes: Vec::new(),
            overruns: Vec::new(),
            hours_above_mhq: Vec::new(),
            months: Vec::new(),
            total: None,
            next_year: None,
            reduction: None,
            recommendation: None,
            rules: Vec::new(),
            notes: site.data.notes.clone(),
            tariff: String::new(),
            classes: Vec::new(),
            headroom_percent: Number(site.options.headroom_percent()),
            headroom: Vec::new(),
            mhq_options: Vec::new(),
            has_open_question: !site.data.questions.is_empty(),
            rates: RatesUsed::default(),
        })
    }

    pub(crate) fn has_mdq(&self) -> bool {
        self.final_mdq.is_some()
    }

    /// The site's charges in its own class, excluding GST, if every month could be priced.
    pub(crate) fn charges(&self) -> Option<Money> {
        if self.has_mdq() { self.total.map(|total| total.ex_gst) } else { self.cost_in(&self.tariff)?.ex_gst }
    }

    pub(crate) fn cost_in(&self, tariff: &str) -> Option<&ClassCost> {
        self.classes.iter().find(|class| class.tariff == tariff)
    }

    /// The error of each month that could not be priced.
    pub(crate) fn month_errors(&self) -> impl Iterator<Item = &Error> {
        self.months.iter().filter_map(|month| month.error.as_ref())
    }

    /// Whether the charges may leave something out.
    pub(crate) fn is_in_doubt(&self) -> bool {
        self.may_lack_peak || self.least_overrun_gj.is_some()
    }

    /// Whether every month was priced, with nothing left out.
    pub(crate) fn is_complete(&self) -> bool {
        self.charges().is_some() && !self.is_in_doubt()
    }
}

/// The gas of each read that cannot have fitted under the MDQ.
fn least_overrun(data: &MeterData, timeline: &Timeline) -> Exact {
    let room =
        |days| timeline.runs(days).map(|(run, mdq)| Exact::from(mdq) * run.days().into()).sum::<Exact>();
    data.reads.iter().map(|read| (Exact::from(read.gas) - room(read.period)).max(Exact::ZERO)).sum()
}

/// The gas of the last twelve months, scaled up if some days have no data, and the days that have data.
fn yearly_gas(site: &Site<'_>) -> (Exact, u32) {
    let last_year = year_to(site.period.to);
    let (gas, days) = site.data.total(last_year);
    (gas * Exact::ratio(last_year.days(), days), days)
}

fn load_factor_percent(data: &MeterData, period: Period) -> Option<Number> {
    let (_, peak) = data.peak(period)?;
    let (gas, days) = data.total(period);
    (gas * 100.into()).quotient_to(Exact::from(peak) * days.into(), 1).ok().map(Number)
}
