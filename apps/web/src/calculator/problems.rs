//! Puts each error beside its box, in the words of that box's label.

use gas_tariff_model::subject::{Field, Subject};
use gas_tariff_model::{Error, ErrorCode};
use leptos::prelude::*;

use super::fields::label_of;
use super::lists::box_with_problem;
use super::property::{DISTRIBUTOR, PLACE, USAGE};
use super::{Calculator, Host};

/// An error, as the form shows it.
pub(super) struct Problem {
    /// The id of its control, if it has one.
    pub id: Option<String>,
    /// That control's label, unless the message already says which it is.
    pub label: String,
    pub message: String,
}

impl Calculator {
    pub(super) fn error(self, field: Field) -> Option<Error> {
        let answer = self.answer.read();
        answer.as_ref().err()?.errors.iter().find(|error| error.subject() == field.into()).cloned()
    }

    /// The message to show beside the control with this id. An unknown zone is not an error, and a
    /// distributor or dates with no rates have their own notices.
    pub(super) fn message_for(self, id: &str) -> Option<String> {
        let answer = self.answer.read();
        let unpriced = answer.as_ref().err().filter(|unpriced| unpriced.zones.is_none())?;
        let is_shown = |error: &&Error| match error.code {
            ErrorCode::MissingField => self.is_asked.get(),
            code => code != ErrorCode::NoSchedule,
        };
        let mut problems = unpriced.errors.iter().filter(is_shown).map(|error| self.problem(error));
        let problem = problems.find(|problem| problem.id.as_deref() == Some(id))?;
        (!self.lacks_rates()).then_some(problem.message)
    }

    /// Whether the property's distributor is known, and has no rates here.
    pub fn lacks_rates(self) -> bool {
        !self.form.read().distributors_without_rates(&self.rates.read()).is_empty()
    }

    pub(super) fn problem(self, error: &Error) -> Problem {
        let message = error.in_plain_words();
        let Subject::Field(field) = error.subject() else {
            return Problem { id: None, label: String::new(), message };
        };
        let (form, rates) = (self.form.read(), self.rates.read());
        let is_missing = error.code == ErrorCode::MissingField;
        let is_asking_about_property = is_missing && (self.host == Host::Site || form.property.has_place());
        let (id, message) = match field {
            Field::Network if self.lacks_rates() => (PLACE, "There are no rates here for that distributor."),
            Field::Network if is_asking_about_property && self.asks_for_place() => {
                match form.property.find(&rates).distributors.len() {
                    0 if form.property.has_place() => {
                        (PLACE, "No distributor was found. Check what you entered, or choose the area.")
                    }
                    0 => (PLACE, "Enter the property's postcode or MIRN, or choose its area."),
                    _ => (DISTRIBUTOR, "Choose your distributor."),
                }
            }
            Field::Network if is_missing => (field.name(), "Choose the distributor."),
            Field::Tariff if is_asking_about_property && form.property.usage.is_none() => {
                (USAGE, "Choose whether the property is a home or a business.")
            }
            Field::Tariff if is_missing => (field.name(), "Choose the tariff."),
            Field::Services | Field::Cpi => {
                return Problem { id: box_with_problem(self, field, error), label: String::new(), message };
            }
            Field::Mdq if is_missing && self.own_demand_name().is_some() => {
                let message = format!("Enter the {}, in GJ.", self.own_demand_name().unwrap_or_default());
                return Problem { id: Some(field.name().into()), label: String::new(), message };
            }
            _ => return Problem { id: Some(field.name().into()), label: label_of(self, field), message },
        };
        Problem { id: Some(id.into()), label: String::new(), message: message.into() }
    }
}
