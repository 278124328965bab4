//! The calculator's form. Text stays as it was typed, even in a field that is not on show.

use crate::billing;
use crate::catalogue::{Listing, NetworkListing, Origin, TariffListing};
use crate::request::{Field, Fields, Link, RequestError};
use crate::subject::Subject;
use crate::tariff::ChargedOn;
use crate::value::{DateOrder, Period, parse_date};
use crate::{Bill, Catalogue, Error, ErrorCode};

const HOUSEHOLD: &str = include_str!("../../tariffs/examples/household.txt");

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
    pub fn of(field: Field) -> Option<Self> {
        match field {
            Field::Mj => Some(Self::Mj),
            Field::Gj => Some(Self::Gj),
            Field::DailyGj => Some(Self::Daily),
            _ => Field::METER.contains(&field).then_some(Self::Meter),
        }
    }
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
    /// Fields that a link or an attribute gave in a second way. They are sent too, so that the
    /// conflict is reported rather than settled silently.
    conflicting: Vec<Field>,
}

fn example(fragment: &str) -> Fields {
    Link::parse(fragment).expect("the shipped examples are links").fields
}

impl Form {
    /// A form that holds exactly these fields.
    pub fn new(catalogue: &Catalogue, fields: &Fields) -> Self {
        let mut form =
            Self { typed: Fields::default(), read_dates: false, gas: GasMode::Mj, conflicting: Vec::new() };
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
        form.use_ids(catalogue);
        form
    }

    /// A finished example that keeps whatever `given` says. If that includes any of a real site's
    /// usage, no other usage is made up.
    pub fn example(catalogue: &Catalogue, given: &Fields) -> Self {
        let household = example(HOUSEHOLD);
        let has = |wanted: fn(Field) -> bool| given.iter().any(|(field, _)| wanted(field));
        let has_period = has(|field| Field::PERIOD.contains(&field));
        let has_usage = has_period
            || has(|field| field.is_gas() || matches!(field, Field::Mdq | Field::Mhq | Field::Services));
        let mut form = Self::new(catalogue, if *given == Fields::default() { &household } else { given });
        if !has_usage {
            let listing = catalogue.listing();
            let own = catalogue.entries().iter().find(|entry| entry.origin == Origin::Own);
            form.fill(Field::Network, own.map_or(household.get(Field::Network), |own| &own.schedule.network));
            if let Some(first) = form.network(&listing).and_then(|network| network.tariffs.first()) {
                form.fill(Field::Tariff, &first.id);
            }
            form.complete(&listing);
        }
        if !has_period && let Some(days) = form.example_period(catalogue, &household) {
            for (field, date) in [(Field::From, days.from), (Field::To, days.to)] {
                form.fill(field, &format!("{}/{}/{}", date.day(), date.month(), date.year()));
            }
        }
        form
    }

    /// The first quarter of the user's latest schedule, or else of the one nearest the household's dates.
    fn example_period(&self, catalogue: &Catalogue, household: &Fields) -> Option<Period> {
        let network = catalogue.network(self.typed.get(Field::Network)).ok()?;
        let own = catalogue.schedules_of(network).filter(|entry| entry.origin == Origin::Own);
        let usual =
            catalogue.nearest(network, parse_date(household.get(Field::From), DateOrder::DayFirst).ok()?);
        let schedule = &own.max_by_key(|entry| entry.schedule.from).or(usual)?.schedule;
        Period::months_from(schedule.from, 3).overlap(schedule.period())
    }

    fn fill(&mut self, field: Field, text: &str) {
        if !self.typed.has(field) {
            self.typed.set(field, text);
        }
    }

    /// Replaces a field's text, and switches to the way of giving period or gas that it belongs to.
    pub fn set(&mut self, field: Field, text: &str) {
        self.typed.set(field, text);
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

    /// Picks from a menu, and moves the fields that depend on it to values that exist.
    pub fn choose(&mut self, listing: &Listing, field: Field, value: &str) {
        let by_capacity = self.charges_on(listing, ChargedOn::Mdq);
        let had_tariff = self.typed.has(Field::Tariff);
        self.typed.set(field, value);
        if field == Field::Network {
            self.typed.set(Field::RatesOf, "");
            if had_tariff && self.tariff(listing).is_none() {
                let tariffs = self.network(listing).map_or(&[][..], |network| &network.tariffs);
                let alike =
                    tariffs.iter().find(|tariff| tariff.charged_on.contains(&ChargedOn::Mdq) == by_capacity);
                self.typed.set(Field::Tariff, alike.or(tariffs.first()).map_or("", |tariff| &tariff.id));
            }
        }
        if matches!(field, Field::Network | Field::Tariff) {
            self.complete(listing);
        }
    }

    /// Gives a newly chosen tariff a zone, and example quantities where none has been typed.
    fn complete(&mut self, listing: &Listing) {
        let Some(tariff) = self.tariff(listing) else { return };
        if !tariff.zones.iter().any(|zone| zone == self.typed.get(Field::Zone)) {
            self.typed.set(Field::Zone, tariff.zones.first().map_or("", String::as_str));
        }
        let (household, site) = (example(HOUSEHOLD), example(crate::capacity::SAMPLE_REQUEST));
        for (on, field, from) in [
            (ChargedOn::Gas, Field::Mj, &household),
            (ChargedOn::Mdq, Field::Mdq, &site),
            (ChargedOn::Mhq, Field::Mhq, &site),
        ] {
            if tariff.charged_on.contains(&on) {
                self.fill(field, from.get(field));
            }
        }
    }

    /// The chosen network.
    pub fn network<'a>(&self, listing: &'a Listing) -> Option<&'a NetworkListing> {
        listing.iter().find(|network| network.id == self.typed.get(Field::Network))
    }

    /// The chosen tariff.
    pub fn tariff<'a>(&self, listing: &'a Listing) -> Option<&'a TariffListing> {
        self.network(listing)?.tariffs.iter().find(|tariff| tariff.id == self.typed.get(Field::Tariff))
    }

    /// Whether the chosen tariff charges on a quantity.
    pub fn charges_on(&self, listing: &Listing, on: ChargedOn) -> bool {
        self.tariff(listing).is_some_and(|tariff| tariff.charged_on.contains(&on))
    }

    /// Whether the chosen tariff, and the chosen ways of giving period and gas, need a field.
    pub fn needs(&self, listing: &Listing, field: Field) -> bool {
        let on = |on| self.charges_on(listing, on);
        match field {
            Field::Zone => self.tariff(listing).is_some_and(|tariff| !tariff.zones.is_empty()),
            Field::From | Field::To => !self.read_dates,
            Field::PreviousReadDate | Field::CurrentReadDate | Field::ReadDay => self.read_dates,
            Field::Mdq => on(ChargedOn::Mdq) || on(ChargedOn::Overrun),
            Field::Mhq => on(ChargedOn::Mhq),
            Field::Cpi => self.estimates(),
            Field::DailyGj if !on(ChargedOn::Gas) => on(ChargedOn::Overrun),
            _ => GasMode::of(field).is_none_or(|mode| mode == self.gas && on(ChargedOn::Gas)),
        }
    }

    /// Whether estimates are allowed.
    pub fn estimates(&self) -> bool {
        let mut request = crate::Request::default();
        request.set(Field::Estimate, self.typed.get(Field::Estimate)).is_ok() && request.estimate
    }

    /// The request that is on show.
    pub fn fields(&self, listing: &Listing) -> Fields {
        let mut fields = Fields::default();
        for (field, text) in self.typed.iter() {
            if self.needs(listing, field) || self.conflicting.contains(&field) {
                fields.set(field, text);
            }
        }
        fields
    }

    /// Prices what is on show, or gives an error for each field at fault.
    pub fn quote(&self, catalogue: &Catalogue, listing: &Listing) -> Result<Bill, Vec<Error>> {
        billing::quote(catalogue, &self.fields(listing).read_all()?)
            .map_err(|error| vec![self.beside_its_field(error)])
    }

    /// The core cannot know which way of giving period or gas an empty form meant.
    fn beside_its_field(&self, error: Error) -> Error {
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
