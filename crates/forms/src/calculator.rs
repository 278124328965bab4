//! The calculator's form. Text stays as it was typed, even in a field that is not on screen.

use gas_tariff_model::subject::{Field, Subject};
use gas_tariff_model::tariff::{ChargedOn, Service};
use gas_tariff_model::value::{Date, DateOrder, TariffYear, distinct, parse_date};
use gas_tariff_model::{Error, ErrorCode};
use gas_tariff_pricing::Catalogue;
use gas_tariff_pricing::catalogue::{Listing, NetworkListing, TariffListing};
use gas_tariff_pricing::request::{Fields, RequestError};

use super::{PropertyForm, Usage};

/// The way in which the gas is given.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum GasMode {
    /// A total in MJ.
    Mj,
    /// A total in GJ.
    Gj,
    /// Two meter readings.
    Meter,
    /// A reading for each day.
    Daily,
}

impl GasMode {
    /// The way that a field belongs to.
    fn of(field: Field) -> Option<Self> {
        match field {
            Field::Mj => Some(Self::Mj),
            Field::Gj => Some(Self::Gj),
            Field::DailyGj => Some(Self::Daily),
            _ => Field::METER.contains(&field).then_some(Self::Meter),
        }
    }
}

/// What a form asks for. A comparison of tariffs needs more than a bill does.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Scope {
    /// What the chosen tariff needs.
    OwnTariff,
    /// That, and a zone if any of the network's tariffs has zones.
    AnyZone,
    /// All that any of the network's tariffs needs, unless the site is a home.
    EveryTariff,
}

/// The state of the calculator's form.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Form {
    /// Every field's text.
    pub typed: Fields,
    /// True if the period is given by read dates.
    pub read_dates: bool,
    /// How the gas is given.
    pub gas: GasMode,
    /// Where the property is and what it is, if the visitor has said.
    pub property: PropertyForm,
    /// What it asks for.
    pub scope: Scope,
    /// The fields that hold example values.
    pub(super) example_fields: Vec<Field>,
    /// Fields that a link or an attribute gave in a second way. They are sent too, so that the
    /// conflict is reported rather than settled silently.
    conflicting: Vec<Field>,
}

impl Form {
    /// A form that holds exactly these fields, and the network if there is only one.
    pub fn new(catalogue: &Catalogue, fields: &Fields) -> Self {
        let mut form = Self {
            typed: Fields::default(),
            read_dates: false,
            gas: GasMode::Mj,
            property: PropertyForm::default(),
            scope: Scope::OwnTariff,
            example_fields: Vec::new(),
            conflicting: Vec::new(),
        };
        // Setting a field selects its way of giving the period or the gas. Backwards, the first way wins.
        for (field, text) in fields.iter().rev() {
            form.set(field, text);
        }
        // A heating value or a number of dials, without readings, is not a second way to give the gas.
        let other_way = |field: &Field| match GasMode::of(*field) {
            Some(GasMode::Meter) => {
                form.gas != GasMode::Meter && matches!(field, Field::PreviousIndex | Field::CurrentIndex)
            }
            Some(mode) => mode != form.gas,
            None => !form.read_dates && matches!(field, Field::PreviousReadDate | Field::CurrentReadDate),
        };
        form.conflicting = fields.iter().map(|(field, _)| field).filter(other_way).collect();
        if let Some(only) = catalogue.only_network().filter(|_| !fields.has(Field::Network)) {
            form.typed.set(Field::Network, &*only.id);
        }
        form.use_ids(catalogue);
        form
    }

    /// Replaces a field's text, and switches to the way of giving period or gas that it belongs to.
    pub fn set(&mut self, field: Field, text: &str) {
        self.typed.set(field, text);
        self.example_fields.retain(|&other| other != field);
        if !text.trim().is_empty() {
            self.gas = GasMode::of(field).unwrap_or(self.gas);
            if Field::PERIOD.contains(&field) {
                self.read_dates = matches!(field, Field::PreviousReadDate | Field::CurrentReadDate);
            }
        }
        if field.is_gas() || Field::PERIOD.contains(&field) {
            self.conflicting.clear();
        }
    }

    /// Replaces names and aliases with the ids that the menus hold.
    pub fn use_ids(&mut self, catalogue: &Catalogue) {
        let Ok(network) = catalogue.network(self.typed.get(Field::Network).trim()) else { return };
        self.typed.set(Field::Network, &*network.id);
        let tariffs = || catalogue.schedules_of(network).flat_map(|entry| &entry.schedule.tariffs);
        let Some(tariff) =
            tariffs().find(|tariff| network.means_tariff(self.typed.get(Field::Tariff).trim(), &tariff.id))
        else {
            return;
        };
        self.typed.set(Field::Tariff, &*tariff.id);
        let mut zones = tariffs().filter(|other| other.id == tariff.id).flat_map(|other| &other.zones);
        if let Some(zone) = zones.find(|zone| network.means_zone(self.typed.get(Field::Zone).trim(), zone)) {
            self.typed.set(Field::Zone, &**zone);
        }
    }

    /// Picks from a menu. A tariff moves to the new network's nearest, and a zone that the new tariff
    /// lacks becomes unknown. No figure is filled in.
    pub(crate) fn choose(&mut self, listing: &Listing, field: Field, value: &str) {
        let by_capacity = self.charges_on(listing, ChargedOn::Mdq);
        let had_tariff = self.typed.has(Field::Tariff);
        let is_change = self.typed.get(field) != value;
        self.set(field, value);
        if field == Field::Network && is_change {
            self.set(Field::RatesOf, "");
            if had_tariff && self.tariff(listing).is_none() {
                let tariffs = self.network(listing).map_or(&[][..], |network| &network.tariffs);
                let alike =
                    tariffs.iter().find(|tariff| tariff.charged_on.contains(&ChargedOn::Mdq) == by_capacity);
                self.set(Field::Tariff, alike.or(tariffs.first()).map_or("", |tariff| &tariff.id));
            }
        }
        if matches!(field, Field::Network | Field::Tariff)
            && let Some(tariff) = self.tariff(listing)
            && !tariff.zones.iter().any(|zone| zone == self.typed.get(Field::Zone))
        {
            self.set(Field::Zone, "");
        }
    }

    /// The chosen network.
    pub fn network<'a>(&self, listing: &'a Listing) -> Option<&'a NetworkListing> {
        listing.iter().find(|network| network.id == self.typed.get(Field::Network))
    }

    pub(crate) fn tariff<'a>(&self, listing: &'a Listing) -> Option<&'a TariffListing> {
        self.network(listing)?.tariffs.iter().find(|tariff| tariff.id == self.typed.get(Field::Tariff))
    }

    /// Whether the chosen tariff charges on a quantity.
    pub fn charges_on(&self, listing: &Listing, on: ChargedOn) -> bool {
        self.tariff(listing).is_some_and(|tariff| tariff.charged_on.contains(&on))
    }

    /// The chosen tariff or, with `all`, each of the network's.
    fn tariffs<'a>(&self, listing: &'a Listing, all: bool) -> &'a [TariffListing] {
        match self.network(listing) {
            Some(network) if all => &network.tariffs,
            _ => self.tariff(listing).map_or(&[], std::slice::from_ref),
        }
    }

    fn asks_for_every_tariff(&self) -> bool {
        self.scope == Scope::EveryTariff && self.property.usage != Some(Usage::Home)
    }

    /// The zones to choose among.
    pub fn zones(&self, listing: &Listing) -> Vec<String> {
        let tariffs = self.tariffs(listing, self.scope == Scope::AnyZone || self.asks_for_every_tariff());
        distinct(tariffs.iter().flat_map(|tariff| tariff.zones.clone()))
    }

    /// Whether the form asks for a quantity.
    pub fn asks_for(&self, listing: &Listing, on: ChargedOn) -> bool {
        self.tariffs(listing, self.asks_for_every_tariff())
            .iter()
            .any(|tariff| tariff.charged_on.contains(&on))
    }

    /// Whether the chosen tariff, and the chosen ways of giving period and gas, need a field.
    pub fn needs(&self, listing: &Listing, field: Field) -> bool {
        let on = |on| self.asks_for(listing, on);
        match field {
            Field::Zone => !self.zones(listing).is_empty(),
            Field::From | Field::To => !self.read_dates,
            Field::PreviousReadDate | Field::CurrentReadDate | Field::ReadDay => self.read_dates,
            Field::Mdq => on(ChargedOn::Mdq) || on(ChargedOn::Overrun),
            Field::Mhq => on(ChargedOn::Mhq),
            Field::Cpi => self.estimates(),
            Field::DailyGj if !on(ChargedOn::Gas) => on(ChargedOn::Overrun),
            // For overruns a total is asked for in GJ, unless it has already been given in MJ.
            Field::Gj | Field::Mj if !on(ChargedOn::Gas) => {
                let is_in_mj = self.gas == GasMode::Mj && self.typed.has(Field::Mj);
                on(ChargedOn::Overrun) && is_in_mj == (field == Field::Mj)
            }
            _ => GasMode::of(field).is_none_or(|mode| mode == self.gas && on(ChargedOn::Gas)),
        }
    }

    /// The services of the schedule that the form's dates, or its chosen year, lead to.
    pub fn services<'a>(&self, catalogue: &'a Catalogue, today: Date) -> Vec<&'a Service> {
        let Ok(network) = catalogue.network(self.typed.get(Field::Network)) else { return Vec::new() };
        let date = |field| parse_date(self.typed.get(field), DateOrder::DayFirst).ok();
        let year = TariffYear::parse(self.typed.get(Field::RatesOf)).map(|year| year.period().to);
        let end = if self.read_dates { Field::CurrentReadDate } else { Field::To };
        let day = year.or(date(Field::RatesOf)).or(date(end)).unwrap_or(today);
        let entry = catalogue.latest_before(network, day).or(catalogue.nearest(network, day));
        let entry = catalogue.in_force(network, day).or(entry);
        entry.into_iter().flat_map(|entry| entry.schedule.grouped_services()).collect()
    }

    /// Whether estimates are allowed.
    pub fn estimates(&self) -> bool {
        let mut request = gas_tariff_pricing::Request::default();
        request.set(Field::Estimate, self.typed.get(Field::Estimate)).is_ok() && request.estimate
    }

    /// The request that is on screen.
    pub fn fields(&self, listing: &Listing) -> Fields {
        let mut fields = Fields::default();
        for (field, text) in self.typed.iter() {
            if self.needs(listing, field) || self.conflicting.contains(&field) {
                fields.set(field, text);
            }
        }
        fields
    }

    /// The core cannot know which way of giving period or gas an empty form meant.
    pub(super) fn beside_its_field(&self, error: Error) -> Error {
        let (Subject::Field(missing), ErrorCode::MissingField) = (error.subject(), error.code) else {
            return error;
        };
        let field = match (missing, self.gas) {
            (Field::From, _) if self.read_dates => Field::PreviousReadDate,
            (Field::From, _) | (Field::Gj, GasMode::Gj) => missing,
            (Field::Gj, GasMode::Mj) => Field::Mj,
            (Field::Gj, GasMode::Daily) => Field::DailyGj,
            (Field::Gj, GasMode::Meter) => Field::PreviousIndex,
            _ => return error,
        };
        RequestError::Missing { field }.into()
    }
}
