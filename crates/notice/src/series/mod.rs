//! Gathers readings into charges: a single rate, or a run of blocks, in dollars and GJ.

mod bases;
mod blocks;

use gas_tariff_model::tariff::ChargedOn;
use gas_tariff_model::value::{Decimal, GasUnit};

use super::amount::Amount;
use super::clues::{Facts, Range};
use super::tables::Interpretation;
use super::words::words;

const OTHER_UNITS: &str = "kwh|mwh|kilowatt|therm|therms|cubic|litre|litres|kg";

/// One rate as it was found.
#[derive(Debug, Clone, Default)]
pub(super) struct Found {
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
    /// Its first reading, with whatever later ones add to its facts.
    pub first: Interpretation,
    /// Nothing for a service, or if nothing says.
    pub on: Option<ChargedOn>,
    pub has_blocks: bool,
    /// False for "Block 1" and "Block 2".
    pub has_limits: bool,
    pub is_of_other_year: bool,
    pub rows: Vec<Found>,
    readings: Vec<Interpretation>,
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

/// What a reading is charged on. Gas stands for any quantity that is not named.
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

/// Whether a reading's quantities are in GJ, which shows what a bare "$12.40" is for.
fn counts_gj(Interpretation { all, .. }: &Interpretation) -> bool {
    let Range { above, up_to, width, .. } = all.range.unwrap_or_default();
    let units = [above, up_to, width].into_iter().flatten().filter_map(|(_, unit)| unit);
    units.chain(all.counted_in).any(|unit| unit == GasUnit::Gj)
}

impl Found {
    /// `is_in_gj` is true if any block of the reading's series counts GJ.
    fn of(reading: &Interpretation, on: Option<ChargedOn>, is_in_gj: bool) -> Self {
        let Interpretation { all, own, near, .. } = reading;
        let cents = if all.in_cents == Some(true) { -2 } else { 0 };
        // A heading's "c/MJ" does not reach a row that says "per day".
        let is_for_energy = on.is_some_and(|on| on != ChargedOn::Site)
            && (on == Some(ChargedOn::Gas) || own.per.is_none() || near.for_each.is_some());
        let power = cents - to_gj(all.for_each.filter(|_| is_for_energy));
        let rate = reading.rate.unwrap_or_default();
        let bases = reading.base.iter().flat_map(|base: &Amount| [base.value, base.as_decimal]).flatten();
        let mut found = Self {
            rate: rate.value.and_then(|value| shifted(value, power)),
            as_decimal: rate.as_decimal.and_then(|value| shifted(value, power)),
            is_damaged: rate.is_damaged,
            base: bases.filter_map(|base| shifted(base, cents)).collect(),
            place: reading.place.clone(),
            words: reading.words.clone(),
            doubts: reading.doubt.map(String::from).into_iter().collect(),
            ..Self::default()
        };
        if reading.rate.is_some() && found.rate.is_none() {
            found.doubts.push("The amount cannot be read.".into());
        }
        if on == Some(ChargedOn::Gas) && all.for_each.is_none() {
            if words(&reading.words).iter().any(|word| word.is(OTHER_UNITS)) {
                (found.rate, found.as_decimal) = (None, None);
                found.doubts.push("It is not a rate for each GJ or MJ. Convert it, and type it in.".into());
            } else if cents != 0 || !is_in_gj {
                let money = if cents == 0 { "dollars" } else { "cents" };
                found.doubts.push(format!("It is in {money}, with no known unit. It is taken as for a GJ."));
            }
        }
        found
    }
}

impl Series {
    pub fn facts(&self) -> &Facts {
        &self.first.all
    }

    /// Whether a reading is another block of this series.
    fn takes(&self, reading: &Interpretation, on: Option<ChargedOn>, range: Range) -> bool {
        let (own, other) = (self.facts(), &reading.all);
        let ranges = || self.readings.iter().filter_map(|one| one.all.range);
        let is_repeat = range.width.is_none() && ranges().any(|known| known == range);
        let is_last = |range: Range| range.up_to.is_none() && range.width.is_none() && range.number.is_none();
        let is_first =
            |range: Range| range.above.is_none_or(|(above, _)| above.is_zero()) && range.up_to.is_some();
        let is_same_table = self.first.table == reading.table;
        let goes_on =
            is_same_table || !ranges().any(is_last) && !is_first(range) && reading.all.season == own.season;
        // The heading that names the quantity may stand over only some of its blocks.
        let is_same_quantity = self.on == on
            || is_same_table
                && (own.measure.is_none() || other.measure.is_none())
                && !is_first(range)
                && !ranges().any(is_last);
        self.has_blocks && is_same_quantity && goes_on && !is_repeat && self.readings.len() < blocks::MOST
    }

    /// Lays the blocks out in order. A blank cell is a block with no rate, unless `skips_blanks`.
    pub fn lay_out(&mut self, skips_blanks: bool) {
        let readings: Vec<_> =
            self.readings.iter().filter(|one| !skips_blanks || one.rate.is_some()).collect();
        self.rows = if self.has_blocks {
            blocks::in_order(&readings, self.on)
        } else {
            vec![Found::of(&self.first, self.on, counts_gj(&self.first))]
        };
    }

    /// Whether the first block is one amount for all of it, where the notice shows that.
    pub fn is_flat(&self) -> Option<bool> {
        let first = self.rows.first().filter(|_| self.has_blocks && self.on != Some(ChargedOn::Gas))?;
        let reading = self.readings.iter().find(|one| one.words == first.words)?;
        if reading.near.for_each.is_some() {
            return Some(false);
        }
        let is_base =
            self.rows.get(1).is_some_and(|second| first.rate.is_some_and(|rate| second.base.contains(&rate)));
        (is_base || reading.own.per.is_some() && self.readings.iter().any(|one| one.near.for_each.is_some()))
            .then_some(true)
    }
}

pub(super) fn gather(readings: Vec<Interpretation>) -> Vec<Series> {
    let mut all: Vec<Series> = Vec::new();
    for reading in readings {
        let on = charged_on(&reading);
        let range = reading.all.range.filter(|_| !matches!(on, Some(ChargedOn::Site | ChargedOn::Overrun)));
        let is_alike = |series: &&mut Series| {
            let (own, other) = (series.facts(), &reading.all);
            series.has_blocks
                && series.first.lane == reading.lane
                && own.identity() == other.identity()
                && own.season == other.season
        };
        match all.iter_mut().rev().find(is_alike).zip(range) {
            Some((series, range)) if series.takes(&reading, on, range) => {
                series.on = if series.facts().measure.is_some() { series.on } else { on };
                series.first.all = series.first.all.clone().or(&reading.all);
                series.has_limits |= range.has_limits();
                series.readings.push(reading);
            }
            _ => all.push(Series {
                first: reading.clone(),
                on,
                has_blocks: range.is_some(),
                has_limits: range.is_some_and(Range::has_limits),
                is_of_other_year: false,
                rows: Vec::new(),
                readings: vec![reading],
            }),
        }
    }
    all.retain(|series| series.readings.iter().any(|one| one.rate.is_some() || one.doubt.is_some()));
    for series in &mut all {
        // A lone "additional" charge is no block.
        series.has_blocks &= series.has_limits || series.readings.len() > 1;
        series.lay_out(false);
    }
    all
}
