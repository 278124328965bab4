//! A year's inflation.

use gas_tariff_model::Error;
use gas_tariff_model::value::{Decimal, DecimalMark, Exact, parse_number, parse_percent};

use super::error::EscalationError;

/// A year's inflation.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Cpi {
    /// The March quarter's index, and that of the March before. Their ratio is never rounded.
    Pair(Decimal, Decimal),
    /// A percentage that the user entered.
    Percent(Decimal),
}

impl Cpi {
    /// Reads a percentage, with or without its sign.
    pub fn parse(text: &str, mark: DecimalMark) -> Result<Self, Error> {
        let percent = parse_percent(text, mark)
            .map_err(|why| EscalationError::CpiNotANumber { text: text.into(), why })?;
        if percent.abs() > 100.into() || percent == Decimal::from(-100) {
            return Err(EscalationError::CpiOutOfRange.into());
        }
        Ok(Self::Percent(percent))
    }

    /// Reads a percentage, or two index numbers such as `179.5/176.7`.
    pub fn parse_ratio_or_percent(text: &str, mark: DecimalMark) -> Result<Self, Error> {
        let Some((march, before)) = text.split_once('/') else { return Self::parse(text, mark) };
        match (parse_number(march, mark), parse_number(before, mark)) {
            (Ok(march), Ok(before)) if march.min(before) > Decimal::ZERO => match march - before > before {
                true => Err(EscalationError::IndexesFarApart { text: text.into() }.into()),
                false => Ok(Self::Pair(march, before)),
            },
            _ => Err(EscalationError::NotTwoIndexes { text: text.into() }.into()),
        }
    }

    /// The text that [`Cpi::parse_ratio_or_percent`] reads back.
    pub fn text(self) -> String {
        match self {
            Self::Pair(march, before) => format!("{march}/{before}"),
            Self::Percent(percent) => percent.to_string(),
        }
    }

    /// One plus the rise.
    pub fn factor(self) -> Exact {
        match self {
            Self::Pair(march, before) => Exact::from(march) / before.into(),
            Self::Percent(percent) => Exact::ONE + Exact::percent(percent),
        }
    }

    /// As in "1.58% (179.5/176.7)".
    pub fn describe(self) -> String {
        match self {
            Self::Pair(..) => match ((self.factor() - Exact::ONE) * 100.into()).round(2) {
                Ok(percent) => format!("{percent}% ({})", self.text()),
                Err(_) => self.text(),
            },
            Self::Percent(_) => format!("{}% (as entered)", self.text()),
        }
    }
}
