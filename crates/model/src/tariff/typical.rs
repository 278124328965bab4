//! The limits past which a typed figure is more likely a mistake than a fact, and the sizes of example sites.

use serde::{Deserialize, Serialize};

use crate::value::{Exact, Number};

/// The contents of `tariffs/reference/typical.toml`.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct TypicalUse {
    /// The lowest and highest typical heating value, in MJ per cubic metre.
    pub heating_value: [Number; 2],
    /// The lowest and highest typical pressure factor.
    pub pressure_factor: [Number; 2],
    /// The most that one home is likely to use in a day, in GJ.
    pub home_gj_a_day: Number,
    least_gj_a_day: Number,
    /// The yearly GJ of an example home.
    pub home_gj: Number,
    /// The yearly GJ of an example business.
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
