//! The control for each box of a form.

use gas_tariff_app_web::kit::{Binding, DateBox, Keyed, Menu, MenuItem, Radios, TextBox, Tick, When};
use leptos::prelude::*;

use crate::state::FormState;
use crate::wording::{hint, label, split};

/// What every control needs.
struct Parts {
    label: TextProp,
    hint: TextProp,
    value: Binding<String>,
    error: ArcSignal<Option<String>>,
    locked: ArcSignal<bool>,
}

fn parts(form: FormState, id: &str) -> Parts {
    let [of_label, of_hint, of_error, of_lock] = [(); 4].map(|()| id.to_owned());
    Parts {
        label: (move || form.with(|typed| label(typed, &of_label))).into(),
        hint: (move || form.with(|typed| hint(typed, &of_hint))).into(),
        value: form.binding(id),
        error: ArcSignal::derive(move || form.message_for(&of_error)),
        locked: ArcSignal::derive(move || form.is_locked(&of_lock)),
    }
}

/// A box for a date or a figure.
#[component]
pub fn Figure(form: FormState, #[prop(into)] id: String) -> impl IntoView {
    let Parts { label, hint, value, error, locked } = parts(form, &id);
    match split(&id).0 {
        "from" | "to" | "new_from" => view! { <DateBox id label hint value error locked /> }.into_any(),
        // A phone's keyboard for numbers has no dollar sign, and a rate may need one.
        name => {
            let numeric = !matches!(name, "daily" | "rate");
            view! { <TextBox id label hint value error locked numeric /> }.into_any()
        }
    }
}

/// Boxes side by side, except any that are hidden.
#[component]
pub fn Figures(form: FormState, class: &'static str, ids: &'static [&'static str]) -> impl IntoView {
    let figure =
        |&id: &&'static str| view! { <When is=move || !form.is_hidden(id)><Figure form id /></When> };
    view! { <div class=class>{ids.iter().map(figure).collect_view()}</div> }
}

#[component]
pub fn FormMenu(
    form: FormState,
    #[prop(into)] id: String,
    #[prop(into)] items: ArcSignal<Vec<MenuItem>>,
) -> impl IntoView {
    let Parts { label, hint, value, error, locked } = parts(form, &id);
    view! { <Menu id label hint value items error locked /> }
}

/// A menu whose items change. If the chosen item is removed, the menu shows no choice.
#[component]
pub fn LiveMenu(form: FormState, id: &'static str, among: Memo<Vec<(String, String)>>) -> impl IntoView {
    let Parts { label, hint, value, error, locked } = parts(form, id);
    let all = move || among.try_get().unwrap_or_default();
    let shown = move || Some(value.get()).filter(|chosen| all().iter().any(|(value, _)| value == chosen));
    let value = Binding::new(move || shown().unwrap_or_default(), move |text| form.set(id, text));
    let items = move || all().into_iter().map(|(value, name)| MenuItem::new(value, name)).collect();
    view! { <Menu id label hint value items error locked /> }
}

#[component]
pub fn FormRadios(
    form: FormState,
    id: &'static str,
    among: &'static [(&'static str, &'static str)],
) -> impl IntoView {
    let Parts { label, hint, value, error, .. } = parts(form, id);
    view! { <Radios name=id label hint value items=MenuItem::list(among) error /> }
}

#[component]
pub fn FormTick(form: FormState, id: &'static str) -> impl IntoView {
    let set = move |on| form.set(id, if on { "yes" } else { "" });
    let value = Binding::new(move || form.with(|typed| typed.has(id)), set);
    view! { <Tick id label=untrack(|| form.with(|typed| label(typed, id))) value /> }
}

/// A menu of how many rows there are, and those rows. `row` is given its number and the count.
#[component]
pub fn Rows(
    form: FormState,
    id: &'static str,
    counts: std::ops::RangeInclusive<usize>,
    row: impl Fn(usize, usize) -> AnyView + Send + Sync + 'static,
) -> impl IntoView {
    let (least, most) = (*counts.start(), *counts.end());
    let name = |count: usize| if count == 0 { "None".into() } else { count.to_string() };
    let items: Vec<_> = counts.map(|count| MenuItem::new(count, name(count))).collect();
    let count = move || form.with(|typed| typed.count(id, most)).max(least);
    view! {
        <FormMenu form id items />
        <Keyed key=count children=move |count| (1..=count).map(|at| row(at, count)).collect_view() />
    }
}
