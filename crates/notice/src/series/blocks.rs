//! Turns "first", "next" and "over" into limits, and finds the blocks that are missing.

use gas_tariff_model::tariff::ChargedOn;
use gas_tariff_model::value::Decimal;
use gas_tariff_model::value::text::grouped;

use super::{ParsedRate, counts_gj, shifted, to_gj};
use crate::clues::BlockRange;
use crate::tables::Interpretation;

pub(super) const MOST: usize = 40;

/// An interpretation's range in GJ.
struct BlockInGj<'a> {
    interpretation: &'a Interpretation,
    above: Option<Decimal>,
    /// One in the last place of `above`: "51 to 125" follows "0 to 50".
    step: Decimal,
    up_to: Option<Decimal>,
    width: Option<Decimal>,
    number: Option<Decimal>,
}

impl<'a> BlockInGj<'a> {
    fn of(interpretation: &'a Interpretation, range: BlockRange) -> Self {
        let typical = [range.up_to, range.above].into_iter().flatten().find_map(|(_, unit)| unit);
        let typical = typical.or(interpretation.all.counted_in).or(interpretation.all.for_each);
        let in_gj = |limit: Option<(Decimal, Option<_>)>| {
            let (number, unit) = limit?;
            shifted(number, to_gj(unit.or(typical)))
        };
        let step = in_gj(range.above.map(|(above, unit)| (Decimal::new(1, above.scale()), unit)));
        Self {
            interpretation,
            above: in_gj(range.above),
            step: step.unwrap_or_default(),
            up_to: in_gj(range.up_to),
            width: in_gj(range.width),
            number: range.number,
        }
    }

    fn starts_at(&self, edge: Decimal) -> bool {
        let is_next = |above: Decimal| {
            above == edge + self.step
                && self.step * Decimal::TEN <= self.up_to.filter(|_| edge.is_zero()).unwrap_or(edge)
        };
        self.above.is_some_and(|above| above == edge || is_next(above))
    }

    /// How well it follows a block that ends at `edge`.
    /// Less is better, and a tie goes to the one printed first.
    fn rank(&self, edge: Decimal) -> (u8, Option<Decimal>) {
        match (self.above, self.up_to, self.width) {
            _ if self.starts_at(edge) => (0, None),
            (None, Some(end), _) if edge.is_zero() => (1, Some(end)),
            (None, None, Some(_)) => (2, None),
            (None, Some(end), _) => (3, Some(end)),
            (Some(above), ..) => (3, Some(above)),
            (None, None, None) if self.number.is_some() => (4, self.number),
            (None, None, None) => (5, None),
        }
    }
}

fn missing(above: Decimal, up_to: Option<Decimal>, beside: &Interpretation) -> ParsedRate {
    let doubts = vec!["The notice has no row for this block.".into()];
    ParsedRate { above, up_to, place: beside.place.clone(), doubts, ..ParsedRate::default() }
}

pub(super) fn in_order(interpretations: &[&Interpretation], on: Option<ChargedOn>) -> Vec<ParsedRate> {
    let mut blocks: Vec<_> =
        interpretations.iter().filter_map(|one| Some(BlockInGj::of(one, one.all.range?))).collect();
    let is_in_gj = interpretations.iter().any(|one| counts_gj(one));
    let mut rows: Vec<ParsedRate> = Vec::new();
    let mut edge = Decimal::ZERO;
    while let Some(at) = (0..blocks.len()).min_by_key(|&at| blocks[at].rank(edge)) {
        let block = blocks.remove(at);
        let mut found = ParsedRate::of(block.interpretation, on, is_in_gj);
        match block.above.filter(|_| !block.starts_at(edge)) {
            Some(above) if above > edge => {
                rows.push(missing(edge, Some(above), block.interpretation));
                edge = above;
            }
            Some(above) => found.doubts.push(format!(
                "This block is printed as starting at {} GJ, but the blocks before it end at {} GJ.",
                grouped(above),
                grouped(edge)
            )),
            None if rows.is_empty() && block.width.is_some() => {
                rows.push(missing(edge, None, block.interpretation))
            }
            None => {}
        }
        let repeated = block
            .interpretation
            .base_range
            .and_then(|range| BlockInGj::of(block.interpretation, range).above);
        if let Some(repeated) = repeated.filter(|&repeated| repeated != edge) {
            found.doubts.push(format!(
                "The cell says over {repeated}, but the row starts at {edge}. The row's limit is used."
            ));
        }
        found.above = edge;
        found.up_to = block.up_to.or(block.width.map(|width| (edge + width).normalize()));
        edge = found.up_to.unwrap_or(edge);
        if blocks.is_empty() && found.up_to.is_some() {
            rows.extend([found, missing(edge, None, block.interpretation)]);
        } else {
            rows.push(found);
        }
    }
    rows
}
