//! Finds a cause. Each typical mistake is made on purpose, and the one that reproduces the billed
//! amount is the cause.

use std::fmt::Display;

use gas_tariff_model::subject::Field;
use gas_tariff_model::tariff::{GstBasis, Reference};
use gas_tariff_model::value::text::{count, grouped, listed};
use gas_tariff_model::value::{Exact, Gigajoules, Money, Period, names};
use gas_tariff_pricing::Request;
use gas_tariff_pricing::billing::{Amounts, Pricer, Sums};
use gas_tariff_pricing::request::{MAX_DAYS, RatesOf};

use super::billed::Billed;
use super::cause::{Cause, CauseKind};
use super::evidence::Portion;
use super::reads::total_gas;
use super::right::Right;

/// One row, beside what it should come to.
pub(super) struct Case<'a, 'c> {
    pub pricer: &'a mut Pricer<'c>,
    pub reference: &'a Reference,
    pub billed: &'a Billed,
    /// The row as the invoice states it.
    pub invoiced: &'a Request,
    /// The row as the evidence corrects it.
    pub portions: &'a [Portion],
    pub right: &'a Right,
    pub tolerance: Money,
}

impl Case<'_, '_> {
    /// Why the row's total differs.
    pub fn cause(&mut self) -> Cause {
        self.own_figures()
            .or_else(|| self.day_count())
            .or_else(|| self.gst())
            .or_else(|| self.one_block())
            .or_else(|| self.other_year())
            .or_else(|| self.other_tariff())
            .or_else(|| self.columns())
            .or_else(|| self.service())
            .unwrap_or_else(|| Cause::new(CauseKind::Unknown, "The figures do not show the cause."))
    }

    /// Whether the billed total is this amount, within the tolerance.
    fn explains(&self, amounts: Amounts) -> bool {
        self.billed.is(amounts, self.tolerance)
    }

    pub fn explains_net(&self, ex_gst: Exact) -> bool {
        let tolerance = self.tolerance.max(Money::from_cents(1));
        Money::round(ex_gst).is_ok_and(|amount| (self.billed.amounts.ex_gst - amount).abs() <= tolerance)
    }

    pub fn is_billed_as(&mut self, request: &Request) -> bool {
        self.pricer.price(request, &mut ()).is_ok_and(|outcome| self.explains(outcome.amounts))
    }

    /// What the row comes to once `change` is made in each portion.
    pub fn total_with(&mut self, change: impl Fn(&mut Request)) -> Option<Amounts> {
        let mut sums = Sums::default();
        for portion in self.portions {
            let mut request = portion.request.clone();
            change(&mut request);
            sums += self.pricer.price_part(&request, portion.days, &mut ()).ok()?.sums;
        }
        sums.settle(self.reference).ok()
    }

    pub fn reproduces(&mut self, mistake: impl Fn(&mut Request)) -> bool {
        self.total_with(mistake).is_some_and(|amounts| self.explains(amounts))
    }

    fn own_figures(&mut self) -> Option<Cause> {
        let mut differences = vec![
            self.other_name(Field::Tariff, |request| &request.tariff),
            self.other_name(Field::Zone, |request| &request.zone),
            self.other_quantity(Field::Mdq, CauseKind::Mdq, |request| request.mdq),
            self.other_quantity(Field::Mhq, CauseKind::Mhq, |request| request.mhq),
        ];
        differences.push(
            self.other_quantity(Field::Gj, CauseKind::Gas, total_gas)
                .filter(|_| self.invoiced.gj.is_some() && self.right.charges_for_gas()),
        );
        let kind = differences.iter().flatten().next()?.kind;

        // What the invoice leaves out, it must have taken from the same facts as the site list.
        let known = &self.portions.last()?.request;
        let stated_or = |stated: &str, known: &str| if stated.is_empty() { known } else { stated }.to_owned();
        let stated = self.invoiced;
        let mut own = stated.clone();
        own.network = stated_or(&stated.network, &known.network);
        own.tariff = stated_or(&stated.tariff, &known.tariff);
        own.zone = stated_or(&stated.zone, &known.zone);
        own.mdq = stated.mdq.or(known.mdq);
        own.mhq = stated.mhq.or(known.mhq);
        let differences = listed(differences.iter().flatten().map(|difference| &difference.text), "and");
        self.is_billed_as(&own).then(|| Cause::new(kind, format!("Billed on {differences}.")))
    }

    fn other_name(&self, field: Field, name: fn(&Request) -> &String) -> Option<Cause> {
        let stated = name(self.invoiced);
        let known = self.portions.iter().map(|portion| name(&portion.request));
        let differs = !stated.is_empty() && known.clone().any(|known| !names::same(known, stated));
        differs.then(|| difference(CauseKind::OtherTariff, field, stated, known.collect()))
    }

    fn other_quantity(
        &self,
        field: Field,
        kind: CauseKind,
        of: fn(&Request) -> Option<Gigajoules>,
    ) -> Option<Cause> {
        let stated = of(self.invoiced)?;
        let known = self.portions.iter().filter_map(|portion| of(&portion.request));
        let differs = known.clone().any(|known| known != stated);
        differs.then(|| difference(kind, field, stated, known.collect()))
    }

    fn day_count(&mut self) -> Option<Cause> {
        let [portion] = self.portions else { return None };
        let days = self.right.days;
        let guesses = match self.billed.days {
            Some(stated) if stated > MAX_DAYS => return None,
            Some(stated) if stated != days => vec![stated],
            _ => vec![days + 1, days - 1],
        };
        let wrong =
            guesses.into_iter().find(|&wrong| wrong > 0 && self.is_billed_for_days(portion, wrong))?;
        let text = format!("Wrong day count: billed for {}, but the period has {days}.", count(wrong, "day"));
        Some(Cause::new(CauseKind::Days, text))
    }

    /// The count may have multiplied only the daily charges, or have moved either end of the period.
    fn is_billed_for_days(&mut self, portion: &Portion, wrong: u32) -> bool {
        if !self.right.haulage {
            return false;
        }
        let excess = self.right.for_time * (Exact::ratio(wrong, self.right.days) - Exact::ONE);
        if self.explains_net(self.right.sums.restated(GstBasis::Excluded, self.reference) + excess) {
            return true;
        }
        let Period { from, to } = portion.days;
        let extra = wrong as i32 - self.right.days as i32;
        let mut request = portion.request.clone();
        let moved = [Period { from, to: to.add_days(extra) }, Period { from: from.add_days(-extra), to }];
        moved.into_iter().any(|period| {
            request.set_period(period);
            self.is_billed_as(&request)
        })
    }

    fn gst(&self) -> Option<Cause> {
        let Right { amounts, sums, .. } = self.right;
        let twice = Amounts::from_total(amounts.inc_gst, GstBasis::Excluded, self.reference).ok()?;
        let left_out = Amounts::from_total(amounts.ex_gst, GstBasis::Included, self.reference).ok()?;
        if self.explains(twice) || self.explains_net(sums.restated(GstBasis::Included, self.reference)) {
            Some(Cause::new(CauseKind::Gst, "GST added twice: the amount before GST already includes it."))
        } else if self.explains(left_out) {
            Some(Cause::new(
                CauseKind::Gst,
                "GST left out: the amount with GST is the right amount without it.",
            ))
        } else {
            None
        }
    }

    /// What the row comes to, excluding GST, with all its gas in one block.
    pub fn in_block(&mut self, block: usize) -> Option<Exact> {
        let mut sums = Sums::default();
        for Portion { request, days } in self.portions {
            sums += self.pricer.price_in_block(request, *days, block, &mut ()).ok()?.sums;
        }
        Some(sums.restated(GstBasis::Excluded, self.reference))
    }

    fn one_block(&mut self) -> Option<Cause> {
        for (block, rate) in self.right.gas_rates.iter().enumerate() {
            let total = self.in_block(block)?;
            if self.explains_net(total) {
                let name = if block == 0 { "the first block".into() } else { format!("block {}", block + 1) };
                let text = format!("All gas is priced in {name}, at ${} per GJ.", grouped(rate));
                return Some(Cause::new(CauseKind::OneBlock, text));
            }
        }
        None
    }

    fn other_year(&mut self) -> Option<Cause> {
        let catalogue = self.pricer.catalogue();
        let network = catalogue.network(&self.portions.first()?.request.network).ok()?;
        let entry = catalogue.schedules_of(network).find(|entry| {
            self.reproduces(|request| request.rates_of = Some(RatesOf::Day(entry.schedule.from)))
        })?;
        let text = format!("Priced with another year's rates: {}.", entry.schedule.title());
        Some(Cause::new(CauseKind::OtherYear, text))
    }

    fn other_tariff(&mut self) -> Option<Cause> {
        if !self.right.haulage {
            return None;
        }
        let catalogue = self.pricer.catalogue();
        let first = self.portions.first()?;
        let entry = catalogue.nearest(catalogue.network(&first.request.network).ok()?, first.days.to)?;
        let tariff = entry.schedule.tariffs.iter().find(|tariff| {
            self.reproduces(|request| {
                request.tariff.clone_from(&tariff.id);
                request.zone = tariff.zones.first().cloned().unwrap_or_default();
            })
        })?;
        Some(Cause::new(
            CauseKind::OtherTariff,
            format!("Priced on another zone or tariff: {}.", tariff.title()),
        ))
    }

    fn service(&self) -> Option<Cause> {
        let text =
            format!("The schedule's price for this service is {}.", self.right.amounts.ex_gst.dollars());
        (!self.right.haulage).then(|| Cause::new(CauseKind::Service, text))
    }

    /// With no one mistake found, the itemised columns may still show where it lies.
    fn columns(&self) -> Option<Cause> {
        let itemised = self.billed.itemised;
        let sum = itemised.sum?;
        if (sum - self.billed.amounts.ex_gst).abs() > self.tolerance {
            let text = format!("The total is not the sum of the row's charges, {}.", sum.dollars());
            return Some(Cause::new(CauseKind::Total, text));
        }
        let check = |kind, name: &str, billed: Option<Money>, right| {
            let billed = billed?;
            let right = Money::round(right).ok()?;
            let text = format!("The {name} is {}, and should be {}.", billed.dollars(), right.dollars());
            ((billed - right).abs() > self.tolerance).then(|| Cause::new(kind, text))
        };
        let fixed = check(CauseKind::Fixed, "fixed charge", itemised.fixed, self.right.for_time);
        let variable = check(CauseKind::Variable, "charge for gas", itemised.variable, self.right.for_gas);
        match (fixed, variable) {
            (Some(cause), None) | (None, Some(cause)) if self.right.charges_for_gas() => Some(cause),
            _ => None,
        }
    }
}

/// As in "MDQ 150 where our records have 100 then 120".
fn difference<T: Display + PartialEq>(kind: CauseKind, field: Field, stated: T, mut known: Vec<T>) -> Cause {
    known.dedup();
    let known = listed(known, "then");
    let text = match field {
        Field::Gj => format!("{stated} GJ of gas where our records have {known} GJ"),
        _ => format!("{} {stated} where our records have {known}", field.label()),
    };
    Cause::new(kind, text)
}
