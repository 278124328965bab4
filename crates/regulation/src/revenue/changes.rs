//! What a user can change in the build-up.

use gas_tariff_model::Error;
use gas_tariff_model::locale::Locale;
use gas_tariff_model::subject::Subject;
use gas_tariff_model::tariff::{Capital, Preset};
use gas_tariff_model::value::{Decimal, Number, names};

use super::{RevenueError, RevenueFigures};

const OPEX: &str = "opex";
const OPEX_LIMITS: (i32, i32) = (-100, 1000);

/// One figure that can be changed.
#[derive(Debug, Clone, Copy)]
pub struct Lever {
    /// What [`Changes::set`] calls it.
    pub name: &'static str,
    /// Its label in a form.
    pub label: &'static str,
}

impl Lever {
    /// Whether its value is a percentage change. For every other lever, the value is the new figure.
    pub fn is_relative(self) -> bool {
        self.name == OPEX
    }
}

/// Every figure that can be changed.
pub const LEVERS: [Lever; 6] = [
    Lever { name: "risk-free", label: "Risk-free interest rate (%)" },
    Lever { name: "debt-premium", label: "Debt premium (%)" },
    Lever { name: "market-premium", label: "Market risk premium (%)" },
    Lever { name: "beta", label: "Equity beta" },
    Lever { name: "debt-share", label: "Debt share (%)" },
    Lever { name: OPEX, label: "Change in operating costs (%)" },
];

/// A what-if. The default changes nothing.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Changes {
    /// True if the first year's prices are already set, so that the later years bear the whole change.
    pub hold_first_year: bool,
    values: [Option<Decimal>; LEVERS.len()],
}

impl Changes {
    /// Reads one of the [`LEVERS`]. Blank text leaves it as it is on record. An error's `field` is its name.
    pub fn set(&mut self, name: &str, text: &str) -> Result<(), Error> {
        let at = LEVERS.iter().position(|lever| names::same(lever.name, name));
        let at = at.ok_or_else(|| RevenueError::UnknownLever { name: name.into() })?;
        let text = text.trim();
        self.values[at] = None;
        if text.starts_with('+') && !LEVERS[at].is_relative() {
            return Err(Error::from(RevenueError::NotAChange).at(LEVERS[at].label).naming(LEVERS[at].name));
        }
        if !text.is_empty() {
            let value = Locale::AUSTRALIAN.read_percent(Subject::Request, text);
            self.values[at] =
                Some(value.map_err(|error| error.at(LEVERS[at].label).naming(LEVERS[at].name))?);
        }
        Ok(())
    }

    /// Makes a preset's changes.
    pub fn apply(&mut self, preset: &Preset) -> Result<(), Error> {
        preset.values().try_for_each(|(name, text)| self.set(name, &text))
    }

    /// Each lever that is set, with its figure.
    pub(super) fn made(&self) -> impl Iterator<Item = (Lever, Decimal)> {
        LEVERS.into_iter().zip(self.values).filter_map(|(lever, value)| Some((lever, value?)))
    }

    fn value(&self, name: &str, (least, most): (i32, i32)) -> Result<Option<Decimal>, Error> {
        let found = LEVERS.iter().zip(self.values).find(|(lever, _)| names::same(lever.name, name));
        match found.expect("each figure has a lever") {
            (lever, Some(value)) if value < least.into() || value > most.into() => {
                Err(Error::from(RevenueError::OutOfRange { what: lever.label, least, most })
                    .naming(lever.name))
            }
            (_, value) => Ok(value),
        }
    }

    /// The cost of capital's figures, and what operating costs are multiplied by.
    pub(super) fn applied_to(&self, capital: &Capital) -> Result<(Capital, Decimal), Error> {
        let mut capital = capital.clone();
        for (name, figure, least, most) in capital.limits() {
            *figure = self.value(name, (least, most))?.map_or(*figure, Number);
        }
        let opex = self.value(OPEX, OPEX_LIMITS)?.unwrap_or(Decimal::ZERO);
        Ok((capital, Decimal::ONE + opex / Decimal::ONE_HUNDRED))
    }
}

impl RevenueFigures {
    /// A lever's figure on record. The change in operating costs is 0.
    pub fn on_record(&self, lever: Lever) -> Number {
        let mut capital = self.capital.clone();
        let found = capital.limits().into_iter().find(|(name, ..)| names::same(name, lever.name));
        found.map_or(Number::default(), |(_, figure, ..)| *figure)
    }
}
