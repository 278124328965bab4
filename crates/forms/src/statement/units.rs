//! Quantities and rates in the units of the visitor's own bill: MJ and cents, or GJ and dollars.

use gas_tariff_model::tariff::{Block, Charge, ChargedOn};
use gas_tariff_model::value::text::{count, dollars, grouped};
use gas_tariff_model::value::{Exact, Money, Number, Per};
use gas_tariff_pricing::billing::{BlockFill, Line, LineKind, TimeCharged};

use super::Bar;

pub(super) struct Units {
    in_mj: bool,
    /// The bill's names for blocks of gas, each with its wording in MJ.
    names: Vec<(String, String)>,
}

/// A figure times a power of ten, to at most so many decimals. One too large for that is left as it is.
fn scaled(figure: Number, by: Exact, decimals: u32) -> Number {
    (Exact::from(figure) * by).round_trimmed(decimals).map_or(figure, Number)
}

fn megajoules(gj: Number, decimals: u32) -> Number {
    scaled(gj, 1000.into(), decimals)
}

/// As in "2,325 GJ-days".
pub(super) fn quantity(amount: Number, unit: &str) -> String {
    match unit {
        "each" => grouped(amount),
        "GJ" => format!("{} GJ", grouped(amount)),
        unit => count(amount, unit),
    }
}

/// A rate in dollars, with at least its cents.
fn price(rate: Number) -> String {
    dollars(Exact::from(rate).round(rate.0.scale().max(2)).unwrap_or(rate.0))
}

impl Units {
    pub(super) fn new(in_mj: bool) -> Self {
        Self { in_mj, names: Vec::new() }
    }

    /// Learns how to name one block of a charge.
    pub(super) fn learn(&mut self, charge: &Charge, block: &Block) {
        if self.in_mj && charge.on == ChargedOn::Gas {
            let up_to = block.up_to.map(|end| megajoules(end, 9));
            let range =
                charge.row_range_in(&Block { above: megajoules(block.above, 9), up_to, ..*block }, "MJ");
            self.names.push((charge.row_label(block), charge.labelled(&range)));
            self.names.push((charge.row_range(block), range));
        }
    }

    pub(super) fn reworded<'a>(&'a self, name: &'a str) -> &'a str {
        self.names.iter().find(|(in_gj, _)| in_gj == name).map_or(name, |(_, in_mj)| in_mj)
    }

    pub(super) fn gas(&self, gj: Number) -> String {
        if self.in_mj { format!("{} MJ", grouped(megajoules(gj, 1))) } else { quantity(gj.short(), "GJ") }
    }

    fn gas_rate(&self, per_gj: Number) -> String {
        if self.in_mj { format!("{}c", scaled(per_gj, Exact::ratio(1, 10), 9)) } else { price(per_gj) }
    }

    /// What each unit of the gas cost, with its name. No gas has no average.
    pub(super) fn average(&self, total: Exact, gj: Number) -> Option<(&'static str, String)> {
        let per_gj = Number(total.quotient_to(gj.into(), 2).ok()?);
        Some(if self.in_mj {
            ("Average per MJ", format!("{}c", grouped(scaled(per_gj, Exact::ratio(1, 10), 2))))
        } else {
            ("Average per GJ", Money::round(per_gj.into()).ok()?.dollars())
        })
    }

    pub(super) fn quantity_and_rate(&self, line: &Line) -> (String, String) {
        let amount = quantity(scaled(line.quantity, Exact::ONE, 3), &line.unit);
        match (line.kind, &line.time) {
            (LineKind::Charge(ChargedOn::Gas), _) => (self.gas(line.quantity), self.gas_rate(line.rate)),
            (LineKind::Charge(ChargedOn::Site), Some(TimeCharged { per: Per::Day, .. })) if self.in_mj => {
                (amount, format!("{}c", grouped(scaled(line.rate, 100.into(), 9))))
            }
            (_, Some(TimeCharged { days, per, fraction: Some(_), .. })) => {
                (count(days, "day"), format!("{} per {}", price(line.rate), per.word()))
            }
            _ => (amount, price(line.rate)),
        }
    }

    pub(super) fn block(&self, on: ChargedOn, block: &BlockFill) -> Bar {
        let in_gj = Self::new(false);
        let units = if on == ChargedOn::Gas { self } else { &in_gj };
        let per = if units.in_mj { "/MJ" } else { block.rate_unit.trim_start_matches('$') };
        let size = block.size.map_or(String::new(), |size| format!(" of {}", units.gas(size)));
        Bar {
            name: format!("{} at {}{per}", units.reworded(&block.range), units.gas_rate(block.rate)),
            figure: units.gas(block.used) + &size,
            percent: block.percent,
        }
    }
}
