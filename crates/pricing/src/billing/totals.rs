//! Rounding and GST.

use std::ops::{Add, AddAssign};

use gas_tariff_model::tariff::{GstBasis, Reference};
use gas_tariff_model::value::{Exact, Money, Overflow};
use serde::Serialize;

/// An amount without GST, its GST, and their sum.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize)]
pub struct Amounts {
    /// Without GST.
    pub ex_gst: Money,
    /// The GST.
    pub gst: Money,
    /// With GST.
    pub inc_gst: Money,
}

impl Amounts {
    /// No money.
    pub const ZERO: Self = Self { ex_gst: Money::ZERO, gst: Money::ZERO, inc_gst: Money::ZERO };

    /// Works out the GST of a total that is already in cents.
    #[inline(always)]
    pub fn from_total(total: Money, basis: GstBasis, reference: &Reference) -> Result<Self, Overflow> {
        let rate = Exact::percent(reference.gst_percent.0);
        Ok(match basis {
            GstBasis::Excluded => {
                let gst = Money::round(Exact::from(total) * rate)?;
                Self { ex_gst: total, gst, inc_gst: total + gst }
            }
            GstBasis::Included => {
                let gst = Money::round(Exact::from(total) * rate / (Exact::ONE + rate))?;
                Self { ex_gst: total - gst, gst, inc_gst: total }
            }
        })
    }

    /// The amount with or without GST.
    pub fn on(self, basis: GstBasis) -> Money {
        match basis {
            GstBasis::Excluded => self.ex_gst,
            GstBasis::Included => self.inc_gst,
        }
    }
}

impl Add for Amounts {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self {
            ex_gst: self.ex_gst + other.ex_gst,
            gst: self.gst + other.gst,
            inc_gst: self.inc_gst + other.inc_gst,
        }
    }
}

impl AddAssign for Amounts {
    fn add_assign(&mut self, other: Self) {
        *self = *self + other;
    }
}

/// The unrounded charges of one billing period, kept apart by GST basis.
#[derive(Debug, Clone, Copy, Default)]
pub struct Sums {
    excluded: Option<Exact>,
    included: Option<Exact>,
}

impl Sums {
    /// Adds an exact amount.
    #[inline(always)]
    pub fn add(&mut self, basis: GstBasis, amount: Exact) {
        let sum = if basis == GstBasis::Excluded { &mut self.excluded } else { &mut self.included };
        *sum = Some(sum.map_or(amount, |sum| sum + amount));
    }

    /// The sum on each basis that has one.
    #[inline]
    pub fn by_basis(self) -> impl Iterator<Item = (GstBasis, Exact)> {
        let included = self.included.map(|sum| (GstBasis::Included, sum));
        included.into_iter().chain(self.excluded.map(|sum| (GstBasis::Excluded, sum)))
    }

    /// Rounds each basis once to the cent, works out its GST, and adds the results.
    #[inline(always)]
    pub fn settle(self, reference: &Reference) -> Result<Amounts, Overflow> {
        let mut total = Amounts::ZERO;
        for (basis, sum) in [(GstBasis::Included, &self.included), (GstBasis::Excluded, &self.excluded)] {
            if let Some(sum) = *sum {
                total += Amounts::from_total(Money::round(sum)?, basis, reference)?;
            }
        }
        Ok(total)
    }

    /// The unrounded total, restated with or without GST, for comparing one with another.
    pub fn restated(self, basis: GstBasis, reference: &Reference) -> Exact {
        self.by_basis().map(|(own, sum)| reference.restate(sum, own, basis)).sum()
    }
}

/// Joins the parts of one billing period, to be rounded once.
impl AddAssign for Sums {
    fn add_assign(&mut self, other: Self) {
        for (basis, sum) in other.by_basis() {
            Self::add(self, basis, sum);
        }
    }
}
