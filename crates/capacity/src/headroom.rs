//! What it costs to set the MDQ or the MHQ some way above the site's peak.

use gas_tariff_model::Error;
use gas_tariff_model::tariff::ChargedOn;
use gas_tariff_model::value::{Decimal, Exact, GasUnit, Gigajoules, Money, Number, Overflow};
use gas_tariff_pricing::Request;
use serde::Serialize;

use crate::Analysis;
use crate::cost::Costing;
use crate::ratchet::Timeline;
use crate::site::Site;

/// The percentages that are shown beside the user's.
const OTHER_HEADROOMS: [u32; 4] = [0, 5, 10, 20];

/// An MDQ at or above the peak day. Amounts are for the days of the data, excluding GST.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub(crate) struct Headroom {
    /// How far above the peak it is.
    pub percent: Number,
    pub mdq: Gigajoules,
    /// How much more it costs than an MDQ at the peak.
    pub extra_ex_gst: Money,
    /// How much less it costs than the data's bills.
    pub saving_ex_gst: Money,
    /// The charge for one day that reaches it, with the MDQ at the peak, if overruns are charged.
    pub overrun_ex_gst: Option<Money>,
    /// The extra for each day, which is what overruns cost if they lift the MDQ to it.
    pub daily_extra_ex_gst: Money,
}

/// An MHQ at or above the peak hour.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub(crate) struct MhqOption {
    /// How far above the peak it is.
    pub percent: Number,
    pub mhq: Gigajoules,
    /// How much less the data's bills would be, excluding GST, with the MDQ as it was.
    pub saving_ex_gst: Money,
}

impl Analysis {
    /// Prices the MDQ and the MHQ at each headroom. Every month must have been priced.
    pub(crate) fn price_headroom(&mut self, site: &Site<'_>, request: &Request) -> Result<(), Error> {
        let mut percents = Vec::from(OTHER_HEADROOMS.map(Decimal::from));
        percents.push(self.headroom_percent.0);
        percents.sort();
        percents.dedup();
        let mut costing = Costing::new(site, request)?;
        let billed = as_billed(&mut costing, self)?;
        self.headroom = headrooms_above(site, &mut costing, billed, &percents)?;
        if costing.charges(ChargedOn::Mhq)? {
            self.mhq_options = mhq_options(&mut costing, self, billed, &percents)?;
        }
        Ok(())
    }

    /// The MDQ at the headroom that the user asked for.
    pub(crate) fn chosen_mdq(&self) -> Option<&Headroom> {
        self.headroom.iter().find(|option| option.percent == self.headroom_percent)
    }

    /// The MHQ at that headroom.
    pub(crate) fn chosen_mhq(&self) -> Option<&MhqOption> {
        self.mhq_options.iter().find(|option| option.percent == self.headroom_percent)
    }
}

/// A peak and so many percent more, to the MJ.
fn above(peak: Gigajoules, percent: Decimal) -> Result<Gigajoules, Overflow> {
    let raised = (Exact::from(peak) * (Exact::ONE + Exact::percent(percent))).round(3)?;
    Ok(Gigajoules::new(raised, GasUnit::Gj).map_err(|_| Overflow)?.max(peak))
}

/// The data's unrounded bills, excluding GST, with each MDQ that was in force.
fn as_billed(costing: &mut Costing<'_>, analysis: &Analysis) -> Result<Exact, Error> {
    let timeline = Timeline { changes: analysis.mdq_changes.clone(), overruns: Vec::new() };
    let cost = costing.of(timeline.runs(analysis.period))?;
    Ok(costing.ex_gst(cost.sums))
}

fn headrooms_above(
    site: &Site<'_>,
    costing: &mut Costing<'_>,
    billed: Exact,
    percents: &[Decimal],
) -> Result<Vec<Headroom>, Error> {
    let Some((day, peak)) = site.data.peak(site.period) else { return Ok(Vec::new()) };
    let at_peak = costing.net(site.period, peak)?;
    let headroom = |&percent: &Decimal| {
        let mdq = above(peak, percent)?;
        let cost = costing.net(site.period, mdq)?;
        Ok(Headroom {
            percent: Number(percent),
            mdq,
            extra_ex_gst: Money::round(cost - at_peak)?,
            saving_ex_gst: Money::round(billed - cost)?,
            overrun_ex_gst: costing.overrun(day, peak, mdq)?.map(Money::round).transpose()?,
            daily_extra_ex_gst: Money::round((cost - at_peak) * Exact::ratio(1, site.period.days()))?,
        })
    };
    percents.iter().map(headroom).collect()
}

fn mhq_options(
    costing: &mut Costing<'_>,
    analysis: &Analysis,
    billed: Exact,
    percents: &[Decimal],
) -> Result<Vec<MhqOption>, Error> {
    let Some((.., peak)) = analysis.peak_hour else { return Ok(Vec::new()) };
    let option = |&percent: &Decimal| {
        let mhq = above(peak, percent)?;
        costing.other_mhq = Some(mhq);
        let cost = as_billed(costing, analysis)?;
        Ok(MhqOption { percent: Number(percent), mhq, saving_ex_gst: Money::round(billed - cost)? })
    };
    percents.iter().map(option).collect()
}
