//! The building blocks of each year's revenue, and the prices that recover them.
//!
//! Present values are in `Decimal`, because a few divisions by a rate would overflow an `Exact`.

use gas_tariff_model::Error;
use gas_tariff_model::tariff::{Capital, YearFigures};
use gas_tariff_model::value::text::dollars;
use gas_tariff_model::value::{Decimal, Number, Overflow, TariffYear};
use serde::Serialize;

use super::{Changes, RevenueError, RevenueFigures};

const FACTOR_DECIMALS: u32 = 8;

/// The revenue of each year, and what it does to prices. Rates are percentages.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct BuildUp {
    /// The weighted average cost of capital, unrounded.
    pub wacc: Number,
    /// The lenders' rate.
    pub cost_of_debt: Number,
    /// The owners' rate.
    pub cost_of_equity: Number,
    /// Each year.
    pub years: Vec<YearRevenue>,
    /// What prices are multiplied by. It is exactly 1 with no change.
    pub price_factor: Number,
    /// True if that factor does not apply to the first year.
    pub first_year_held: bool,
}

/// One year, in millions of dollars.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct YearRevenue {
    /// The year.
    pub year: TariffYear,
    /// The capital base at its start.
    pub opening_base: Number,
    /// That, plus capital spending, less depreciation and disposals.
    pub closing_base: Number,
    /// The return on the part of the opening base that is borrowed.
    pub lenders: Number,
    /// The return on the rest.
    pub owners: Number,
    /// Depreciation, net of inflation on the base.
    pub depreciation: Number,
    /// Operating costs.
    pub opex: Number,
    /// The allowance for tax, which no change moves.
    pub tax: Number,
    /// The sum of those five.
    pub total_revenue: Number,
    /// That, less ancillary revenue and customers' contributions.
    pub haulage_revenue: Number,
    /// What the year's prices are set to recover.
    pub smoothed_revenue: Number,
}

fn fraction(percent: Number) -> Decimal {
    percent.0 / Decimal::ONE_HUNDRED
}

/// The value at the start of the first year of amounts that fall at the end of each.
pub(crate) fn present_value(
    amounts: impl DoubleEndedIterator<Item = Decimal>,
    percent: Number,
) -> Result<Decimal, Overflow> {
    let growth = Decimal::ONE + fraction(percent);
    let earlier = |later: Decimal, amount| later.checked_add(amount)?.checked_div(growth);
    amounts.rev().try_fold(Decimal::ZERO, earlier).ok_or(Overflow)
}

impl BuildUp {
    /// The years at their smoothed revenue on record.
    fn of(years: &[YearFigures], capital: &Capital, opex_factor: Decimal) -> Result<Self, Error> {
        let cost_of_debt = capital.risk_free.0 + capital.debt_premium.0;
        let cost_of_equity = capital.risk_free.0 + capital.beta.0 * capital.market_premium.0;
        let debt = fraction(capital.debt_share);
        let (to_lenders, to_owners) = (debt * cost_of_debt, (Decimal::ONE - debt) * cost_of_equity);
        let wacc = (to_lenders + to_owners).normalize();
        if wacc <= -Decimal::ONE_HUNDRED {
            return Err(RevenueError::CostOfCapital { percent: wacc }.into());
        }
        let figure = |amount: Decimal| Number(amount.normalize());
        let year = |one: &YearFigures| {
            let [lenders, owners] =
                [to_lenders, to_owners].map(|percent| fraction(one.opening_base) * percent);
            let opex = one.opex.0 * opex_factor;
            let total = lenders + owners + one.depreciation.0 + opex + one.tax_allowance.0;
            YearRevenue {
                year: one.year,
                opening_base: one.opening_base,
                closing_base: Number(one.opening_base.0 + one.capex.0 - one.depreciation.0 - one.disposals.0),
                lenders: figure(lenders),
                owners: figure(owners),
                depreciation: one.depreciation,
                opex: figure(opex),
                tax: one.tax_allowance,
                total_revenue: figure(total),
                haulage_revenue: figure(total - one.ancillary_revenue.0 - one.contributions.0),
                smoothed_revenue: one.smoothed_revenue,
            }
        };
        Ok(Self {
            wacc: Number(wacc),
            cost_of_debt: figure(cost_of_debt),
            cost_of_equity: figure(cost_of_equity),
            years: years.iter().map(year).collect(),
            price_factor: Number(Decimal::ONE),
            first_year_held: false,
        })
    }

    /// The present value of one figure of each year, at the cost of capital.
    pub fn present_value(&self, figure: impl Fn(&YearRevenue) -> Number) -> Result<Decimal, Overflow> {
        present_value(self.years.iter().map(|year| figure(year).0), self.wacc)
    }

    /// What prices must be multiplied by to recover `self`, given that they recover `before`.
    ///
    /// The tables are rounded, so the smoothed revenue does not quite recover them. Scaling by that
    /// miss makes no change give exactly 1.
    fn factor_from(&self, before: &Self, holds_first: bool) -> Result<Decimal, Error> {
        let (haulage, smoothed) =
            (|one: &YearRevenue| one.haulage_revenue, |one: &YearRevenue| one.smoothed_revenue);
        let miss = before.present_value(smoothed)?.checked_div(before.present_value(haulage)?);
        let miss = miss.filter(|miss| miss.is_sign_positive()).ok_or(RevenueError::NoRevenue)?;
        let needed = miss.checked_mul(self.present_value(haulage)?).ok_or(Overflow)?;
        let held = self.years.iter().take(holds_first.into()).map(|one| one.smoothed_revenue.0);
        let held = present_value(held, self.wacc)?;
        if needed <= held {
            return Err(RevenueError::NoRevenue.into());
        }
        let factor = (needed - held).checked_div(self.present_value(smoothed)? - held).ok_or(Overflow)?;
        Ok(factor.round_dp(FACTOR_DECIMALS).normalize())
    }
}

impl RevenueFigures {
    /// What to say if the smoothed revenue misses the costs by more than a percentage, in present value.
    pub(super) fn imbalance(&self, percent: u32) -> Result<Option<String>, Error> {
        let built = BuildUp::of(&self.years, &self.capital, Decimal::ONE)?;
        let costs = built.present_value(|year| year.haulage_revenue)?;
        let smoothed = built.present_value(|year| year.smoothed_revenue)?;
        let miss = costs.checked_sub(smoothed).ok_or(Overflow)?.abs();
        Ok((miss > smoothed * fraction(Number(percent.into()))).then(|| {
            format!(
                "The costs are worth {}m and the smoothed revenue {}m, but the two should be equal. \
                 Check that each amount is in millions of dollars, and each rate a percentage such as 5.4.",
                dollars(costs.round_dp(2)),
                dollars(smoothed.round_dp(2))
            )
        }))
    }

    /// The revenue of each year after some changes. The capital bases and the tax stay as they are.
    pub fn build_up(&self, changes: &Changes) -> Result<BuildUp, Error> {
        if changes.hold_first_year && self.years.len() == 1 {
            return Err(RevenueError::OnlyYear.into());
        }
        let before = BuildUp::of(&self.years, &self.capital, Decimal::ONE)?;
        let (capital, opex_factor) = changes.applied_to(&self.capital)?;
        let mut after = BuildUp::of(&self.years, &capital, opex_factor)?;
        let factor = after.factor_from(&before, changes.hold_first_year)?;
        for year in after.years.iter_mut().skip(changes.hold_first_year.into()) {
            let smoothed = year.smoothed_revenue.0.checked_mul(factor).ok_or(Overflow)?;
            year.smoothed_revenue = Number(smoothed.normalize());
        }
        Ok(BuildUp { price_factor: Number(factor), first_year_held: changes.hold_first_year, ..after })
    }
}
