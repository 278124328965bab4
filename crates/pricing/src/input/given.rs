//! What a user has entered, as it was typed. A browser tab stores these types, so their JSON must not change.

use std::collections::BTreeMap;

use gas_tariff_model::subject::{Field, Subject};
use gas_tariff_model::value::text::{quoted, trim};
use gas_tariff_model::value::words::yes_or_no;
use gas_tariff_model::{Error, error_kinds};
use serde::{Deserialize, Serialize};

use super::Input;
use crate::request::Fields;

error_kinds! {
    enum TickError {
        NotYesOrNo { text: String } => InvalidValue, Subject::Request,
            "{} is not yes or no. Enter yes or no.", quoted(text);
    }
}

/// What has been entered for one input.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(untagged)]
pub enum Value {
    /// A box's or a flag's text.
    Text(String),
    /// Whether a box is ticked.
    Tick(bool),
    /// The texts of a flag that can be repeated.
    List(Vec<String>),
    /// A small file, such as a tariff file.
    File {
        /// Its contents.
        text: String,
    },
}

impl From<String> for Value {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<&str> for Value {
    fn from(text: &str) -> Self {
        Self::Text(text.into())
    }
}

impl From<bool> for Value {
    fn from(is_ticked: bool) -> Self {
        Self::Tick(is_ticked)
    }
}

impl From<Vec<String>> for Value {
    fn from(texts: Vec<String>) -> Self {
        Self::List(texts)
    }
}

/// The value of each input that has one, by the input's name.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Values(BTreeMap<String, Value>);

impl Values {
    /// Sets the input with this name.
    pub fn set(&mut self, name: &str, value: impl Into<Value>) {
        self.0.insert(name.into(), value.into());
    }

    /// The value of the input with this name, even if it is blank.
    pub fn value(&self, name: &str) -> Option<&Value> {
        self.0.get(name)
    }

    /// The text of the input with this name. A tick is "yes".
    pub fn get(&self, name: &str) -> &str {
        match self.value(name) {
            Some(Value::Text(text) | Value::File { text }) => text,
            Some(Value::Tick(true)) => "yes",
            Some(Value::Tick(false) | Value::List(_)) | None => "",
        }
    }

    /// An input's text without the spaces around it, unless it is blank.
    pub fn text(&self, input: &Input) -> Option<&str> {
        Some(trim(self.get(input.name))).filter(|text| !text.is_empty())
    }

    /// The texts of an input that takes several.
    pub fn list(&self, input: &Input) -> &[String] {
        match self.value(input.name) {
            Some(Value::List(texts)) => texts,
            Some(Value::Text(text)) => std::slice::from_ref(text),
            _ => &[],
        }
    }

    /// Whether an input is ticked.
    pub fn is_ticked(&self, input: &Input) -> Result<bool, Error> {
        let Some(text) = self.text(input) else { return Ok(false) };
        yes_or_no(text).ok_or_else(|| input.blame(TickError::NotYesOrNo { text: text.into() }))
    }

    /// Whether the input with this name has anything in it.
    pub fn has(&self, name: &str) -> bool {
        match self.value(name) {
            Some(Value::List(texts)) => !texts.is_empty(),
            _ => !trim(self.get(name)).is_empty(),
        }
    }
}

/// Everything that is entered for a tool or a question, apart from its tables.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Given {
    /// Its own inputs.
    #[serde(rename = "texts")]
    pub values: Values,
    /// The network or the bill that it is about. For a file, it fills in what the rows leave blank.
    #[serde(default)]
    pub request: Fields,
}

impl Given {
    /// Nothing but the network's name.
    pub fn about(network: &str) -> Self {
        let mut given = Self::default();
        given.request.set(Field::Network, network);
        given
    }

    /// Sets the input with this name.
    pub fn set(&mut self, name: &str, value: impl Into<Value>) -> &mut Self {
        self.values.set(name, value);
        self
    }

    /// The text of the input with this name.
    pub fn get(&self, name: &str) -> &str {
        self.values.get(name)
    }

    /// Whether the request says more than which network it is about.
    pub fn has_bill(&self) -> bool {
        Field::ALL.iter().any(|&field| field != Field::Network && self.request.has(field))
    }
}
