//! What a site's gas would cost in each class of customer.

use gas_tariff_model::Error;
use gas_tariff_model::tariff::{ChargedOn, Class};
use gas_tariff_model::value::text::count;
use gas_tariff_model::value::{Gigajoules, Money, Per};
use gas_tariff_pricing::Request;
use gas_tariff_pricing::billing::{Amounts, RatesUsed};
use serde::Serialize;

use crate::Analysis;
use crate::cost::Costing;
use crate::error::CapacityError;
use crate::site::Site;

/// A site's data, billed by the month in one class.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub(crate) struct ClassCost {
    pub tariff: String,
    /// Its name on a bill.
    pub name: String,
    /// Whether it charges for an MDQ.
    pub is_demand: bool,
    /// The charges, if they could be worked out.
    pub ex_gst: Option<Money>,
    /// What they are based on, or why there are none.
    pub basis: String,
}

/// The cost in each class. The analysis gives the total at the site's own MDQ, if it has one.
pub(crate) fn class_costs(site: &Site<'_>, request: &Request, analysis: &mut Analysis) -> Vec<ClassCost> {
    let cost = |class: &Class| {
        let is_demand = site.charges(class, ChargedOn::Mdq);
        let priced = match analysis.total {
            Some(total) if is_demand => Ok((total, "The site's own MDQ".into())),
            _ if is_demand && analysis.may_lack_peak => Err(CapacityError::MayLackPeak.into()),
            _ => class_cost(site, request, class, &mut analysis.rates),
        };
        let (ex_gst, basis) = match priced {
            Ok((total, basis)) => (Some(total.ex_gst), basis),
            Err(error) => (None, format!("Not priced. {}", error.in_plain_words())),
        };
        ClassCost { tariff: class.tariff.clone(), name: class.name.clone(), is_demand, ex_gst, basis }
    };
    let own = site.class_called(&request.tariff).map(|class| &class.tariff);
    site.network
        .classes
        .iter()
        .filter(|class| !class.domestic || own == Some(&class.tariff))
        .map(cost)
        .collect()
}

/// A site with no capacity of its own is given its peaks.
fn class_cost(
    site: &Site<'_>,
    request: &Request,
    class: &Class,
    rates: &mut RatesUsed,
) -> Result<(Amounts, String), Error> {
    let mut request = request.clone();
    request.tariff.clone_from(&class.tariff);
    let (mut mdq, mut basis) = (Gigajoules::ZERO, "The site's gas, billed by the month".to_owned());
    if site.charges(class, ChargedOn::Mdq) {
        (_, mdq) = site.data.peak(site.period).ok_or(CapacityError::NoPeakDay)?;
        basis = format!("An MDQ at the peak day, {mdq} GJ");
        if request.mhq.is_none() && site.charges(class, ChargedOn::Mhq) {
            let peak = site.data.hours().map(|(.., gas)| gas).max().ok_or(CapacityError::NoPeakHour)?;
            request.mhq = Some(peak);
            basis += &format!(", and an MHQ at the peak hour, {peak} GJ");
        }
    }
    // Capacity is charged on every day, so gas that left days out would make its class look cheap.
    let missing: u32 = site.data.gaps(site.period).iter().map(|gap| gap.days()).sum();
    let filled = (missing > 0 && site.charges(class, ChargedOn::Gas)).then(|| site.data.filled(site.period));
    if filled.is_some() {
        basis += &format!(", with {} at the average day's gas", count(missing, "missing day"));
    }
    let site = &Site { data: filled.as_ref().unwrap_or(site.data), ..*site };
    let mut costing = Costing::new(site, &request)?;
    let mut total = Amounts::default();
    for (month, _) in site.period.pieces(Per::Month, site.period.from) {
        total += costing.of([(month, mdq)])?.sums.settle(site.catalogue.reference())?;
    }
    rates.merge(costing.observed.rates);
    Ok((total, basis))
}
