//! Asks where the property is and what it is, and says whose network that suggests.

use leptos::prelude::*;

use super::{Calculator, Home};
use crate::kit::{Binding, Keyed, Menu, MenuItem, Radios, TextBox, When};
use gas_tariff::form::{ELSEWHERE, Usage};
use gas_tariff::request::Field;
use gas_tariff::value::text::{grouped, listed};

pub(super) const PLACE: &str = "place";
pub(super) const USAGE: &str = "use";
const USAGES: &[(&str, &str)] = &[
    (Usage::Home.word(), "A home"),
    (Usage::Business.word(), "A business"),
    (Usage::Large.word(), "A very large site"),
];

#[component]
pub fn DoorQuestions(calculator: Calculator) -> impl IntoView {
    let form = calculator.form;
    let place = Binding::new(
        move || form.read().door.place.clone(),
        move |text| calculator.change(|form, rates| form.set_place(rates, &text)),
    );
    let area = Binding::new(
        move || form.read().door.area.clone(),
        move |text| calculator.change(|form, rates| form.set_area(rates, &text)),
    );
    let areas = move || {
        let rates = calculator.rates.read();
        rates.places.areas().chain([ELSEWHERE]).map(|name| MenuItem::new(name, name)).collect::<Vec<_>>()
    };
    let usage = Binding::new(
        move || form.read().door.usage.map_or("", Usage::word).into(),
        move |word: String| {
            if let Some(usage) = Usage::ALL.into_iter().find(|usage| usage.word() == word) {
                calculator.change(|form, rates| form.set_usage(rates, usage));
            }
        },
    );
    view! {
        <TextBox id=PLACE label="Postcode or MIRN" value=place error=move || calculator.message_for(PLACE)
            hint="A MIRN has 10 or 11 digits, and is on your bill." />
        <Menu id="area" label="Or choose the area" value=area items=areas />
        <Distributor calculator />
        <When is=move || !calculator.lacks_rates()>
            <Radios name=USAGE label="Is it a home or a business?" value=usage.clone() items=MenuItem::list(USAGES)
                hint=move || large_site(calculator) error=move || calculator.message_for(USAGE) />
        </When>
    }
}

fn large_site(calculator: Calculator) -> String {
    let rates = calculator.rates.read();
    let mut classes = rates.catalogue.networks().iter().flat_map(|network| &network.classes);
    let line =
        classes.find_map(|class| class.from_gj).expect("a shipped network has a class for large sites");
    format!("A very large site, such as a factory or a hospital, uses {} GJ a year or more.", grouped(line))
}

/// Who the place suggests, a choice if there are several, and what can be done if there are no rates.
#[component]
fn Distributor(calculator: Calculator) -> impl IntoView {
    let (form, rates) = (calculator.form, calculator.rates);
    let possible = move || {
        let rates = rates.read();
        let found = form.read().door.find(&rates.places);
        found.distributors.iter().map(|one| MenuItem::new(&one.network, &one.name)).collect::<Vec<_>>()
    };
    let choice = move |items: Vec<MenuItem>| {
        let get =
            move || form.read().distributor(&rates.read()).map_or(String::new(), |one| one.network.clone());
        let value = Binding::new(get, move |id| calculator.set(Field::Network, &id));
        let error = move || calculator.message_for("distributor");
        (items.len() > 1)
            .then(|| view! { <Radios name="distributor" label="Which is yours?" value items error /> })
    };
    view! {
        <p class="verdict" role="status">{move || form.read().door.find(&rates.read().places).says}</p>
        <Keyed key=possible children=choice />
        <div role="status">{move || calculator.lacks_rates().then(|| view! { <NoRates calculator /> })}</div>
    }
}

#[component]
fn NoRates(calculator: Calculator) -> impl IntoView {
    let title = move || {
        let rates = calculator.rates.read();
        let distributors = calculator.form.read().distributors_without_rates(&rates);
        format!("There are no rates here for {}.", listed(distributors.iter().map(|one| &one.name), "or"))
    };
    let way_on = |(href, link, rest): (&'static str, &'static str, &'static str)| {
        view! { <li><a href=href>{link}</a>{rest}</li> }
    };
    let ways_on = (calculator.home == Home::Site).then(|| {
        let ways = [
            ("schedules.html", "Enter its rates", " from its published schedule. Every page then uses them."),
            ("tariffs/index.html#this-year", "Find this year's schedule", ", or compare retail plans."),
            ("glossary.html", "Look up the words on your bill", "."),
        ];
        view! { <ul>{Vec::from(ways.map(way_on))}</ul> }
    });
    view! { <div class="no-rates"><p><strong>{title}</strong></p>{ways_on}</div> }
}
