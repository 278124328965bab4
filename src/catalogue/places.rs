//! Finding a distributor from a place, and naming it as it is known today.

use super::Catalogue;
use crate::tariff::{Distributor, Network, Places};
use crate::value::Number;
use crate::value::names::{folded, same};

impl Places {
    /// Those in `tariffs/` when the crate was built. They are apart from the catalogue, so that a bundle
    /// that only prices does not carry them.
    pub fn shipped() -> Self {
        postcard::from_bytes(include_bytes!(concat!(env!("OUT_DIR"), "/places.postcard")))
            .expect("the build script wrote this from the same types")
    }

    /// Every distributor.
    pub fn distributors(&self) -> &[Distributor] {
        &self.distributors
    }

    /// The name of each area that a resident can choose.
    pub fn areas(&self) -> impl Iterator<Item = &str> {
        self.districts.iter().map(|district| district.name.as_str()).filter(|name| !name.is_empty())
    }

    /// The distributor whose network has this id.
    pub fn distributor(&self, network: &str) -> Option<&Distributor> {
        self.distributors.iter().find(|distributor| distributor.network == network)
    }

    /// A network's name today.
    pub fn name_of<'a>(&'a self, network: &'a Network) -> &'a str {
        self.distributor(&network.id).map_or(&network.name, |distributor| &distributor.name)
    }

    /// Its name today, and the one on its older schedules: "Australian Gas Networks (formerly Envestra)".
    pub fn full_name_of(&self, network: &Network) -> String {
        match self.distributor(&network.id).and_then(|distributor| distributor.formerly.as_ref()) {
            Some(old) => format!("{} (formerly {old})", self.name_of(network)),
            None => self.name_of(network).into(),
        }
    }

    /// A distributor's network, if there are rates for it. A schedule may give its id, or a name that starts
    /// with its own, as "Jemena Gas Networks" does.
    pub fn network_of<'a>(&self, distributor: &Distributor, catalogue: &'a Catalogue) -> Option<&'a Network> {
        let own_name: String = folded(&distributor.name).collect();
        catalogue.networks().iter().find(|network| {
            let is_unclaimed = self.distributor(&network.id).is_none();
            same(&network.id, &distributor.network)
                || is_unclaimed && folded(&network.name).collect::<String>().starts_with(&own_name)
        })
    }

    /// The state of the network with this id, and the MJ that a usual household there uses in a year.
    pub fn usual_household(&self, network: &str) -> Option<(&str, Number)> {
        let name = &self.distributor(network)?.state;
        Some((name, self.states.iter().find(|state| state.name == *name)?.household_mj?))
    }
}
