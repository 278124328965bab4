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
    /// The least and the most that a year's network bill may be, before what its gas adds.
    bill_a_year: [Number; 2],
    /// What each GJ of gas may add to those.
    bill_a_gj: [Number; 2],
    /// What a large site's capacity may add to them.
    bill_for_capacity: [Number; 2],
}

impl TypicalUse {
    /// Whether no network would charge so little or so much for a year.
    pub fn is_absurd_bill(&self, dollars: Exact, gj: Exact, has_capacity: bool) -> bool {
        let [least, most] = [0, 1].map(|at| {
            let capacity = if has_capacity { self.bill_for_capacity[at].into() } else { Exact::ZERO };
            Exact::from(self.bill_a_year[at]) + Exact::from(self.bill_a_gj[at]) * gj + capacity
        });
        dollars < least || dollars > most
    }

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
