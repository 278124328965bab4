//! Whether a bill's total is what its plan gives, and if not, the likely cause.

use gas_tariff_model::Error;
use gas_tariff_model::tariff::GstBasis;
use gas_tariff_model::value::text::trim;
use gas_tariff_model::value::{Decimal, DecimalMark, Exact, Money, distinct, parse_number};
use serde::Serialize;

use super::error::RetailError;
use super::plan::{Discount, MOST_DECIMALS, Off, Plan, Rates, Side};
use super::price::{Price, PriceLineKind, sum_of};
use super::rules::RULES;
use super::usage::Usage;

const MOST_BILLED: u64 = 1_000_000_000_000;

/// A bill's total beside its plan's.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Check {
    /// Whether rounding can explain any difference, with or without the conditional discounts.
    pub agrees: bool,
    /// The bill's total, including GST.
    pub billed: Money,
    /// The bill's total less the plan's price.
    pub difference: Money,
    /// The most that a bill's rounding of its rates, gas and lines can explain.
    pub allowance: Money,
    /// Each change that would give the bill's total. For one that agrees, these say how it does, or name a
    /// mistake that fits better than rounding.
    pub causes: Vec<String>,
    /// True if it agrees, but its causes are mistakes.
    #[serde(skip)]
    pub is_doubtful: bool,
}

/// Something in a bill's total that its plan does not give: a concession, a credit or a fee.
pub struct Extra {
    /// As in "the concession".
    pub name: &'static str,
    /// What it adds to the total, including GST.
    pub amount: Money,
}

/// Possible causes of a difference, each with the total that it would give.
type Explanations = Vec<(String, Result<Money, Error>)>;

impl Check {
    /// What to look for when no common mistake explains the difference.
    pub const OTHER_CAUSES: &str = "None of the common billing mistakes explains that total. \
         Check each figure against the bill, and look for a change of price, an earlier balance, a \
         concession, a credit or a fee.";

    /// The answer, with no full stop.
    pub fn verdict(&self) -> String {
        let way = if self.difference > Money::ZERO { "more" } else { "less" };
        if self.is_doubtful {
            "Your bill may not add up".into()
        } else if self.agrees {
            "Your bill adds up".into()
        } else {
            format!("Your bill is {} {way} than these rates add up to", self.difference.abs().dollars())
        }
    }
}

fn read_billed(text: &str) -> Result<Money, Error> {
    let dollars = parse_number(trim(text), DecimalMark::Point).ok();
    let is_total = |dollars: &Decimal| {
        (Decimal::ZERO..=MOST_BILLED.into()).contains(dollars) && dollars.normalize().scale() <= 2
    };
    Ok(Money::round(dollars.filter(is_total).ok_or(RetailError::Billed { given: text.into() })?.into())?)
}

/// Half of the last of so many decimals.
fn half_unit(decimals: u32) -> Exact {
    Exact::from(Decimal::new(1, decimals)) * Exact::ratio(1, 2)
}

impl Usage<'_> {
    /// Half a cent for each line and for the total. Unless the printed figures are exact, also half of each
    /// rate's last decimal on all its quantity, and half an MJ or unit.
    fn allowance(&self, plan: &Plan, price: &Price, are_exact: bool) -> Result<Money, Error> {
        let mut allowance = half_unit(2) * (price.lines.len() as u32 + 1).into();
        for line in price.lines.iter().filter(|_| !are_exact) {
            allowance += line.quantity * half_unit(line.rate.scale().max(RULES.least_rate_decimals));
            if line.kind == PriceLineKind::Gas {
                allowance += half_unit(0) * line.rate.into();
            }
        }
        Ok(self.settle(plan.gst, allowance)?.inc_gst)
    }

    fn total(&self, plan: &Plan) -> Result<Money, Error> {
        Ok(self.price(plan)?.amounts.inc_gst)
    }

    fn total_with(&self, plan: &Plan, change: impl FnOnce(&mut Plan)) -> Result<Money, Error> {
        let mut plan = plan.clone();
        change(&mut plan);
        self.total(&plan)
    }

    /// The other ways in which a retailer may rightly work out the same plan.
    fn other_methods(&self, plan: &Plan, price: &Price, extras: &[Extra]) -> Explanations {
        let compound = |plan: &mut Plan| {
            let mut left = Decimal::ONE;
            for Discount { percent, .. } in plan.discounts.iter_mut().filter(|one| one.condition.is_none()) {
                percent.0 = (percent.0 * left).round_dp(MOST_DECIMALS);
                left -= percent.0 / Decimal::ONE_HUNDRED;
            }
        };
        let whole_days = |plan: &mut Plan| {
            for rates in plan.seasons.iter_mut().filter(|rates| rates.per_days.is_none()) {
                let days = rates.block_scale().and_then(|scale| Exact::ONE.quotient_to(scale, 0).ok());
                rates.per_days = days.and_then(|days| u32::try_from(days.mantissa()).ok());
            }
        };
        let off_bill = plan.discounts.iter().filter(|one| one.off == Off::Bill && one.condition.is_none());
        let rate: Exact = off_bill.map(|one| Exact::percent(one.percent.0)).sum();
        let after = |Extra { name, amount }: &Extra| {
            let total = Money::round(Exact::from(*amount) * rate).map(|less| price.amounts.inc_gst - less);
            (format!("The discount is worked out after {name}."), total.map_err(Error::from))
        };
        let mut other_methods = vec![
            ("The conditional discounts are taken off.".into(), Ok(price.inc_gst_if_conditions_met)),
            (
                "Each discount is taken off what is left after the previous discount.".into(),
                self.total_with(plan, compound),
            ),
            (
                "The blocks are sized for a month of 30 days, or a quarter of 91.".into(),
                self.total_with(plan, whole_days),
            ),
        ];
        other_methods.extend(extras.iter().map(after));
        other_methods
    }

    /// The common mistakes in the plan's own charges.
    fn mistakes(&self, plan: &Plan, price: &Price) -> Explanations {
        let total = |basis, sum: Exact| self.settle(basis, sum).map(|amounts| amounts.inc_gst);
        let with = |change: &dyn Fn(&mut Plan)| self.total_with(plan, change);
        let with_rates = |change: fn(&mut Rates)| with(&|plan| plan.seasons.iter_mut().for_each(change));
        let throughout = |is_kept: fn(&Side) -> bool| {
            with(&|plan| {
                plan.seasons.retain(|rates| rates.side.as_ref().is_none_or(is_kept));
                plan.seasons.iter_mut().for_each(|rates| rates.side = None);
            })
        };
        let all_off = |off| with(&|plan| plan.discounts.iter_mut().for_each(|discount| discount.off = off));
        let undiscounted = sum_of(&price.lines, |kind| {
            !matches!(kind, PriceLineKind::Discount | PriceLineKind::ConditionalDiscount)
        });
        let (no_gst, more_gst) = match plan.gst {
            GstBasis::Excluded => (
                "The total leaves out GST, or the rates already include it.",
                "GST is added to charges that already include it.",
            ),
            GstBasis::Included => (
                "The total leaves out GST.",
                "GST is added to these rates. Check whether they already include it.",
            ),
        };
        let mistakes = [
            (no_gst, Ok(price.amounts.ex_gst)),
            (more_gst, total(GstBasis::Excluded, price.amounts.inc_gst.into())),
            ("The bill charges one day more. Check its count of days.", self.lengthened(1).total(plan)),
            ("The bill charges one day fewer. Check its count of days.", self.lengthened(-1).total(plan)),
            ("The discounts are not taken off.", total(plan.gst, undiscounted)),
            ("The discounts are taken off the gas alone.", all_off(Off::Usage)),
            ("The discounts are taken off the supply charge too.", all_off(Off::Bill)),
            ("All the gas is charged at the first block's rate.", with_rates(keep_first_block)),
            ("The supply charge is left out.", with_rates(|rates| rates.daily.0 = Decimal::ZERO)),
            ("The old prices are charged for every day.", throughout(|side| matches!(side, Side::Before(_)))),
            ("The new prices are charged for every day.", throughout(|side| matches!(side, Side::From(_)))),
        ];
        let unit = if plan.in_units { "per MJ, not per unit" } else { "per unit of 3.6 MJ, not per MJ" };
        let mut mistakes: Explanations =
            mistakes.into_iter().map(|(cause, total)| (cause.into(), total)).collect();
        mistakes.push((format!("The rates are {unit}."), with(&|plan| plan.in_units = !plan.in_units)));
        let given = || plan.discounts.iter().enumerate().filter(|(_, one)| one.condition.is_none());
        for (at, discount) in given().filter(|_| given().count() > 1) {
            let cause = format!("The discount of {}% is not taken off.", discount.percent);
            mistakes.push((cause, with(&|plan| drop(plan.discounts.remove(at)))));
        }
        mistakes
    }

    /// The common mistakes with an extra, in a bill whose plan gives `due`.
    fn mistakes_with_extra(&self, Extra { name, amount }: &Extra, due: Money) -> Explanations {
        let with_gst = self.settle(GstBasis::Excluded, (*amount).into());
        vec![
            (format!("The total leaves out {name}."), Ok(due - *amount)),
            (format!("The figure for {name} is before GST."), with_gst.map(|amounts| due + amounts.gst)),
        ]
    }

    /// Checks a bill's total, as it is typed, including GST.
    ///
    /// # Errors
    ///
    /// If the total is not an amount, or the plan cannot be priced.
    pub fn check(&self, plan: &Plan, billed: &str) -> Result<Check, Error> {
        self.check_price(plan, &self.price(plan)?, read_billed(billed)?, &[])
    }

    /// Checks a bill's total against a price that is already worked out, allowing for any `extras`.
    pub fn check_price(
        &self,
        plan: &Plan,
        price: &Price,
        billed: Money,
        extras: &[Extra],
    ) -> Result<Check, Error> {
        let (allowance, of_lines) = (self.allowance(plan, price, false)?, self.allowance(plan, price, true)?);
        let extra: Money = extras.iter().map(|extra| extra.amount).sum();
        let difference = billed - price.amounts.inc_gst - extra;
        let fitting = |explanations: &Explanations, within: Money| -> Vec<String> {
            let fits = |total: &Money| (billed - *total - extra).abs() <= within;
            let fitting = explanations.iter().filter(|(_, total)| total.as_ref().is_ok_and(fits));
            distinct(fitting.map(|(cause, _)| cause.clone()))
        };
        let check =
            |agrees, causes| Check { agrees, billed, difference, allowance, causes, is_doubtful: false };
        if difference.abs() <= of_lines {
            return Ok(check(true, Vec::new()));
        }
        let other_methods = self.other_methods(plan, price, extras);
        let mut mistakes = self.mistakes(plan, price);
        mistakes.extend(extras.iter().flat_map(|one| self.mistakes_with_extra(one, price.amounts.inc_gst)));
        // What fits to the cent is likelier than what rounding could stretch to.
        let (exact_methods, exact_mistakes) =
            (fitting(&other_methods, of_lines), fitting(&mistakes, of_lines));
        let near_methods = fitting(&other_methods, allowance);
        Ok(if !exact_methods.is_empty() {
            check(true, exact_methods)
        } else if difference.abs() <= allowance {
            Check { is_doubtful: !exact_mistakes.is_empty(), ..check(true, exact_mistakes) }
        } else if !exact_mistakes.is_empty() {
            check(false, exact_mistakes)
        } else if !near_methods.is_empty() {
            check(true, near_methods)
        } else {
            check(false, fitting(&mistakes, allowance))
        })
    }
}

fn keep_first_block(rates: &mut Rates) {
    rates.blocks.truncate(1);
    rates.blocks[0].mj = None;
}
