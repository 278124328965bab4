//! What a draft says about its network, its tariffs and its services, beside the rates.

use gas_tariff_model::tariff::{Description, Schedule, Usage, ZoneDescription};
use gas_tariff_model::value::distinct;
use serde::{Deserialize, Serialize};

/// It names tariffs, zones and services by their ids, so it outlives a change in the shape of the rates.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct DraftDescription {
    /// The distributor's name. Blank keeps the one that it has.
    pub name: String,
    /// A link to the notice.
    pub url: String,
    /// The rest of what is said about the network.
    pub network: Description,
    tariffs: Vec<(String, TariffText)>,
    services: Vec<(String, ServiceText)>,
}

/// What is said about a tariff.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[allow(missing_docs, reason = "each field is its namesake in the tariff")]
pub struct TariffText {
    pub name: String,
    pub about: String,
    pub used_for: Vec<Usage>,
}

/// What is said about a service.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[allow(missing_docs, reason = "each field is its namesake in the service")]
pub struct ServiceText {
    pub about: String,
    pub variant_of: String,
}

/// The item with an id, which is added if there is none.
fn entry<'a, T: Default>(list: &'a mut Vec<(String, T)>, id: &str) -> &'a mut T {
    let at = list.iter().position(|(own, _)| own == id).unwrap_or_else(|| {
        list.push((id.into(), T::default()));
        list.len() - 1
    });
    &mut list[at].1
}

fn trim(text: &mut String) {
    *text = text.trim().into();
}

impl DraftDescription {
    pub(super) fn of(schedule: &Schedule) -> Self {
        let (url, network) = (schedule.source.url.clone(), schedule.distributor.clone());
        let mut description = Self { url, network, ..Self::default() };
        for tariff in &schedule.tariffs {
            let text = description.tariff(&tariff.id);
            if text.name.is_empty() {
                text.name.clone_from(&tariff.name);
            }
            if text.about.is_empty() {
                text.about.clone_from(&tariff.about);
            }
            if text.used_for.is_empty() {
                text.used_for.clone_from(&tariff.used_for);
            }
        }
        for service in &schedule.services {
            *description.service(&service.id) =
                ServiceText { about: service.about.clone(), variant_of: service.variant_of.clone() };
        }
        description
    }

    /// What is said about the tariff with this id.
    pub fn tariff(&mut self, id: &str) -> &mut TariffText {
        entry(&mut self.tariffs, id)
    }

    /// What is said about the service with this id.
    pub fn service(&mut self, id: &str) -> &mut ServiceText {
        entry(&mut self.services, id)
    }

    /// What is said about the zone with this id.
    pub fn zone(&mut self, id: &str) -> &mut ZoneDescription {
        let zones = &mut self.network.zones;
        let at = zones.iter().position(|zone| zone.id == id).unwrap_or_else(|| {
            zones.push(ZoneDescription { id: id.into(), ..ZoneDescription::default() });
            zones.len() - 1
        });
        &mut zones[at]
    }

    /// Writes into a schedule whatever is said about the tariffs, zones and services that it has.
    pub(super) fn describe(mut self, schedule: &mut Schedule) {
        if !self.name.trim().is_empty() {
            schedule.network_name = self.name.trim().into();
        }
        schedule.source.url = self.url.trim().into();
        for tariff in &mut schedule.tariffs {
            // Taking it leaves nothing for the tariff's other zones to repeat.
            let TariffText { name, about, used_for } = std::mem::take(self.tariff(&tariff.id));
            (tariff.name, tariff.about, tariff.used_for) =
                (name.trim().into(), about.trim().into(), used_for);
        }
        let ids: Vec<_> = schedule.services.iter().map(|service| service.id.clone()).collect();
        for service in &mut schedule.services {
            let ServiceText { about, variant_of } = self.service(&service.id).clone();
            service.about = about.trim().into();
            service.variant_of = if ids.contains(&variant_of) { variant_of } else { String::new() };
        }
        let (zones, mut network) =
            (distinct(schedule.tariffs.iter().flat_map(|one| &one.zones)), self.network);
        [&mut network.about, &mut network.postcodes, &mut network.demand_name].into_iter().for_each(trim);
        network.zones.retain_mut(|zone| {
            [&mut zone.name, &mut zone.postcodes].into_iter().for_each(trim);
            zones.contains(&&zone.id) && !(zone.name.is_empty() && zone.postcodes.is_empty())
        });
        schedule.distributor = network;
    }
}
