//! How an access arrangement varies rates from year to year.

use serde::Deserialize;

use super::Loading;
use crate::value::{Date, Number, Period, TariffYear};

/// An access arrangement, as far as estimates need it. Its other rules are in [`super::terms`],
/// which reads the same file, so that the smallest bundles do not carry them.
#[derive(Debug, Clone, Deserialize)]
pub struct Arrangement {
    /// The network's id.
    pub network: String,
    /// The document's title.
    pub title: String,
    /// Its first day.
    pub from: Date,
    /// Its last day.
    pub to: Date,
    /// How rates change each year.
    pub variation: Variation,
}

/// How rates change each year.
#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Variation {
    /// The clause that sets it.
    pub clause: String,
    /// How CPI and X combine.
    pub formula: Formula,
    /// The X factors. The first that matches applies.
    pub x: Vec<XFactor>,
    /// The decimals of varied haulage rates, even where a trailing zero was not printed.
    pub haulage_decimals: Option<u32>,
    /// How varied ancillary charges are rounded. Without steps, they keep their decimals.
    #[serde(default)]
    pub service_rounding: Vec<RoundingStep>,
    /// Known pass-throughs of years that have no schedule, excluding GST.
    #[serde(default)]
    pub loadings: Vec<YearLoadings>,
}

/// How CPI and X combine into a year's factor.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Formula {
    /// 1 + CPI% − X
    CpiMinusX,
    /// (1 + CPI%) × (1 − X)
    CpiTimesOneMinusX,
}

/// An X factor, as a fraction.
#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct XFactor {
    /// The year it is for, if not all.
    pub year: Option<TariffYear>,
    /// The tariff it is for, if not all.
    pub tariff: Option<String>,
    /// The factor. A negative one raises prices.
    pub value: Number,
}

/// The decimals that a varied charge keeps, by its size.
#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct RoundingStep {
    /// The charges it applies to are below this many dollars.
    pub below: Option<Number>,
    /// The decimals kept.
    pub decimals: u32,
}

/// The pass-throughs of one year.
#[derive(Debug, Clone, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct YearLoadings {
    /// The year.
    pub year: TariffYear,
    /// Its pass-throughs.
    pub add: Vec<Loading>,
}

impl Arrangement {
    /// The days that it governs.
    pub fn period(&self) -> Period {
        Period { from: self.from, to: self.to }
    }

    /// The X factor of a tariff in a year, if the arrangement sets one.
    pub fn x(&self, year: TariffYear, tariff: &str) -> Option<Number> {
        let applies = |x: &&XFactor| {
            x.year.is_none_or(|own| own == year) && x.tariff.as_ref().is_none_or(|own| own == tariff)
        };
        self.variation
            .x
            .iter()
            .find(applies)
            .map(|x| x.value)
            .filter(|_| self.period().contains(year.period().from))
    }
}
