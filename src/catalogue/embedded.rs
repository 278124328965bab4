//! The contents of `tariffs/`, as the build script wrote them.

use std::sync::LazyLock;

use crate::tariff::terms::{Holidays, Terms};
use crate::tariff::{Arrangement, Network, Reference, Schedule, json_file};
use crate::value::Date;
use crate::value::json::Reader;

macro_rules! embedded {
    ($file:literal) => {
        match json_file::read(&mut Reader::new(include_str!(concat!(env!("OUT_DIR"), "/", $file)))) {
            Ok(data) => data,
            Err(_) => unreachable!("the build script read this data into the same types"),
        }
    };
}

pub(super) fn schedules() -> Vec<Schedule> {
    embedded!("schedules.json")
}

pub(super) fn networks() -> Vec<Network> {
    embedded!("networks.json")
}

pub(super) fn arrangements() -> Vec<Arrangement> {
    embedded!("arrangements.json")
}

pub(super) fn reference() -> Reference {
    embedded!("reference.json")
}

static TERMS: LazyLock<Vec<Terms>> = LazyLock::new(|| embedded!("terms.json"));

/// The terms of the arrangement in force on a day.
pub fn terms_on(network: &str, date: Date) -> Option<&'static Terms> {
    terms_near(network, date).filter(|terms| terms.period().contains(date))
}

/// The terms in force on a day, or else those of the network's nearest arrangement.
pub fn terms_near(network: &str, date: Date) -> Option<&'static Terms> {
    let distance = |terms: &&Terms| terms.from.days_since(date).max(date.days_since(terms.to));
    TERMS.iter().filter(|terms| terms.network == network).min_by_key(distance)
}

/// Queensland's public holidays.
pub fn holidays() -> Holidays {
    embedded!("holidays.json")
}
