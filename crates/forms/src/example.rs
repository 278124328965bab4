//! How a form starts: blank, or with example figures that stay marked until the visitor replaces them.

use gas_tariff_data::examples;
use gas_tariff_model::subject::Field;
use gas_tariff_model::tariff::ChargedOn;
use gas_tariff_model::value::{Date, DateOrder, Exact, Per, Period, parse_date};
use gas_tariff_pricing::Catalogue;
use gas_tariff_pricing::catalogue::{Entry, Listing, Origin, Rates};
use gas_tariff_pricing::request::Fields;

use super::{Form, Usage};

/// The examples have no escapes, so the widget needs no reader of links.
fn example(fragment: &str) -> Fields {
    let pairs = fragment.split('&').filter_map(|pair| pair.split_once('='));
    Fields::from_pairs(pairs).expect("the built-in examples have only known fields")
}

impl Form {
    /// A form that knows nothing of the property. Its dates are the last whole quarter before `today`,
    /// and it allows estimates, because there may be no schedule for them.
    pub fn blank(catalogue: &Catalogue, today: Date) -> Self {
        let mut quarter = Per::Quarter.around(today.add_months(-3), today);
        // Nothing can be estimated from before a site's first rates.
        let first = catalogue.entries().iter().map(|entry| entry.schedule.from).min();
        if let Some(first) = first.filter(|&first| quarter.from < first) {
            quarter = Period::months_from(first, 3);
        }
        let mut form = Self::new(catalogue, &Fields::default());
        form.set(Field::From, &quarter.from.long());
        form.set(Field::To, &quarter.to.long());
        form.set(Field::Estimate, "true");
        form
    }

    /// An example home's last quarter, in an area that has published rates for it if any has. Failing
    /// that it is an estimate, or an older quarter.
    pub fn example_home(rates: &Rates, today: Date) -> Self {
        let in_area = |area: &str| {
            let mut form = Self::blank(&rates.catalogue, today);
            form.set_area(rates, area);
            form.set_usage(rates, Usage::Home);
            form.fill_example(Field::Mj, example(examples::HOUSEHOLD).get(Field::Mj));
            form.example_fields.push(Field::Network);
            Some((form.answer(rates, today).ok()?.bill.estimated, form))
        };
        let areas = rates.places.areas().chain([""]);
        let priced = areas.filter_map(in_area).min_by_key(|(is_estimate, _)| *is_estimate);
        priced.map_or_else(|| Self::example(&rates.catalogue, &Fields::default()), |(_, form)| form)
    }

    /// A finished example that keeps whatever `given` says. If that includes any of a real site's
    /// usage, no example usage is added.
    pub fn example(catalogue: &Catalogue, given: &Fields) -> Self {
        let household = example(examples::HOUSEHOLD);
        let has = |wanted: fn(Field) -> bool| given.iter().any(|(field, _)| wanted(field));
        let has_period = has(|field| Field::PERIOD.contains(&field));
        let has_usage = has_period
            || has(|field| field.is_gas() || matches!(field, Field::Mdq | Field::Mhq | Field::Services));
        let mut form = Self::new(catalogue, given);
        let own = catalogue.entries().iter().find(|entry| entry.origin == Origin::Own);
        let own = own.or(catalogue.entries().last().filter(|_| catalogue.is_limited()));
        if *given == Fields::default() && own.is_none() {
            for (field, text) in household.iter() {
                form.fill_example(field, text);
            }
        }
        if !has_usage {
            let network = own.map_or(household.get(Field::Network), |own| &own.schedule.network);
            form.fill_example(Field::Network, network);
            form.fill_example_site(catalogue, &household);
        }
        if !has_period && let Some(days) = form.example_period(catalogue, &household) {
            form.fill_example(Field::From, &days.from.long());
            form.fill_example(Field::To, &days.to.long());
        }
        form
    }

    /// The first quarter of the latest schedule of the user's or of a site's own networks, or else of the
    /// one nearest the household's dates.
    fn example_period(&self, catalogue: &Catalogue, household: &Fields) -> Option<Period> {
        let network = catalogue.network(self.typed.get(Field::Network)).ok()?;
        let is_own = |entry: &&Entry| entry.origin == Origin::Own || catalogue.is_limited();
        let own = catalogue.schedules_of(network).filter(is_own);
        let typical =
            catalogue.nearest(network, parse_date(household.get(Field::From), DateOrder::DayFirst).ok()?);
        let schedule = &own.max_by_key(|entry| entry.schedule.from).or(typical)?.schedule;
        Period::months_from(schedule.from, 3).overlap(schedule.period())
    }

    /// Gives the network a tariff, and that tariff a zone and whatever it charges on.
    fn fill_example_site(&mut self, catalogue: &Catalogue, household: &Fields) {
        let (listing, network) = (&catalogue.listing(), catalogue.network(self.typed.get(Field::Network)));
        let for_homes = network.ok().and_then(|network| network.class_for(Usage::Home, Exact::ZERO));
        let tariffs = self.network(listing).map_or(&[][..], |network| &network.tariffs);
        let usual = tariffs.iter().find(|tariff| for_homes.is_some_and(|class| class.tariff == tariff.id));
        if let Some(tariff) = usual.or(tariffs.first()) {
            self.fill_example(Field::Tariff, &tariff.id);
        }
        let Some(tariff) = self.tariff(listing) else { return };
        if let Some(first) = tariff.zones.first() {
            self.fill_example(Field::Zone, first);
        }
        let site = example(examples::DEMAND_SITE);
        for (on, field, from) in [
            (ChargedOn::Gas, Field::Mj, household),
            (ChargedOn::Mdq, Field::Mdq, &site),
            (ChargedOn::Mhq, Field::Mhq, &site),
        ] {
            if tariff.charged_on.contains(&on) {
                self.fill_example(field, from.get(field));
            }
        }
    }

    /// Fills a field that is blank, and marks it as an example.
    fn fill_example(&mut self, field: Field, text: &str) {
        if !self.typed.has(field) {
            self.typed.set(field, text);
            self.example_fields.push(field);
        }
    }

    /// The visible fields that hold example values.
    pub fn example_fields(&self, listing: &Listing) -> Vec<Field> {
        let shown = self.fields(listing);
        shown.iter().map(|(field, _)| field).filter(|field| self.example_fields.contains(field)).collect()
    }

    /// The visitor says that the figures on screen are their own.
    pub fn mark_figures_as_own(&mut self, listing: &Listing) {
        let shown = self.example_fields(listing);
        self.example_fields.retain(|field| !shown.contains(field));
    }

    /// Marks as an example each figure that equals an example value in `example`.
    pub fn mark_examples_from(&mut self, example: &Self) {
        let same =
            example.example_fields.iter().filter(|&&field| self.typed.get(field) == example.typed.get(field));
        let same: Vec<_> = same.copied().filter(|field| !self.example_fields.contains(field)).collect();
        self.example_fields.extend(same);
    }
}
