//! A printed base is the charge for all the blocks below it, so it checks their rates and limits.

use gas_tariff_model::value::text::dollars;
use gas_tariff_model::value::{Decimal, Exact};

use super::{ParsedRate, Series};

const DAMAGED: &str = "The rate's decimal point is damaged, or stray digits follow the rate.";

/// The GJ in a block, or 1 for a flat amount.
fn size(row: &ParsedRate, is_flat: bool) -> Option<Exact> {
    if is_flat { Some(Exact::ONE) } else { Some(Exact::from(row.up_to?) - row.above.into()) }
}

/// Checks one block against the base of the next, or fills its blank from it. It gives the charge so far.
fn check(row: &mut ParsedRate, below: Exact, size: Exact, bases: &[Decimal]) -> Option<Exact> {
    let Some(rate) = row.rate else {
        let base = Exact::from(*bases.first()?);
        row.rate = (base - below).quotient_to(size, bases[0].scale()).ok();
        row.doubts = vec![format!(
            "The rate is blank or unreadable. It is worked out from the next block's base, {}.",
            dollars(bases[0])
        )];
        return Some(base);
    };
    let total = |rate: Decimal| below + size * rate.into();
    let agrees = |rate: &Decimal| bases.iter().any(|base| total(*rate).round(base.scale()) == Ok(*base));
    if let Some(right) = [Some(rate), row.as_decimal].into_iter().flatten().find(agrees) {
        if row.is_damaged || right != rate {
            row.remarks.push(format!("{DAMAGED} The next block's base confirms this value."));
        }
        (row.rate, row.as_decimal, row.is_damaged) = (Some(right), None, false);
        return Some(total(right));
    }
    let Some(&base) = bases.first() else { return Some(total(rate)) };
    let worked = total(rate).round(base.scale()).ok()?;
    row.doubts.push(format!(
        "The next block's base is printed as {}, but this rate and its limits make it {}.",
        dollars(base),
        dollars(worked)
    ));
    Some(base.into())
}

impl Series {
    /// Checks the blocks against their bases. Damage that no base confirms becomes a doubt.
    pub fn check_bases(&mut self, is_flat: bool) {
        let mut below = Some(Exact::ZERO);
        for at in 1..self.rows.len() {
            let bases = self.rows[at].base.clone();
            let row = &mut self.rows[at - 1];
            let checked = below
                .zip(size(row, is_flat && at == 1))
                .and_then(|(below, size)| check(row, below, size, &bases));
            below = checked.or(bases.first().map(|&base| base.into()));
        }
        for row in self.rows.iter_mut().filter(|row| row.is_damaged) {
            row.doubts.push(DAMAGED.into());
        }
    }
}
