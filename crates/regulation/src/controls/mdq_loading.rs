//! A pass-through for a demand tariff that has no rate on MHQ or gas to carry it, such as Envestra's D.

use gas_tariff_model::Error;
use gas_tariff_model::locale::Locale;
use gas_tariff_model::subject::Setting;
use gas_tariff_model::tariff::{Charge, ChargedOn, GstBasis, Schedule};
use gas_tariff_model::value::{Number, Per};
use gas_tariff_pricing::Catalogue;

use super::error::ControlsError;

/// Adds a monthly pass-through charge to each tariff that charges for MDQ. `rate` excludes GST.
pub fn add_mdq_loading(
    catalogue: &Catalogue,
    mut schedule: Schedule,
    name: &str,
    rate: &str,
) -> Result<Schedule, Error> {
    let ex_gst = Locale::AUSTRALIAN.read_number(Setting::PassThrough, rate)?;
    let restated = catalogue.reference().restate(ex_gst.into(), GstBasis::Excluded, schedule.gst);
    let (label, rate) = (format!("{} on MDQ", name.trim()), Number(restated.round_trimmed(6)?));
    schedule.source.derivation.push(format!("Then {label} was added, at ${rate} per GJ per month."));
    let charge =
        Charge { label, rate: Some(rate), pass_through: true, ..Charge::blank(ChargedOn::Mdq, Per::Month) };
    let mut demand =
        schedule.tariffs.iter_mut().filter(|tariff| tariff.charges_on(ChargedOn::Mdq)).peekable();
    demand.peek().ok_or(ControlsError::NoMdqCharge)?;
    demand.for_each(|tariff| tariff.charges.push(charge.clone()));
    schedule
        .validated()
        .map_err(|mut problems| ControlsError::Unusable { problem: problems.swap_remove(0) }.into())
}
