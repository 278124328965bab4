//! Figures that belong to no distributor.

use serde::{Deserialize, Serialize};

use super::GstBasis;
use crate::value::{Exact, Number, TariffYear};

/// Figures that belong to no distributor.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Reference {
    /// The rate of GST.
    pub gst_percent: Number,
    /// Cubic metres in the unit of an imperial meter, 100 cubic feet.
    pub imperial_unit_m3: Number,
    /// The index pair of each tariff year.
    pub cpi: Vec<CpiPair>,
}

/// The two index numbers whose ratio is a tariff year's CPI.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct CpiPair {
    /// The tariff year.
    pub year: TariffYear,
    /// The March quarter just before it.
    pub march: Number,
    /// The March quarter a year earlier, on the same base.
    pub march_before: Number,
}

impl Reference {
    /// Restates an unrounded amount or a rate from one GST basis to another.
    #[inline]
    pub fn restate(&self, amount: Exact, from: GstBasis, to: GstBasis) -> Exact {
        let with_gst = || Exact::ONE + Exact::percent(self.gst_percent.0);
        match (from, to) {
            (GstBasis::Excluded, GstBasis::Included) => amount * with_gst(),
            (GstBasis::Included, GstBasis::Excluded) => amount / with_gst(),
            _ => amount,
        }
    }
}
