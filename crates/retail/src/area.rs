//! Where a plan is offered, and whose network delivers its gas.

use gas_tariff_model::Error;
use gas_tariff_model::tariff::{DistributorName, Places};
use gas_tariff_model::value::text::trim;

use super::error::RetailError;
use super::plan::{Plan, postcode_run};
use super::rules::RULES;

/// A postcode, with the networks that may serve it.
#[derive(Debug, Clone)]
pub struct Postcode {
    digits: String,
    /// The ids of the networks that may serve it.
    pub networks: Vec<String>,
}

impl Postcode {
    /// Reads a postcode and looks up its networks.
    ///
    /// # Errors
    ///
    /// If it is not four digits.
    pub fn new(text: &str, places: &Places) -> Result<Self, Error> {
        let digits = trim(text);
        if postcode_run(digits) != Some((digits, digits)) {
            return Err(RetailError::Postcode { given: text.into() }.into());
        }
        let districts = places.districts.iter().filter(|district| district.has(digits));
        Ok(Self { digits: digits.into(), networks: districts.flat_map(|one| one.networks.clone()).collect() })
    }

    /// Its first two digits, which name the file of its plans in a site.
    pub fn area(&self) -> &str {
        &self.digits[..2]
    }

    pub(super) fn may_have(&self, distributor: &DistributorName) -> bool {
        self.networks.contains(&distributor.network)
            && distributor.within.as_ref().is_none_or(|[first, last]| (first..=last).contains(&&self.digits))
    }

    /// Whether a plan may be offered here. One that lists no postcodes goes by its distributors.
    pub(crate) fn is_served_by(&self, plan: &Plan) -> bool {
        let has = |runs: &[String]| {
            let mut runs = runs.iter().filter_map(|run| postcode_run(run));
            runs.any(|(first, last)| (first..=last).contains(&&*self.digits))
        };
        let may_be_here = |name: &String| known(name).is_none_or(|known| self.may_have(known));
        match (&plan.postcodes[..], &plan.distributors[..]) {
            _ if has(&plan.excluded_postcodes) => false,
            ([], []) => true,
            ([], names) => names.iter().any(may_be_here),
            (runs, _) => has(runs),
        }
    }
}

pub(super) fn known(name: &str) -> Option<&'static DistributorName> {
    RULES.distributors.iter().find(|known| name.trim().starts_with(&known.starts))
}

impl Plan {
    /// Its network and zone, if all its distributors' names mean the same ones.
    pub fn network(&self) -> Option<(&'static str, &'static str)> {
        let mut all = self.distributors.iter().map(|name| known(name).map(|one| (&*one.network, &*one.zone)));
        let first = all.next()?;
        first.filter(|_| all.all(|other| other == first))
    }
}
