//! Gathers interpretations into charges: a single rate, or a run of blocks, in dollars and GJ.

mod bases;
mod blocks;

use gas_tariff_model::tariff::ChargedOn;
use gas_tariff_model::value::{Decimal, GasUnit};

use super::amount::Amount;
use super::clues::{BlockRange, Facts};
use super::tables::Interpretation;
use super::words::words;

const OTHER_UNITS: &str = "kwh|mwh|kilowatt|therm|therms|cubic|litre|litres|kg";

/// One rate as it was found.
#[derive(Debug, Clone, Default)]
pub(super) struct ParsedRate {
    pub above: Decimal,
    pub up_to: Option<Decimal>,
    pub rate: Option<Decimal>,
    /// What the rate is if its separator of thousands is a damaged point.
    pub as_decimal: Option<Decimal>,
    pub is_damaged: bool,
    /// Each way in which its printed base can be read.
    pub base: Vec<Decimal>,
    pub place: String,
    pub words: String,
    pub doubts: Vec<String>,
    pub remarks: Vec<String>,
}

/// One charge or service of one column of a notice.
#[derive(Debug, Clone)]
pub(super) struct Series {
    /// Its first interpretation, with whatever later ones add to its facts.
    pub first: Interpretation,
    /// `None` for a service, or if nothing says.
    pub on: Option<ChargedOn>,
    pub has_blocks: bool,
    /// False for "Block 1" and "Block 2".
    pub has_limits: bool,
    pub is_of_other_year: bool,
    pub rows: Vec<ParsedRate>,
    interpretations: Vec<Interpretation>,
}

/// A number times a power of ten, with the digits that were printed.
fn shifted(number: Decimal, power: i32) -> Option<Decimal> {
    let scale = number.scale() as i32 - power;
    let units = number.mantissa().checked_mul(10_i128.checked_pow(scale.min(0).unsigned_abs())?)?;
    Decimal::try_from_i128_with_scale(units, scale.max(0).unsigned_abs())
        .ok()
        .filter(|number| number.abs() < Decimal::from(1_u64 << 40))
}

/// The power of ten that turns a quantity in this unit into GJ.
fn to_gj(unit: Option<GasUnit>) -> i32 {
    match unit {
        Some(GasUnit::Mj) => -3,
        Some(GasUnit::Tj) => 3,
        Some(GasUnit::Gj) | None => 0,
    }
}

/// What an interpretation is charged on. Gas stands for any quantity that is not named.
fn charged_on(Interpretation { own, near, all, .. }: &Interpretation) -> Option<ChargedOn> {
    let quantity = Some(all.measure.unwrap_or(ChargedOn::Gas));
    if near.measure.is_some() && !(own.measure.is_none() && own.is_fixed && own.range.is_none()) {
        near.measure
    } else if own.range.is_some() || own.for_each.is_some() {
        quantity
    } else if near.is_fixed && !all.is_service || own.per.is_some() && !own.is_usage {
        Some(ChargedOn::Site)
    } else if near.range.is_some() || near.for_each.is_some() {
        quantity
    } else if all.is_service {
        None
    } else if near.is_usage && near.words.is_empty() || all.for_each.is_some() && near.per.is_none() {
        quantity
    } else {
        all.per.map(|_| ChargedOn::Site)
    }
}

/// Whether an interpretation's quantities are in GJ, which shows what a bare "$12.40" is for.
fn counts_gj(Interpretation { all, .. }: &Interpretation) -> bool {
    let BlockRange { above, up_to, width, .. } = all.range.unwrap_or_default();
    let units = [above, up_to, width].into_iter().flatten().filter_map(|(_, unit)| unit);
    units.chain(all.counted_in).any(|unit| unit == GasUnit::Gj)
}

impl ParsedRate {
    /// `is_in_gj` is true if any block of the interpretation's series counts GJ.
    fn of(interpretation: &Interpretation, on: Option<ChargedOn>, is_in_gj: bool) -> Self {
        let Interpretation { all, own, near, .. } = interpretation;
        let cents = if all.in_cents == Some(true) { -2 } else { 0 };
        // A heading's "c/MJ" does not reach a row that says "per day".
        let is_for_energy = on.is_some_and(|on| on != ChargedOn::Site)
            && (on == Some(ChargedOn::Gas) || own.per.is_none() || near.for_each.is_some());
        let power = cents - to_gj(all.for_each.filter(|_| is_for_energy));
        let rate = interpretation.rate.unwrap_or_default();
        let bases =
            interpretation.base.iter().flat_map(|base: &Amount| [base.value, base.as_decimal]).flatten();
        let mut found = Self {
            rate: rate.value.and_then(|value| shifted(value, power)),
            as_decimal: rate.as_decimal.and_then(|value| shifted(value, power)),
            is_damaged: rate.is_damaged,
            base: bases.filter_map(|base| shifted(base, cents)).collect(),
            place: interpretation.place.clone(),
            words: interpretation.words.clone(),
            doubts: interpretation.doubt.map(String::from).into_iter().collect(),
            ..Self::default()
        };
        if interpretation.rate.is_some() && found.rate.is_none() {
            found.doubts.push("The amount cannot be read.".into());
        }
        if on == Some(ChargedOn::Gas) && all.for_each.is_none() {
            if words(&interpretation.words).iter().any(|word| word.is(OTHER_UNITS)) {
                (found.rate, found.as_decimal) = (None, None);
                found
                    .doubts
                    .push("This rate is not per GJ or per MJ. Convert it and enter it yourself.".into());
            } else if cents != 0 || !is_in_gj {
                let money = if cents == 0 { "dollars" } else { "cents" };
                found.doubts.push(format!(
                    "The rate is in {money}, with no known unit. We assume that it is per GJ."
                ));
            }
        }
        found
    }
}

impl Series {
    pub fn facts(&self) -> &Facts {
        &self.first.all
    }

    /// Whether an interpretation is another block of this series.
    fn takes(&self, interpretation: &Interpretation, on: Option<ChargedOn>, range: BlockRange) -> bool {
        let (own, other) = (self.facts(), &interpretation.all);
        let ranges = || self.interpretations.iter().filter_map(|one| one.all.range);
        let is_repeat = range.width.is_none() && ranges().any(|known| known == range);
        let is_last =
            |range: BlockRange| range.up_to.is_none() && range.width.is_none() && range.number.is_none();
        let is_first =
            |range: BlockRange| range.above.is_none_or(|(above, _)| above.is_zero()) && range.up_to.is_some();
        let is_same_table = self.first.table == interpretation.table;
        let goes_on = is_same_table
            || !ranges().any(is_last) && !is_first(range) && interpretation.all.season == own.season;
        // The heading that names the quantity may stand over only some of its blocks.
        let is_same_quantity = self.on == on
            || is_same_table
                && (own.measure.is_none() || other.measure.is_none())
                && !is_first(range)
                && !ranges().any(is_last);
        self.has_blocks
            && is_same_quantity
            && goes_on
            && !is_repeat
            && self.interpretations.len() < blocks::MOST
    }

    /// Lays the blocks out in order. A blank cell is a block with no rate, unless `skips_blanks`.
    pub fn lay_out(&mut self, skips_blanks: bool) {
        let interpretations: Vec<_> =
            self.interpretations.iter().filter(|one| !skips_blanks || one.rate.is_some()).collect();
        self.rows = if self.has_blocks {
            blocks::in_order(&interpretations, self.on)
        } else {
            vec![ParsedRate::of(&self.first, self.on, counts_gj(&self.first))]
        };
    }

    /// Whether the first block is one amount for all of it, where the notice shows that.
    pub fn is_flat(&self) -> Option<bool> {
        let first = self.rows.first().filter(|_| self.has_blocks && self.on != Some(ChargedOn::Gas))?;
        let interpretation = self.interpretations.iter().find(|one| one.words == first.words)?;
        if interpretation.near.for_each.is_some() {
            return Some(false);
        }
        let is_base =
            self.rows.get(1).is_some_and(|second| first.rate.is_some_and(|rate| second.base.contains(&rate)));
        (is_base
            || interpretation.own.per.is_some()
                && self.interpretations.iter().any(|one| one.near.for_each.is_some()))
        .then_some(true)
    }
}

pub(super) fn gather(interpretations: Vec<Interpretation>) -> Vec<Series> {
    let mut all: Vec<Series> = Vec::new();
    for interpretation in interpretations {
        let on = charged_on(&interpretation);
        let range =
            interpretation.all.range.filter(|_| !matches!(on, Some(ChargedOn::Site | ChargedOn::Overrun)));
        let is_alike = |series: &&mut Series| {
            let (own, other) = (series.facts(), &interpretation.all);
            series.has_blocks
                && series.first.lane == interpretation.lane
                && own.identity() == other.identity()
                && own.season == other.season
        };
        match all.iter_mut().rev().find(is_alike).zip(range) {
            Some((series, range)) if series.takes(&interpretation, on, range) => {
                series.on = if series.facts().measure.is_some() { series.on } else { on };
                series.first.all = series.first.all.clone().or(&interpretation.all);
                series.has_limits |= range.has_limits();
                series.interpretations.push(interpretation);
            }
            _ => all.push(Series {
                first: interpretation.clone(),
                on,
                has_blocks: range.is_some(),
                has_limits: range.is_some_and(BlockRange::has_limits),
                is_of_other_year: false,
                rows: Vec::new(),
                interpretations: vec![interpretation],
            }),
        }
    }
    all.retain(|series| series.interpretations.iter().any(|one| one.rate.is_some() || one.doubt.is_some()));
    for series in &mut all {
        // A lone "additional" charge is no block.
        series.has_blocks &= series.has_limits || series.interpretations.len() > 1;
        series.lay_out(false);
    }
    all
}
