//! A form's state: what is typed, what is wrong with it, and what may be changed.

use gas_tariff_app_web::browser::focus_within;
use gas_tariff_app_web::calculator::RESULT;
use gas_tariff_app_web::kit::Binding;
use gas_tariff_forms::retail::Typed;
use gas_tariff_model::{Error, ErrorCode};
use gas_tariff_pricing::catalogue::Rates;
use leptos::prelude::*;
use web_sys::Element;

#[derive(Clone, Copy)]
pub struct FormState {
    pub rates: RwSignal<Rates>,
    pub typed: RwSignal<Typed>,
    /// Whether the visitor has asked for the answer. Until then, a blank box is not an error.
    pub is_asked: RwSignal<bool>,
    pub problems: RwSignal<Vec<Error>>,
    /// The box that is being typed in. A half-typed figure is not an error either.
    pub typing_in: RwSignal<String>,
    /// The ids of the boxes that a widget's host has locked, and of those that it has hidden.
    pub locked: RwSignal<Vec<&'static str>>,
    pub hidden: RwSignal<Vec<&'static str>>,
    root: StoredValue<Element, LocalStorage>,
}

impl FormState {
    pub fn new(root: &Element, rates: Rates) -> Self {
        Self {
            rates: RwSignal::new(rates),
            typed: RwSignal::default(),
            is_asked: RwSignal::default(),
            problems: RwSignal::default(),
            typing_in: RwSignal::default(),
            locked: RwSignal::default(),
            hidden: RwSignal::default(),
            root: StoredValue::new_local(root.clone()),
        }
    }

    /// Shows each of an answer's errors beside its box.
    pub fn show_errors_of(self, problems: impl Fn() -> Vec<Error> + 'static) {
        Effect::new(move || self.problems.set(problems()));
    }

    /// Reads from what is typed. A view that has just been removed gets the default.
    pub fn with<T: Default>(self, read: impl FnOnce(&Typed) -> T) -> T {
        self.typed.try_with(read).unwrap_or_default()
    }

    pub fn is(self, id: &str, value: &str) -> bool {
        self.with(|typed| typed.is(id, value))
    }

    pub fn set(self, id: &str, text: impl Into<String>) {
        self.typed.write().set(id, text);
    }

    pub fn binding(self, id: &str) -> Binding<String> {
        let (read, written) = (id.to_owned(), id.to_owned());
        Binding::new(move || self.with(|typed| typed.get(&read).into()), move |text| self.set(&written, text))
    }

    pub fn is_locked(self, id: &str) -> bool {
        self.locked.try_with(|ids| ids.contains(&id)).unwrap_or_default()
    }

    pub fn is_hidden(self, id: &str) -> bool {
        self.hidden.try_with(|ids| ids.contains(&id)).unwrap_or_default()
    }

    /// The error to show beside a box.
    pub fn message_for(self, id: &str) -> Option<String> {
        let problem =
            self.problems.try_with(|all| all.iter().find(|problem| problem.field == id).cloned())??;
        let is_early = problem.code == ErrorCode::MissingField || *self.typing_in.try_read()? == id;
        (!is_early || self.is_asked.try_get()?).then(|| problem.message.clone())
    }

    pub fn focus(self, id: &str) {
        focus_within(self.root.get_value(), id);
    }

    pub fn ask(self) {
        self.is_asked.set(true);
        self.focus(RESULT);
    }
}
