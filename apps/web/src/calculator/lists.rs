//! The fields that hold a list of names and values, with a box for each name.

use gas_tariff_model::Error;
use gas_tariff_model::subject::Field;
use gas_tariff_pricing::Request;
use gas_tariff_pricing::request::{pairs, pairs_text};
use leptos::prelude::*;

use super::Calculator;
use crate::browser::today;
use crate::kit::{Binding, Folded, Keyed, TextBox};

/// Text that is not a list has no pairs. Its error is shown with the result.
fn typed_pairs(calculator: Calculator, field: Field) -> Vec<(String, String)> {
    pairs(field, calculator.typed(field).trim()).unwrap_or_default()
}

/// What is wrong with one pair, whatever the others hold.
fn problem_of(field: Field, name: &str, value: String) -> Option<Error> {
    Request::default().set(field, &pairs_text([(name.to_owned(), value)])).err()
}

/// The id of the box that an error about a list is for, if it is for one.
pub(super) fn box_with_problem(calculator: Calculator, field: Field, error: &Error) -> Option<String> {
    let invalid = typed_pairs(calculator, field)
        .into_iter()
        .find(|(name, value)| problem_of(field, name, value.clone()).is_some());
    let name = invalid.map(|(name, _)| name).or(error.suggestion.clone().map(String::from))?;
    Some(format!("{}-{name}", field.name()))
}

#[component]
fn PairBox(
    calculator: Calculator,
    field: Field,
    name: String,
    label: String,
    #[prop(optional)] hint: String,
) -> impl IntoView {
    let id = format!("{}-{name}", field.name());
    let get = {
        let name = name.clone();
        move || {
            let pair = typed_pairs(calculator, field).into_iter().find(|(other, _)| *other == name);
            pair.map_or(String::new(), |(_, value)| value)
        }
    };
    let error = {
        let (name, get) = (name.clone(), get.clone());
        move || {
            let asking =
                || calculator.error(field).filter(|error| error.suggestion.as_deref() == Some(&name));
            Some(problem_of(field, &name, get()).or_else(asking)?.to_string())
        }
    };
    let set = move |text| {
        let mut all = typed_pairs(calculator, field);
        all.retain(|(other, _)| *other != name);
        all.push((name.clone(), text));
        calculator.set(field, &pairs_text(all));
    };
    let locked = move || calculator.is_fixed(field);
    view! { <TextBox id label hint value=Binding::new(get, set) error locked numeric=true /> }
}

#[component]
pub fn ServiceBoxes(calculator: Calculator) -> impl IntoView {
    let names = move || {
        let rates = calculator.rates.read();
        let offered = calculator.form.read().services(&rates.catalogue, today());
        let mut names: Vec<_> =
            offered.iter().map(|one| [&one.id, &one.label, &one.about].map(String::clone)).collect();
        for (name, _) in typed_pairs(calculator, Field::Services) {
            if offered.iter().all(|one| one.id != name) {
                names.push([name.clone(), name, String::new()]);
            }
        }
        names
    };
    let service = move |[name, label, hint]: [String; 3]| {
        view! { <PairBox calculator field=Field::Services name label hint /> }
    };
    let boxes = move |names: Vec<[String; 3]>| {
        let open = !calculator.typed(Field::Services).is_empty();
        (!names.is_empty()).then(|| {
            view! {
                <Folded summary="Add extra services, such as a special read" open>
                    <p class="hint">{"Enter how many times each service was done."}</p>
                    <div class="pair">{names.into_iter().map(service).collect_view()}</div>
                </Folded>
            }
        })
    };
    view! { <Keyed key=names children=boxes /> }
}

/// A box for each year whose CPI was given or asked for. A box stays while its text is retyped.
#[component]
pub fn CpiBoxes(calculator: Calculator) -> impl IntoView {
    let years = ArcMemo::new(move |before: Option<&Vec<String>>| {
        let mut years = before.cloned().unwrap_or_default();
        let given = typed_pairs(calculator, Field::Cpi).into_iter().map(|(year, _)| year);
        let asked = calculator.error(Field::Cpi).and_then(|error| error.suggestion.clone());
        for year in given.chain(asked.map(String::from)) {
            if !years.contains(&year) {
                years.push(year);
            }
        }
        years
    });
    let year_box = move |year: String| {
        let label = format!("Inflation (CPI) for {year}, in %");
        view! { <PairBox calculator field=Field::Cpi label name=year /> }
    };
    view! { <div class="pair">{move || years.get().into_iter().map(year_box).collect_view()}</div> }
}
