//! The answer that a page leads with.

use std::fmt;

use gas_tariff_model::value::Money;
use gas_tariff_pricing::diagnostics::Label;
use serde::{Deserialize, Serialize};

/// A figure, and a sentence that says what it is. It displays as one line, with its labels.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
pub struct Headline {
    /// As in "$106.28".
    pub figure: String,
    /// As in "including GST".
    pub unit: String,
    /// What must go wherever the figure goes, such as "Estimate" or "Example".
    pub labels: Vec<Label>,
    /// What the figure means.
    pub sentence: String,
}

impl Headline {
    /// A headline with no labels.
    pub fn new(figure: impl Into<String>, unit: &str, sentence: impl Into<String>) -> Self {
        Self { figure: figure.into(), unit: unit.into(), labels: Vec::new(), sentence: sentence.into() }
    }

    /// A name for a file of the figure, after its labels: "estimate-priced.csv".
    pub fn file_name(&self, name: &str) -> String {
        let labels = Label::texts(&self.labels);
        let words = labels.iter().flat_map(|label| label.split([' ', ',']));
        let words: Vec<_> = words.filter(|word| !word.is_empty()).map(str::to_ascii_lowercase).collect();
        if words.is_empty() { name.into() } else { format!("{}-{name}", words.join("-")) }
    }

    /// A figure that lies between two amounts, or is both.
    pub fn range(least: Money, most: Money) -> String {
        if least == most { least.dollars() } else { format!("{} to {}", least.dollars(), most.dollars()) }
    }
}

impl fmt::Display for Headline {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        if !self.labels.is_empty() {
            write!(f, "{}: ", Label::texts(&self.labels).join(", "))?;
        }
        f.write_str(&self.figure)?;
        if self.unit.is_empty() { Ok(()) } else { write!(f, " {}", self.unit) }
    }
}
