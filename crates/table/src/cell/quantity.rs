//! What is written around a figure: its unit, its kind of read, or its currency.

use gas_tariff_model::value::GasUnit;
use gas_tariff_model::value::words::{Unit, is_among, meaning};

use super::ReadType;

/// Units that gas is sold in elsewhere, and that nothing here converts.
const OTHER_UNITS: &str = "kwh mwh wh kj therm therms btu mmbtu kg tonnes litres liters kl \
    cf cuft ft ft3 cubicfeet cubicfoot scf mcf sm3 scm nm3 km3";

/// What a cell or a header says that a quantity is counted in.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum StatedUnit {
    /// A unit that can be priced.
    Usable(Unit),
    /// Another unit, or a rate such as "MJ/day".
    Unusable,
    /// Text that may not be a unit at all.
    Unknown,
}

impl StatedUnit {
    /// Classifies the text of a unit.
    #[inline]
    pub fn read(text: &str) -> Self {
        let is_rate = || text.split_once('/').is_some_and(|(above, _)| Unit::read(above).is_some());
        match Unit::read(text) {
            Some(unit) => Self::Usable(unit),
            None if is_rate() || is_among(text, OTHER_UNITS) => Self::Unusable,
            None => Self::Unknown,
        }
    }
}

/// How long a rate of gas is for.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rate {
    /// Per day.
    Daily,
    /// Per hour.
    Hourly,
}

impl Rate {
    /// A unit such as "GJ/h" or "MJ/day".
    pub fn read(text: &str) -> Option<(Unit, Self)> {
        let (unit, per) = text.split_once('/')?;
        Unit::read(unit).zip(meaning(per, &[(Self::Daily, "d day"), (Self::Hourly, "h hr hour")]))
    }
}

/// A cell such as "250", "250 GJ", "130 m3", "250E" or "250 GJ (est.)".
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Figure<'a> {
    /// The whole cell, if what follows its digits is not understood.
    pub number: &'a str,
    /// The unit after the number.
    pub unit: Option<Unit>,
    /// The kind of read that follows the number.
    pub read_type: Option<ReadType>,
}

impl<'a> Figure<'a> {
    /// Splits a cell into its number and the words after it.
    #[inline]
    pub fn read(text: &'a str) -> Self {
        let plain = Self { number: text, unit: None, read_type: None };
        match text.as_bytes() {
            [] | [b'0'..=b'9'] | [.., b'0'..=b'9' | b'.' | b',', b'0'..=b'9'] => plain,
            _ => Self::with_words(text).unwrap_or(plain),
        }
    }

    fn with_words(text: &'a str) -> Option<Self> {
        if let (number, Some(unit)) = GasUnit::split_from(text) {
            return Some(Self { number, unit: Some(Unit::Energy(unit)), read_type: None });
        }
        let (number, words) = text.split_at(text.find(|c: char| c.is_alphabetic() || c == '(')?);
        // After a number, a lone "M" or "I" is not the market's code for a meter.
        let unit = |words: &str| Unit::read(words).filter(|_| words.trim().len() > 1);
        let read_type =
            |words: &str| ReadType::read(words).filter(|_| !words.contains(|c: char| c.is_ascii_digit()));
        let (unit, read_type) = match (unit(words), read_type(words)) {
            (None, None) => {
                let (first, last) = words.rsplit_once([' ', '('])?;
                (Some(unit(first)?), Some(read_type(last)?))
            }
            either => either,
        };
        number.contains(|c: char| c.is_ascii_digit()).then_some(Self { number, unit, read_type })
    }
}

/// An amount without an accounting system's currency code or trailing sign, and whether it is a credit.
pub fn without_money_marks(text: &str) -> (&str, bool) {
    let credit = ["CR", "Cr", "cr", "-"].iter().find_map(|mark| text.strip_suffix(mark));
    let amount = credit.or(text.strip_suffix("DR")).or(text.strip_suffix("AUD")).unwrap_or(text);
    let bare = ["AUD", "AU$", "A$"].iter().find_map(|code| amount.strip_prefix(code));
    (bare.unwrap_or(amount), credit.is_some())
}
