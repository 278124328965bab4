//! One site's result, from its data and from whatever says what it is charged on.

use gas_tariff_model::subject::Field;
use gas_tariff_model::value::{Gigajoules, Money};
use gas_tariff_model::{Error, ErrorCode};
use gas_tariff_pricing::diagnostics::{Warning, WarningKind};
use gas_tariff_pricing::{Catalogue, Request};
use serde::Serialize;

use super::contract::Contract;
use crate::analysis::analyse_in_any_class;
use crate::{Analysis, CapacityOptions, MeterData, analyse};

pub(super) const CAPACITIES: [Field; 2] = [Field::Mdq, Field::Mhq];

/// One site's analysis, or the error that stopped it.
#[derive(Debug, Default, Serialize)]
pub(crate) struct SiteResult {
    /// Its MIRN, or else its name.
    pub site: String,
    /// Its name, if it has one as well as a MIRN.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub name: Option<String>,
    #[serde(flatten)]
    pub analysis: Option<Analysis>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub error: Option<Error>,
    /// Warnings about its rows or its entry in the site list.
    #[serde(serialize_with = "crate::json::messages")]
    pub warnings: Vec<Warning>,
    #[serde(skip)]
    pub request: Request,
    /// The MDQ or MHQ that it lacks, and takes from the defaults.
    #[serde(skip)]
    pub assumed: Vec<Field>,
}

impl SiteResult {
    /// What the best MDQ would save, excluding GST. One that would cost more saves nothing.
    pub fn mdq_saving(&self) -> Option<Money> {
        Some(self.analysis.as_ref()?.recommendation.as_ref()?.saving_ex_gst.max(Money::ZERO))
    }

    /// The same for the suggested MHQ. The two are never added, because the distributor need not lower it.
    pub fn mhq_saving(&self) -> Option<Money> {
        Some(self.analysis.as_ref()?.chosen_mhq()?.saving_ex_gst.max(Money::ZERO))
    }

    /// Analyses a site that may be on a volume tariff. Among several, it takes the MDQ or MHQ that was given
    /// for all only if it cannot do without, so that a small site never turns into a demand site.
    pub(super) fn analyse(
        &mut self,
        catalogue: &Catalogue,
        data: &mut MeterData,
        options: &CapacityOptions,
        contract: Contract,
        is_only_site: bool,
    ) -> Result<Analysis, Error> {
        let (defaults, mut common) = (self.request.clone(), Vec::new());
        for (field, own) in CAPACITIES.into_iter().zip([contract.mdq.first, contract.mhq.first]) {
            let Some(given) = *capacity(&mut self.request, field) else { continue };
            if !is_only_site {
                *capacity(&mut self.request, field) = None;
                common.push((field, given));
            } else if let Some(own) = own.filter(|&own| own != given) {
                let name = field.name().to_uppercase();
                let text =
                    format!("The site's own {name} of {own} GJ is used, and not the default of {given} GJ.");
                self.warnings.push(WarningKind::Input.says(text));
            }
        }
        contract.apply(&mut self.request);
        (data.new_mdqs, data.new_mhqs) = (contract.mdq.changes, contract.mhq.changes);
        // A file's only site is taken to pay for capacity, unless a list or a column says otherwise.
        if is_only_site && self.request == defaults {
            return analyse(catalogue, data, &defaults, options);
        }
        loop {
            let error = match analyse_in_any_class(catalogue, data, &self.request, options) {
                Err(error) if error.code == ErrorCode::MissingField => error,
                analysed => return analysed,
            };
            let lacked = common.iter().position(|&(field, _)| error.subject() == field.into());
            let (field, gas) = common.remove(lacked.ok_or(error)?);
            *capacity(&mut self.request, field) = Some(gas);
            self.assumed.push(field);
            let name = field.name().to_uppercase();
            let text = format!("The site has no {name} of its own, so the default of {gas} GJ is used.");
            self.warnings.push(WarningKind::Assumption.says(text));
        }
    }
}

/// A request's MDQ, or else its MHQ.
fn capacity(request: &mut Request, field: Field) -> &mut Option<Gigajoules> {
    if field == Field::Mdq { &mut request.mdq } else { &mut request.mhq }
}
