//! Where a customer is, and what kind they are.

use gas_tariff_model::subject::Field;
use gas_tariff_model::value::{Date, distinct};
use gas_tariff_pricing::catalogue::Rates;
use gas_tariff_retail::{Customer, Postcode};

use super::Typed;
use super::reader::Reader;
use crate::{Form, Usage};

impl Typed {
    pub(super) fn customer(&self) -> Customer {
        if self.is("use", "business") { Customer::Business } else { Customer::Home }
    }

    /// The postcode, once it is whole.
    pub fn postcode(&self, rates: &Rates) -> Option<Postcode> {
        Postcode::new(self.get("postcode"), &rates.places).ok()
    }
}

impl Reader<'_> {
    pub(super) fn check_postcode(&mut self, rates: &Rates) {
        self.optional("postcode", |text| Postcode::new(text, &rates.places));
    }
}

/// The id and the name of each network that may serve the postcode.
pub fn networks_at(rates: &Rates, typed: &Typed) -> Vec<(String, String)> {
    let ids = match (typed.postcode(rates), rates.catalogue.only_network()) {
        (_, Some(only)) if rates.places.districts.is_empty() => vec![only.id.clone()],
        (postcode, _) => postcode.map_or(Vec::new(), |postcode| distinct(postcode.networks)),
    };
    ids.into_iter().map(|id| (id.clone(), rates.network_name(&id).into())).collect()
}

/// The id among the rates, and the zone, that the calculator would take for a network at the postcode.
pub(super) fn site_on(rates: &Rates, typed: &Typed, network: &str, today: Date) -> [String; 2] {
    let mut form = Form::blank(&rates.catalogue, today);
    form.set_place(rates, typed.get("postcode"));
    form.move_to(rates, network);
    form.set_usage(rates, if typed.customer() == Customer::Home { Usage::Home } else { Usage::Business });
    [Field::Network, Field::Zone].map(|field| form.typed.get(field).into())
}
