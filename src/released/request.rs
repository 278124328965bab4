//! Superseded parts of [`crate::request`] and [`crate::billing`].

use crate::billing::{Note, Observer};
use crate::request::Spelling;
use crate::subject::Subject;
use crate::tariff::Reference;
use crate::value::{Date, Decimal, GasUnit, Gigajoules, Period};
use crate::{Error, Request};

/// Reads a value whose fault is to be blamed on any name at all.
fn blaming<T>(field: &'static str, read: impl Fn(Subject) -> Result<T, Error>) -> Result<T, Error> {
    read(Subject::named(field)).map_err(|error| error.naming(field))
}

impl Spelling {
    /// Reads a date, blaming `field` if it is not one.
    #[deprecated = "use `read_date`"]
    pub fn date(self, field: &'static str, text: &str) -> Result<Date, Error> {
        blaming(field, |subject| self.read_date(subject, text))
    }

    /// Reads a number, blaming `field` if it is not one.
    #[deprecated = "use `read_number`"]
    pub fn number(self, field: &'static str, text: &str) -> Result<Decimal, Error> {
        blaming(field, |subject| self.read_number(subject, text))
    }

    /// Reads a quantity of gas in `unit`, or in the unit written after it.
    #[deprecated = "use `read_gas`"]
    pub fn gas(self, field: &'static str, text: &str, unit: GasUnit) -> Result<Gigajoules, Error> {
        blaming(field, |subject| self.read_gas(subject, text, unit))
    }
}

/// The days that a request is charged for.
#[deprecated = "use `Request::period`"]
pub fn charged_period(request: &Request) -> Result<Period, Error> {
    request.period()
}

/// The gas from a request's meter.
#[deprecated = "use `Request::metered_gas`"]
pub fn metered_gas(
    request: &Request,
    reference: &Reference,
    observer: &mut impl Observer,
) -> Result<Gigajoules, Error> {
    let metered = request.metered(reference)?;
    Note::tell_metered(&metered, observer);
    Ok(metered.gas)
}
