//! One value of a result. It keeps its type until a terminal, a page or a spreadsheet writes it.

use std::fmt;

use gas_tariff_model::value::text::{dollars, grouped};
use gas_tariff_model::value::{Date, Decimal, Gigajoules, Money, Number};
use serde::{Deserialize, Serialize};

/// One value of a result. It displays as a person reads it.
pub type Cell = CellOf<String>;

/// A [`Cell`] that borrows its text, so that writing a row of a large file allocates nothing.
pub type CellRef<'a> = CellOf<&'a str>;

/// One value of a result, with any text held as a `T`.
#[derive(Debug, Clone, Copy, Default, PartialEq, Serialize, Deserialize)]
pub enum CellOf<T> {
    /// Nothing.
    #[default]
    Empty,
    /// Words, or an identifier.
    Text(T),
    /// A day.
    Date(Date),
    /// A count or a quantity.
    Number(#[serde(with = "every_digit")] Decimal),
    /// An amount.
    Money(Money),
    /// A rise or fall in an amount, shown with its sign.
    MoneyChange(Money),
    /// Dollars, to any number of decimals.
    Rate(#[serde(with = "every_digit")] Decimal),
    /// A percentage.
    Percent(#[serde(with = "every_digit")] Decimal),
    /// A rise or fall in percent, shown with its sign.
    PercentChange(#[serde(with = "every_digit")] Decimal),
}

impl Cell {
    /// Anything that can be displayed, as words.
    pub fn text(text: impl fmt::Display) -> Self {
        Self::Text(text.to_string())
    }
}

impl<T: AsRef<str>> CellOf<T> {
    /// The same value, with any text converted.
    #[inline]
    pub fn map_text<'a, U>(&'a self, convert: impl FnOnce(&'a str) -> U) -> CellOf<U> {
        match *self {
            Self::Empty => CellOf::Empty,
            Self::Text(ref text) => CellOf::Text(convert(text.as_ref())),
            Self::Date(date) => CellOf::Date(date),
            Self::Number(number) => CellOf::Number(number),
            Self::Money(amount) => CellOf::Money(amount),
            Self::MoneyChange(amount) => CellOf::MoneyChange(amount),
            Self::Rate(rate) => CellOf::Rate(rate),
            Self::Percent(percent) => CellOf::Percent(percent),
            Self::PercentChange(percent) => CellOf::PercentChange(percent),
        }
    }

    /// The value as a count, if it is a whole number that is written with no decimals.
    #[inline]
    pub fn as_count(&self) -> Option<u32> {
        match self {
            Self::Number(number) if number.scale() == 0 => number.mantissa().try_into().ok(),
            _ => None,
        }
    }

    /// Whether it is a figure, which is set flush right.
    pub fn is_figure(&self) -> bool {
        !matches!(self, Self::Empty | Self::Text(_) | Self::Date(_))
    }

    /// The value for a spreadsheet, with no dollar sign or thousands separators.
    pub fn plain(&self) -> String {
        match self {
            Self::Number(number) | Self::Rate(number) => number.to_string(),
            Self::Money(amount) | Self::MoneyChange(amount) => format!("{}{amount}", self.plus()),
            _ => self.to_string(),
        }
    }

    fn plus(&self) -> &'static str {
        match *self {
            Self::MoneyChange(amount) if amount > Money::ZERO => "+",
            Self::PercentChange(percent) if percent > Decimal::ZERO => "+",
            _ => "",
        }
    }
}

impl<T: AsRef<str>> fmt::Display for CellOf<T> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(self.plus())?;
        match self {
            Self::Empty => Ok(()),
            Self::Text(text) => f.write_str(text.as_ref()),
            Self::Date(date) => f.write_str(&date.long()),
            Self::Number(number) => f.write_str(&grouped(number)),
            Self::Money(amount) | Self::MoneyChange(amount) => f.write_str(&amount.dollars()),
            Self::Rate(rate) => f.write_str(&dollars(rate)),
            Self::Percent(percent) | Self::PercentChange(percent) => write!(f, "{percent}%"),
        }
    }
}

macro_rules! cells_from {
    ($($type:ty => $make:expr,)*) => {$(
        impl From<$type> for Cell {
            fn from(value: $type) -> Self {
                $make(value)
            }
        }
    )*};
}

cells_from! {
    String => Cell::Text,
    &String => Cell::text,
    &str => Cell::text,
    CellRef<'_> => |cell: CellRef<'_>| match cell {
        CellOf::Text("") => Cell::Empty,
        _ => cell.map_text(String::from),
    },
    Date => Cell::Date,
    Money => Cell::Money,
    Decimal => Cell::Number,
    Number => |number: Number| Cell::Number(number.0),
    Gigajoules => |gas: Gigajoules| Cell::Number(gas.decimal()),
    u32 => |count: u32| Cell::Number(count.into()),
    u64 => |count: u64| Cell::Number(count.into()),
}

impl<T: Into<Cell>> From<Option<T>> for Cell {
    fn from(value: Option<T>) -> Self {
        value.map_or(Self::Empty, Into::into)
    }
}

/// [`Number`] rounds what it reads to 15 digits, which suits typing but not a result.
mod every_digit {
    use gas_tariff_model::value::Decimal;
    use serde::{Deserialize, Deserializer, Serializer, de};

    pub fn serialize<S: Serializer>(number: &Decimal, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(number)
    }

    pub fn deserialize<'de, D: Deserializer<'de>>(deserializer: D) -> Result<Decimal, D::Error> {
        Decimal::from_str_exact(&String::deserialize(deserializer)?).map_err(de::Error::custom)
    }
}
