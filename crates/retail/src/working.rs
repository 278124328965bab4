//! A price line by line, to the cent.

use gas_tariff_model::tariff::{GstBasis, Reference};
use gas_tariff_model::value::text::capitalised;
use gas_tariff_model::value::{Decimal, Exact, Money};

use super::plan::Plan;
use super::price::{Price, PriceLineKind};

/// A price line by line. The rows add up to the first of the sums.
pub struct Working {
    /// Each charge, discount and fee.
    pub rows: Vec<WorkingRow>,
    /// The totals and the GST, each with its label.
    pub sums: Vec<(&'static str, Money)>,
}

/// One line of a price's working.
pub struct WorkingRow {
    /// The name of the charge.
    pub label: String,
    /// The quantity, its unit and the rate in cents, for a charge that has them.
    pub charged: Option<(Decimal, &'static str, Decimal)>,
    /// What the line comes to.
    pub amount: Money,
}

impl Price {
    /// On the plan's own GST basis, without its conditional discounts.
    pub fn working(&self, plan: &Plan) -> Working {
        let mut rows = Vec::new();
        for line in self.lines.iter().filter(|line| line.kind != PriceLineKind::ConditionalDiscount) {
            let unit = match line.kind {
                PriceLineKind::Supply => Some("days"),
                PriceLineKind::Gas => Some(plan.unit()),
                _ => None,
            };
            let cents = (line.rate * Decimal::ONE_HUNDRED).normalize();
            let charged = line.quantity.round_trimmed(3).ok().zip(unit);
            rows.push(WorkingRow {
                label: line.label.clone(),
                charged: charged.map(|(quantity, unit)| (quantity, unit, cents)),
                amount: Money::round(line.amount).unwrap_or_default(),
            });
        }
        let rounding = self.amounts.on(plan.gst) - rows.iter().map(|row| row.amount).sum();
        if rounding != Money::ZERO {
            rows.push(WorkingRow { label: "Rounding".into(), charged: None, amount: rounding });
        }
        let mut sums = vec![("Total including GST", self.amounts.inc_gst)];
        if plan.gst == GstBasis::Excluded {
            sums.splice(0..0, [("Total excluding GST", self.amounts.ex_gst), ("GST", self.amounts.gst)]);
        }
        Working { rows, sums }
    }
}

impl Plan {
    /// Each rate's name and its cents, including GST and before any discount.
    pub fn rates_in_words(&self, reference: &Reference) -> Vec<(String, String)> {
        let cents = |dollars: Decimal, each: &str| {
            let cents = reference.restate(Exact::from(dollars) * 100.into(), self.gst, GstBasis::Included);
            cents.round_trimmed(4).map_or(String::new(), |cents| format!("{cents}c {each}"))
        };
        let mut words = Vec::new();
        for rates in &self.seasons {
            if let Some(season) = rates.during.as_ref().filter(|_| self.seasons.len() > 1) {
                let name = if season.name.is_empty() { "Season" } else { &season.name };
                words.push((capitalised(name), format!("{} to {}", season.from.long(), season.to.long())));
            }
            words.push((rates.label("Supply", None, "MJ"), cents(rates.daily.0, "per day")));
            for (at, block) in rates.blocks.iter().enumerate() {
                words.push((rates.label("Gas", Some(at), "MJ"), cents(block.rate.0, "per MJ")));
            }
        }
        words
    }
}
