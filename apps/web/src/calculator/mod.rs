//! The calculator: its state, its form and its result.

mod form;
mod guide;
mod result;

use std::sync::Arc;

use leptos::prelude::*;

use crate::controls::live_text;
use gas_tariff::catalogue::Listing;
use gas_tariff::form::Form;
use gas_tariff::request::{Field, Fields};
use gas_tariff::{Bill, Catalogue, Error};

/// The schedules in use, and their listing for the menus.
pub struct Rates {
    pub catalogue: Catalogue,
    pub listing: Listing,
}

impl Rates {
    pub fn of(catalogue: Catalogue) -> Arc<Self> {
        Arc::new(Self { listing: catalogue.listing(), catalogue })
    }
}

/// What a widget's host has fixed or taken away.
#[derive(Clone, Default, PartialEq)]
pub struct Limits {
    pub locked: Vec<Field>,
    pub hidden: Vec<Field>,
    /// A fault in the host's own settings. While there is one, nothing is priced.
    pub fault: Option<Error>,
}

#[derive(Clone, Copy)]
pub struct Calculator {
    pub rates: RwSignal<Arc<Rates>>,
    pub form: RwSignal<Form>,
    pub limits: RwSignal<Limits>,
    pub outcome: Memo<Result<Bill, Vec<Error>>>,
    /// True on the site, where other pages can be linked to.
    on_site: bool,
}

impl Calculator {
    pub fn new(rates: Arc<Rates>, form: Form, on_site: bool) -> Self {
        let (rates, form, limits) =
            (RwSignal::new(rates), RwSignal::new(form), RwSignal::new(Limits::default()));
        let outcome = Memo::new(move |_| match limits.read().fault.clone() {
            Some(fault) => Err(vec![fault]),
            None => rates.with(|rates| form.read().quote(&rates.catalogue, &rates.listing)),
        });
        Self { rates, form, limits, outcome, on_site }
    }

    /// The request on show.
    pub fn fields(self) -> Fields {
        self.with(Form::fields)
    }

    fn with<T>(self, read: impl FnOnce(&Form, &Listing) -> T) -> T {
        read(&self.form.read(), &self.rates.read().listing)
    }

    fn typed(self, field: Field) -> String {
        self.form.read().typed.get(field).into()
    }

    fn error(self, field: Field) -> Option<Error> {
        self.outcome.read().as_ref().err()?.iter().find(|error| error.field == field.name()).cloned()
    }

    fn is_hidden(self, field: Field) -> bool {
        self.limits.read().hidden.contains(&field)
    }

    /// Whether the visitor cannot change a field.
    fn is_fixed(self, field: Field) -> bool {
        self.is_hidden(field) || self.limits.read().locked.contains(&field)
    }

    fn shows(self, field: Field) -> bool {
        !self.is_hidden(field) && self.with(|form, listing| form.needs(listing, field))
    }

    /// Picks from a menu, leaving alone whatever the host has fixed.
    fn choose(self, field: Field, value: &str) {
        let (rates, mut form) = (self.rates.get_untracked(), self.form.get_untracked());
        let before = form.typed.clone();
        form.choose(&rates.listing, field, value);
        for &fixed in Field::ALL.iter().filter(|&&field| untrack(|| self.is_fixed(field))) {
            form.typed.set(fixed, before.get(fixed));
        }
        self.form.set(form);
    }

    /// The form beside whatever shows its result.
    pub fn beside(self, output: AnyView) -> AnyView {
        view! {
            <div class="calculator"><div class="columns">
                <form part="form" aria-label="Bill details" novalidate on:submit=|event| event.prevent_default()>
                    {self.form_fields()}
                    <p class="ticker" role="status" part="ticker">{live_text(move || self.announcement())}</p>
                </form>
                <section class="result" part="result" aria-label="Result">{output}</section>
            </div></div>
        }
        .into_any()
    }
}
