//! Whether a lower MDQ can be requested.

use gas_tariff_model::Error;
use gas_tariff_model::tariff::terms::Reduction;
use gas_tariff_model::value::text::{count, grouped};
use gas_tariff_model::value::{Date, Exact, Gigajoules, Money, Period};
use serde::Serialize;

use super::MeterData;
use super::cost::Costing;
use super::ratchet::Timeline;
use super::site::Site;

/// How the site stands to the usage ground for a reduction.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct ReductionCheck {
    /// Whether the data shows the usage ground.
    pub eligible: bool,
    /// Why or why not, with what else a request must meet.
    pub reason: String,
    /// The day on which the request is taken to be received.
    pub received: Date,
    /// The first day on which a new MDQ could apply.
    pub earliest_start: Date,
    /// The lowest MDQ that no day of those months exceeded, if that is below the MDQ then in force.
    pub new_mdq: Option<Gigajoules>,
    /// What that would save, excluding GST: in a year, or until the distributor sets the MDQ afresh.
    pub yearly_saving_ex_gst: Option<Money>,
    /// The rates used.
    pub rates: String,
    /// The clause that allows it.
    pub clause: String,
}

impl ReductionCheck {
    pub(super) fn of(
        site: &Site<'_>,
        costing: &Costing<'_>,
        timeline: &Timeline,
    ) -> Result<Option<Self>, Error> {
        let last_day = site.period.to;
        let Some(arrangement) = site.arrangement(last_day) else { return Ok(None) };
        let Some(terms) = &arrangement.capacity.reduction else { return Ok(None) };
        let months = Period { from: last_day.add_days(1).add_months(-terms.quiet_months), to: last_day };
        let obstacle = obstacle(site.data, timeline, terms, months);

        let mut received = site.options.request_date.unwrap_or(last_day.add_days(1));
        if let Some(reduced) = site.options.last_reduction {
            received = received.max(reduced.add_months(terms.months_after_reduction));
        }
        if let Some(refused) = site.options.last_refusal {
            received = received.max(refused.add_months(terms.months_after_refusal));
        }
        let earliest_start = received.add_days(terms.notice_days - 1).first_of_month().add_months(1);
        let mut reason = obstacle.clone().unwrap_or_else(|| {
            format!("No day of {months} reached {}% of the MDQ.", terms.threshold_percent)
        });

        // Unless the MDQ is agreed, a request matters only between two of the distributor's own settings.
        let mut mdq = timeline.on(last_day);
        let mut days = Period::months_from(earliest_start, 12);
        let is_set_yearly = arrangement.capacity.setting.is_some() && !site.options.agreed_mdq;
        let contract_year = arrangement.year_of(earliest_start).period();
        if is_set_yearly {
            days.to = contract_year.to;
            let first_setting = arrangement.year_of(last_day).period().to.add_days(1);
            if first_setting <= earliest_start
                && let Some(set) = timeline.yearly_change(site, first_setting)
            {
                mdq = set.mdq;
            }
        }
        let new_mdq =
            site.data.peak(months).map(|(_, peak)| peak).filter(|&peak| peak < mdq && site.spans(months));
        let now = costing.ahead(days, mdq)?;
        let mut yearly_saving_ex_gst = None;
        if let Some(lower) = new_mdq {
            yearly_saving_ex_gst = Some(Money::round(now.ex_gst - costing.ahead(days, lower)?.ex_gst)?);
            if is_set_yearly {
                reason += &format!(
                    " The saving runs only to {}, after which the MDQ is reset anyway.",
                    days.to.long()
                );
            }
        } else if mdq < timeline.on(last_day) {
            reason += &format!(
                " A request would save nothing unless the MDQ is agreed: by {} it is reset at {} GJ.",
                earliest_start.long(),
                grouped(mdq)
            );
        }
        if obstacle.is_none() {
            for condition in &arrangement.reduction_conditions {
                reason += &format!(" {condition}");
            }
        }
        Ok(Some(Self {
            eligible: obstacle.is_none(),
            reason,
            received,
            earliest_start,
            new_mdq,
            yearly_saving_ex_gst,
            rates: now.rates,
            clause: terms.clause.clone(),
        }))
    }
}

/// Why the data does not show that the months were quiet.
fn obstacle(data: &MeterData, timeline: &Timeline, terms: &Reduction, months: Period) -> Option<String> {
    let percent = terms.threshold_percent;
    let threshold =
        |date| Exact::from(timeline.on(date).min(timeline.on(months.to))) * Exact::percent(percent.0);
    let missing: u32 = data.gaps(months).iter().map(|gap| gap.days()).sum();
    if let Some((date, gas)) = data.days_in(months).rfind(|&(date, gas)| Exact::from(gas) >= threshold(date))
    {
        let gas = grouped(gas);
        Some(format!("On {} the site took {gas} GJ, which is {percent}% of its MDQ or more.", date.long()))
    } else if !data.reads.is_empty() {
        Some(format!("Monthly reads cannot show that no day reached {percent}% of the MDQ."))
    } else if missing > 0 {
        let days = count(missing, "day");
        Some(format!(
            "The test needs {} full months of data, and {days} of {months} have none.",
            terms.quiet_months
        ))
    } else if data.problems.incomplete.iter().any(|&date| months.contains(date)) {
        Some(format!(
            "Some days of {months} lack hours, so they cannot show that no day reached {percent}% of the MDQ."
        ))
    } else {
        None
    }
}
