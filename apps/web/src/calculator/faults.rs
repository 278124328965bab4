//! Puts each error beside its box, in the words of that box's label.

use leptos::prelude::*;

use super::door::{PLACE, USAGE};
use super::fields::wording;
use super::lists::box_at_fault;
use super::{Calculator, Home};
use gas_tariff::request::Field;
use gas_tariff::subject::Subject;
use gas_tariff::{Error, ErrorCode};

/// An error, as the form shows it.
pub(super) struct Fault {
    /// The id of its control, if it has one.
    pub id: Option<String>,
    /// That control's label, unless the message already says which it is.
    pub label: &'static str,
    pub message: String,
}

impl Calculator {
    pub(super) fn error(self, field: Field) -> Option<Error> {
        let answer = self.answer.read();
        answer.as_ref().err()?.errors.iter().find(|error| error.subject() == field.into()).cloned()
    }

    /// The message that stands beside the control with this id. An unknown zone is no fault, and dates
    /// with no rates have their ways on beside the result.
    pub(super) fn message_for(self, id: &str) -> Option<String> {
        let answer = self.answer.read();
        let unpriced = answer.as_ref().err().filter(|unpriced| unpriced.zones.is_none())?;
        let is_shown = |error: &&Error| match error.code {
            ErrorCode::MissingField => self.is_asked.get(),
            ErrorCode::UnknownNetwork => !self.lacks_rates(),
            code => code != ErrorCode::NoSchedule,
        };
        let mut faults = unpriced.errors.iter().filter(is_shown).map(|error| self.fault(error));
        Some(faults.find(|fault| fault.id.as_deref() == Some(id))?.message)
    }

    /// Whether the property's distributor is known, and has no rates here.
    pub fn lacks_rates(self) -> bool {
        !self.form.read().distributors_without_rates(&self.rates.read()).is_empty()
    }

    pub(super) fn fault(self, error: &Error) -> Fault {
        let message = error.in_plain_words();
        let Subject::Field(field) = error.subject() else { return Fault { id: None, label: "", message } };
        let asking =
            |id: &str, message: &str| Fault { id: Some(id.into()), label: "", message: message.into() };
        let is_at_door = self.home == Home::Site && error.code == ErrorCode::MissingField;
        let (form, rates) = (self.form.read(), self.rates.read());
        match field {
            Field::Network if is_at_door && form.door.find(&rates.places).distributors.len() > 1 => {
                asking("distributor", "Choose your distributor.")
            }
            Field::Network if is_at_door => asking(PLACE, "Say where the property is."),
            Field::Tariff if is_at_door && form.door.usage.is_none() => {
                asking(USAGE, "Say whether it is a home or a business.")
            }
            Field::Tariff if is_at_door => asking(field.name(), "Choose the tariff."),
            Field::Services | Field::Cpi => {
                Fault { id: box_at_fault(self, field, error), label: "", message }
            }
            _ => Fault { id: Some(field.name().into()), label: wording(field).0, message },
        }
    }
}
