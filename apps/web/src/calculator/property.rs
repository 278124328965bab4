//! Asks where the property is and what it is, and says whose network that suggests.

use gas_tariff_forms::{ELSEWHERE, Usage};
use gas_tariff_model::subject::Field;
use gas_tariff_model::value::text::{grouped, listed};
use leptos::prelude::*;

use super::Calculator;
use crate::kit::{Binding, Keyed, Menu, MenuItem, Radios, TextBox, When};

pub const PLACE: &str = "place";
pub(super) const DISTRIBUTOR: &str = "distributor";
pub(super) const USAGE: &str = "use";
const USAGES: &[(&str, &str)] = &[
    (Usage::Home.word(), "A home"),
    (Usage::Business.word(), "A business"),
    (Usage::Large.word(), "A very large site"),
];

/// Any children are the next steps for a distributor that has no rates.
#[component]
pub fn PropertyQuestions(
    calculator: Calculator,
    #[prop(optional)] children: Option<ChildrenFn>,
) -> impl IntoView {
    let form = calculator.form;
    let place = Binding::new(
        move || form.read().property.place.clone(),
        move |text| calculator.change(|form, rates| form.set_place(rates, &text)),
    );
    let area = Binding::new(
        move || form.read().property.area.clone(),
        move |text| calculator.change(|form, rates| form.set_area(rates, &text)),
    );
    let usage = Binding::new(
        move || form.read().property.usage.map_or("", Usage::word).into(),
        move |word: String| {
            if let Some(usage) = Usage::ALL.into_iter().find(|usage| usage.word() == word) {
                calculator.change(|form, rates| form.set_usage(rates, usage));
            }
        },
    );
    let rates = calculator.rates.get_untracked();
    let knows_mirns = rates.places.distributors().iter().any(|one| one.mirn_start.is_some());
    let (label, hint) = if knows_mirns && !untrack(|| calculator.is_on_only_network()) {
        ("Postcode or MIRN", "The MIRN is your meter's 10- or 11-digit number, shown on your bill.")
    } else {
        ("Postcode", "")
    };
    let no_rates = move || {
        let rates = calculator.rates.read();
        let distributors = form.read().distributors_without_rates(&rates);
        format!("There are no rates here for {}.", listed(distributors.iter().map(|one| &one.name), "or"))
    };
    view! {
        <When is=move || calculator.asks_for_place()>
            <TextBox id=PLACE label hint value=place.clone()
                error=move || calculator.message_for(PLACE) />
            <Distributor calculator area=area.clone() />
        </When>
        <div role="status">
            <When is=move || calculator.lacks_rates()>
                <div class="no-rates">
                    <p>{no_rates}</p>
                    {children.as_ref().map(|next_steps| next_steps())}
                </div>
            </When>
        </div>
        <When is=move || !calculator.lacks_rates()>
            <Radios name=USAGE label="Is the property a home or a business?" value=usage.clone()
                items=MenuItem::list(USAGES)
                hint=move || large_site(calculator) error=move || calculator.message_for(USAGE) />
        </When>
    }
}

fn large_site(calculator: Calculator) -> String {
    let rates = calculator.rates.read();
    let mut classes = rates.catalogue.networks().iter().flat_map(|network| &network.classes);
    match classes.find_map(|class| class.from_gj) {
        Some(line) => {
            format!(
                "A very large site, such as a factory or a hospital, uses {} GJ a year or more.",
                grouped(line)
            )
        }
        None => "A very large site is one such as a factory or a hospital.".into(),
    }
}

/// The menu of areas, and then the likely distributor for the place, or a choice if there are several.
#[component]
fn Distributor(calculator: Calculator, area: Binding<String>) -> impl IntoView {
    let (form, rates) = (calculator.form, calculator.rates);
    let areas = move || {
        let rates = rates.read();
        rates.places.areas().chain([ELSEWHERE]).map(|name| MenuItem::new(name, name)).collect::<Vec<_>>()
    };
    let possible = move || {
        let rates = rates.read();
        let found = form.read().property.find(&rates);
        found.distributors.iter().map(|one| MenuItem::new(&one.network, &one.name)).collect::<Vec<_>>()
    };
    let choice = move |items: Vec<MenuItem>| {
        let get =
            move || form.read().distributor(&rates.read()).map_or(String::new(), |one| one.network.clone());
        let value = Binding::new(get, move |id| calculator.set(Field::Network, &id));
        let error = move || calculator.message_for(DISTRIBUTOR);
        (items.len() > 1).then(
            || view! { <Radios name=DISTRIBUTOR label="Which distributor is yours?" value items error /> },
        )
    };
    view! {
        <When is=move || rates.read().places.areas().next().is_some()>
            <Menu id="area" label="Or choose your area" value=area.clone() items=areas />
        </When>
        <p class="verdict" role="status">{move || form.read().property.find(&rates.read()).message}</p>
        <Keyed key=possible children=choice />
    }
}
