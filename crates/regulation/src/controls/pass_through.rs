//! Works out a pass-through: whether it is material, what is to be recovered, and the loadings.
//!
//! The method is that of the Allgas Notification of Annual Tariff Increase, 14 April 2014,
//! Attachment 1. Each year settles the year two years back.

use gas_tariff_model::Error;
use gas_tariff_model::value::text::dollars;
use gas_tariff_model::value::{DAYS_IN_A_YEAR, Decimal, Exact, Money, Number, TariffYear};
use gas_tariff_pricing::Catalogue;
use gas_tariff_pricing::diagnostics::WarningKind;
use gas_tariff_report::Section;
use serde::Serialize;

use super::error::ControlsError;

const LOADING_DECIMALS: u32 = 4;
const MONTHS_IN_A_YEAR: u32 = 12;

/// The figures that a pass-through is worked out from. Dollars exclude GST.
#[derive(Debug, Clone, PartialEq)]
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
    /// What the demand class's share is spread over.
    pub demand_capacity: DemandCapacity,
    /// The year's smoothed revenue, in place of the arrangement's.
    pub revenue: Option<Decimal>,
}

/// The demand class's total capacity, in GJ.
#[derive(Debug, Clone, Copy, PartialEq)]
pub enum DemandCapacity {
    /// Its MHQ, which carries a loading for each day.
    Mhq(Decimal),
    /// Its MDQ, for a tariff with no charge on MHQ, such as Envestra's D. No source gives a method for this,
    /// so the loading is for each month, as that tariff's rates are.
    Mdq(Decimal),
}

/// A pass-through, worked out.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Recovery {
    /// The cost at which an event is material, if the year's revenue is known.
    pub threshold: Option<Money>,
    /// False if no rule on what is material is on record for the network.
    #[serde(skip)]
    has_threshold: bool,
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
    /// The loading on each GJ of MDQ, for each month, if the demand class's share is on that instead.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub per_gj_mdq_month: Option<Number>,
}

impl Claim {
    /// A warning, if only one side of the year two years back is given.
    pub fn doubt(&self) -> Option<&'static str> {
        match (self.recovered.is_zero(), self.actual_cost.is_zero()) {
            (false, true) => Some(
                "The actual cost two years before is assumed to be $0, so all that was recovered is given \
                 back. If there was a cost, enter it.",
            ),
            (true, false) => Some(
                "What was recovered two years before is assumed to be $0, so that year's whole cost is \
                 added. If anything was recovered, enter it.",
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
        let has_demand = !self.demand_tj.is_zero();
        match self.demand_capacity {
            DemandCapacity::Mhq(mhq) if mhq < Decimal::ZERO || mhq.is_zero() && has_demand => {
                return Err(ControlsError::DemandMhq.into());
            }
            DemandCapacity::Mdq(mdq) if mdq <= Decimal::ZERO => return Err(ControlsError::DemandMdq.into()),
            DemandCapacity::Mdq(_) if !has_demand => return Err(ControlsError::NoDemandGas.into()),
            _ => {}
        }

        let threshold = threshold(catalogue, network, year, self.revenue);
        let over_recovery = Exact::from(self.recovered) - self.actual_cost.into();
        let to_recover = Exact::from(self.cost) - over_recovery;
        let total_tj = Exact::from(self.total_tj);
        let loading = |capacity: Decimal, times: u32| {
            let spread_over = total_tj * capacity.into() * times.into();
            (to_recover * self.demand_tj.into()).quotient_to(spread_over, LOADING_DECIMALS).map(Number)
        };
        let (per_gj_mhq_day, per_gj_mdq_month) = match self.demand_capacity {
            _ if !has_demand => (None, None),
            DemandCapacity::Mhq(mhq) => (Some(loading(mhq, DAYS_IN_A_YEAR)?), None),
            DemandCapacity::Mdq(mdq) => (None, Some(loading(mdq, MONTHS_IN_A_YEAR)?)),
        };
        Ok(Recovery {
            has_threshold: catalogue.arrangement_near(network, year.period().from).is_some(),
            threshold: threshold.map(Money::round).transpose()?,
            material: threshold.map(|threshold| Exact::from(self.cost).abs() >= threshold),
            over_recovery: Money::round(over_recovery)?,
            to_recover: Money::round(to_recover)?,
            per_gj: Number(to_recover.quotient_to(total_tj * 1000.into(), LOADING_DECIMALS)?),
            per_gj_mhq_day,
            per_gj_mdq_month,
        })
    }
}

impl Recovery {
    /// Each step in words, with its figure.
    pub fn section(&self) -> Section {
        let mut section = Section::new("Pass-through");
        let materiality = match (self.material, self.threshold) {
            (Some(true), Some(threshold)) => format!("Yes: the threshold is {}", threshold.dollars()),
            (Some(false), Some(threshold)) => format!("No: the threshold is {}", threshold.dollars()),
            _ if !self.has_threshold => "Unknown: this network's threshold is not on record".into(),
            _ => "Unknown: enter the year's smoothed revenue".into(),
        };
        section.fact("Material", materiality);
        if self.material == Some(false) {
            section.warn(
                WarningKind::ActionNeeded,
                "The cost is under the threshold, so these loadings may not be allowed.",
            );
        }
        let direction = if self.over_recovery < Money::ZERO { "Under" } else { "Over" };
        section.fact(&format!("{direction}-recovered two years before"), self.over_recovery.abs());
        section.fact("To recover this year", self.to_recover);
        section.fact("Loading on gas", format!("{} per GJ", dollars(self.per_gj)));
        if let Some(rate) = self.per_gj_mhq_day {
            section.fact("Loading on MHQ", format!("{} per GJ of MHQ per day", dollars(rate)));
            section.note(format!(
                "Assumption: the loading on MHQ is spread over {DAYS_IN_A_YEAR} days, even in a leap year."
            ));
        }
        if let Some(rate) = self.per_gj_mdq_month {
            section.fact("Loading on MDQ", format!("{} per GJ of MDQ per month", dollars(rate)));
            section.note(
                "Assumption: no source gives a method for MDQ. \
                 The demand class's share is spread evenly over its total MDQ.",
            );
        }
        section
    }
}

/// The cost at which an event is material. `revenue` takes the place of the year's revenue on record.
pub(crate) fn threshold(
    catalogue: &Catalogue,
    network: &str,
    year: TariffYear,
    revenue: Option<Decimal>,
) -> Option<Exact> {
    let controls = &catalogue.arrangement_near(network, year.period().from)?.controls;
    let on_record = controls.revenue.iter().find(|revenue| revenue.year == year);
    let revenue = revenue.or(on_record.map(|revenue| revenue.dollars.0))?;
    Some(Exact::from(revenue) * Exact::percent(controls.materiality_percent.0))
}
