//! A year's inflation.

use crate::value::text::quoted;
use crate::value::{Decimal, DecimalMark, Exact, Number, parse_number};
use crate::{Error, ErrorCode};

/// A year's inflation.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Cpi {
    /// The March quarter's index, and that of the March before. Their ratio is never rounded.
    Pair(Decimal, Decimal),
    /// A percentage that the user gave.
    Percent(Decimal),
}

impl Cpi {
    /// Reads a percentage, with or without its sign.
    pub fn parse(text: &str, mark: DecimalMark) -> Result<Self, Error> {
        let percent = parse_number(text.trim().trim_end_matches('%'), mark)
            .map_err(|why| Error::new(ErrorCode::InvalidNumber, "cpi", why.explain(text)))?;
        if percent.abs() > 100.into() || percent == Decimal::from(-100) {
            return Err(Error::new(
                ErrorCode::OutOfRange,
                "cpi",
                "CPI is a percentage above -100 and at most 100, such as 3.1.",
            ));
        }
        Ok(Self::Percent(percent))
    }

    /// Reads a percentage, or two index numbers such as `179.5/176.7`.
    pub fn parse_ratio_or_percent(text: &str, mark: DecimalMark) -> Result<Self, Error> {
        let Some((march, before)) = text.split_once('/') else { return Self::parse(text, mark) };
        match (parse_number(march, mark), parse_number(before, mark)) {
            (Ok(march), Ok(before)) if march.min(before) > Decimal::ZERO => Ok(Self::Pair(march, before)),
            _ => Err(Error::new(
                ErrorCode::InvalidNumber,
                "cpi",
                format!("{} is not two index numbers. Write them as 179.5/176.7.", quoted(text)),
            )),
        }
    }

    /// The text that [`Cpi::parse_ratio_or_percent`] reads back.
    pub fn text(self) -> String {
        match self {
            Self::Pair(march, before) => format!("{}/{}", Number(march), Number(before)),
            Self::Percent(percent) => Number(percent).to_string(),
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
            Self::Pair(..) => {
                let percent = ((self.factor() - Exact::ONE) * 100.into()).round(2).unwrap_or_default();
                format!("{}% ({})", Number(percent), self.text())
            }
            Self::Percent(_) => format!("{}% (as given)", self.text()),
        }
    }
}
