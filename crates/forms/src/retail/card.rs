//! One plan and its price, in words.

use gas_tariff_model::tariff::Reference;
use gas_tariff_model::value::text::grouped;
use gas_tariff_pricing::diagnostics::{Warning, WarningKind};
use gas_tariff_retail::{Plan, Price, Working};

use crate::StatementRow;

/// A price line by line. The rows add up to the first of the sums.
#[derive(Debug, Clone, PartialEq)]
pub struct Lines {
    /// Each charge.
    pub rows: Vec<StatementRow>,
    /// Each total's name and amount.
    pub sums: Vec<(String, String)>,
}

impl Lines {
    pub(super) fn of(plan: &Plan, price: &Price) -> Self {
        let Working { rows, sums } = price.working(plan);
        let mut lines = Self { rows: Vec::new(), sums: Vec::new() };
        for row in rows {
            let (quantity, rate) = row.charged.map_or_else(Default::default, |(quantity, unit, cents)| {
                (format!("{} {unit}", grouped(quantity)), format!("{cents}c"))
            });
            let (label, amount) = (row.label, row.amount.dollars());
            lines.rows.push(StatementRow { label, about: String::new(), quantity, rate, amount });
        }
        lines.sums.extend(sums.into_iter().map(|(name, amount)| (name.into(), amount.dollars())));
        lines
    }
}

/// A plan, with its price and all that it says beside it.
#[derive(Debug, Clone, PartialEq)]
pub struct Card {
    /// Its retailer and its name.
    pub title: String,
    /// Its id, its distributors and the date of its rates.
    pub about: String,
    /// Its price, including GST.
    pub total: String,
    /// How that compares with what the customer pays now.
    pub against_now: Option<String>,
    /// Its price with its conditional discounts, as a sentence.
    pub if_met: Option<String>,
    /// The warnings to show with it.
    pub warnings: Vec<Warning>,
    /// Who may take it, and on what terms.
    pub conditions: Vec<String>,
    /// One-off credits and gifts.
    pub credits: Vec<String>,
    /// Fees that not everyone pays.
    pub fees: Vec<String>,
    /// Each rate's name and its cents, including GST and before any discount.
    pub rates: Vec<(String, String)>,
    /// The working.
    pub lines: Lines,
}

impl Card {
    pub(super) fn of(plan: &Plan, price: &Price, reference: &Reference) -> Self {
        let mut about = format!("Plan {}.", plan.id);
        if !plan.distributors.is_empty() {
            about += &format!(" Distributor: {}.", plan.distributors.join(", "));
        }
        if let Some(day) = plan.as_at {
            about += &format!(" Rates as at {}.", day.long());
        }
        let if_met = Some(price.inc_gst_if_conditions_met).filter(|&total| total != price.amounts.inc_gst);
        Self {
            title: plan.title(),
            about,
            total: price.amounts.inc_gst.dollars(),
            against_now: None,
            if_met: if_met.map(|total| format!("{} with its conditional discounts.", total.dollars())),
            warnings: WarningKind::SourceNote.each(&price.notes),
            conditions: plan.all_conditions(),
            credits: plan.credits.clone(),
            fees: plan.fees.clone(),
            rates: plan.rates_in_words(reference),
            lines: Lines::of(plan, price),
        }
    }
}
