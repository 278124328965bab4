//! Exact fractions. `Decimal` rounds silently past 28 digits and cannot hold a thirtieth, so
//! every sum is made here and divided last.

use std::cmp::Ordering;
use std::iter::Sum;
use std::ops::{Add, AddAssign, Div, Mul, Neg, Sub};

use rust_decimal::Decimal;

/// A result too large to hold exactly, or a division by zero.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub struct Overflow;

/// An exact fraction: `numerator / (10^scale × denominator)`.
///
/// Operators never panic. A result that does not fit becomes invalid, makes every later result
/// invalid, compares as unordered, and is reported as [`Overflow`] on rounding.
#[derive(Debug, Clone, Copy)]
pub struct Exact {
    numerator: i128,
    /// Zero marks an invalid value.
    denominator: u64,
    scale: u32,
}

const POWERS_OF_TEN: [i128; 39] = {
    let mut powers = [1; 39];
    let mut i = 1;
    while i < powers.len() {
        powers[i] = powers[i - 1] * 10;
        i += 1;
    }
    powers
};

/// Most products fit 64 bits, and a wider one is slow.
#[inline]
fn times(a: i128, b: i128) -> Option<i128> {
    let narrow = i64::try_from(a).ok().zip(i64::try_from(b).ok()).and_then(|(a, b)| {
        // In WebAssembly even a checked 64-bit product is a library call, and counting bits is not.
        if cfg!(target_family = "wasm") {
            (a.unsigned_abs().leading_zeros() + b.unsigned_abs().leading_zeros() > 64).then(|| a * b)
        } else {
            a.checked_mul(b)
        }
    });
    match narrow {
        Some(product) => Some(product.into()),
        None => wide_times(a, b),
    }
}

#[cold]
#[inline(never)]
fn wide_times(a: i128, b: i128) -> Option<i128> {
    a.checked_mul(b)
}

#[inline]
fn shifted(value: i128, places: u32) -> Option<i128> {
    if places == 0 { Some(value) } else { times(value, *POWERS_OF_TEN.get(places as usize)?) }
}

fn gcd(mut a: u64, mut b: u64) -> u64 {
    while b != 0 {
        (a, b) = (b, a % b);
    }
    a
}

impl Exact {
    /// Zero.
    pub const ZERO: Self = Self::scaled(0, 0);
    /// One.
    pub const ONE: Self = Self::scaled(1, 0);
    const INVALID: Self = Self { numerator: 1, denominator: 0, scale: 0 };

    /// `units / 10^scale`.
    pub const fn scaled(units: i128, scale: u32) -> Self {
        Self { numerator: units, denominator: 1, scale }
    }

    /// `numerator / denominator`.
    pub fn ratio(numerator: u32, denominator: u32) -> Self {
        match denominator {
            0 => Self::INVALID,
            _ if numerator == denominator => Self::ONE,
            _ => Self { numerator: numerator.into(), denominator: denominator.into(), scale: 0 },
        }
    }

    /// The fraction that a percentage stands for.
    pub fn percent(percent: Decimal) -> Self {
        Self::scaled(percent.mantissa(), percent.scale() + 2)
    }

    /// True for zero. An invalid value is not zero, so skipping zeros never hides an overflow.
    #[inline]
    pub fn is_zero(self) -> bool {
        self.numerator == 0
    }

    /// True below zero. An invalid value is not.
    #[inline]
    pub(crate) fn is_negative(self) -> bool {
        self.numerator < 0
    }

    /// The size without the sign.
    pub fn abs(self) -> Self {
        if self.numerator < 0 { -self } else { self }
    }

    /// The smaller of two values; invalid if either is.
    #[cfg_attr(for_speed, inline(always))]
    pub fn min(self, other: Self) -> Self {
        self.partial_cmp(&other).map_or(Self::INVALID, |order| if order.is_le() { self } else { other })
    }

    /// The larger of two values; invalid if either is.
    #[inline]
    pub fn max(self, other: Self) -> Self {
        self.partial_cmp(&other).map_or(Self::INVALID, |order| if order.is_ge() { self } else { other })
    }

    /// Rounds to a count of `10^-places`, with halves away from zero.
    #[cfg_attr(for_speed, inline(always))]
    pub fn round_to_units(self, places: u32) -> Result<i128, Overflow> {
        let numerator = shifted(self.numerator, places.saturating_sub(self.scale)).ok_or(Overflow)?;
        let divisor = shifted(self.denominator.into(), self.scale.saturating_sub(places));
        let divisor = divisor.filter(|&divisor| divisor != 0).ok_or(Overflow)?.unsigned_abs();
        if divisor == 1 {
            return Ok(numerator);
        }
        let size = numerator.unsigned_abs();
        let (whole, rest) = match (u64::try_from(size), u64::try_from(divisor)) {
            (Ok(size), Ok(divisor)) => (u128::from(size / divisor), u128::from(size % divisor)),
            _ => (size / divisor, size % divisor),
        };
        let units = i128::try_from(whole + u128::from(rest >= divisor - rest)).map_err(|_| Overflow)?;
        Ok(if numerator < 0 { -units } else { units })
    }

    /// Rounds to exactly `places` decimals, with halves away from zero.
    pub fn round(self, places: u32) -> Result<Decimal, Overflow> {
        Decimal::try_from_i128_with_scale(self.round_to_units(places)?, places).map_err(|_| Overflow)
    }

    /// Rounds to at most `places` decimals, dropping trailing zeros.
    pub fn round_trimmed(self, places: u32) -> Result<Decimal, Overflow> {
        let mut places = if self.denominator == 1 { places.min(self.scale) } else { places };
        let mut units = self.round_to_units(places)?;
        while places > 0 && units % 10 == 0 {
            units /= 10;
            places -= 1;
        }
        Decimal::try_from_i128_with_scale(units, places).map_err(|_| Overflow)
    }

    /// `self / divisor` to `places` decimals. Unlike `/`, it takes a divisor of any size.
    pub fn quotient_to(self, divisor: Self, places: u32) -> Result<Decimal, Overflow> {
        let (dividend, divisor) = self.aligned(divisor).ok_or(Overflow)?;
        let doubled = shifted(dividend.numerator, places)
            .and_then(|units| units.checked_add(units)?.checked_div(divisor));
        let doubled = doubled.ok_or(Overflow)?;
        Decimal::try_from_i128_with_scale(doubled / 2 + doubled % 2, places).map_err(|_| Overflow)
    }

    /// The product of two decimals of 0 or more, rounded half up to a whole number. Three factors
    /// of 15 digits have a product of 45, so the larger is multiplied in two halves.
    pub fn rounded_product(a: Self, b: Self) -> Result<i128, Overflow> {
        const HALF: u32 = 15;
        let (small, large) = if a.numerator < b.numerator { (a, b) } else { (b, a) };
        let scale = a.scale.checked_add(b.scale).ok_or(Overflow)?;
        if scale <= HALF || (a.denominator, b.denominator) != (1, 1) || small.numerator < 0 {
            return (a * b).round_to_units(0);
        }
        // What is cut from the lower half is less than one unit of the upper, so it cannot reach a half.
        let split = POWERS_OF_TEN[HALF as usize];
        let lower = times(small.numerator, large.numerator % split).ok_or(Overflow)? / split;
        let upper = times(small.numerator, large.numerator / split).ok_or(Overflow)?;
        Self::scaled(upper.checked_add(lower).ok_or(Overflow)?, scale - HALF).round_to_units(0)
    }

    /// Both numerators over one denominator and scale.
    #[cfg_attr(for_speed, inline(always))]
    fn aligned(self, other: Self) -> Option<(Self, i128)> {
        if self.denominator != other.denominator || self.denominator == 0 {
            return self.aligned_fractions(other);
        }
        Some(if self.scale < other.scale {
            let numerator = shifted(self.numerator, other.scale - self.scale)?;
            (Self { numerator, ..other }, other.numerator)
        } else {
            (self, shifted(other.numerator, self.scale - other.scale)?)
        })
    }

    #[inline(never)]
    fn aligned_fractions(self, other: Self) -> Option<(Self, i128)> {
        if self.denominator == 0 || other.denominator == 0 {
            return None;
        }
        // Dividing is slow, and one of the two is nearly always a plain decimal.
        let mut factors = (other.denominator, self.denominator);
        if factors.0 > 1 && factors.1 > 1 {
            let common = gcd(factors.0, factors.1);
            factors = (factors.0 / common, factors.1 / common);
        }
        let denominator = self.denominator.checked_mul(factors.0)?;
        let scale = self.scale.max(other.scale);
        let over_both =
            |value: Self, factor: u64| shifted(times(value.numerator, factor.into())?, scale - value.scale);
        Some((
            Self { numerator: over_both(self, factors.0)?, denominator, scale },
            over_both(other, factors.1)?,
        ))
    }

    #[inline]
    fn product(self, other: Self) -> Option<Self> {
        let denominator = match other.denominator {
            1 => self.denominator,
            _ => self.denominator.checked_mul(other.denominator)?,
        };
        if denominator == 0 {
            return None;
        }
        Some(Self {
            numerator: times(self.numerator, other.numerator)?,
            denominator,
            scale: self.scale.checked_add(other.scale)?,
        })
    }

    fn quotient(self, other: Self) -> Option<Self> {
        if other.denominator == 0 {
            return None;
        }
        let reciprocal = Self {
            numerator: i128::from(other.denominator) * other.numerator.signum(),
            denominator: u64::try_from(other.numerator.unsigned_abs()).ok()?,
            scale: 0,
        };
        let product = self.product(reciprocal)?;
        Some(Self {
            numerator: shifted(product.numerator, other.scale.saturating_sub(product.scale))?,
            scale: product.scale.saturating_sub(other.scale),
            ..product
        })
    }
}

impl Default for Exact {
    fn default() -> Self {
        Self::ZERO
    }
}

impl From<u32> for Exact {
    #[inline]
    fn from(count: u32) -> Self {
        Self::scaled(count.into(), 0)
    }
}

impl From<Decimal> for Exact {
    #[inline]
    fn from(value: Decimal) -> Self {
        Self::scaled(value.mantissa(), value.scale())
    }
}

impl Add for Exact {
    type Output = Self;
    #[cfg_attr(for_speed, inline(always))]
    fn add(self, other: Self) -> Self {
        if self.is_zero() || other.is_zero() {
            return if self.is_zero() { other } else { self };
        }
        self.aligned(other)
            .and_then(|(left, right)| Some(Self { numerator: left.numerator.checked_add(right)?, ..left }))
            .unwrap_or(Self::INVALID)
    }
}

impl AddAssign for Exact {
    #[inline]
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

impl Neg for Exact {
    type Output = Self;
    #[inline]
    fn neg(self) -> Self {
        match self.numerator.checked_neg() {
            Some(numerator) if self.denominator != 0 => Self { numerator, ..self },
            _ => Self::INVALID,
        }
    }
}

impl Sub for Exact {
    type Output = Self;
    #[cfg_attr(for_speed, inline(always))]
    fn sub(self, other: Self) -> Self {
        self.add(-other)
    }
}

impl Mul for Exact {
    type Output = Self;
    #[inline]
    fn mul(self, other: Self) -> Self {
        self.product(other).unwrap_or(Self::INVALID)
    }
}

impl Div for Exact {
    type Output = Self;
    fn div(self, other: Self) -> Self {
        self.quotient(other).unwrap_or(Self::INVALID)
    }
}

impl Sum for Exact {
    fn sum<I: Iterator<Item = Self>>(values: I) -> Self {
        values.fold(Self::ZERO, Add::add)
    }
}

impl PartialEq for Exact {
    fn eq(&self, other: &Self) -> bool {
        self.partial_cmp(other) == Some(Ordering::Equal)
    }
}

impl PartialOrd for Exact {
    #[cfg_attr(for_speed, inline(always))]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        self.aligned(*other).map(|(left, right)| left.numerator.cmp(&right))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn halves_round_away_from_zero() {
        assert_eq!(Exact::scaled(125, 3).round_to_units(2), Ok(13));
        assert_eq!(Exact::scaled(-125, 3).round_to_units(2), Ok(-13));
        assert_eq!(Exact::scaled(124_999, 6).round_to_units(2), Ok(12));
        assert_eq!(Exact::ratio(2, 3).round_to_units(4), Ok(6667));
    }

    #[test]
    fn division_is_exact() {
        assert_eq!(Exact::scaled(15, 1) / Exact::scaled(-25, 3), Exact::scaled(-60, 0));
        assert_eq!(Exact::ratio(1, 3) + Exact::ratio(1, 6), Exact::scaled(5, 1));
    }

    #[test]
    fn an_overflow_survives_every_later_step() {
        let huge = Exact::scaled(i128::MAX, 0) * Exact::from(2);
        for later in [huge * Exact::ZERO, huge.min(Exact::ONE), Exact::ONE / huge, huge - huge] {
            assert!(!later.is_zero());
            assert_eq!(later.round(2), Err(Overflow));
        }
        assert_eq!((Exact::ONE / Exact::ZERO).round(0), Err(Overflow));
    }
}
