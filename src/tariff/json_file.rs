//! Tariff files written as JSON, which is also how the shipped data is embedded.

use std::fmt::Display;

use serde::de::value::StrDeserializer;
use serde::de::{self, DeserializeOwned, DeserializeSeed, Visitor};

use super::file::{checked_size, checked_version, missing_key, unknown};
use super::{Fault, Schedule};
use crate::value::json::Reader;

impl Schedule {
    /// Reads and validates a tariff file written as JSON.
    pub fn from_json(text: &str) -> Result<Self, Vec<Fault>> {
        let fault = |at: &Reader<'_>, message: &str| vec![Fault::new(at.to_string(), message)];
        let mut reader = Reader::checked(checked_size(text)?)
            .map_err(|at| fault(&at, "this is not JSON. Check the quotes, commas and brackets here."))?;
        if let Some(entries) = reader.clone().entries(*b"{}") {
            checked_version(entries.iter().find(|(key, _)| key == "format").map(|(_, version)| &**version))?;
        }
        read::<Self>(&mut reader).map_err(|Misfit(message)| fault(&reader, &message))?.validated()
    }

    /// The schedule as a JSON tariff file.
    pub fn to_json(&self) -> String {
        serde_json::to_string_pretty(self).unwrap_or_default() + "\n"
    }
}

/// Reads JSON into a type. After a failure, the reader is at the fault.
pub(crate) fn read<T: DeserializeOwned>(reader: &mut Reader<'_>) -> Result<T, Misfit> {
    T::deserialize(reader)
}

/// Why a value does not fit its type. It is one pointer, to keep the code that passes it on small.
#[derive(Debug)]
#[allow(clippy::box_collection)]
pub struct Misfit(Box<String>);

impl Misfit {
    #[inline(never)]
    fn new(message: String) -> Self {
        Self(message.into())
    }

    fn wants(kind: &str) -> Self {
        Self::new(format!("the value is of the wrong kind. Give {kind}."))
    }
}

impl Display for Misfit {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str(&self.0)
    }
}

impl std::error::Error for Misfit {}

impl de::Error for Misfit {
    fn custom<T: Display>(message: T) -> Self {
        Self::new(message.to_string())
    }
    // Serde's own wording of these two would bring in the formatting of floats.
    fn invalid_type(_: de::Unexpected<'_>, wanted: &dyn de::Expected) -> Self {
        Self::wants(&wanted.to_string())
    }
    fn invalid_value(found: de::Unexpected<'_>, wanted: &dyn de::Expected) -> Self {
        Self::invalid_type(found, wanted)
    }
    fn unknown_variant(name: &str, known: &'static [&'static str]) -> Self {
        Self::new(unknown("value", name, known))
    }
    fn unknown_field(name: &str, known: &'static [&'static str]) -> Self {
        Self::new(unknown("key", name, known))
    }
    fn missing_field(name: &'static str) -> Self {
        Self::new(missing_key(name))
    }
    fn duplicate_field(name: &'static str) -> Self {
        Self::new(format!("the key '{name}' is given twice. Keep one."))
    }
}

/// The steps that every type shares. They are not generic, so that there is one copy of each.
impl Reader<'_> {
    fn quoted(&mut self) -> Result<String, Misfit> {
        self.string().ok_or_else(|| Misfit::wants("text in quotes"))
    }

    fn enter(&mut self, bracket: u8) -> Result<(), Misfit> {
        self.open(bracket).ok_or_else(|| {
            Misfit::wants(if bracket == b'[' { "a list in [ ]" } else { "keys and values in { }" })
        })
    }

    fn next_name(&mut self) -> Option<String> {
        self.more(b'}')?.then(|| self.key())?
    }

    fn is_null(&mut self) -> bool {
        self.peek() == Some(b'n') && self.value().is_some()
    }
}

/// Only what the data files use. The syntax has been checked already.
impl<'de> de::Deserializer<'de> for &mut Reader<'_> {
    type Error = Misfit;

    /// A decimal or a date, as the text that was written.
    fn deserialize_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Misfit> {
        visitor.visit_str(&self.text().unwrap_or_default())
    }

    fn deserialize_bool<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Misfit> {
        let word = self.value().filter(|word| matches!(*word, "true" | "false"));
        visitor.visit_bool(word.ok_or_else(|| Misfit::wants("true or false"))? == "true")
    }

    fn deserialize_u32<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Misfit> {
        visitor.visit_u32(
            self.value()
                .and_then(|digits| digits.parse().ok())
                .ok_or_else(|| Misfit::wants("a whole number"))?,
        )
    }

    fn deserialize_i32<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Misfit> {
        visitor.visit_i32(
            self.value()
                .and_then(|digits| digits.parse().ok())
                .ok_or_else(|| Misfit::wants("a whole number"))?,
        )
    }

    fn deserialize_string<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Misfit> {
        visitor.visit_string(self.quoted()?)
    }

    fn deserialize_option<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Misfit> {
        if self.is_null() { visitor.visit_none() } else { visitor.visit_some(self) }
    }

    fn deserialize_seq<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Misfit> {
        self.enter(b'[')?;
        visitor.visit_seq(self)
    }

    fn deserialize_map<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Misfit> {
        self.enter(b'{')?;
        visitor.visit_map(self)
    }

    fn deserialize_struct<V: Visitor<'de>>(
        self,
        _: &str,
        _: &[&str],
        visitor: V,
    ) -> Result<V::Value, Misfit> {
        self.deserialize_map(visitor)
    }

    fn deserialize_enum<V: Visitor<'de>>(self, _: &str, _: &[&str], visitor: V) -> Result<V::Value, Misfit> {
        visitor.visit_enum(StrDeserializer::new(&self.quoted()?))
    }

    fn deserialize_ignored_any<V: Visitor<'de>>(self, visitor: V) -> Result<V::Value, Misfit> {
        self.value();
        visitor.visit_unit()
    }

    serde::forward_to_deserialize_any! {
        i8 i16 i64 u8 u16 u64 f32 f64 char str bytes byte_buf unit unit_struct newtype_struct tuple tuple_struct identifier
    }
}

impl<'de> de::SeqAccess<'de> for Reader<'_> {
    type Error = Misfit;

    fn next_element_seed<T: DeserializeSeed<'de>>(&mut self, seed: T) -> Result<Option<T::Value>, Misfit> {
        if self.more(b']') == Some(true) { seed.deserialize(self).map(Some) } else { Ok(None) }
    }
}

impl<'de> de::MapAccess<'de> for Reader<'_> {
    type Error = Misfit;

    fn next_key_seed<K: DeserializeSeed<'de>>(&mut self, seed: K) -> Result<Option<K::Value>, Misfit> {
        self.next_name().map(|name| seed.deserialize(StrDeserializer::new(&name))).transpose()
    }

    fn next_value_seed<V: DeserializeSeed<'de>>(&mut self, seed: V) -> Result<V::Value, Misfit> {
        seed.deserialize(self)
    }
}
