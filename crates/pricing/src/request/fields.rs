//! A request as it was typed.

use gas_tariff_model::Error;
use gas_tariff_model::subject::Field;

use super::{Request, RequestError};

/// A request as it was typed: text for each field, not yet read. Forms, links and flags hold this,
/// so that a wrong value is kept for its author to fix.
#[derive(Debug, Clone, Default, PartialEq, Eq)]
pub struct Fields {
    values: [String; Field::ALL.len()],
}

impl Fields {
    /// Collects named values. A name that is unknown or repeated is an error.
    pub fn from_pairs<K: AsRef<str>, V: Into<String>>(
        pairs: impl IntoIterator<Item = (K, V)>,
    ) -> Result<Self, Error> {
        let mut fields = Self::default();
        for (name, value) in pairs {
            fields.add(name.as_ref(), value.into())?;
        }
        Ok(fields)
    }

    pub(super) fn add(&mut self, name: &str, value: String) -> Result<(), Error> {
        let field = Field::named(name)?;
        if self.has(field) {
            return Err(RequestError::Repeated { field }.into());
        }
        self.set(field, value);
        Ok(())
    }

    /// A field's text, empty if it has none.
    pub fn get(&self, field: Field) -> &str {
        &self.values[field as usize]
    }

    /// Whether a field has any text.
    pub fn has(&self, field: Field) -> bool {
        let text = self.get(field);
        !text.is_empty() && !text.trim_start().is_empty()
    }

    /// Replaces a field's text.
    pub fn set(&mut self, field: Field, value: impl Into<String>) {
        self.values[field as usize] = value.into();
    }

    /// The fields that have text.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = (Field, &str)> {
        Field::ALL.iter().filter(|&&field| self.has(field)).map(|&field| (field, self.get(field)))
    }

    /// Reads every field, and reports every one that cannot be read.
    pub fn read_all(&self) -> Result<Request, Vec<Error>> {
        let mut request = Request::default();
        let errors: Vec<_> = self.iter().filter_map(|(field, text)| request.set(field, text).err()).collect();
        if errors.is_empty() { Ok(request) } else { Err(errors) }
    }

    /// Reads every field, and reports the first that cannot be read.
    pub fn read(&self) -> Result<Request, Error> {
        self.read_all().map_err(|mut errors| errors.swap_remove(0))
    }
}
