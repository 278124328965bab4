//! All that a page knows before anything is typed.

use gas_tariff_model::tariff::{Distributor, Network, Places, Schedule};
use gas_tariff_model::value::{Decimal, Number, distinct, names};

use crate::Catalogue;
use crate::catalogue::Listing;

/// The schedules in use, their listing for the menus, and who serves where.
#[derive(Debug)]
pub struct Rates {
    /// The schedules.
    pub catalogue: Catalogue,
    /// Their networks and tariffs.
    pub listing: Listing,
    /// The distributors.
    pub places: Places,
}

impl Rates {
    /// These schedules, and the places that their networks and any others serve.
    pub fn of(catalogue: Catalogue) -> Self {
        let (listing, mut places) = (catalogue.listing(), gas_tariff_data::places());
        for (network, listed) in catalogue.networks().iter().zip(&listing) {
            places.describe(network, &distinct(listed.tariffs.iter().flat_map(|one| one.zones.clone())));
        }
        if catalogue.is_limited() {
            places.keep_only(catalogue.networks());
        }
        Self { catalogue, listing, places }
    }

    /// A distributor's network, if there are rates for it.
    pub fn network_of(&self, distributor: &Distributor) -> Option<&Network> {
        self.catalogue.networks().iter().find(|network| distributor.runs(network, &self.places.distributors))
    }

    /// The MJ that a typical home uses in a year, with the state if the figure is that state's.
    pub fn typical_home(&self, network: &Network) -> (Option<&str>, Number) {
        let example = Number((self.catalogue.typical.home_gj.0 * Decimal::ONE_THOUSAND).normalize());
        let id = Distributor::of(network, &self.places.distributors).map_or(&network.id, |one| &one.network);
        self.places.typical_household(id).map_or((None, example), |(state, mj)| (Some(state), mj))
    }

    /// The distributors in several states that a name could mean, unless it is the id of one.
    pub fn namesakes(&self, name: &str) -> Vec<&Distributor> {
        let Ok(network) = self.catalogue.network(name.trim()) else { return Vec::new() };
        let own = self.places.name_of(network);
        let is_shared = self
            .places
            .distributor(&network.id)
            .and_then(|one| one.formerly.as_ref())
            .is_none_or(|old| !names::same(old, name));
        let all: Vec<_> = self.places.distributors().iter().filter(|one| one.name.starts_with(own)).collect();
        if all.len() > 1 && is_shared && !names::same(name, &network.id) { all } else { Vec::new() }
    }

    /// Gives a schedule the name of its distributor, if that has no other rates yet.
    pub fn name_distributor(&self, schedule: &mut Schedule) {
        if let Some(distributor) = self
            .places
            .distributor(&schedule.network)
            .filter(|_| self.catalogue.network(&schedule.network).is_err())
        {
            schedule.network_name.clone_from(&distributor.name);
        }
    }

    /// Today's name for the network with this id, whether or not it has rates.
    pub fn network_name<'a>(&'a self, id: &'a str) -> &'a str {
        match self.places.distributor(id) {
            Some(distributor) => &distributor.name,
            None => self.catalogue.network(id).map_or(id, |network| &network.name),
        }
    }
}
