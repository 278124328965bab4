//! One calendar month's bill.

use gas_tariff_model::value::{Gigajoules, Money, Number, Period};
use gas_tariff_model::{Error, ErrorCode};
use gas_tariff_pricing::billing::{Amounts, Sums};
use serde::Serialize;

use crate::cost::Costing;
use crate::meter_data::DataProblems;
use crate::ratchet::Timeline;
use crate::site::Site;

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

/// One month's bill, whose cost is added to `billed`. A month with no schedule keeps its reason; any
/// other error is in the request, and stops the analysis.
pub(crate) fn month_bill(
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
