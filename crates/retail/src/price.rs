//! What a plan comes to. Its rates are made into a tariff, which the network's own pricer prices.

use gas_tariff_model::Error;
use gas_tariff_model::tariff::{
    Block, Charge, ChargedOn, FORMAT_VERSION, GstBasis, Schedule, Source, Status, Tariff,
};
use gas_tariff_model::value::{Decimal, Exact, Money, Number, Per, Period};
use gas_tariff_pricing::billing::{Amounts, Haulage, Item, Observer, Sums};
use gas_tariff_pricing::request::Gas;
use serde::Serialize;

use super::error::RetailError;
use super::plan::{Off, Plan, Rates};
use super::rules::{RULES, span};
use super::usage::Usage;

/// What a plan comes to.
#[derive(Debug, Clone, PartialEq, Serialize)]
pub struct Price {
    /// With the discounts that everyone gets.
    #[serde(flatten)]
    pub amounts: Amounts,
    /// With the conditional ones too.
    pub inc_gst_if_conditions_met: Money,
    /// What to beware of.
    pub notes: Vec<String>,
    #[serde(skip)]
    pub(super) lines: Vec<PriceLine>,
}

/// One step of the working, on the plan's GST basis.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct PriceLine {
    pub kind: PriceLineKind,
    pub label: String,
    pub quantity: Exact,
    /// Dollars for each of the quantity.
    pub rate: Decimal,
    pub amount: Exact,
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum PriceLineKind {
    /// Its quantity is days.
    Supply,
    /// Its quantity is MJ, or units.
    Gas,
    Discount,
    ConditionalDiscount,
    Membership,
}

impl Rates {
    /// The same rates in the network's units, with the blocks' edges in place of their widths.
    fn tariff(&self) -> Tariff {
        let mut above = Number(Decimal::ZERO);
        let blocks = self.blocks.iter().map(|step| {
            let up_to = step.mj.map(|mj| Number(above.0 + mj.0 / Decimal::ONE_THOUSAND));
            let block =
                Block { above, up_to, rate: Number(step.rate.0 * Decimal::ONE_THOUSAND), ..Block::default() };
            above = up_to.unwrap_or(above);
            block
        });
        let charge = |on| Charge { season: self.during.clone(), ..Charge::blank(on, Per::Day) };
        let supply = Charge { rate: Some(self.daily), ..charge(ChargedOn::Site) };
        let gas = Charge { blocks: blocks.collect(), ..charge(ChargedOn::Gas) };
        Tariff { charges: vec![supply, gas], ..Tariff::default() }
    }
}

/// The quantity and the amount of each row of one season's tariff: its supply, and then each block.
struct RowTotals {
    sums: Vec<(Exact, Exact)>,
    reported: usize,
}

/// The pricer reports every row in order, or none if the season has none of the days.
impl Observer for RowTotals {
    fn item(&mut self, item: &Item<'_>) {
        let at = self.reported % self.sums.len();
        self.sums[at].0 += item.quantity;
        self.sums[at].1 += item.amount;
        self.reported += 1;
    }
}

impl RowTotals {
    fn lines(self, rates: &Rates, unit: &str) -> impl Iterator<Item = PriceLine> {
        let line = move |(row, (quantity, amount)): (usize, (Exact, Exact))| match row.checked_sub(1) {
            None => {
                let label = rates.label("Supply", None, unit);
                PriceLine { kind: PriceLineKind::Supply, label, quantity, rate: rates.daily.0, amount }
            }
            Some(block) => {
                let (label, rate) = (rates.label("Gas", Some(block), unit), rates.blocks[block].rate.0);
                PriceLine { kind: PriceLineKind::Gas, label, quantity: quantity * 1000.into(), rate, amount }
            }
        };
        self.sums.into_iter().enumerate().filter(|(_, (quantity, _))| !quantity.is_zero()).map(line)
    }
}

impl PriceLine {
    fn of(kind: PriceLineKind, label: String, amount: Exact) -> Self {
        Self { kind, label, quantity: Exact::ZERO, rate: Decimal::ZERO, amount }
    }
}

pub(super) fn sum_of(lines: &[PriceLine], is_wanted: impl Fn(PriceLineKind) -> bool) -> Exact {
    lines.iter().filter(|line| is_wanted(line.kind)).map(|line| line.amount).sum()
}

impl Usage<'_> {
    /// Prices a plan, whatever its own dates.
    ///
    /// # Errors
    ///
    /// If the plan has a problem, or anything that cannot be priced. It is never priced in part.
    pub fn price(&self, plan: &Plan) -> Result<Price, Error> {
        if let Some(why) = &plan.not_priced {
            return Err(RetailError::NotPriced { why: why.clone() }.into());
        }
        let mut lines = self.supply_and_gas(plan)?;
        let (charges, mut notes) = (lines.clone(), Vec::from_iter(self.dates_note(plan)));
        for discount in &plan.discounts {
            let mut earlier = None;
            if let Some(last) = discount.until.filter(|&last| last < self.period.to) {
                notes.push(format!(
                    "A discount ends on {}, and does not apply to the days after that.",
                    last.long()
                ));
                earlier = Some(self.until(last).supply_and_gas(plan)?);
            }
            let charges = earlier.as_ref().unwrap_or(&charges);
            let (base, what) = match discount.off {
                Off::Bill => (sum_of(charges, |_| true), "supply and gas"),
                Off::Usage => (sum_of(charges, |kind| kind == PriceLineKind::Gas), "gas"),
            };
            let kind = if discount.condition.is_some() {
                PriceLineKind::ConditionalDiscount
            } else {
                PriceLineKind::Discount
            };
            let label = format!("{}, {}% of {what}", discount.name, discount.percent);
            lines.push(PriceLine::of(kind, label, -(base * Exact::percent(discount.percent.0))));
        }
        for fee in &plan.memberships {
            let times = span(&fee.per).expect("the plan is checked").in_a_day() * self.period.days().into();
            let amount = Exact::from(fee.amount) * times;
            let amount = self.catalogue.reference().restate(amount, GstBasis::Included, plan.gst);
            lines.push(PriceLine::of(PriceLineKind::Membership, fee.name.clone(), amount));
        }
        let most = RULES.typical_gas_cents[1].0 / Decimal::ONE_HUNDRED;
        // A plan with no id was typed from a bill, and its form has warned already.
        if !plan.id.is_empty()
            && charges.iter().any(|line| line.kind == PriceLineKind::Gas && line.rate > most)
        {
            notes.push(
                "A rate for gas is unusually high. Check that the plan's rates are in dollars, not cents."
                    .into(),
            );
        }
        Ok(Price {
            amounts: self
                .settle(plan.gst, sum_of(&lines, |kind| kind != PriceLineKind::ConditionalDiscount))?,
            inc_gst_if_conditions_met: self.settle(plan.gst, sum_of(&lines, |_| true))?.inc_gst,
            notes,
            lines,
        })
    }

    pub(super) fn settle(&self, basis: GstBasis, total: Exact) -> Result<Amounts, Error> {
        let mut sums = Sums::default();
        sums.add(basis, total);
        Ok(sums.settle(self.catalogue.reference())?)
    }

    fn supply_and_gas(&self, plan: &Plan) -> Result<Vec<PriceLine>, Error> {
        let Period { from, to } = self.period;
        let schedule = &Schedule {
            part_of: None,
            distributor: Default::default(),
            format: FORMAT_VERSION,
            network: String::new(),
            network_name: String::new(),
            from,
            to,
            gst: plan.gst,
            status: Status::Published,
            notes: Vec::new(),
            source: Source::default(),
            pass_throughs: Vec::new(),
            tariffs: Vec::new(),
            services: Vec::new(),
        };
        let mut lines = Vec::new();
        for rates in &plan.seasons {
            let (tariff, block_scale) = (&rates.tariff(), rates.block_scale());
            let mut rows =
                RowTotals { sums: vec![(Exact::ZERO, Exact::ZERO); rates.blocks.len() + 1], reported: 0 };
            for &gas in &self.stretches {
                let Some(period) = rates.days_of(gas.period) else { continue };
                let in_units = || Gas::even(gas.period, gas.total / RULES.mj_in_a_unit.into());
                let (request, gas) = (self.request, if plan.in_units { in_units() } else { gas });
                Haulage {
                    request,
                    gas: Some(&gas),
                    schedule,
                    tariff,
                    period,
                    only_block: None,
                    block_scale,
                    even_overrun: None,
                }
                .price(&mut rows)?;
            }
            lines.extend(rows.lines(rates, plan.unit()));
        }
        Ok(lines)
    }

    fn dates_note(&self, plan: &Plan) -> Option<String> {
        let starts = plan.from.filter(|&first| self.period.from < first).map(|first| ("starts", first));
        let ends = plan.to.filter(|&last| last < self.period.to).map(|last| ("ends", last));
        let (verb, day) = starts.or(ends)?;
        Some(format!("The plan {verb} on {}, so its rates may not apply on these dates.", day.long()))
    }
}
