//! A request as it was typed.

use super::{Field, MeterUnit, Request, pairs_text};
use crate::value::Exact;
use crate::{Error, ErrorCode};

/// A request as it was typed: text for each field, not yet read. Forms, links and flags hold this,
/// so that a wrong value is kept for its author to mend.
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
            return Err(
                field.error(ErrorCode::ConflictingFields, format!("'{name}' is given twice. Keep one."))
            );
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
        !text.is_empty() && !text.trim().is_empty()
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

impl Request {
    /// Reads a request from named text values.
    pub fn from_pairs<K: AsRef<str>, V: Into<String>>(
        pairs: impl IntoIterator<Item = (K, V)>,
    ) -> Result<Self, Error> {
        Fields::from_pairs(pairs)?.read()
    }

    /// The request as text that reads back to the same request.
    pub fn to_fields(&self) -> Fields {
        fn text(value: Option<impl ToString>) -> String {
            value.map(|value| value.to_string()).unwrap_or_default()
        }
        let megajoules = |gas| (Exact::from(gas) * 1000.into()).round_trimmed(6).ok();
        let mut fields = Fields::default();
        for &field in Field::ALL {
            let value = match field {
                Field::Network => self.network.clone(),
                Field::Tariff => self.tariff.clone(),
                Field::Zone => self.zone.clone(),
                Field::From => text(self.from),
                Field::To => text(self.to),
                Field::PreviousReadDate => text(self.previous_read_date),
                Field::CurrentReadDate => text(self.current_read_date),
                Field::Gj => text(self.gj),
                Field::Mj => text(self.mj.and_then(megajoules)),
                Field::DailyGj => {
                    self.daily_gj.iter().flatten().map(ToString::to_string).collect::<Vec<_>>().join("\n")
                }
                Field::PreviousIndex => text(self.previous_index),
                Field::CurrentIndex => text(self.current_index),
                Field::HeatingValue => text(self.heating_value),
                Field::PressureFactor => text(self.pressure_factor),
                Field::Dials => text(self.dials),
                Field::MeterUnit => text(
                    self.meter_unit
                        .map(|unit| if unit == MeterUnit::Imperial { "imperial" } else { "metric" }),
                ),
                Field::Mdq => text(self.mdq),
                Field::Mhq => text(self.mhq),
                Field::Services => {
                    pairs_text(self.services.iter().map(|(name, count)| (name.clone(), count.to_string())))
                }
                Field::RatesOf => text(self.rates_of),
                Field::Estimate => text(self.estimate.then_some(true)),
                Field::Cpi => pairs_text(self.cpi.iter().map(|(year, cpi)| (year.to_string(), cpi.text()))),
            };
            fields.set(field, value);
        }
        fields
    }

    /// Reads a request from a JSON object.
    pub fn from_json(json: &str) -> Result<Self, Error> {
        Fields::from_json(json)?.read()
    }
}

impl Field {
    /// The field with this name. The error suggests the nearest one.
    pub fn named(name: &str) -> Result<Self, Error> {
        Self::ALL.iter().copied().find(|field| field.name() == name).ok_or_else(|| {
            let choices = crate::value::names::choices(
                name,
                &Self::ALL.iter().map(|field| field.name()).collect::<Vec<_>>(),
            );
            Error::new(
                ErrorCode::UnknownField,
                "",
                format!("{} is not a field. {choices}", crate::value::text::quoted(name)),
            )
            .naming(name.chars().take(60).collect::<String>())
        })
    }

    pub(crate) fn error(self, code: ErrorCode, message: impl Into<String>) -> Error {
        Error::new(code, self.name(), message)
    }

    pub(crate) fn missing(self) -> Error {
        self.error(ErrorCode::MissingField, format!("Give the {}.", self.label()))
    }
}
