//! An access arrangement, and how it varies rates from year to year.

use serde::{Deserialize, Serialize};

use super::terms::{CapacityTerms, Controls, CreditTerms, InvoiceTerms};
use super::{Loading, Problem};
use crate::value::{Date, Number, Period, TariffYear};

/// The rules that govern a network for some years: the contents of a file in `tariffs/arrangements/`.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct AccessArrangement {
    /// The network's id.
    pub network: String,
    /// The document's title.
    pub title: String,
    /// Its first day. If that is 1 January, its years are the calendar's; otherwise they start on 1 July.
    pub from: Date,
    /// Its last day.
    pub to: Date,
    /// What happened to prices after it ended, in a sentence, for an estimate that runs past it.
    pub afterwards: Option<String>,
    /// How rates change each year.
    pub variation: Variation,
    /// The limits on that change.
    pub controls: Controls,
    /// How a demand site's MDQ is set and changed.
    pub capacity: CapacityTerms,
    /// The further conditions that a request for a lower MDQ must meet, each as a sentence with its clause.
    #[serde(default)]
    pub reduction_conditions: Vec<String>,
    /// When invoices fall due, if the terms are known.
    pub invoices: Option<InvoiceTerms>,
    /// The rate to which late interest adds its margin, in words.
    #[serde(default = "unnamed_rate")]
    pub interest_reference: String,
    /// The credit support asked of a retailer, if the terms are known.
    pub credit: Option<CreditTerms>,
    /// What exempts a retailer from giving credit support, in words.
    #[serde(default = "unnamed_exemption")]
    pub credit_exemption: String,
}

fn unnamed_rate() -> String {
    "the terms' reference rate".into()
}

fn unnamed_exemption() -> String {
    "an approved credit rating or a guarantor".into()
}

/// How rates change each year.
#[derive(Debug, Clone, Serialize, Deserialize)]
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
#[derive(Debug, Clone, Copy, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Formula {
    /// 1 + CPI% − X
    CpiMinusX,
    /// (1 + CPI%) × (1 − X)
    CpiTimesOneMinusX,
}

/// An X factor, as a fraction.
#[derive(Debug, Clone, Serialize, Deserialize)]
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
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct RoundingStep {
    /// The charges it applies to are below this many dollars.
    pub below: Option<Number>,
    /// The decimals kept.
    pub decimals: u32,
}

/// The pass-throughs of one year.
#[derive(Debug, Clone, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct YearLoadings {
    /// The year.
    pub year: TariffYear,
    /// Its pass-throughs.
    pub add: Vec<Loading>,
}

/// The part of an arrangement that an estimate needs.
#[derive(Debug, Clone, Serialize, Deserialize)]
pub struct PricePath {
    /// The network's id.
    pub network: String,
    /// The arrangement's first day.
    pub from: Date,
    /// The arrangement's last day.
    pub to: Date,
    /// What happened to prices after it ended, in a sentence.
    pub afterwards: Option<String>,
    /// How rates change each year.
    pub variation: Variation,
}

impl PricePath {
    /// The days that the arrangement governs.
    pub fn period(&self) -> Period {
        Period { from: self.from, to: self.to }
    }

    /// The contract year that holds `date`.
    pub fn year_of(&self, date: Date) -> TariffYear {
        contract_year(self.from, date)
    }
}

fn contract_year(first_day: Date, date: Date) -> TariffYear {
    let starts_in_january = first_day.month() == 1 && first_day.day() == 1;
    if starts_in_january { TariffYear::calendar(date) } else { TariffYear::financial(date) }
}

impl AccessArrangement {
    /// The days that it governs.
    pub fn period(&self) -> Period {
        Period { from: self.from, to: self.to }
    }

    /// Its contract year that holds `date`.
    pub fn year_of(&self, date: Date) -> TariffYear {
        contract_year(self.from, date)
    }

    /// The part of the arrangement that an estimate needs.
    pub fn price_path(&self) -> PricePath {
        let Self { network, from, to, afterwards, variation, .. } = self.clone();
        PricePath { network, from, to, afterwards, variation }
    }

    /// Everything that stops the arrangement from being used.
    pub fn problems(&self) -> Vec<Problem> {
        let mut problems = Vec::from_iter(Problem::backwards(self.period()));
        problems.extend(Problem::outside(
            "capacity.gas_day_start_hour",
            self.capacity.gas_day_start_hour,
            0..=23,
        ));
        if let Some(setting) = &self.capacity.setting {
            let others = setting.other_windows.iter().map(|other| other.window_ends_month);
            for month in others.chain([setting.window_ends_month]) {
                problems.extend(Problem::outside("capacity.setting.window_ends_month", month, 1..=12));
            }
        }
        if let Some(reduction) = &self.capacity.reduction {
            problems.extend(Problem::outside(
                "capacity.reduction.quiet_months",
                reduction.quiet_months,
                1..=120,
            ));
            problems.extend(Problem::outside(
                "capacity.reduction.notice_days",
                reduction.notice_days,
                0..=366,
            ));
        }
        if let Some(invoices) = &self.invoices {
            problems.extend(Problem::outside("invoices.due_days", invoices.due_days, 0..=366));
            problems.extend(Problem::outside(
                "invoices.interest_year_days",
                invoices.interest_year_days,
                360..=366,
            ));
        }
        problems
    }
}

impl Variation {
    /// The X factor of a tariff in a year, if one is set.
    pub fn x_of(&self, year: TariffYear, tariff: &str) -> Option<Number> {
        let applies = |x: &&XFactor| {
            x.year.is_none_or(|own| own == year) && x.tariff.as_ref().is_none_or(|own| own == tariff)
        };
        self.x.iter().find(applies).map(|x| x.value)
    }
}
