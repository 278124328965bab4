//! Works out a pass-through: whether it is material, what is to be recovered, and the loadings.
//!
//! The method is that of the Allgas Notification of Annual Tariff Increase, 14 April 2014,
//! Attachment 1. Each year settles the year two years back.

use serde::Serialize;

use crate::catalogue::terms_near;
use crate::document::Section;
use crate::value::{Decimal, Exact, Money, Number, TariffYear};
use crate::{Error, ErrorCode};

const LOADING_DECIMALS: u32 = 4;
const DAYS_IN_A_YEAR: u32 = 365;

/// The figures that a pass-through is worked out from. Dollars exclude GST.
#[derive(Debug, Clone, Default, PartialEq)]
pub struct Claim {
    /// The cost forecast for the year.
    pub cost: Decimal,
    /// What the loadings of two years before brought in.
    pub recovered: Decimal,
    /// What the event really cost two years before.
    pub actual_cost: Decimal,
    /// The gas forecast for all customers, in TJ.
    pub total_tj: Decimal,
    /// The demand class's part of that gas, in TJ.
    pub demand_tj: Decimal,
    /// The demand class's total MHQ, in GJ.
    pub demand_mhq: Decimal,
    /// The year's smoothed revenue, in place of the arrangement's.
    pub revenue: Option<Decimal>,
}

/// A pass-through, worked out.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Recovery {
    /// The cost at which an event is material, if the year's revenue is known.
    pub threshold: Option<Money>,
    /// Whether the cost reaches that threshold.
    pub material: Option<bool>,
    /// What was over-recovered two years before. Negative is an under-recovery.
    pub over_recovery: Money,
    /// The year's cost less that over-recovery.
    pub to_recover: Money,
    /// The loading on each GJ of gas.
    pub per_gj: Number,
    /// The loading on each GJ of MHQ, for each day, if there is a demand class.
    pub per_gj_mhq_day: Option<Number>,
}

impl Claim {
    /// Each figure's name and its label in a form, in the order that [`Claim::parse`] takes them.
    pub const FIGURES: [(&str, &str); 7] = [
        ("cost", "Cost forecast for the year ($)"),
        ("recovered", "Recovered two years before ($)"),
        ("actual_cost", "Actual cost two years before ($)"),
        ("total_tj", "Gas forecast, all customers (TJ)"),
        ("demand_tj", "Of which the demand class (TJ)"),
        ("demand_mhq", "Demand class's total MHQ (GJ)"),
        ("revenue", "Smoothed revenue, if not on record ($)"),
    ];

    /// Reads typed figures. Blank is none, and `328,070 + 718,843` is their sum.
    pub fn parse(figures: &[String; 7]) -> Result<Self, Error> {
        let mut values = [None; 7];
        for ((value, text), (name, _)) in
            values.iter_mut().zip(figures).zip(Self::FIGURES).filter(|((_, text), _)| !text.trim().is_empty())
        {
            let terms = text
                .split(" + ")
                .map(|term| crate::request::Spelling::AUSTRALIAN.number(name, term).map(Exact::from));
            *value = Some(terms.sum::<Result<Exact, Error>>()?.round_trimmed(6)?);
        }
        let [cost, recovered, actual_cost, total_tj, demand_tj, demand_mhq, _] =
            values.map(Option::unwrap_or_default);
        Ok(Self { cost, recovered, actual_cost, total_tj, demand_tj, demand_mhq, revenue: values[6] })
    }

    /// Works the claim out for one network and year.
    pub fn work_out(&self, network: &str, year: TariffYear) -> Result<Recovery, Error> {
        let refuse = |field, message| Err(Error::new(ErrorCode::OutOfRange, field, message));
        if self.total_tj <= Decimal::ZERO {
            return refuse("total_tj", "Give the gas forecast for all customers, above 0 TJ.");
        }
        if self.demand_tj < Decimal::ZERO || self.demand_tj > self.total_tj {
            return refuse("demand_tj", "The demand class's gas must be from 0 to the gas of all customers.");
        }
        if self.demand_mhq < Decimal::ZERO || (self.demand_mhq.is_zero() && !self.demand_tj.is_zero()) {
            return refuse("demand_mhq", "Give the demand class's total MHQ, above 0 GJ.");
        }

        let controls = terms_near(network, year.period().from).map(|terms| &terms.controls);
        let on_record =
            controls.and_then(|controls| controls.revenue.iter().find(|revenue| revenue.year == year));
        let revenue = self.revenue.or(on_record.map(|revenue| revenue.dollars.0));
        let threshold = revenue
            .zip(controls)
            .map(|(revenue, controls)| Exact::from(revenue) * Exact::percent(controls.materiality_percent.0));

        let over_recovery = Exact::from(self.recovered) - self.actual_cost.into();
        let to_recover = Exact::from(self.cost) - over_recovery;
        let total_tj = Exact::from(self.total_tj);
        let mhq_days = Exact::from(self.demand_mhq) * DAYS_IN_A_YEAR.into();
        let per_mhq = || {
            (to_recover * self.demand_tj.into())
                .quotient_to(total_tj * mhq_days, LOADING_DECIMALS)
                .map(Number)
        };
        Ok(Recovery {
            threshold: threshold.map(Money::round).transpose()?,
            material: threshold.map(|threshold| Exact::from(self.cost).abs() >= threshold),
            over_recovery: Money::round(over_recovery)?,
            to_recover: Money::round(to_recover)?,
            per_gj: Number(to_recover.quotient_to(total_tj * 1000.into(), LOADING_DECIMALS)?),
            per_gj_mhq_day: (!self.demand_tj.is_zero()).then(per_mhq).transpose()?,
        })
    }
}

impl Recovery {
    /// Each step in words, with its figure.
    pub fn section(&self) -> Section {
        let materiality = match (self.material, self.threshold) {
            (Some(material), Some(threshold)) => {
                format!("{}: the threshold is {}", if material { "Yes" } else { "No" }, threshold.dollars())
            }
            _ => "Unknown: give the year's smoothed revenue".into(),
        };
        let direction = if self.over_recovery < Money::ZERO { "Under" } else { "Over" };
        let mut steps = vec![
            ("Material".to_owned(), materiality),
            (format!("{direction}-recovered two years before"), self.over_recovery.abs().dollars()),
            ("To recover this year".into(), self.to_recover.dollars()),
            ("Loading on gas".into(), format!("${} per GJ", self.per_gj)),
        ];
        steps.extend(
            self.per_gj_mhq_day
                .map(|rate| ("Loading on MHQ".into(), format!("${rate} per GJ of MHQ per day"))),
        );
        let mut section = Section::new("Pass-through");
        section.facts = steps.into_iter().map(|(name, text)| (name, text.into())).collect();
        section
    }
}
