//! The control for each box of a form.

use gas_tariff_app_web::kit::{Binding, DateBox, Keyed, Menu, MenuItem, Radios, TextBox, Tick, When};
use leptos::prelude::*;

use crate::sheet::Sheet;
use crate::wording::{hint, label, split};

/// What every control needs.
struct Parts {
    label: TextProp,
    hint: TextProp,
    value: Binding<String>,
    error: ArcSignal<Option<String>>,
    locked: ArcSignal<bool>,
}

fn parts(sheet: Sheet, id: &str) -> Parts {
    let [of_label, of_hint, of_error, of_lock] = [(); 4].map(|()| id.to_owned());
    Parts {
        label: (move || sheet.with(|typed| label(typed, &of_label))).into(),
        hint: (move || sheet.with(|typed| hint(typed, &of_hint))).into(),
        value: sheet.binding(id),
        error: ArcSignal::derive(move || sheet.message_for(&of_error)),
        locked: ArcSignal::derive(move || sheet.is_locked(&of_lock)),
    }
}

/// A box for a date or a figure.
#[component]
pub fn Figure(sheet: Sheet, #[prop(into)] id: String) -> impl IntoView {
    let Parts { label, hint, value, error, locked } = parts(sheet, &id);
    match split(&id).0 {
        "from" | "to" | "new_from" => view! { <DateBox id label hint value error locked /> }.into_any(),
        // A phone's keyboard for numbers has no dollar sign, and the fault that asks for one needs it.
        name => {
            let numeric = !matches!(name, "daily" | "rate");
            view! { <TextBox id label hint value error locked numeric /> }.into_any()
        }
    }
}

/// Boxes side by side, less any that are hidden.
#[component]
pub fn Figures(sheet: Sheet, class: &'static str, ids: &'static [&'static str]) -> impl IntoView {
    let figure =
        |&id: &&'static str| view! { <When is=move || !sheet.is_hidden(id)><Figure sheet id /></When> };
    view! { <div class=class>{ids.iter().map(figure).collect_view()}</div> }
}

#[component]
pub fn Pick(
    sheet: Sheet,
    #[prop(into)] id: String,
    #[prop(into)] items: ArcSignal<Vec<MenuItem>>,
) -> impl IntoView {
    let Parts { label, hint, value, error, locked } = parts(sheet, &id);
    view! { <Menu id label hint value items error locked /> }
}

/// A menu of values that come and go. One that has gone reads as not chosen.
#[component]
pub fn PickAmong(sheet: Sheet, id: &'static str, among: Memo<Vec<(String, String)>>) -> impl IntoView {
    let Parts { label, hint, value, error, locked } = parts(sheet, id);
    let all = move || among.try_get().unwrap_or_default();
    let shown = move || Some(value.get()).filter(|chosen| all().iter().any(|(value, _)| value == chosen));
    let value = Binding::new(move || shown().unwrap_or_default(), move |text| sheet.set(id, text));
    let items = move || all().into_iter().map(|(value, name)| MenuItem::new(value, name)).collect();
    view! { <Menu id label hint value items error locked /> }
}

#[component]
pub fn Either(
    sheet: Sheet,
    id: &'static str,
    among: &'static [(&'static str, &'static str)],
) -> impl IntoView {
    let Parts { label, hint, value, error, .. } = parts(sheet, id);
    view! { <Radios name=id label hint value items=MenuItem::list(among) error /> }
}

#[component]
pub fn Switch(sheet: Sheet, id: &'static str) -> impl IntoView {
    let set = move |on| sheet.set(id, if on { "yes" } else { "" });
    let value = Binding::new(move || sheet.with(|typed| typed.has(id)), set);
    view! { <Tick id label=untrack(|| sheet.with(|typed| label(typed, id))) value /> }
}

/// A menu of how many rows there are, and those rows. `row` is given its number and the count.
#[component]
pub fn Rows(
    sheet: Sheet,
    id: &'static str,
    counts: std::ops::RangeInclusive<usize>,
    row: impl Fn(usize, usize) -> AnyView + Send + Sync + 'static,
) -> impl IntoView {
    let (least, most) = (*counts.start(), *counts.end());
    let name = |count: usize| if count == 0 { "None".into() } else { count.to_string() };
    let items: Vec<_> = counts.map(|count| MenuItem::new(count, name(count))).collect();
    let count = move || sheet.with(|typed| typed.count(id, most)).max(least);
    view! {
        <Pick sheet id items />
        <Keyed key=count children=move |count| (1..=count).map(|at| row(at, count)).collect_view() />
    }
}
