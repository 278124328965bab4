//! The limits past which a typed figure is more likely a slip than a fact, and the sizes of made-up sites.

use serde::{Deserialize, Serialize};

use crate::value::{Exact, Number};

/// The contents of `tariffs/reference/usual.toml`.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct TypicalUse {
    /// The least and the most.
    pub heating_value: [Number; 2],
    pub pressure_factor: [Number; 2],
    home_gj_a_day: Number,
    least_gj_a_day: Number,
    pub home_gj: Number,
    pub business_gj: Number,
}

impl TypicalUse {
    /// Whether this is some gas, but too little to have been used in so many days.
    pub fn is_little(&self, gj: Exact, days: u32) -> bool {
        !gj.is_zero() && gj < Exact::from(self.least_gj_a_day) * days.into()
    }

    /// Whether one home is unlikely to have used so much gas in so many days.
    #[inline]
    pub fn is_much_for_a_home(&self, gj: Exact, days: u32) -> bool {
        gj > Exact::from(self.home_gj_a_day) * days.into()
    }
}
