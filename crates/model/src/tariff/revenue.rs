//! The figures from which a network's revenue is built up: the contents of a file in `tariffs/revenue/`.

use serde::{Deserialize, Serialize};

use super::Problem;
use crate::value::{Decimal, Number, Period, TariffYear};

/// The version of the file's format.
#[cfg(feature = "toml")]
pub const REVENUE_FORMAT: u32 = 1;
const MOST_YEARS: usize = 15;
/// In millions of dollars, customers or TJ. It keeps every product far inside a decimal's range.
const MOST_AMOUNT: u32 = 100_000_000;

/// A network's revenue figures for some years. Amounts are in millions of dollars of their own year.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct RevenueFile {
    /// The version of the file format.
    pub format: u32,
    /// The network's id or name.
    pub network: String,
    /// The title of the source document.
    pub title: String,
    /// The tables of that document that the yearly figures come from.
    #[serde(default)]
    pub clause: String,
    /// The yearly inflation, in percent, that best fits the source's tables.
    pub fitted_inflation: Option<Number>,
    /// How operating costs are divided. Only the proportions are used.
    #[serde(default)]
    pub opex_parts: Vec<OpexPart>,
    /// Ready-made changes to try.
    #[serde(default)]
    pub presets: Vec<Preset>,
    /// The inputs to the cost of capital.
    pub capital: Capital,
    /// How the capital base grew before these years.
    pub history: Option<History>,
    /// Each year, in order.
    pub years: Vec<YearFigures>,
    /// True if they are from a user's file.
    #[serde(skip)]
    pub are_own: bool,
}

/// One kind of operating cost.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct OpexPart {
    /// What the money is spent on.
    pub name: String,
    /// Its size, relative to the other parts.
    pub amount: Number,
}

/// A ready-made set of changes to the figures.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Preset {
    /// What the command line calls it.
    pub id: String,
    /// What its button says.
    pub name: String,
    /// What it is, in a sentence.
    pub about: String,
    pub(crate) set: Vec<PresetValue>,
}

#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub(crate) struct PresetValue {
    pub name: String,
    pub value: Number,
}

/// The inputs to the cost of capital. All but the beta are percentages.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Capital {
    /// Where the source states them.
    #[serde(default)]
    pub clause: String,
    /// The risk-free interest rate.
    pub risk_free: Number,
    /// The market risk premium.
    pub market_premium: Number,
    /// The equity beta.
    pub beta: Number,
    /// The margin that lenders get over the risk-free rate.
    pub debt_premium: Number,
    /// The share of the capital base that is borrowed.
    pub debt_share: Number,
}

/// How the capital base grew over the arrangement before.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct History {
    /// Where the source states it.
    #[serde(default)]
    pub clause: String,
    /// The capital base at the start of the first year.
    pub opening_base: Number,
    /// Each year, in order.
    pub years: Vec<PastYear>,
}

/// One year of a [`History`].
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct PastYear {
    /// The tariff year.
    pub year: TariffYear,
    /// Capital spending.
    pub capex: Number,
    /// Depreciation, before indexation.
    pub depreciation: Number,
    /// The value of assets sold or retired.
    #[serde(default)]
    pub disposals: Number,
    /// The inflation that indexes the base, in percent.
    pub cpi: Number,
}

/// One year's costs and revenue.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct YearFigures {
    /// The tariff year.
    pub year: TariffYear,
    /// The capital base at the start of the year.
    pub opening_base: Number,
    /// Capital spending.
    pub capex: Number,
    /// Depreciation net of inflation on the base, so it may be negative.
    pub depreciation: Number,
    /// The value of assets sold or retired.
    #[serde(default)]
    pub disposals: Number,
    /// Operating costs.
    pub opex: Number,
    /// The allowance for tax.
    #[serde(default)]
    pub tax_allowance: Number,
    /// Revenue from ancillary services.
    #[serde(default)]
    pub ancillary_revenue: Number,
    /// What customers pay towards extensions.
    #[serde(default)]
    pub contributions: Number,
    /// What the year's prices are set to recover.
    pub smoothed_revenue: Number,
    /// The number of customers.
    pub customers: Option<Number>,
    /// The gas delivered, in TJ.
    pub gas_tj: Option<Number>,
}

impl Capital {
    /// Each figure, with its name in the file and its lowest and highest allowed values.
    pub fn limits(&mut self) -> [(&'static str, &mut Number, i32, i32); 5] {
        [
            ("risk_free", &mut self.risk_free, -100, 100),
            ("market_premium", &mut self.market_premium, -100, 100),
            ("beta", &mut self.beta, 0, 10),
            ("debt_premium", &mut self.debt_premium, -100, 100),
            ("debt_share", &mut self.debt_share, 0, 100),
        ]
    }
}

impl RevenueFile {
    /// The network, as the file names it.
    pub fn network(&self) -> &str {
        &self.network
    }

    /// The days that the figures cover.
    pub fn period(&self) -> Period {
        Period {
            from: self.years[0].year.period().from,
            to: self.years[self.years.len() - 1].year.period().to,
        }
    }

    /// Ready-made changes to try.
    pub fn presets(&self) -> &[Preset] {
        &self.presets
    }

    /// Everything that stops the figures from being used.
    pub fn problems(&self) -> Vec<Problem> {
        let mut problems = Vec::from_iter(Problem::outside("years", self.years.len(), 1..=MOST_YEARS));
        if self.network.trim().is_empty() {
            problems.push(Problem::new("network", "it is blank. Enter the network's name."));
        }
        if self.title.trim().is_empty() {
            problems.push(Problem::new("title", "it is blank. Name the document that the figures are from."));
        }
        for pair in self.years.windows(2) {
            if pair[1].year.period().from != pair[0].year.period().to.add_days(1) {
                let message = format!("it does not follow {}. List each year once, in order.", pair[0].year);
                problems.push(Problem::new(format!("year {}", pair[1].year), message));
            }
        }
        let mut check = |place: String, figure: Number, least: Decimal, most: Decimal| {
            problems.extend(Problem::outside(&place, figure.0, least..=most));
        };
        for (name, figure, least, most) in self.capital.clone().limits() {
            check(format!("capital.{name}"), *figure, least.into(), most.into());
        }
        let (zero, most) = (Decimal::ZERO, Decimal::from(MOST_AMOUNT));
        for one in &self.years {
            for (name, figure, least) in [
                ("opening_base", one.opening_base, zero),
                ("capex", one.capex, zero),
                ("depreciation", one.depreciation, -most),
                ("disposals", one.disposals, zero),
                ("opex", one.opex, zero),
                ("tax_allowance", one.tax_allowance, -most),
                ("ancillary_revenue", one.ancillary_revenue, zero),
                ("contributions", one.contributions, zero),
                ("smoothed_revenue", one.smoothed_revenue, Decimal::new(1, 3)),
                ("customers", one.customers.unwrap_or(Number(most)), Decimal::ONE),
                ("gas_tj", one.gas_tj.unwrap_or(Number(most)), Decimal::new(1, 3)),
            ] {
                check(format!("year {}, {name}", one.year), figure, least, most);
            }
        }
        for part in &self.opex_parts {
            check(format!("opex part {}", part.name), part.amount, Decimal::new(1, 3), most);
        }
        let (deflation, inflation) = (Decimal::from(-50), Decimal::ONE_HUNDRED);
        check("fitted_inflation".into(), self.fitted_inflation.unwrap_or_default(), deflation, inflation);
        if let Some(history) = &self.history {
            check("history.opening_base".into(), history.opening_base, zero, most);
            check(
                "history.years".into(),
                Number(history.years.len().into()),
                Decimal::ONE,
                MOST_YEARS.into(),
            );
            for one in &history.years {
                for figure in [one.capex, one.depreciation, one.disposals] {
                    check(format!("history, year {}", one.year), figure, -most, most);
                }
                check(format!("history, year {}, cpi", one.year), one.cpi, deflation, inflation);
            }
        }
        problems
    }
}

impl Preset {
    /// The name and the text of each figure that it sets.
    pub fn values(&self) -> impl Iterator<Item = (&str, String)> {
        self.set.iter().map(|one| (&*one.name, one.value.to_string()))
    }
}
