//! `gas_tariff::catalogue`.

use std::convert::identity;
use std::fmt::Debug;

use gas_tariff::catalogue::{Catalogue, Entry, Listing, NetworkListing, Origin, ScheduleInfo, TariffListing};
use gas_tariff::report::Section;
use gas_tariff::tariff::terms::{Holidays, Terms};
use gas_tariff::tariff::{Arrangement, ChargedOn, Fault, GstBasis, Network, Reference, Schedule, Status};
use gas_tariff::value::{Date, Period, TariffYear};
use gas_tariff::{Error, catalogue};
use serde::Serialize;

use crate::AutoTraits;

fn functions() {
    let _: fn() -> Holidays = catalogue::holidays;
    let _: fn(&str, Date) -> Option<&'static Terms> = catalogue::terms_near;
    let _: fn(&str, Date) -> Option<&'static Terms> = catalogue::terms_on;
}

implements! { Catalogue: Debug + Clone + AutoTraits }

fn catalogue() {
    let _: fn(&Catalogue) -> Listing = Catalogue::listing;
    let _: for<'s> fn(&'s Catalogue, &Network, Date) -> Option<&'s Entry> = Catalogue::in_force;
    let _: for<'s> fn(&'s Catalogue, &Network, Date) -> Option<&'s Entry> = Catalogue::latest_before;
    let _: for<'s> fn(&'s Catalogue, &Network, Date) -> Option<&'s Entry> = Catalogue::nearest;
    let _: fn(&Catalogue, &Network) -> Vec<TariffYear> = Catalogue::years;
    let _: fn() -> Catalogue = Catalogue::shipped;
    let _: fn(&mut Catalogue, Schedule) -> Result<(), Vec<Fault>> = Catalogue::load;
    let _: fn(&mut Catalogue, &str) -> Result<(), Error> = Catalogue::load_json;
    let _: fn(&Catalogue, Schedule) -> Catalogue = Catalogue::with_only;
    let _: fn(&Catalogue, &Schedule) -> Vec<Fault> = Catalogue::surprises;
    let _: fn(&Catalogue) -> &[Network] = Catalogue::networks;
    let _: fn(&Catalogue) -> &[Entry] = Catalogue::entries;
    let _: fn(&Catalogue) -> &Reference = Catalogue::reference;
    let _: for<'s> fn(&'s Catalogue, &str) -> Result<&'s Network, Error> = Catalogue::network;
    let _: for<'s> fn(&'s Catalogue, &str, Date) -> Option<&'s Arrangement> = Catalogue::arrangement;
}

fn catalogue_schedules_of<'a>(
    this: &'a Catalogue,
    network: &Network,
) -> impl Iterator<Item = &'a Entry> + Clone + Send + Sync {
    Catalogue::schedules_of(this, network)
}

fn catalogue_cover<'a>(
    this: &'a Catalogue,
    network: &'a Network,
    period: Period,
) -> impl Iterator<Item = (Period, Option<&'a Entry>)> + Send + Sync {
    Catalogue::cover(this, network, period)
}

fn catalogue_of_year<'a>(
    this: &'a Catalogue,
    network: &'a Network,
    year: TariffYear,
) -> impl Iterator<Item = &'a Entry> + Send + Sync {
    Catalogue::of_year(this, network, year)
}

has_only_fields! { Entry => schedule: Schedule, origin: Origin }
implements! { Entry: Debug + Clone + AutoTraits }

fn entry() {
    let _: fn(&Entry) -> ScheduleInfo = Entry::info;
    let _: fn(&Entry) -> Section = Entry::about;
}

fn listing() {
    let _: fn(Listing) -> Vec<NetworkListing> = identity;
}

has_only_fields! {
    NetworkListing => id: String, name: String, schedules: Vec<ScheduleInfo>, tariffs: Vec<TariffListing>,
        services: Vec<String>
}
implements! { NetworkListing: Debug + Clone + PartialEq + Serialize + AutoTraits }

has_only_variants! { Origin => Shipped, Own }
implements! { Origin: Debug + Clone + Copy + PartialEq + Eq + Serialize + AutoTraits }

has_only_fields! {
    ScheduleInfo => title: String, network: String, year: TariffYear, from: Date, to: Date, status: Status,
        gst: GstBasis, origin: Origin, source: String
}
implements! { ScheduleInfo: Debug + Clone + PartialEq + Serialize + AutoTraits }

has_only_fields! { TariffListing => id: String, name: String, zones: Vec<String>, charged_on: Vec<ChargedOn> }
implements! { TariffListing: Debug + Clone + PartialEq + Serialize + AutoTraits }
