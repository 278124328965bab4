//! What a catalogue holds, as data for a front end.

use gas_tariff_model::tariff::{ChargedOn, GstBasis, Network, Status};
use gas_tariff_model::value::{Date, TariffYear, distinct};
use serde::Serialize;

use super::{Catalogue, Entry, Origin};

/// Which schedule this is, and its status.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct ScheduleInfo {
    /// As in "Allgas 2011-12".
    pub title: String,
    /// The network's id.
    pub network: String,
    /// The value of `rates_of` that selects it.
    pub year: TariffYear,
    /// The first day on which its rates applied.
    pub from: Date,
    /// The last day on which its rates applied.
    pub to: Date,
    /// Whether the rates are approved, proposed, estimated and so on.
    pub status: Status,
    /// Whether the rates include GST.
    pub gst: GstBasis,
    /// Whether it is the user's own.
    pub origin: Origin,
    /// The title of its source document.
    pub source: String,
}

/// Every network, with its schedules and tariffs.
pub type Listing = Vec<NetworkListing>;

/// A network, with its schedules and tariffs.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct NetworkListing {
    /// What a request calls it.
    pub id: String,
    /// Its name on a bill.
    pub name: String,
    /// Its schedules, the user's own first.
    pub schedules: Vec<ScheduleInfo>,
    /// The tariffs of any of those schedules.
    pub tariffs: Vec<TariffListing>,
    /// The ids of the services of any of those schedules.
    pub services: Vec<String>,
}

/// A tariff, and what a request for it must include.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct TariffListing {
    /// What a request calls it.
    pub id: String,
    /// Its name on a bill.
    pub name: String,
    /// Its zones, if it has any.
    pub zones: Vec<String>,
    /// The quantities that it charges on.
    pub charged_on: Vec<ChargedOn>,
}

impl Entry {
    /// Which schedule this is, and its status.
    pub(crate) fn info(&self) -> ScheduleInfo {
        let schedule = &self.schedule;
        ScheduleInfo {
            title: schedule.title(),
            network: schedule.network.clone(),
            year: schedule.year(),
            from: schedule.from,
            to: schedule.to,
            status: schedule.status,
            gst: schedule.gst,
            origin: self.origin,
            source: schedule.source.title.clone(),
        }
    }
}

impl Catalogue {
    /// Every network, with its schedules and tariffs.
    pub fn listing(&self) -> Listing {
        self.networks.iter().map(|network| self.list(network)).collect()
    }

    fn list(&self, network: &Network) -> NetworkListing {
        let schedules = || self.schedules_of(network).map(|entry| &entry.schedule);
        let tariffs = || schedules().flat_map(|schedule| &schedule.tariffs);
        let list_tariff = |id: &String| {
            let columns = || tariffs().filter(|tariff| tariff.id == *id);
            TariffListing {
                id: id.clone(),
                name: network.tariff_name(id).into(),
                zones: distinct(columns().flat_map(|tariff| tariff.zones.clone())),
                charged_on: distinct(columns().flat_map(|tariff| &tariff.charges).map(|charge| charge.on)),
            }
        };
        let services = schedules().flat_map(|schedule| &schedule.services);
        NetworkListing {
            id: network.id.clone(),
            name: network.name.clone(),
            schedules: self.schedules_of(network).map(Entry::info).collect(),
            tariffs: distinct(tariffs().map(|tariff| &tariff.id)).into_iter().map(list_tariff).collect(),
            services: distinct(services.map(|service| service.id.clone())),
        }
    }
}
