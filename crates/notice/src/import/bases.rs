//! Checks blocks against the bases that are printed with them, as in "$185.72 + $0.79/GJ".

use super::Importer;
use super::choose::Filling;
use crate::answer::Topic;
use crate::entry::Choice;
use gas_tariff_model::tariff::MOST_RATE_DECIMALS;
use gas_tariff_model::value::text::dollars;
use gas_tariff_model::value::{Decimal, Exact, Number};

impl Importer<'_> {
    /// A printed base is the charge for all the blocks below it, so it checks their rates and limits.
    /// Gives what each blank rate would have to be.
    pub(super) fn check_bases(&mut self, fillings: &mut [Filling<'_>]) -> Vec<Option<Decimal>> {
        let (mut below, mut implied) = (Some(Exact::ZERO), vec![None; fillings.len()]);
        for at in 0..fillings.len() {
            let base = fillings[at].entry.and_then(|own| own.checked_sub(1));
            let base =
                base.filter(|&base| self.entries[base].is_base && self.entries[base].left_out.is_none());
            let amount = base.and_then(|base| self.entries[base].amount).unwrap_or_default();
            let readings = [amount.value, amount.as_decimal].into_iter().flatten();
            let readings: Vec<_> =
                readings.filter_map(|figure| self.converted(base?, figure, false)).collect();
            let previous = at.checked_sub(1).map(|at| &mut fillings[at]);
            let (mut total, mut is_agreed) =
                (below, at == 0 && readings.first().is_some_and(|base| base.is_zero()));
            if let Some(own) = previous {
                let size = own.slot.up_to.map(|end| Exact::from(end) - own.slot.above.into());
                let size = if own.is_per_gj { size } else { Some(Exact::ONE) };
                let sum = |rate: Decimal| Some(below? + size? * rate.into());
                let agrees = |rate: &Decimal| {
                    readings
                        .iter()
                        .any(|base| sum(*rate).and_then(|sum| sum.round(base.scale()).ok()) == Some(*base))
                };
                let other = own
                    .entry
                    .and_then(|at| self.converted(at, self.entries[at].amount?.as_decimal?, own.is_per_gj));
                if let Some(rate) =
                    [own.found.rate.map(|rate| rate.0), other].into_iter().flatten().find(agrees)
                {
                    (own.found.rate, own.is_proved, is_agreed) = (Some(Number(rate)), true, true);
                }
                let worked =
                    |base: &Decimal| (Exact::from(*base) - below?).quotient_to(size?, base.scale()).ok();
                implied[at - 1] = readings.first().and_then(worked);
                total = own.found.rate.and_then(|rate| sum(rate.0));
            }
            below = total.filter(|_| is_agreed).or(readings.first().map(|&base| base.into())).or(total);
            let Some(base) = base.map(|base| &mut self.entries[base]) else { continue };
            base.spare = Some("It is the charge for the blocks below, and checks their rates.".into());
            if let Some(total) =
                total.filter(|_| !is_agreed).and_then(|total| total.round_trimmed(MOST_RATE_DECIMALS).ok())
            {
                let text = format!(
                    "This should be the charge for the blocks below it, but they add up to {}.",
                    dollars(total)
                );
                base.ask(
                    Topic::Conflict,
                    text,
                    vec![Choice::accept("The rates are right, and this is not needed", Topic::Conflict)],
                );
            }
        }
        implied
    }
}
