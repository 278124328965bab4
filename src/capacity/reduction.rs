//! Whether a lower MDQ can be requested.

use serde::Serialize;

use super::cost::Costing;
use super::ratchet::Timeline;
use super::{MeterData, Options};
use crate::Error;
use crate::tariff::terms::Reduction;
use crate::value::text::{count, grouped};
use crate::value::{Date, Exact, Gigajoules, Money, Period};

/// How the site stands to the usage ground for a reduction.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct ReductionCheck {
    /// Whether the data shows the usage ground.
    pub eligible: bool,
    /// Why, or why not.
    pub reason: String,
    /// The day on which the request is taken to be received.
    pub received: Date,
    /// The first day on which a new MDQ could apply.
    pub earliest_start: Date,
    /// The lowest MDQ that no day of those months exceeded, if that is a reduction.
    pub new_mdq: Option<Gigajoules>,
    /// What that would save in a year, excluding GST.
    pub yearly_saving_ex_gst: Option<Money>,
    /// The rates used.
    pub rates: String,
    /// The clause that allows it.
    pub clause: String,
}

impl ReductionCheck {
    pub(super) fn of(
        costing: &mut Costing<'_>,
        series: &MeterData,
        timeline: &Timeline,
        last_day: Date,
        terms: &Reduction,
        options: &Options,
    ) -> Result<Self, Error> {
        let months = Period { from: last_day.add_days(1).add_months(-terms.quiet_months), to: last_day };
        let (mdq, percent) = (timeline.on(last_day), terms.threshold_percent);
        let threshold = |date| Exact::from(timeline.on(date).min(mdq)) * Exact::percent(percent.0);
        let missing: u32 = series.gaps(months).iter().map(|gap| gap.days()).sum();
        let high = series.days_in(months).rfind(|&(date, gas)| Exact::from(gas) >= threshold(date));
        let reason = match high {
            Some((date, gas)) => format!(
                "On {} the site took {} GJ, which is {percent}% of its MDQ or more.",
                date.long(),
                grouped(gas)
            ),
            None if !series.reads.is_empty() => {
                format!("Monthly reads cannot show that no day reached {percent}% of the MDQ.")
            }
            None if missing > 0 => format!(
                "It needs {} full months of data, and {} of {months} have none.",
                terms.quiet_months,
                count(missing, "day")
            ),
            None if series.faults.incomplete.iter().any(|&date| months.contains(date)) => format!(
                "Some days of {months} lack hours, so they cannot show that no day reached {percent}% of the MDQ."
            ),
            None => String::new(),
        };

        let waits = [
            options.last_reduction.map(|date| date.add_months(terms.months_after_reduction)),
            options.last_refusal.map(|date| date.add_months(terms.months_after_refusal)),
        ];
        let received =
            waits.into_iter().flatten().fold(options.request_date.unwrap_or(last_day.add_days(1)), Date::max);
        let earliest_start = received.add_days(terms.notice_days - 1).first_of_month().add_months(1);
        let new_mdq = series.peak(months).map(|(_, peak)| peak).filter(|&peak| peak < mdq);
        let ([now, lower], rates) = costing.year_from(earliest_start, [mdq, new_mdq.unwrap_or(mdq)])?;
        Ok(Self {
            eligible: reason.is_empty(),
            reason: if reason.is_empty() {
                format!("No day of {months} reached {percent}% of the MDQ.")
            } else {
                reason
            },
            received,
            earliest_start,
            new_mdq,
            yearly_saving_ex_gst: new_mdq.map(|_| Money::round(now - lower)).transpose()?,
            rates,
            clause: terms.clause.clone(),
        })
    }
}
