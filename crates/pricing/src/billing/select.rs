//! Finds a request's tariff and services in a schedule.

use gas_tariff_model::Error;
use gas_tariff_model::tariff::{Class, Network, Schedule, Service, Tariff};
use gas_tariff_model::value::names;

use super::error::{BillingError, owned};

/// The charges for a tariff and zone, however they are spelled, with the zone's id if it has one.
#[inline]
pub fn find_tariff<'a>(
    network: &Network,
    schedule: &'a Schedule,
    tariff: &str,
    zone: &str,
) -> Result<(&'a Tariff, Option<&'a str>), Error> {
    // Nearly every request gives the id itself, which is much quicker to compare than each alias.
    let tariffs = || schedule.tariffs.iter();
    let by_id = tariffs().find(|known| known.id.eq_ignore_ascii_case(tariff));
    let Some(first) = by_id.or_else(|| tariffs().find(|known| network.means_tariff(tariff, &known.id)))
    else {
        if let Some(Class { name, about, .. }) =
            network.classes.iter().find(|class| network.means_tariff(tariff, &class.tariff))
        {
            return Err(BillingError::TariffLeftOut {
                schedule: schedule.title(),
                name: name.clone(),
                about: about.clone(),
            }
            .into());
        }
        let known = owned(schedule.tariff_ids());
        return Err(
            BillingError::UnknownTariff { schedule: schedule.title(), name: tariff.into(), known }.into()
        );
    };
    if first.zones.is_empty() {
        return Ok((first, None));
    }

    let zones = || {
        let columns = tariffs().filter(|column| column.id == first.id);
        columns.flat_map(|column| column.zones.iter().map(move |id| (column, id.as_str())))
    };
    let by_id = zones().find(|(_, id)| id.eq_ignore_ascii_case(zone));
    if let Some((column, id)) = by_id.or_else(|| zones().find(|(_, id)| network.means_zone(zone, id))) {
        return Ok((column, Some(id)));
    }
    let tariff = first.id.clone();
    let known = owned(schedule.zones_of(&tariff));
    if zone.is_empty() {
        return Err(BillingError::NoZone { tariff, known }.into());
    }
    if let Some(real) = network.zones.iter().find(|real| network.means_zone(zone, &real.id)) {
        return Err(
            BillingError::ZoneLeftOut { schedule: schedule.title(), tariff, zone: real.id.clone() }.into()
        );
    }
    Err(BillingError::UnknownZone { schedule: schedule.title(), tariff, name: zone.into(), known }.into())
}

pub(super) fn find_service<'a>(schedule: &'a Schedule, name: &str) -> Result<&'a Service, Error> {
    let services = || schedule.services.iter();
    let by_id = services().find(|service| names::same(&service.id, name));
    if let Some(service) = by_id.or_else(|| services().find(|service| names::same(&service.label, name))) {
        return Ok(service);
    }
    let known: Vec<String> = services().map(|service| service.id.clone()).collect();
    if known.is_empty() {
        return Err(BillingError::NoServices { schedule: schedule.title(), name: name.into() }.into());
    }
    Err(BillingError::UnknownService { schedule: schedule.title(), name: name.into(), known }.into())
}
