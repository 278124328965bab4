//! One row of a table: its labels, and an interpretation for each of its amounts.

use gas_tariff_model::tariff::{GstBasis, Reference};
use gas_tariff_model::value::Decimal;
use gas_tariff_model::value::text::capitalised;

use super::Interpretation;
use super::columns::{Column, ColumnKind, Columns};
use crate::amount::{Amount, CellRate, rate_among_words, rates_in};
use crate::clues::{BlockRange, Facts, TextPosition, Vocabulary};
use crate::source::{Alignment, Cell, TextLine};
use crate::words::{is_listed, is_prose};

const TWO_AMOUNTS: &str = "The cell has two amounts, and nothing says which is the rate.";
const AMONG_WORDS: &str =
    "The cell has other words beside the amount. Check whether they change its meaning.";
const UNPLACED: &str =
    "This row has fewer amounts than the table has columns, so we cannot tell which amount is this rate.";

pub(super) struct NoticeRow {
    line: usize,
    place: String,
    pub alignment: Alignment,
    pub labels: Vec<Cell>,
    pub amounts: Vec<(Cell, Vec<CellRate>)>,
}

fn is_whole_number(text: &str) -> bool {
    text.trim_end_matches('.').bytes().all(|byte| byte.is_ascii_digit())
}

/// Whether a line is a row with an amount. A header of years or of zones' numbers is not.
pub(super) fn has_amounts(line: &TextLine) -> bool {
    let row = NoticeRow::of(0, line);
    let figures = || row.amounts.iter().map(|(cell, _)| &cell.text);
    let is_year = |text: &String| text.len() == 4 && text.starts_with("20") && is_whole_number(text);
    // A number before all else counts the rows, the sections or the pages.
    let is_numbering = line
        .cells
        .first()
        .is_some_and(|first| figures().eq([&first.text]) && !first.text.contains(['$', 'c']));
    !figures().all(is_year) && !is_numbering && !row.labels.first().is_some_and(|cell| is_prose(&cell.text))
}

/// Whether a line's only amount is a small whole number that stands in no column of the lines beside it.
pub(super) fn is_page_number(lines: &[TextLine], at: usize) -> bool {
    let [(cell, _)] = &NoticeRow::of(at, &lines[at]).amounts[..] else { return false };
    let mut beside =
        [at.wrapping_sub(1), at + 1].into_iter().filter_map(|at| lines.get(at)).flat_map(|line| &line.cells);
    let is_in_column = beside.any(|other| other.span.overlaps(cell.span));
    is_whole_number(&cell.text)
        && cell.text.len() <= 3
        && !is_in_column
        && !lines[at].text().contains(['$', '/'])
}

/// Whether a line names a block and has no amounts.
pub(super) fn is_blank_block(vocabulary: &Vocabulary<'_>, line: &TextLine) -> bool {
    let facts = vocabulary.facts(&line.cells[0].text, TextPosition::Label);
    line.cells.len() <= 2
        && facts.words.is_empty()
        && facts.tariff.is_none()
        && facts.range.is_some_and(BlockRange::has_limits)
}

/// A label without its unit.
fn name_of(label: &str) -> String {
    let unit = ["($", "(c/", "(cents", "(¢", " $", " c/"].iter().filter_map(|start| label.find(start)).min();
    capitalised(label[..unit.unwrap_or(label.len())].trim_matches([' ', ':', '-', ',']))
}

impl NoticeRow {
    pub fn of(at: usize, line: &TextLine) -> Self {
        let mut row = Self {
            line: at,
            place: line.place.clone(),
            alignment: line.alignment,
            labels: Vec::new(),
            amounts: Vec::new(),
        };
        for cell in line.cells.iter().cloned() {
            match rates_in(&cell.text) {
                Some(rates) => row.amounts.push((cell, rates)),
                None => row.labels.push(cell),
            }
        }
        if let ([], [_, .., last]) = (&row.amounts[..], &row.labels[..])
            && let Some(rate) = rate_among_words(&last.text)
        {
            row.amounts.extend(row.labels.pop().map(|cell| (cell, vec![rate])));
        }
        row
    }

    /// Where a second label starts, if one stands between two amounts and names a charge.
    pub fn second_label(&self, vocabulary: &Vocabulary<'_>) -> Option<f32> {
        let is_charge = |cell: &Cell| {
            let facts = vocabulary.facts(&cell.text, TextPosition::Label);
            facts.range.is_some() || facts.is_fixed || facts.measure.is_some() && facts.for_each.is_none()
        };
        let first = self.labels.first().filter(|first| is_charge(first))?;
        let after =
            self.amounts.iter().map(|(cell, _)| cell.span).find(|amount| amount.left > first.span.left)?;
        let last = self.amounts.last()?.0.span;
        let is_between = |cell: &&Cell| after.left < cell.span.left && cell.span.left < last.left;
        self.labels.iter().filter(is_between).find(|cell| is_charge(cell)).map(|cell| cell.span.left)
    }

    /// Each amount's cell, with its column.
    fn placed<'a>(
        &'a self,
        columns: &'a Columns,
    ) -> impl Iterator<Item = (usize, &'a Column, &'a Cell, &'a [CellRate])> {
        let positions = columns.positions(self).unwrap_or_default().into_iter().zip(&self.amounts);
        positions.map(|(at, (cell, rates))| (at, &columns.all[at], cell, &rates[..]))
    }

    /// The name of the row's charge, and all that its labels say.
    pub fn label(&self, vocabulary: &Vocabulary<'_>, columns: &Columns) -> (String, Facts) {
        let (mut name, mut all) = (String::new(), Facts::default());
        for cell in &self.labels {
            let mut facts = vocabulary.facts(&cell.text, TextPosition::Label);
            let header = columns.of_labels.iter().find(|(span, _)| span.overlaps(cell.span));
            let is_unnamed = !facts.describe_a_charge() && !facts.is_usage;
            match header.map(|&(_, kind)| kind) {
                Some(ColumnKind::Zones) if facts.zones.is_none() && is_unnamed && !facts.words.is_empty() => {
                    facts.zones = Some(vec![vocabulary.zone_named(&cell.text)]);
                }
                Some(ColumnKind::Tariffs)
                    if facts.tariff.is_none() && is_unnamed && self.is_under_charges(columns) =>
                {
                    facts.tariff = Some(cell.text.clone());
                }
                Some(ColumnKind::Other) if is_unnamed && self.labels.len() > 1 && facts.words.len() < 2 => {
                    continue;
                }
                _ => {}
            }
            // "B2 (100 GJ to 1 TJ a year)" describes the tariff, and no block.
            if let Some((outside, _)) = cell.text.split_once('(').filter(|_| facts.tariff.is_some()) {
                let outside = vocabulary.facts(outside, TextPosition::Label);
                if outside.tariff.is_some() && !outside.describe_a_charge() && !outside.is_usage {
                    facts = facts.identity();
                }
            }
            let is_only_identity =
                (facts.tariff.is_some() || facts.zones.is_some()) && !facts.describe_a_charge();
            // The first cell that names the charge says all. Those after it are units and remarks.
            let is_named = !all.words.is_empty() || all.is_fixed || all.range.is_some();
            if !is_only_identity
                && !is_named
                && (!facts.words.is_empty() || facts.is_fixed || name.is_empty())
            {
                name = name_of(&cell.text);
                all.words.clone_from(&facts.words);
            }
            all.range = all.range.zip(facts.range).map(|(first, later)| first.with(later)).or(all.range);
            all = all.or(&facts);
        }
        for (_, column, cell, rates) in self.placed(columns) {
            let limit = rates[0].rate.value.map(|number| (number, column.facts.counted_in));
            let range = all.range.unwrap_or_default();
            match column.kind {
                Some(ColumnKind::LowerLimits) => all.range = Some(BlockRange { above: limit, ..range }),
                Some(ColumnKind::UpperLimits) => all.range = Some(BlockRange { up_to: limit, ..range }),
                Some(ColumnKind::Zones) => all.zones = Some(vec![vocabulary.zone_named(&cell.text)]),
                _ => continue,
            }
            all.per = all.per.or(column.facts.per);
        }
        (name, all)
    }

    /// Whether the charges are named apart from the row's first label.
    fn is_under_charges(&self, columns: &Columns) -> bool {
        let is_code = |word: &str| word.len() <= 2 && word.chars().all(|c| c.is_ascii_uppercase());
        self.labels.len() > 2
            || self.labels[0].text.split([' ', '-']).next().is_some_and(is_code)
            || columns.all.iter().any(|column| column.facts.is_fixed || column.facts.range.is_some())
    }

    pub fn interpretations(
        &self,
        vocabulary: &Vocabulary<'_>,
        columns: &Columns,
        label: &str,
        facts: &Facts,
    ) -> Vec<Interpretation> {
        let labels = self.labels.iter().map(|cell| &*cell.text).filter(|text| !text.ends_with('%'));
        let labels = labels.collect::<Vec<_>>().join(" ");
        let is_placed = columns.positions(self).is_some();
        // A number before the first label counts the rows.
        let start = self.labels.first().map_or(f32::MIN, |first| first.span.left);
        let mut interpretations: Vec<Interpretation> = Vec::new();
        for (at, column) in columns.all.iter().enumerate().filter(|(_, column)| column.kind.is_none()) {
            let cell = self.placed(columns).find(|&(own, ..)| own == at);
            if column.span.right <= start
                && self.alignment == Alignment::Exact
                && !cell.is_some_and(|(_, _, cell, _)| cell.text.contains('$'))
            {
                continue;
            }
            let text = cell.map_or("", |(_, _, cell, _)| &cell.text);
            let amounts = if is_placed {
                text.into()
            } else {
                self.amounts.iter().map(|(cell, _)| &*cell.text).collect::<Vec<_>>().join(" ")
            };
            let words = [&labels, &column.header, &amounts].into_iter().filter(|part| !part.is_empty());
            let words = words.map(String::as_str).collect::<Vec<_>>().join(" | ");
            let interpretation = |tail: Facts, quoted: Option<&CellRate>| {
                let base_range = tail
                    .range
                    .filter(|_| quoted.is_some_and(|one| one.base.is_some()) && facts.range.is_some());
                let in_cents = quoted.and_then(|one| one.rate.has_dollar.then_some(false)).or(tail.in_cents);
                let own = Facts {
                    range: tail.range.filter(|_| base_range.is_none()),
                    in_cents,
                    words: facts.words.clone(),
                    ..tail
                };
                let runs_across = own.range.or(column.facts.range).is_some() && facts.range.is_none();
                let own = own.or(facts);
                let mut near = own.clone().or(&column.facts);
                let is_named_above =
                    column.facts.is_fixed || column.facts.range.is_some() || column.facts.is_usage;
                if is_named_above
                    && !facts.describe_a_charge()
                    && column.facts.zones.is_none()
                    && facts.identity() != Facts::default()
                {
                    near.words.clone_from(&column.facts.words);
                }
                Interpretation {
                    lane: if runs_across { columns.all.len() + self.line } else { at },
                    line: self.line,
                    place: self.place.clone(),
                    words: words.clone(),
                    label: if label.is_empty() { name_of(&column.header) } else { label.into() },
                    rate: quoted.map(|one| one.rate),
                    base: quoted.and_then(|one| one.base),
                    doubt: (!is_placed)
                        .then_some(UNPLACED)
                        .or(quoted.and_then(|one| one.is_among_words.then_some(AMONG_WORDS))),
                    base_range,
                    own,
                    near,
                    ..Interpretation::default()
                }
            };
            match cell {
                Some((.., rates)) => {
                    for one in rates {
                        let first =
                            interpretation(vocabulary.facts(&one.tail, TextPosition::Label), Some(one));
                        add(&mut interpretations, with_second(first, one.second, vocabulary.reference));
                    }
                }
                None if self.is_ruled_out(column) => {}
                None => interpretations.push(interpretation(Facts::default(), None)),
            }
        }
        interpretations
    }

    /// Whether a column's cell says that there is no such rate.
    fn is_ruled_out(&self, column: &Column) -> bool {
        let is_mark = |cell: &&Cell| is_listed(&cell.text.to_lowercase(), "- -- n/a na n.a.");
        self.labels.iter().filter(is_mark).any(|cell| cell.span.overlaps(column.span))
    }
}

/// Of two amounts in a cell, one is a rate only if the other is the same with or without GST.
fn with_second(
    mut interpretation: Interpretation,
    second: Option<Amount>,
    reference: &Reference,
) -> Interpretation {
    let Some(second) = second else { return interpretation };
    let has_gst = |with: Decimal, without: Decimal| {
        let last_place = Decimal::new(1, with.scale().min(without.scale()));
        let restated = reference.restate(without.into(), GstBasis::Excluded, GstBasis::Included);
        with > without && (restated - with.into()).abs() <= last_place.into()
    };
    match interpretation.rate.and_then(|rate| rate.value).zip(second.value.map(|value| value.abs())) {
        Some((first, second)) if has_gst(second, first) => interpretation.near.gst = Some(GstBasis::Excluded),
        Some((first, second)) if has_gst(first, second) => interpretation.near.gst = Some(GstBasis::Included),
        _ => {
            interpretation.rate = interpretation.rate.map(|rate| Amount { value: None, ..rate });
            interpretation.doubt = Some(TWO_AMOUNTS);
        }
    }
    interpretation
}

/// Adds an interpretation. A block's base in a column of its own joins the rate that follows it.
fn add(interpretations: &mut Vec<Interpretation>, mut interpretation: Interpretation) {
    let is_base = |last: &mut Interpretation| {
        last.near.range.is_some()
            && last.near.range == interpretation.near.range
            && last.near.identity() == interpretation.near.identity()
            && last.near.for_each.is_none()
            && last.near.per.is_some()
            && interpretation.near.for_each.is_some()
    };
    if let Some(base) = interpretations.pop_if(is_base) {
        interpretation.base = base.rate.filter(|base: &Amount| base.value.is_some());
        interpretation.near.per = interpretation.near.per.or(base.near.per);
    }
    interpretations.push(interpretation);
}
