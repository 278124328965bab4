//! Works out a pass-through: whether it is material, what is to be recovered, and the loadings.
//!
//! The method is that of the Allgas Notification of Annual Tariff Increase, 14 April 2014,
//! Attachment 1. Each year settles the year two years back.

use serde::Serialize;

use super::error::ControlsError;
use crate::document::Section;
use crate::spelling::Spelling;
use crate::subject::Setting;
use crate::value::text::dollars;
use crate::value::{Decimal, Exact, Money, Number, TariffYear};
use crate::{Catalogue, Error};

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
    /// Each figure, with its label in a form.
    pub const SETTINGS: &[(Setting, &str)] = &[
        (Setting::Cost, "Cost forecast for the year ($)"),
        (Setting::Recovered, "Recovered two years before ($)"),
        (Setting::ActualCost, "Actual cost two years before ($)"),
        (Setting::TotalTj, "Gas forecast, all customers (TJ)"),
        (Setting::DemandTj, "Of which the demand class (TJ)"),
        (Setting::DemandMhq, "Demand class's total MHQ (GJ)"),
        (Setting::Revenue, "Smoothed revenue, if not on record ($)"),
    ];

    /// Reads one figure. Blank text changes nothing, and `328,070 + 718,843` is their sum.
    pub fn read(&mut self, setting: Setting, text: &str) -> Result<(), Error> {
        if text.trim().is_empty() {
            return Ok(());
        }
        let mut sum = Exact::ZERO;
        for term in text.split(" + ") {
            sum += Spelling::AUSTRALIAN.read_number(setting, term)?.into();
        }
        let figure = sum.round_trimmed(6)?;
        match setting {
            Setting::Cost => self.cost = figure,
            Setting::Recovered => self.recovered = figure,
            Setting::ActualCost => self.actual_cost = figure,
            Setting::TotalTj => self.total_tj = figure,
            Setting::DemandTj => self.demand_tj = figure,
            Setting::DemandMhq => self.demand_mhq = figure,
            Setting::Revenue => self.revenue = Some(figure),
            _ => return Err(ControlsError::NotAFigure { setting }.into()),
        }
        Ok(())
    }

    /// A warning, if only one side of the year two years back is given.
    pub fn doubt(&self) -> Option<&'static str> {
        match (self.recovered.is_zero(), self.actual_cost.is_zero()) {
            (false, true) => Some(
                "The actual cost two years before is taken as $0, so all that was recovered is given back. \
                 Give that cost if there was one.",
            ),
            (true, false) => Some(
                "What was recovered two years before is taken as $0, so that year's whole cost is added. \
                 Give what was recovered if there was any.",
            ),
            _ => None,
        }
    }

    /// Works the claim out for one network, given by its id, and one year.
    pub fn recovery(
        &self,
        catalogue: &Catalogue,
        network: &str,
        year: TariffYear,
    ) -> Result<Recovery, Error> {
        if self.total_tj <= Decimal::ZERO {
            return Err(ControlsError::TotalGas.into());
        }
        if self.demand_tj < Decimal::ZERO || self.demand_tj > self.total_tj {
            return Err(ControlsError::DemandGas.into());
        }
        if self.demand_mhq < Decimal::ZERO || (self.demand_mhq.is_zero() && !self.demand_tj.is_zero()) {
            return Err(ControlsError::DemandMhq.into());
        }

        let threshold = self.threshold(catalogue, network, year);
        let over_recovery = Exact::from(self.recovered) - self.actual_cost.into();
        let to_recover = Exact::from(self.cost) - over_recovery;
        let total_tj = Exact::from(self.total_tj);
        let mut per_gj_mhq_day = None;
        if !self.demand_tj.is_zero() {
            let mhq_days = Exact::from(self.demand_mhq) * DAYS_IN_A_YEAR.into();
            let rate =
                (to_recover * self.demand_tj.into()).quotient_to(total_tj * mhq_days, LOADING_DECIMALS)?;
            per_gj_mhq_day = Some(Number(rate));
        }
        Ok(Recovery {
            threshold: threshold.map(Money::round).transpose()?,
            material: threshold.map(|threshold| Exact::from(self.cost).abs() >= threshold),
            over_recovery: Money::round(over_recovery)?,
            to_recover: Money::round(to_recover)?,
            per_gj: Number(to_recover.quotient_to(total_tj * 1000.into(), LOADING_DECIMALS)?),
            per_gj_mhq_day,
        })
    }

    pub(crate) fn threshold(&self, catalogue: &Catalogue, network: &str, year: TariffYear) -> Option<Exact> {
        let controls = &catalogue.arrangement_near(network, year.period().from)?.controls;
        let on_record = controls.revenue.iter().find(|revenue| revenue.year == year);
        let revenue = self.revenue.or(on_record.map(|revenue| revenue.dollars.0))?;
        Some(Exact::from(revenue) * Exact::percent(controls.materiality_percent.0))
    }
}

impl Recovery {
    /// Each step in words, with its figure.
    pub fn section(&self) -> Section {
        let mut section = Section::new("Pass-through");
        let materiality = match (self.material, self.threshold) {
            (Some(true), Some(threshold)) => format!("Yes: the threshold is {}", threshold.dollars()),
            (Some(false), Some(threshold)) => format!("No: the threshold is {}", threshold.dollars()),
            _ => "Unknown: give the year's smoothed revenue".into(),
        };
        section.fact("Material", materiality);
        if self.material == Some(false) {
            section.warn("The cost is under the threshold, so these loadings may not be allowed.");
        }
        let direction = if self.over_recovery < Money::ZERO { "Under" } else { "Over" };
        section.fact(&format!("{direction}-recovered two years before"), self.over_recovery.abs());
        section.fact("To recover this year", self.to_recover);
        section.fact("Loading on gas", format!("{} per GJ", dollars(self.per_gj)));
        if let Some(rate) = self.per_gj_mhq_day {
            section.fact("Loading on MHQ", format!("{} per GJ of MHQ per day", dollars(rate)));
            section.note(format!(
                "Reading: the loading on MHQ is spread over {DAYS_IN_A_YEAR} days, even in a leap year."
            ));
        }
        section
    }
}
