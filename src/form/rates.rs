//! All that a page knows before anything is typed.

use crate::Catalogue;
use crate::catalogue::Listing;
use crate::tariff::Places;

/// The schedules in use, their listing for the menus, and who serves where.
#[derive(Debug)]
#[non_exhaustive]
pub struct Rates {
    /// The schedules.
    pub catalogue: Catalogue,
    /// Their networks and tariffs.
    pub listing: Listing,
    /// The distributors.
    pub places: Places,
}

impl Rates {
    /// These schedules, and the shipped places.
    pub fn of(catalogue: Catalogue) -> Self {
        Self { listing: catalogue.listing(), catalogue, places: Places::shipped() }
    }

    /// Today's name for the network with this id, whether or not it has rates.
    pub fn network_name<'a>(&'a self, id: &'a str) -> &'a str {
        match self.places.distributor(id) {
            Some(distributor) => &distributor.name,
            None => self.catalogue.network(id).map_or(id, |network| &network.name),
        }
    }
}
