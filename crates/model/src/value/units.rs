//! Money and gas, as types that cannot be mistaken for each other.

use std::fmt;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Neg, Sub};

use rust_decimal::Decimal;
use serde::{Deserialize, Deserializer, Serialize, Serializer, de};

use super::words::meaning;
use super::{Exact, Overflow};

/// Whole cents. It displays with two decimals and no symbol.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Money(i128);

impl Money {
    /// No money.
    pub const ZERO: Self = Self(0);
    /// Far above any bill, and low enough that no file has enough rows to overflow a sum.
    const MOST_CENTS: u128 = 10_u128.pow(24);

    /// So many cents.
    pub const fn from_cents(cents: i64) -> Self {
        Self(cents as i128)
    }

    /// Rounds dollars to the cent, half up.
    #[inline]
    pub fn round(dollars: Exact) -> Result<Self, Overflow> {
        let cents = dollars.round_to_units(2)?;
        if cents.unsigned_abs() <= Self::MOST_CENTS { Ok(Self(cents)) } else { Err(Overflow) }
    }

    /// The number of cents.
    pub fn cents(self) -> i128 {
        self.0
    }

    /// The size without the sign.
    pub fn abs(self) -> Self {
        Self(self.0.abs())
    }

    /// As in "$1,234.50".
    pub fn dollars(self) -> String {
        super::text::dollars(self)
    }
}

impl From<Money> for Exact {
    #[inline]
    fn from(money: Money) -> Self {
        Self::scaled(money.0, 2)
    }
}

impl Add for Money {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self(self.0 + other.0)
    }
}

impl AddAssign for Money {
    fn add_assign(&mut self, other: Self) {
        self.0 += other.0;
    }
}

impl Sub for Money {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self(self.0 - other.0)
    }
}

impl Neg for Money {
    type Output = Self;
    fn neg(self) -> Self {
        Self(-self.0)
    }
}

impl Sum for Money {
    fn sum<I: Iterator<Item = Self>>(amounts: I) -> Self {
        amounts.fold(Self::ZERO, Add::add)
    }
}

impl fmt::Display for Money {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let cents = self.0.unsigned_abs();
        f.pad_integral(self.0 >= 0, "", &format!("{}.{:02}", cents / 100, cents % 100))
    }
}

impl Serialize for Money {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Money {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        let dollars =
            Decimal::from_str_exact(&String::deserialize(deserializer)?).map_err(de::Error::custom)?;
        Self::round(dollars.into()).map_err(|_| de::Error::custom("the amount is too large"))
    }
}

/// A unit of energy.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum GasUnit {
    /// A thousandth of a gigajoule.
    Mj,
    /// A gigajoule.
    Gj,
    /// A thousand gigajoules.
    Tj,
}

impl GasUnit {
    /// Every unit, smallest first.
    pub const ALL: [Self; 3] = [Self::Mj, Self::Gj, Self::Tj];

    /// `MJ`, `GJ` or `TJ`.
    pub fn symbol(self) -> &'static str {
        match self {
            Self::Mj => "MJ",
            Self::Gj => "GJ",
            Self::Tj => "TJ",
        }
    }

    /// The unit with this symbol or name, whatever its case and punctuation.
    #[inline]
    pub fn read(text: &str) -> Option<Self> {
        const NAMES: &[(GasUnit, &str)] = &[
            (GasUnit::Mj, "mj megajoule megajoules"),
            (GasUnit::Gj, "gj gigajoule gigajoules"),
            (GasUnit::Tj, "tj terajoule terajoules"),
        ];
        // Most rows have the bare symbol, which can be found without allocating.
        let by_symbol = Self::ALL.into_iter().find(|unit| unit.symbol().eq_ignore_ascii_case(text));
        by_symbol.or_else(|| meaning(text, NAMES))
    }

    /// Splits a unit from the end of text such as `250 GJ`.
    #[inline]
    pub fn split_from(text: &str) -> (&str, Option<Self>) {
        if text.ends_with(['J', 'j'])
            && let Some((number, end)) = text.split_at_checked(text.len().saturating_sub(2))
            && let Some(unit) = Self::read(end)
        {
            return (number, Some(unit));
        }
        (text, None)
    }
}

/// A quantity of gas: from 0 to 1,000,000,000 GJ, to at most nine decimals.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Gigajoules {
    billionths: u64,
}

/// Why a number is not a quantity of gas.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum GasOutOfRange {
    /// It is below zero.
    Negative,
    /// It is above the limit.
    TooLarge,
}

impl GasOutOfRange {
    /// What is wrong and how to fix it, to follow the quantity's name.
    pub fn explain(self) -> &'static str {
        match self {
            Self::Negative => "cannot be negative. Enter 0 or more.",
            Self::TooLarge => "is above the limit of 1,000,000,000 GJ. Check the number and its unit.",
        }
    }
}

impl Gigajoules {
    /// No gas.
    pub const ZERO: Self = Self { billionths: 0 };
    const DECIMALS: u32 = 9;
    const MOST_BILLIONTHS: u64 = 10_u64.pow(18);

    /// Converts an amount in any unit, rounding half up to nine decimals of a GJ.
    #[inline]
    pub fn new(amount: impl Into<Exact>, unit: GasUnit) -> Result<Self, GasOutOfRange> {
        let amount = amount.into();
        let places = match unit {
            GasUnit::Mj => Self::DECIMALS - 3,
            GasUnit::Gj => Self::DECIMALS,
            GasUnit::Tj => Self::DECIMALS + 3,
        };
        match amount.round_to_units(places).ok().and_then(|units| u64::try_from(units).ok()) {
            Some(billionths @ ..=Self::MOST_BILLIONTHS) => Ok(Self { billionths }),
            _ if amount < Exact::ZERO => Err(GasOutOfRange::Negative),
            _ => Err(GasOutOfRange::TooLarge),
        }
    }

    /// The quantity in billionths of a GJ.
    pub fn billionths(self) -> u64 {
        self.billionths
    }

    /// The quantity in GJ, without trailing zeros.
    pub fn decimal(self) -> Decimal {
        Exact::from(self).round_trimmed(Self::DECIMALS).expect("the most gas has only 19 digits")
    }
}

impl From<Gigajoules> for Exact {
    /// Most quantities are whole megajoules. The smaller scale keeps their products within 64 bits.
    #[inline]
    fn from(gas: Gigajoules) -> Self {
        match (gas.billionths / 1_000_000, gas.billionths % 1_000_000) {
            (megajoules, 0) => Self::scaled(megajoules.into(), 3),
            _ => Self::scaled(gas.billionths.into(), Gigajoules::DECIMALS),
        }
    }
}

impl fmt::Display for Gigajoules {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.decimal().fmt(f)
    }
}

impl Serialize for Gigajoules {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Gigajoules {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Self, D::Error> {
        Self::new(super::Number::deserialize(deserializer)?, GasUnit::Gj)
            .map_err(|why| de::Error::custom(format_args!("A quantity {}", why.explain())))
    }
}
