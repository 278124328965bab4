//! Tells the rows of tables from the other lines.

use crate::amount::{amounts_in, is_amount};
use crate::clues::{BlockRange, Facts, TextPosition, Vocabulary};
use crate::source::{Cell, TextLine};
use crate::words::{is_listed, is_prose};

/// What stands in a cell that has no rate.
const NO_RATE: &str = "- -- n/a na n.a. poa quote quoted";

/// A line, with its cells sorted into those that have amounts and the others.
pub(super) struct LineOfAmounts<'a> {
    pub line: &'a TextLine,
    pub labels: Vec<&'a Cell>,
    pub amounts: Vec<&'a Cell>,
}

fn facts_of(cell: &Cell) -> Facts {
    Vocabulary::general().facts(&cell.text, TextPosition::Label)
}

fn is_whole_number(text: &str) -> bool {
    text.trim_end_matches('.').bytes().all(|byte| byte.is_ascii_digit())
}

pub(super) fn says_no_rate(cell: &Cell) -> bool {
    is_listed(&cell.text.to_lowercase(), NO_RATE)
}

/// Whether a cell has a price among other words, as in "about $9.00" or "9.05a".
fn has_price(cell: &Cell) -> bool {
    let amounts = amounts_in(&cell.text);
    let is_decimal = |value: gas_tariff_model::value::Decimal| value.scale() > 1;
    let starts_with_decimal = amounts.first().is_some_and(|first| {
        cell.text.starts_with(&first.printed) && first.amount.value.is_some_and(is_decimal)
    });
    let is_quantity = || {
        let facts = facts_of(cell);
        facts.range.is_some() || facts.counted_in.is_some() || cell.text.contains('%')
    };
    amounts.iter().any(|one| one.amount.has_dollar) && !facts_of(cell).is_in_thousands
        || starts_with_decimal && !is_quantity()
}

impl<'a> LineOfAmounts<'a> {
    pub fn of(line: &'a TextLine) -> Self {
        let (mut labels, mut amounts) = (Vec::new(), Vec::new());
        for (at, cell) in line.cells.iter().enumerate() {
            if is_amount(&cell.text) || at > 0 && has_price(cell) { &mut amounts } else { &mut labels }
                .push(cell);
        }
        Self { line, labels, amounts }
    }

    /// A header of years is no row, and nor is a numbered heading or sentence.
    fn is_row(&self) -> bool {
        let is_year =
            |cell: &&Cell| cell.text.len() == 4 && cell.text.starts_with("20") && is_whole_number(&cell.text);
        let has_money = |cell: &&Cell| cell.text.contains(['$', 'c', '¢']);
        let has_unit =
            || self.labels.iter().any(|cell| cell.text.starts_with("$/") || cell.text.starts_with("c/"));
        let is_numbering =
            self.amounts == [&self.line.cells[0]] && !has_money(&self.amounts[0]) && !has_unit();
        let is_sentence = self.labels.first().is_some_and(|cell| is_prose(&cell.text))
            && self.amounts.iter().all(|cell| is_whole_number(&cell.text));
        !self.amounts.iter().all(is_year) && !is_numbering && !is_sentence
    }

    /// The middle of the gap before a second label, if one stands between two amounts and names a charge.
    pub fn second_label(&self) -> Option<f32> {
        let is_charge = |cell: &Cell| {
            let facts = facts_of(cell);
            facts.range.is_some() || facts.is_fixed || facts.measure.is_some() && facts.for_each.is_none()
        };
        let first = self.labels.first()?;
        let after = self.amounts.iter().find(|amount| amount.span.left > first.span.left)?.span;
        let last = self.amounts.last()?.span;
        let mut between =
            self.labels.iter().filter(|cell| after.left < cell.span.left && cell.span.left < last.left);
        let second = between.find(|cell| is_charge(cell) && is_charge(first))?.span.left;
        let before = self.line.cells.iter().rfind(|cell| cell.span.right <= second)?;
        Some(f32::midpoint(before.span.right, second))
    }
}

/// Whether a line's only amount is a small whole number that stands in no column of the lines beside it.
fn is_page_number(lines: &[TextLine], at: usize) -> bool {
    let [cell] = LineOfAmounts::of(&lines[at]).amounts[..] else { return false };
    let mut beside =
        [at.wrapping_sub(1), at + 1].into_iter().filter_map(|at| lines.get(at)).flat_map(|line| &line.cells);
    let is_in_column = beside.any(|other| other.span.overlaps(cell.span));
    is_whole_number(&cell.text)
        && cell.text.len() <= 3
        && !is_in_column
        && !lines[at].text().contains(['$', '/'])
}

/// Whether a line that follows a row is a row too, though its amounts are missing.
fn is_blank_row(line: &TextLine, above: &TextLine, is_above_row: bool) -> bool {
    let (facts, above) = (facts_of(&line.cells[0]), LineOfAmounts::of(above));
    let is_block =
        facts.words.is_empty() && facts.tariff.is_none() && facts.range.is_some_and(BlockRange::has_limits);
    let is_beside_amounts = |cell: &Cell| {
        says_no_rate(cell) || above.amounts.first().is_none_or(|first| cell.span.right <= first.span.left)
    };
    let says_so = line.cells.iter().any(says_no_rate);
    let has_unit = line.cells.get(1).is_some_and(|unit| facts_of(unit).in_cents.is_some());
    is_block && line.cells.len() <= 2
        || (says_so || has_unit && is_above_row) && line.cells[1..].iter().all(is_beside_amounts)
}

/// Whether each line is a row.
pub(super) fn find(lines: &[TextLine]) -> Vec<bool> {
    let is_row = |at: usize| LineOfAmounts::of(&lines[at]).is_row() && !is_page_number(lines, at);
    let mut found: Vec<_> = (0..lines.len()).map(is_row).collect();
    for at in 1..lines.len() {
        let is_above_row = found.get(at + 1) == Some(&true);
        found[at] = found[at] || found[at - 1] && is_blank_row(&lines[at], &lines[at - 1], is_above_row);
    }
    found
}

/// Whether a line is shaped like a row, but has words where its amounts would be, such as "Not yet set".
pub(super) fn lacks_amounts(line: &TextLine, row_above: Option<&TextLine>) -> bool {
    let has_unit = |cell| facts_of(cell).in_cents.is_some();
    match &line.cells[..] {
        [] | [_] => false,
        [.., last] if has_unit(last) || says_no_rate(last) => false,
        [_, unit, _, ..] if has_unit(unit) => true,
        all => row_above.is_some_and(|row| row.cells.len() == all.len()),
    }
}
