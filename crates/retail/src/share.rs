//! The network's charges for the same days and gas as a retail price.

use gas_tariff_model::value::{DAYS_IN_A_YEAR, Exact, Money};
use gas_tariff_model::{Error, tariff};
use gas_tariff_pricing::billing::RatesUsed;
use gas_tariff_pricing::diagnostics::{Label, Warning};
use gas_tariff_pricing::{Request, quote};
use serde::Serialize;

use super::plan::{Customer, Plan};
use super::usage::Usage;

/// What the distributor charges the retailer.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Share {
    /// The network's charges, including GST.
    pub inc_gst: Money,
    /// A label to show wherever the figure is shown, such as "Estimate".
    #[serde(serialize_with = "in_words")]
    pub label: Option<Label>,
    /// The warning that the rates need, if any.
    #[serde(skip)]
    pub warning: Option<Warning>,
    /// The request that was priced.
    #[serde(skip)]
    pub request: Request,
}

fn in_words<S: serde::Serializer>(label: &Option<Label>, serializer: S) -> Result<S::Ok, S::Error> {
    label.as_ref().map(Label::to_string).serialize(serializer)
}

impl Usage<'_> {
    /// There is none unless the request or the plan names a network. Without rates, it is estimated.
    pub fn network_share(&self, plan: &Plan) -> Option<Result<Share, Error>> {
        let named = Some((&*self.request.network, &*self.request.zone)).filter(|(name, _)| !name.is_empty());
        let (network, zone) = named.or(plan.network())?;
        Some(self.share_of(network, zone, plan.customer))
    }

    fn share_of(&self, network: &str, zone: &str, customer: Option<Customer>) -> Result<Share, Error> {
        let network = self.catalogue.network(network)?;
        let year_of_gas = self.gj() * Exact::ratio(DAYS_IN_A_YEAR, self.period.days());
        let class = match customer {
            Some(Customer::Business) => network.class_for(tariff::Usage::Business, year_of_gas),
            _ => network.class_for(tariff::Usage::Home, year_of_gas),
        };
        let mut request = self.request.clone();
        request.network = network.id.clone();
        request.estimate = true;
        if request.tariff.is_empty() {
            request.tariff = class.map_or(String::new(), |class| class.tariff.clone());
        }
        if request.zone.is_empty() {
            request.zone = zone.into();
        }
        let bill = quote(self.catalogue, &request)?;
        let rates_used = RatesUsed::of(&bill);
        Ok(Share {
            inc_gst: bill.inc_gst,
            label: rates_used.label(None),
            warning: rates_used.warning(),
            request,
        })
    }
}
