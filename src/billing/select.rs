//! Finds a request's tariff and services in a schedule.

use crate::request::Field;
use crate::tariff::{Network, Schedule, Service, Tariff};
use crate::value::names;
use crate::value::text::quoted;
use crate::{Error, ErrorCode};

/// The entry for a tariff and zone, however they are spelled, with the zone's id if it has one.
#[inline]
pub fn find_tariff<'a>(
    network: &Network,
    schedule: &'a Schedule,
    tariff: &str,
    zone: &str,
) -> Result<(&'a Tariff, Option<&'a str>), Error> {
    let tariffs = || schedule.tariffs.iter();
    let first = tariffs()
        .find(|entry| entry.id.eq_ignore_ascii_case(tariff))
        .or_else(|| tariffs().find(|entry| network.means_tariff(tariff, &entry.id)))
        .ok_or_else(|| {
            let choices = names::choices(tariff, &schedule.tariff_ids());
            Field::Tariff.error(
                ErrorCode::UnknownTariff,
                format!("{} has no tariff {}. {choices}", schedule.title(), quoted(tariff)),
            )
        })?;
    if first.zones.is_empty() {
        return Ok((first, None));
    }
    let zones = || {
        tariffs()
            .filter(|entry| entry.id == first.id)
            .flat_map(|entry| entry.zones.iter().map(move |id| (entry, id.as_str())))
    };
    let found = zones()
        .find(|(_, id)| id.eq_ignore_ascii_case(zone))
        .or_else(|| zones().find(|(_, id)| network.means_zone(zone, id)));
    found.map(|(entry, id)| (entry, Some(id))).ok_or_else(|| {
        let choices = names::choices(zone, &schedule.zones_of(&first.id));
        if zone.is_empty() {
            Field::Zone.error(
                ErrorCode::MissingField,
                format!("Give the zone: tariff {} has different rates in each. {choices}", first.id),
            )
        } else {
            Field::Zone.error(
                ErrorCode::UnknownZone,
                format!(
                    "Tariff {} of {} has no zone {}. {choices}",
                    first.id,
                    schedule.title(),
                    quoted(zone)
                ),
            )
        }
    })
}

pub(super) fn find_service<'a>(schedule: &'a Schedule, name: &str) -> Result<&'a Service, Error> {
    let services = || schedule.services.iter();
    let found = services()
        .find(|service| names::same(&service.id, name))
        .or_else(|| services().find(|service| names::same(&service.label, name)));
    found.ok_or_else(|| {
        let ids: Vec<_> = services().map(|service| &*service.id).collect();
        let mend = if ids.is_empty() {
            "Add it to the schedule, or leave it out.".into()
        } else {
            names::choices(name, &ids)
        };
        Field::Services.error(
            ErrorCode::UnknownService,
            format!("{} has no service {}. {mend}", schedule.title(), quoted(name)),
        )
    })
}
