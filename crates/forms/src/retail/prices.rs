//! The prices that a bill prints, as a plan.

use gas_tariff_model::Error;
use gas_tariff_model::tariff::GstBasis;
use gas_tariff_model::value::text::grouped;
use gas_tariff_model::value::{Date, Decimal, Exact, Number, Period};
use gas_tariff_retail::{Discount, Off, Plan, RULES, Rates, Side, Step, span};

use super::reader::{Reader, date, invalid, number, without};

/// The most rates for gas that a form takes.
pub const MOST_BLOCKS: usize = 6;
/// The most discounts.
pub const MOST_DISCOUNTS: usize = 3;

/// The days and the gas of the bill that some prices are on.
#[derive(Clone, Copy)]
pub(super) struct Billed {
    pub period: Period,
    pub gj: Exact,
}

/// A change of price part way through a bill.
#[derive(Clone, Copy)]
pub(super) struct Change {
    pub day: Date,
    /// The gas before it, if the bill shows that.
    pub gj_before: Option<Exact>,
}

fn size(text: &str) -> Result<Number, Error> {
    let size = number(without(text, &["mj", "units"]).unwrap_or(text))?;
    if size.is_zero() || text.contains('$') {
        Err(invalid("Enter an amount of gas greater than 0."))
    } else {
        Ok(Number(size))
    }
}

fn days(text: &str) -> Result<u32, Error> {
    let days = without(text, &["days"]).unwrap_or(text).parse().ok();
    days.filter(|days| (1..=366).contains(days))
        .ok_or_else(|| invalid("Enter a whole number of days from 1 to 366."))
}

fn percent(text: &str) -> Result<Number, Error> {
    let percent = number(without(text, &["%", "percent"]).unwrap_or(text).trim_start_matches('-'))?;
    if text.contains('$') || percent > Decimal::ONE_HUNDRED {
        return Err(invalid(
            "Enter a percentage, such as 12. If the discount is in dollars, enter it as a credit.",
        ));
    }
    Ok(Number(percent))
}

impl Billed {
    /// Its parts before a change and from it.
    fn split(self, Change { day, gj_before }: Change) -> [Self; 2] {
        let before = Period { to: day.add_days(-1), ..self.period };
        let gj = gj_before.unwrap_or(self.gj * Exact::ratio(before.days(), self.period.days()));
        [Self { period: before, gj }, Self { period: Period { from: day, ..self.period }, gj: self.gj - gj }]
    }
}

impl Reader<'_> {
    /// The change of price in a bill that has one. Its boxes are read even if the bill's other boxes are
    /// invalid.
    fn change(&mut self, billed: Option<Billed>) -> Option<Change> {
        let (day, before) = (self.required("new_from", date), self.optional("gas_before", self.quantity()));
        let (Billed { period, gj }, day) = billed.zip(day)?;
        if day <= period.from || day > period.to {
            let (second, last) = (period.from.add_days(1).long(), period.to.long());
            return self
                .problem("new_from", format!("Enter a date within this bill, from {second} to {last}."));
        }
        let gj_before = before.map(Exact::from);
        if gj_before.is_some_and(|before| before > gj) {
            return self
                .problem("gas_before", "That is more than the total gas on the bill. Check both figures.");
        }
        Some(Change { day, gj_before })
    }

    /// The rates whose boxes' ids start with `prefix`.
    fn rates(&mut self, prefix: &str, billed: Option<Billed>) -> Option<Rates> {
        let daily = self.rate(&format!("{prefix}daily"), RULES.typical_daily_cents, "per day");
        let count = self.typed.count(&format!("{prefix}blocks"), MOST_BLOCKS).max(1);
        let each = if self.typed.in_units() { "per unit" } else { "per MJ" };
        let step = |block| {
            let mj = (block < count).then(|| self.required(&format!("{prefix}size{block}"), size));
            let rate = self.rate(&format!("{prefix}rate{block}"), RULES.typical_gas_cents, each)?;
            Some(Step { mj: mj.map_or(Some(None), |mj| mj.map(Some))?, rate })
        };
        let steps: Vec<_> = (1..=count).map(step).collect();
        let blocks: Vec<_> = steps.into_iter().collect::<Option<_>>()?;
        let mut rates = Rates { during: None, daily: daily?, per: None, per_days: None, blocks, side: None };
        match self.typed.get("per") {
            _ if count == 1 => {}
            "bill" => rates.per_days = Some(self.days_of_lines(prefix, &rates.blocks, billed?)?),
            "days" => rates.per_days = Some(days(self.typed.get("per_days").trim()).ok()?),
            per => rates.per = Some(span(per)?.name.clone()),
        }
        Some(rates)
    }

    /// The days of a bill whose own lines size its blocks. Those lines must leave some gas for the last.
    fn days_of_lines(&mut self, prefix: &str, blocks: &[Step], billed: Billed) -> Option<u32> {
        let mj_each = if self.typed.in_units() { RULES.mj_in_a_unit.into() } else { Exact::ONE };
        let all = billed.gj * 1000.into() / mj_each;
        let lines: Exact = blocks.iter().filter_map(|block| block.mj).map(Exact::from).sum();
        // Each line is rounded to a whole number at most.
        if lines > all + (blocks.len() as u32).into() {
            let [lines, all] = [lines, all].map(|gas| gas.round_trimmed(2).map_or(String::new(), grouped));
            let why = format!("These blocks come to {lines}, but the gas at these prices is {all}.");
            return self.problem(&format!("{prefix}size1"), why + " Check both figures.");
        }
        Some(billed.period.days())
    }

    /// Checks what the blocks' sizes are for, which the prices on both sides of a change share.
    fn check_per(&mut self, has_change: bool, is_on_a_bill: bool) {
        let has_blocks = |id| self.typed.count(id, MOST_BLOCKS) > 1;
        match self.typed.get("per") {
            _ if !(has_blocks("blocks") || has_change && has_blocks("new_blocks")) => {}
            "days" => drop(self.required("per_days", days)),
            per if span(per).is_some() || per == "bill" && is_on_a_bill => {}
            _ => drop(self.missing::<()>("per", "Choose one.")),
        }
    }

    fn discounts(&mut self) -> Option<Vec<Discount>> {
        let count = self.typed.count("discounts", MOST_DISCOUNTS);
        let discount = |row| {
            let percent = self.required(&format!("discount{row}"), percent);
            let off = self.choice(&format!("off{row}"), &[("usage", Off::Usage), ("bill", Off::Bill)])?;
            Some(Discount { name: "Discount".into(), percent: percent?, off, condition: None, until: None })
        };
        let read: Vec<_> = (1..=count).map(discount).collect();
        let discounts: Vec<_> = read.into_iter().collect::<Option<_>>()?;
        if discounts.iter().map(|discount| discount.percent.0).sum::<Decimal>() > Decimal::ONE_HUNDRED {
            return self.problem("discount1", "The discounts add up to more than 100%. Check each one.");
        }
        Some(discounts)
    }

    fn plan(&mut self, seasons: Option<Vec<Rates>>, gst: Option<GstBasis>) -> Option<Plan> {
        let (discounts, in_units) = (self.discounts()?, self.typed.in_units());
        let plan = Plan { gst: gst?, seasons: seasons?, discounts, in_units, ..Plan::blank(String::new()) };
        Some(plan.checked())
    }

    fn gst(&mut self) -> Option<GstBasis> {
        self.choice("gst", &[("included", GstBasis::Included), ("excluded", GstBasis::Excluded)])
    }

    /// The prices that someone pays now.
    pub(super) fn current_prices(&mut self) -> Option<Plan> {
        let gst = self.gst();
        self.check_per(false, false);
        let rates = self.rates("", None);
        self.plan(rates.map(|rates| vec![rates]), gst)
    }

    /// The prices on a bill, and any change of them.
    pub(super) fn billed_prices(&mut self, billed: Option<Billed>) -> Option<(Plan, Option<Change>)> {
        let (gst, has_change) = (self.gst(), self.typed.has("change"));
        self.check_per(has_change, true);
        let change = has_change.then(|| self.change(billed)).flatten();
        let seasons = if has_change {
            let parts = billed.zip(change).map(|(billed, change)| billed.split(change));
            let old = self.rates("", parts.map(|[before, _]| before));
            let new = self.rates("new_", parts.map(|[_, after]| after));
            old.zip(new).zip(change).map(|((old, new), Change { day, .. })| {
                let on = |side, rates| Rates { side: Some(side), ..rates };
                vec![on(Side::Before(day), old), on(Side::From(day), new)]
            })
        } else {
            self.rates("", billed).map(|rates| vec![rates])
        };
        Some((self.plan(seasons, gst)?, change))
    }
}
