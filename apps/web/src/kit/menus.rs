//! Controls that pick one of several values.

use leptos::prelude::*;

use super::Binding;
use super::controls::{Labelled, Remarks, described_by, invalid};

#[derive(Clone, PartialEq)]
pub struct MenuItem {
    pub value: String,
    pub label: String,
}

impl MenuItem {
    pub fn new(value: impl ToString, label: impl ToString) -> Self {
        Self { value: value.to_string(), label: label.to_string() }
    }

    /// Items from pairs of a value and its label.
    pub fn list(pairs: &[(&str, &str)]) -> Vec<Self> {
        pairs.iter().map(|(value, label)| Self::new(value, label)).collect()
    }
}

/// A value that is not among the items is shown as one, so that it is never replaced unseen.
#[component]
pub fn Menu(
    #[prop(into)] id: String,
    #[prop(into)] label: TextProp,
    #[prop(into)] value: Binding<String>,
    #[prop(into)] items: ArcSignal<Vec<MenuItem>>,
    #[prop(optional, into)] hint: TextProp,
    #[prop(optional, into)] error: ArcSignal<Option<String>>,
    #[prop(optional, into)] locked: ArcSignal<bool>,
) -> impl IntoView {
    let shown = value.clone();
    let options = move || {
        let chosen = shown.get();
        let mut items = items.get();
        if items.iter().all(|item| item.value != chosen) {
            items.insert(0, MenuItem::new(&chosen, if chosen.is_empty() { "Choose…" } else { &chosen }));
        }
        let option = |MenuItem { value, label }| {
            let selected = value == chosen;
            view! { <option value=value prop:selected=selected>{label}</option> }
        };
        items.into_iter().map(option).collect_view()
    };
    view! {
        <Labelled id=id.clone() label hint error=error.clone()>
            <select part="input" id=id.clone() name=id.clone() disabled=locked
                aria-describedby=described_by(&id) aria-invalid=invalid(error)
                on:change=move |event| value.set(event_target_value(&event))>
                {options}
            </select>
        </Labelled>
    }
}

/// One of a fixed set of typed values.
pub struct Alternative<T> {
    pub value: T,
    /// What stands for it in the document, and in a link.
    pub name: &'static str,
    pub label: &'static str,
}

impl<T: Copy + PartialEq + Send + Sync + 'static> Alternative<T> {
    pub const fn new(value: T, name: &'static str, label: &'static str) -> Self {
        Self { value, name, label }
    }

    pub fn named(among: &[Self], name: &str) -> Option<T> {
        among.iter().find(|one| one.name == name).map(|one| one.value)
    }

    /// A value's name, or nothing if it is not among these.
    pub fn name_of(among: &[Self], value: T) -> &'static str {
        among.iter().find(|one| one.value == value).map_or("", |one| one.name)
    }

    fn items(among: &[Self]) -> Vec<MenuItem> {
        among.iter().map(|one| MenuItem::new(one.name, one.label)).collect()
    }

    fn by_name(among: &'static [Self], typed: Binding<T>) -> Binding<String> {
        let shown = typed.clone();
        let set = move |name: String| {
            if let Some(value) = Self::named(among, &name) {
                typed.set(value);
            }
        };
        Binding::new(move || Self::name_of(among, shown.get()).into(), set)
    }
}

/// A menu of typed values.
#[component]
pub fn TypedMenu<T: Copy + PartialEq + Send + Sync + 'static>(
    #[prop(into)] id: String,
    label: &'static str,
    value: Binding<T>,
    among: &'static [Alternative<T>],
) -> impl IntoView {
    view! { <Menu id label value=Alternative::by_name(among, value) items=Alternative::items(among) /> }
}

/// A row of radio buttons.
#[component]
pub fn Choice<T: Copy + PartialEq + Send + Sync + 'static>(
    name: &'static str,
    label: &'static str,
    value: Binding<T>,
    among: &'static [Alternative<T>],
) -> impl IntoView {
    view! { <Radios name label value=Alternative::by_name(among, value) items=Alternative::items(among) /> }
}

/// Radio buttons, of which none need be chosen yet. The first has the group's name as its id.
#[component]
pub fn Radios(
    name: &'static str,
    #[prop(into)] label: TextProp,
    value: Binding<String>,
    items: Vec<MenuItem>,
    #[prop(optional, into)] hint: TextProp,
    #[prop(optional, into)] error: ArcSignal<Option<String>>,
) -> impl IntoView {
    let radio = |(at, item): (usize, MenuItem)| {
        let (shown, chosen) = (value.clone(), value.clone());
        view! {
            <label>
                <input type="radio" id=(at == 0).then_some(name) name=name value=item.value.clone()
                    prop:checked=move || shown.get() == item.value
                    on:change=move |event| chosen.set(event_target_value(&event)) />
                {item.label}
            </label>
        }
    };
    view! {
        <fieldset class="choice" part="choice" aria-describedby=described_by(name)>
            <legend>{move || label.get()}</legend>
            {items.into_iter().enumerate().map(radio).collect_view()}
            <Remarks id=name hint error />
        </fieldset>
    }
}
