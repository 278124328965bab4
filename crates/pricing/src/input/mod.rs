//! The inputs of a tool or a question. Each is declared once, and gets its flag and its box from that.

mod given;

use gas_tariff_model::Error;
use gas_tariff_model::subject::Setting;
use gas_tariff_model::tariff::Network;
pub use given::{Given, Value, Values};

use crate::Catalogue;

/// The value and the label of each choice.
pub type Choices = Vec<(String, String)>;

/// One input of a tool.
#[derive(Debug, Clone, Copy)]
pub struct Input {
    /// Its name in [`Given`] and in an error's `field`. Its flag has hyphens in place of underscores.
    pub name: &'static str,
    /// Its label in a form.
    pub label: &'static str,
    /// What a form says under the label.
    pub hint: &'static str,
    /// Its line in `--help`. If this is blank, the label and the hint are used.
    pub help: &'static str,
    /// The placeholder for its value in `--help`.
    pub value_name: &'static str,
    /// An example of its value.
    pub sample: &'static str,
    /// What sort of value it takes.
    pub kind: InputKind,
    /// How the command line takes it.
    pub syntax: Syntax,
    /// Whether the command line requires it.
    pub is_required: bool,
    /// The names of the inputs that cannot be given with it.
    pub excludes: &'static [&'static str],
}

/// What sort of value an input takes.
#[derive(Debug, Clone, Copy)]
pub enum InputKind {
    /// Any text.
    Text,
    /// Any number of texts. Its flag can be repeated.
    List,
    /// A number.
    Number,
    /// A number that may end in a percent sign.
    Percent,
    /// Several numbers in one text.
    Numbers,
    /// A day.
    Date,
    /// Yes or no. Blank is no.
    Tick,
    /// One of the values that this lists for a network, each with its label.
    Choice(fn(&Catalogue, &Network) -> Choices),
    /// A year of rates, or the text of a tariff file.
    Schedule,
    /// A file of revenue figures, as TOML.
    RevenueFigures,
}

/// How the command line takes an input.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Syntax {
    /// As `--name VALUE`.
    Flag,
    /// By its position.
    Argument,
    /// Not at all: the front end sets it.
    Internal,
}

impl Input {
    /// The day whose arrangement applies. Every question takes it, whether or not it lists it.
    pub const DATE: Self = Self::new("date", "Date", InputKind::Date);

    /// An optional input, which the command line takes as a flag.
    pub const fn new(name: &'static str, label: &'static str, kind: InputKind) -> Self {
        let value_name = match kind {
            InputKind::Number | InputKind::Numbers => "NUMBER",
            InputKind::Percent => "PERCENT",
            InputKind::Date => "DATE",
            InputKind::Schedule => "YEAR",
            InputKind::RevenueFigures => "FILE",
            InputKind::Text | InputKind::List | InputKind::Tick | InputKind::Choice(_) => "NAME",
        };
        let (hint, help, sample, syntax) = ("", "", "", Syntax::Flag);
        Self { name, label, hint, help, value_name, sample, kind, syntax, is_required: false, excludes: &[] }
    }

    /// The input that a setting's errors are about.
    pub const fn of(setting: Setting, label: &'static str, kind: InputKind) -> Self {
        Self::new(setting.name(), label, kind)
    }

    /// A number, with an example.
    pub const fn number(name: &'static str, label: &'static str, sample: &'static str) -> Self {
        Self::new(name, label, InputKind::Number).sample(sample)
    }

    /// A percentage, with an example.
    pub const fn percent(name: &'static str, label: &'static str, sample: &'static str) -> Self {
        Self::new(name, label, InputKind::Percent).sample(sample)
    }

    /// Yes or no.
    pub const fn tick(name: &'static str, label: &'static str) -> Self {
        Self::new(name, label, InputKind::Tick)
    }

    /// Sets what a form says under the label.
    pub const fn hint(self, hint: &'static str) -> Self {
        Self { hint, ..self }
    }

    /// Sets its line in `--help`.
    pub const fn help(self, help: &'static str) -> Self {
        Self { help, ..self }
    }

    /// Sets the placeholder for its value in `--help`.
    pub const fn value_name(self, value_name: &'static str) -> Self {
        Self { value_name, ..self }
    }

    /// Sets an example of its value.
    pub const fn sample(self, sample: &'static str) -> Self {
        Self { sample, ..self }
    }

    /// Sets how the command line takes it.
    pub const fn syntax(self, syntax: Syntax) -> Self {
        Self { syntax, ..self }
    }

    /// Makes the command line require it.
    pub const fn required(self) -> Self {
        Self { is_required: true, ..self }
    }

    /// Names the inputs that cannot be given with it.
    pub const fn excludes(self, excludes: &'static [&'static str]) -> Self {
        Self { excludes, ..self }
    }

    /// The same error, about this input and starting with its label.
    pub fn blame(&self, error: impl Into<Error>) -> Error {
        error.into().at(self.label).naming(self.name)
    }
}
