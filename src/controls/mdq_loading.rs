//! A pass-through for a demand tariff that has no rate on MHQ or gas to carry it, such as Envestra's D.
//!
//! No source gives a method. The demand class's share is spread over its MDQ, by the month.

use serde::Serialize;

use super::error::ControlsError;
use super::{Claim, Recovery};
use crate::document::Section;
use crate::spelling::Spelling;
use crate::subject::Setting;
use crate::tariff::{Charge, ChargedOn, GstBasis};
use crate::value::text::dollars;
use crate::value::{Decimal, Exact, Number, Per, TariffYear};
use crate::{Catalogue, Error, Schedule};

const MONTHS: u32 = 12;
const DECIMALS: u32 = 4;

/// A pass-through whose demand share is on MDQ.
#[derive(Debug, Clone, PartialEq, Serialize)]
#[non_exhaustive]
pub struct MdqRecovery {
    /// The rest of it. It has no loading on MHQ.
    #[serde(flatten)]
    pub recovery: Recovery,
    /// The loading on each GJ of MDQ, for each month.
    pub per_gj_mdq_month: Number,
}

impl Claim {
    /// As [`Claim::recovery`], given the text of the demand class's total MDQ. Its MHQ is not used.
    pub fn recovery_on_mdq(
        &self,
        catalogue: &Catalogue,
        network: &str,
        year: TariffYear,
        total_mdq: &str,
    ) -> Result<MdqRecovery, Error> {
        if total_mdq.trim().is_empty() {
            return Err(ControlsError::DemandMdq.into());
        }
        let mdq = Spelling::AUSTRALIAN.read_number(Setting::DemandMdq, total_mdq)?;
        if mdq <= Decimal::ZERO {
            return Err(ControlsError::DemandMdq.into());
        }
        if self.demand_tj.is_zero() {
            return Err(ControlsError::NoDemandGas.into());
        }
        let recovery = Self { demand_mhq: mdq, ..self.clone() }.recovery(catalogue, network, year)?;
        let share = Exact::from(recovery.to_recover) * self.demand_tj.into();
        let rate = share.quotient_to(Exact::from(self.total_tj) * mdq.into() * MONTHS.into(), DECIMALS)?;
        Ok(MdqRecovery {
            recovery: Recovery { per_gj_mhq_day: None, ..recovery },
            per_gj_mdq_month: Number(rate),
        })
    }
}

impl MdqRecovery {
    /// Each step in words, with its figure.
    pub fn section(&self) -> Section {
        let mut section = self.recovery.section();
        section.fact("Loading on MDQ", format!("{} per GJ of MDQ per month", dollars(self.per_gj_mdq_month)));
        section.note(
            "Reading: no source gives a method for MDQ. The demand class's share is spread evenly over it.",
        );
        section
    }
}

/// Adds a monthly pass-through charge to each tariff that charges for MDQ. `rate` excludes GST.
pub fn add_mdq_loading(
    catalogue: &Catalogue,
    mut schedule: Schedule,
    name: &str,
    rate: &str,
) -> Result<Schedule, Error> {
    let ex_gst = Spelling::AUSTRALIAN.read_number(Setting::PassThrough, rate)?;
    let restated = catalogue.reference().restate(ex_gst.into(), GstBasis::Excluded, schedule.gst);
    let (label, rate) = (format!("{} on MDQ", name.trim()), Number(restated.round_trimmed(6)?));
    schedule.source.derivation.push(format!("Then {label}, of ${rate} a GJ a month, added."));
    let charge =
        Charge { label, rate: Some(rate), pass_through: true, ..Charge::blank(ChargedOn::Mdq, Per::Month) };
    let mut demand =
        schedule.tariffs.iter_mut().filter(|tariff| tariff.charges_on(ChargedOn::Mdq)).peekable();
    demand.peek().ok_or(ControlsError::NoMdqCharge)?;
    demand.for_each(|tariff| tariff.charges.push(charge.clone()));
    schedule.validated().map_err(|mut faults| ControlsError::Unusable { fault: faults.swap_remove(0) }.into())
}
