//! The calculator: its state, the parts of its form, and its result. The site and the widget each put
//! those parts in their own order.

mod fields;
mod form;
mod lists;
mod problems;
mod property;
mod result;

use std::sync::Arc;

pub use fields::FieldGroup;
pub use form::{BillQuestions, Ticker};
use gas_tariff_forms::{Answer, Form};
use gas_tariff_model::Error;
use gas_tariff_model::subject::Field;
use gas_tariff_model::tariff::ChargedOn;
use gas_tariff_pricing::catalogue::Rates;
use gas_tariff_pricing::request::Fields;
use leptos::prelude::*;
pub use property::{PLACE, PropertyQuestions};
pub use result::{Example, NoBill, ResultView};
use web_sys::Element;

use crate::browser::{focus_within, today};

/// The id of the region that holds the result.
pub const RESULT: &str = "result";

/// What a widget's host has fixed or taken away.
#[derive(Clone, Default, PartialEq)]
pub struct Limits {
    pub locked: Vec<Field>,
    pub hidden: Vec<Field>,
    /// An error in the host's own settings. While there is one, nothing is priced.
    pub problem: Option<Error>,
}

impl Limits {
    /// Whether the visitor cannot change a field.
    pub fn fixes(&self, field: Field) -> bool {
        // A host that fixes the dates fixes the days charged.
        let moves_fixed_dates = field == Field::ReadDay && self.fixes(Field::PreviousReadDate);
        moves_fixed_dates || self.hidden.contains(&field) || self.locked.contains(&field)
    }
}

/// Whose page a calculator is on.
#[derive(Clone, Copy, PartialEq)]
pub enum Host {
    /// On the site, which starts with the place and can link to its other pages.
    Site,
    /// In a widget, which starts with the tariff.
    Widget,
}

#[derive(Clone, Copy)]
pub struct Calculator {
    pub rates: RwSignal<Arc<Rates>>,
    pub form: RwSignal<Form>,
    pub limits: RwSignal<Limits>,
    pub answer: Memo<Answer>,
    /// False until the visitor asks for the answer. Until then, a blank box is not an error.
    pub is_asked: RwSignal<bool>,
    host: Host,
    root: StoredValue<Element, LocalStorage>,
}

impl Calculator {
    /// `root` is the element that it is drawn in.
    pub fn new(host: Host, root: &Element, rates: Rates, form: Form, limits: Limits) -> Self {
        let rates = RwSignal::new(Arc::new(rates));
        let form = RwSignal::new(form);
        let limits = RwSignal::new(limits);
        let answer = move |_: Option<&Answer>| match limits.read().problem.clone() {
            Some(problem) => Err(vec![problem].into()),
            None => form.read().answer(&rates.read(), today()),
        };
        // Each change is passed on: the same error is worded differently as the form changes.
        let answer = Memo::new_with_compare(answer, |_, _| true);
        let is_asked = RwSignal::new(host == Host::Widget);
        Self { rates, form, limits, answer, is_asked, host, root: StoredValue::new_local(root.clone()) }
    }

    /// The request on screen.
    pub fn fields(self) -> Fields {
        self.form.read().fields(&self.rates.read().listing)
    }

    pub fn typed(self, field: Field) -> String {
        self.form.read().typed.get(field).into()
    }

    /// Moves the focus to one of its own elements.
    pub fn focus(self, id: &str) {
        focus_within(self.root.get_value(), id);
    }

    /// Shows the answer or its errors, and moves the focus there.
    pub fn ask(self) {
        self.is_asked.set(true);
        self.focus(RESULT);
    }

    /// Changes the form, leaving alone whatever the host has fixed.
    fn change(self, change: impl FnOnce(&mut Form, &Rates)) {
        let mut form = self.form.write();
        let before = form.typed.clone();
        change(&mut form, &self.rates.read_untracked());
        for &field in Field::ALL {
            if self.limits.read_untracked().fixes(field) {
                form.typed.set(field, before.get(field));
            }
        }
    }

    fn set(self, field: Field, text: &str) {
        self.change(|form, rates| {
            match field {
                Field::Network | Field::Tariff | Field::Zone => form.pick(rates, field, text),
                _ => form.set(field, text),
            }
            // A chosen year's rates would leave nothing to estimate, so each choice undoes the other.
            match field {
                Field::RatesOf if !text.is_empty() => form.set(Field::Estimate, ""),
                Field::Estimate if !text.is_empty() => form.set(Field::RatesOf, ""),
                _ => {}
            }
        });
    }

    pub fn is_fixed(self, field: Field) -> bool {
        self.limits.read().fixes(field)
    }

    /// Whether there is one network and the form is on it, so that there is no distributor to ask about.
    pub fn is_on_only_network(self) -> bool {
        self.rates.read().catalogue.only_network().is_some_and(|only| only.id == self.typed(Field::Network))
    }

    /// Whether a postcode could lead anywhere.
    pub fn asks_for_place(self) -> bool {
        !self.rates.read().places.districts.is_empty()
    }

    /// What the chosen network calls the MDQ, if it has a name of its own for it.
    fn own_demand_name(self) -> Option<String> {
        let rates = self.rates.read();
        let network = rates.catalogue.network(&self.typed(Field::Network)).ok()?;
        Some(network.description.demand_name.clone()).filter(|name| !name.is_empty())
    }

    fn shows(self, field: Field) -> bool {
        let follows = if field == Field::ReadDay { Field::PreviousReadDate } else { field };
        let is_hidden = [field, follows].iter().any(|field| self.limits.read().hidden.contains(field));
        let is_settled = field == Field::Network && self.is_on_only_network();
        !is_hidden && !is_settled && self.form.read().needs(&self.rates.read().listing, field)
    }

    fn asks_for(self, on: ChargedOn) -> bool {
        self.form.read().asks_for(&self.rates.read().listing, on)
    }
}
