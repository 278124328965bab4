//! The control for each field of a request.

use gas_tariff_model::subject::Field;
use gas_tariff_model::tariff::ChargedOn;
use gas_tariff_model::value::text::capitalised;
use leptos::prelude::*;

use super::Calculator;
use crate::kit::{Binding, DateBox, Menu, MenuItem, TextArea, TextBox, Tick, When};

/// A field's label, and what it means to someone holding a bill.
fn wording(field: Field) -> (&'static str, &'static str) {
    match field {
        Field::Network => ("Distributor", ""),
        Field::Tariff => (
            "Tariff",
            "Ask your retailer if you are not sure. With no tariff, only extra services are priced.",
        ),
        Field::Zone => ("Zone", "Only the distributor can tell you which zone an address is in."),
        Field::From => ("First day", ""),
        Field::To => ("Last day", "This day is included in the bill."),
        Field::PreviousReadDate => ("Previous read date", ""),
        Field::CurrentReadDate => ("Current read date", ""),
        Field::ReadDay => ("Days charged", "The number of days is the same either way."),
        Field::Mj => ("Gas used (MJ)", "Your bill shows this as usage, in megajoules (MJ)."),
        Field::Gj => ("Gas used (GJ)", "One gigajoule (GJ) is 1,000 MJ."),
        Field::DailyGj => {
            ("Gas each day (GJ)", "Enter one figure per day. You can paste a column from a spreadsheet.")
        }
        Field::PreviousIndex => ("Previous meter reading", ""),
        Field::CurrentIndex => ("Current meter reading", ""),
        Field::HeatingValue => {
            ("Heating value", "The MJ per cubic metre, shown on your bill. It is often 37 to 38.")
        }
        Field::PressureFactor => {
            ("Pressure factor", "Shown on your bill. It may be called the correction factor.")
        }
        Field::Dials => ("Number of dials", "Needed only if the meter rolled over to zero."),
        Field::MeterUnit => ("Meter unit", ""),
        Field::Mdq => {
            ("MDQ (GJ)", "Maximum daily quantity: the most gas that the site has agreed to take in a day.")
        }
        Field::Mhq => {
            ("MHQ (GJ)", "Maximum hourly quantity: the most gas that the site has agreed to take in an hour.")
        }
        Field::RatesOf => ("Rates to use", ""),
        Field::Estimate => ("Estimate years that have no schedule", ""),
        _ => (field.label(), ""),
    }
}

pub(super) fn label_of(calculator: Calculator, field: Field) -> String {
    match calculator.own_demand_name().filter(|_| field == Field::Mdq) {
        Some(name) => format!("{} (GJ)", capitalised(&name)),
        None => wording(field).0.into(),
    }
}

/// Those of `fields` that the chosen tariff needs.
#[component]
pub fn FieldGroup(calculator: Calculator, class: &'static str, fields: &'static [Field]) -> impl IntoView {
    let control = |&field| {
        view! { <When is=move || calculator.shows(field)><FieldControl calculator field /></When> }
    };
    view! { <div class=class>{fields.iter().map(control).collect_view()}</div> }
}

#[component]
fn FieldControl(calculator: Calculator, field: Field) -> impl IntoView {
    let id = field.name();
    let (label, _) = wording(field);
    let hint = move || hint(calculator, field);
    let locked = move || calculator.is_fixed(field);
    let error = move || calculator.message_for(id);
    let value = Binding::new(move || calculator.typed(field), move |text| calculator.set(field, &text));
    match field {
        Field::Network | Field::Tariff | Field::Zone | Field::MeterUnit | Field::RatesOf | Field::ReadDay => {
            let items = move || menu_items(calculator, field);
            view! { <Menu id label hint value items error locked /> }.into_any()
        }
        Field::Gj | Field::Mj | Field::DailyGj => {
            let purpose =
                move || if calculator.asks_for(ChargedOn::Gas) { "" } else { ", optional, for overruns" };
            let label = move || format!("{label}{}", purpose());
            if field != Field::DailyGj {
                return view! { <TextBox id label hint value error locked numeric=true /> }.into_any();
            }
            view! { <TextArea id label hint value error locked /> }.into_any()
        }
        Field::Estimate => {
            let set = move |on| calculator.set(field, if on { "true" } else { "" });
            let value = Binding::new(move || calculator.form.read().estimates(), set);
            view! { <Tick id label value locked /> }.into_any()
        }
        _ if Field::PERIOD.contains(&field) => {
            view! { <DateBox id label hint value error locked /> }.into_any()
        }
        _ => {
            let label = move || label_of(calculator, field);
            view! { <TextBox id label hint value error locked numeric=true /> }.into_any()
        }
    }
}

fn hint(calculator: Calculator, field: Field) -> String {
    let rates = calculator.rates.read();
    let network = || rates.catalogue.network(&calculator.typed(Field::Network)).ok();
    let about = match field {
        Field::Network => network().map(|network| &network.about),
        Field::Tariff => {
            network().and_then(|network| network.class(&calculator.typed(field))).map(|class| &class.about)
        }
        Field::Mdq if calculator.own_demand_name().is_some() => {
            return "The gas a day that the site is charged for. Its network invoice or contract has it."
                .into();
        }
        _ => None,
    };
    about.filter(|about| !about.is_empty()).map_or(wording(field).1, String::as_str).into()
}

fn menu_items(calculator: Calculator, field: Field) -> Vec<MenuItem> {
    let rates = calculator.rates.read();
    let form = calculator.form.read();
    let network = rates.catalogue.network(form.typed.get(Field::Network)).ok();
    let mut items = Vec::new();
    match field {
        Field::Network => {
            let networks = rates.catalogue.networks().iter();
            items.extend(
                networks.map(|network| MenuItem::new(&network.id, rates.places.full_name_of(network))),
            );
            if network.is_none()
                && let Some(without_rates) = rates.places.distributor(form.typed.get(field))
            {
                items.push(MenuItem::new(&without_rates.network, &without_rates.name));
            }
        }
        Field::Tariff => {
            if let Some(network) = form.network(&rates.listing) {
                items.extend(network.tariffs.iter().map(|tariff| MenuItem::new(&tariff.id, &tariff.name)));
            }
            items.push(MenuItem::new("", "I don't know"));
        }
        Field::Zone => {
            items.push(MenuItem::new("", "I don't know"));
            if let Some(network) = network {
                let zones = form.zones(&rates.listing);
                items.extend(zones.iter().map(|zone| MenuItem::new(zone, network.zone_name(zone))));
            }
        }
        Field::ReadDay => {
            items = MenuItem::list(&[
                ("", "The default for this distributor"),
                ("current", "Up to and including the current read"),
                ("previous", "From and including the previous read"),
            ])
        }
        Field::MeterUnit => items = MenuItem::list(&[("", "Cubic metres"), ("imperial", "100 cubic feet")]),
        _ => {
            items.push(MenuItem::new("", "The rates in force on the bill's dates"));
            for (value, when) in
                network.into_iter().flat_map(|network| rates.catalogue.choices_of_rates(network))
            {
                items.push(MenuItem::new(value, format!("The rates of {when}")));
            }
        }
    }
    items
}
