//! The MDQ that the distributor would set for a contract year.

use gas_tariff_model::Error;
use gas_tariff_model::value::{Gigajoules, Money, Period, TariffYear};
use serde::Serialize;

use super::basis::{Basis, Peak};
use super::cost::Costing;
use super::ratchet::Timeline;
use super::site::Site;

/// The MDQ for the contract year after the data, and what it will cost.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct NextYear {
    /// The contract year.
    pub year: TariffYear,
    /// The twelve months that its MDQ is taken from.
    pub window: Period,
    /// Whether the data covers all of them.
    pub complete: bool,
    /// The MDQ with interval metering.
    pub with_interval_metering: Option<Gigajoules>,
    /// The MDQ without it.
    pub without_interval_metering: Option<Gigajoules>,
    /// How each was reached.
    pub working: Vec<String>,
    /// That year's charges at the MDQ that the site's own metering gives, excluding GST.
    pub cost_ex_gst: Money,
    /// The MDQ with which the last contract year of the data began.
    pub compared_with: Gigajoules,
    /// How much more that year costs than it would at that MDQ, excluding GST.
    pub extra_ex_gst: Money,
    /// The rates used.
    pub rates: String,
}

impl NextYear {
    pub(super) fn of(
        site: &Site<'_>,
        costing: &Costing<'_>,
        timeline: &Timeline,
    ) -> Result<Option<Self>, Error> {
        let Some(current) = site.arrangement(site.period.to) else { return Ok(None) };
        let last_year = current.year_of(site.period.to).period();
        let first_day = last_year.to.add_days(1);
        let arrangement = site.arrangement(first_day).unwrap_or(current);
        let Some(setting) = &arrangement.capacity.setting else { return Ok(None) };
        let year = arrangement.year_of(first_day);
        let basis = Basis::of(site, setting, year);
        // With only part of the twelve months, the data can show that the MDQ rises but not that it falls.
        let is_shown = |own: &&Peak| site.spans(basis.window) || own.mdq >= timeline.on(site.period.to);
        let Some(own) = basis.own().filter(is_shown) else { return Ok(None) };

        let compared_with = timeline.on(last_year.from);
        let cost = costing.ahead(year.period(), own.mdq)?;
        let before = costing.ahead(year.period(), compared_with)?;
        let mut working = Vec::new();
        if let Some(peak) = &basis.highest_day {
            working.push(format!("With interval metering, {}", peak.working));
        }
        if let Some(peak) = &basis.highest_month {
            working.push(format!("Without interval metering, {}", peak.working));
        }
        working.extend(setting.readings.iter().map(|reading| format!("Assumption: {reading}")));
        Ok(Some(Self {
            year,
            window: basis.window,
            complete: site.data.gaps(basis.window).is_empty(),
            with_interval_metering: basis.highest_day.map(|peak| peak.mdq),
            without_interval_metering: basis.highest_month.map(|peak| peak.mdq),
            working,
            cost_ex_gst: Money::round(cost.ex_gst)?,
            compared_with,
            extra_ex_gst: Money::round(cost.ex_gst - before.ex_gst)?,
            rates: cost.rates,
        }))
    }
}
