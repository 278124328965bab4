//! The calculator: its state, its form and its result.

mod fields;
mod form;
mod guide;
mod lists;
mod result;

pub use form::CalculatorView;
pub use result::{NoTotal, ResultView};

use std::sync::Arc;

use leptos::prelude::*;

use gas_tariff::catalogue::Listing;
use gas_tariff::form::Form;
use gas_tariff::request::{Field, Fields};
use gas_tariff::subject::Subject;
use gas_tariff::tariff::ChargedOn;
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

impl Limits {
    /// Whether the visitor cannot change a field.
    pub fn fixes(&self, field: Field) -> bool {
        // A host that fixes the dates fixes the days charged.
        let moves_fixed_dates = field == Field::ReadDay && self.fixes(Field::PreviousReadDate);
        moves_fixed_dates || self.hidden.contains(&field) || self.locked.contains(&field)
    }
}

#[derive(Clone, Copy)]
pub struct Calculator {
    pub rates: RwSignal<Arc<Rates>>,
    pub form: RwSignal<Form>,
    pub limits: RwSignal<Limits>,
    pub bill: Memo<Result<Bill, Vec<Error>>>,
}

impl Calculator {
    pub fn new(catalogue: Catalogue, form: Form, limits: Limits) -> Self {
        let rates = RwSignal::new(Rates::of(catalogue));
        let form = RwSignal::new(form);
        let limits = RwSignal::new(limits);
        let bill = Memo::new(move |_| match limits.read().fault.clone() {
            Some(fault) => Err(vec![fault]),
            None => rates.with(|rates| form.read().quote(&rates.catalogue, &rates.listing)),
        });
        Self { rates, form, limits, bill }
    }

    /// The request on show.
    pub fn fields(self) -> Fields {
        self.form.read().fields(&self.rates.read().listing)
    }

    fn typed(self, field: Field) -> String {
        self.form.read().typed.get(field).into()
    }

    fn set(self, field: Field, text: &str) {
        self.form.write().set(field, text);
    }

    fn error(self, field: Field) -> Option<Error> {
        let subject = Subject::Field(field);
        self.bill.read().as_ref().err()?.iter().find(|error| error.subject() == subject).cloned()
    }

    fn is_fixed(self, field: Field) -> bool {
        self.limits.read().fixes(field)
    }

    fn shows(self, field: Field) -> bool {
        let follows = if field == Field::ReadDay { Field::PreviousReadDate } else { field };
        let is_hidden = [field, follows].iter().any(|field| self.limits.read().hidden.contains(field));
        !is_hidden && self.form.read().needs(&self.rates.read().listing, field)
    }

    fn charges_for_gas(self) -> bool {
        self.form.read().charges_on(&self.rates.read().listing, ChargedOn::Gas)
    }

    /// Picks from a menu, leaving alone whatever the host has fixed.
    fn choose(self, field: Field, value: &str) {
        let mut form = self.form.write();
        let before = form.typed.clone();
        form.choose(&self.rates.read_untracked().listing, field, value);
        for &field in Field::ALL {
            if self.limits.read_untracked().fixes(field) {
                form.typed.set(field, before.get(field));
            }
        }
    }
}
