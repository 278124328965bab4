//! The boxes for a tool's inputs. Each is made from the tool's own declaration of it.

use gas_tariff_app_web::kit::{Binding, DateBox, Menu, MenuItem, TextBox, Tick};
use gas_tariff_model::subject::Subject;
use gas_tariff_model::tariff::Schedule;
use gas_tariff_model::value::Date;
use gas_tariff_pricing::catalogue::{Origin, Rates};
use gas_tariff_tools::{Input, InputKind, Value, Values};
use leptos::prelude::*;

use crate::persist::persist;
use crate::work::Work;

/// A page's inputs, as they were before it was reloaded.
pub fn persistent_settings() -> RwSignal<Values> {
    persist("settings", RwSignal::new(Values::default()))
}

/// One input's text.
pub fn text_of(values: impl Into<Binding<Values>>, input: &'static Input) -> Binding<String> {
    let values = values.into();
    let shown = values.clone();
    Binding::new(
        move || shown.get().get(input.name).into(),
        move |text: String| values.update(|values| values.set(input.name, text)),
    )
}

/// A schedule as the value of an input.
pub fn tariff_file(schedule: &Schedule) -> Value {
    Value::File { text: schedule.to_json() }
}

/// The control that suits an input. `items` are the choices of one that has a menu.
#[component]
pub fn InputControl(
    id: String,
    input: &'static Input,
    values: Binding<Values>,
    error: ArcSignal<Option<String>>,
    #[prop(into)] items: Callback<(), Vec<MenuItem>>,
    /// Whether a phone should offer a keypad, which has no minus sign.
    #[prop(optional)]
    numeric: bool,
) -> impl IntoView {
    let (Input { label, hint, .. }, value) = (*input, text_of(values.clone(), input));
    match input.kind {
        InputKind::Tick => {
            let value = Binding::new(
                move || !value.get().is_empty(),
                move |is_ticked: bool| values.update(|values| values.set(input.name, is_ticked)),
            );
            view! { <Tick id label value /> }.into_any()
        }
        InputKind::Date => view! { <DateBox id label value hint error /> }.into_any(),
        InputKind::Choice(_) | InputKind::Schedule => {
            view! { <Menu id label value items=move || items.run(()) hint error /> }.into_any()
        }
        _ => view! { <TextBox id label value hint numeric error /> }.into_any(),
    }
}

/// The box for an input of the tool that `work` runs.
#[component]
pub fn SettingBox(
    work: Work,
    settings: RwSignal<Values>,
    input: &'static Input,
    #[prop(optional)] numeric: bool,
) -> impl IntoView {
    let error = match input.kind {
        InputKind::Tick => ArcSignal::default(),
        _ => work.error_for(Subject::named(input.name)),
    };
    let (id, items) = (input.name.to_owned(), move || years(&work.rates()));
    view! { <InputControl id input values=Binding::from(settings) error items numeric /> }
}

/// Every year that has rates, newest first, with the distributors that have them.
fn years(rates: &Rates) -> Vec<MenuItem> {
    let mut years = Vec::<(Date, String, Vec<String>)>::new();
    for network in rates.listing.iter() {
        for info in &network.schedules {
            // Two schedules in one year are told apart by their first days.
            let is_alone =
                network.schedules.iter().all(|other| other.year != info.year || other.from == info.from);
            let choice = if is_alone { info.year.to_string() } else { info.from.to_string() };
            let is_own =
                network.schedules.iter().any(|one| one.from == info.from && one.origin == Origin::Own);
            let name =
                format!("{}{}", rates.network_name(&network.id), if is_own { " (your own)" } else { "" });
            match years.iter_mut().find(|(_, other, _)| *other == choice) {
                Some((.., networks)) if networks.contains(&name) => {}
                Some((.., networks)) => networks.push(name),
                None => years.insert(
                    years.partition_point(|(from, ..)| *from > info.from),
                    (info.from, choice, vec![name]),
                ),
            }
        }
    }
    let item = |(_, choice, networks): (_, String, Vec<String>)| {
        MenuItem::new(&choice, format!("{choice}: {}", networks.join(", ")))
    };
    Vec::from_iter([MenuItem::new("", "Choose…")].into_iter().chain(years.into_iter().map(item)))
}
