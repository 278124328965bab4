//! Gathers entries into runs: a single rate, or the blocks of one charge as one column prints them.

use gas_tariff_model::tariff::ChargedOn;
use gas_tariff_model::value::Decimal;
use gas_tariff_model::value::text::grouped;

use crate::answer::Topic;
use crate::clues::{BlockRange, Facts};
use crate::entry::{Entry, shifted, to_gj};

const MOST_BLOCKS: usize = 40;

/// Tells one charge of a tariff from the others.
#[derive(Debug, Clone, PartialEq)]
pub(super) struct ChargeKey {
    pub on: ChargedOn,
    pub season: Option<String>,
    pub name: String,
}

/// A block in GJ, and the entry that is its rate.
#[derive(Debug, Clone, Copy, Default)]
pub(super) struct RunRow {
    pub above: Decimal,
    pub up_to: Option<Decimal>,
    pub entry: Option<usize>,
}

#[derive(Debug, Clone)]
pub(super) struct Run {
    pub key: ChargeKey,
    /// Its tariff, its zones and its GST basis.
    pub facts: Facts,
    pub entries: Vec<usize>,
    pub rows: Vec<RunRow>,
}

/// An entry's range in GJ.
struct BlockInGj {
    entry: usize,
    above: Option<Decimal>,
    /// One in the last place of `above`: "51 to 125" follows "0 to 50".
    step: Decimal,
    up_to: Option<Decimal>,
    width: Option<Decimal>,
    number: Option<Decimal>,
}

impl BlockInGj {
    fn of(entry: usize, facts: &Facts, range: BlockRange) -> Self {
        let unit = range.unit().or(facts.counted_in).or(facts.for_each);
        let in_gj = |limit: Option<(Decimal, Option<_>)>| shifted(limit?.0, to_gj(limit?.1.or(unit)));
        let step = in_gj(range.above.map(|(above, unit)| (Decimal::new(1, above.scale()), unit)));
        Self {
            entry,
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
            (Some(above), ..) if above == edge => (0, None),
            (None, Some(end), _) if edge.is_zero() => (0, Some(end)),
            _ if self.starts_at(edge) => (1, None),
            (None, None, Some(_)) => (2, None),
            (None, Some(end), _) => (3, Some(end)),
            (Some(above), ..) => (3, Some(above)),
            (None, None, None) if self.number.is_some() => (4, self.number),
            (None, None, None) => (5, None),
        }
    }
}

/// Turns "first", "next" and "over" into limits. A block that is missing gets a row with no entry.
fn lay_out(entries: &mut [Entry<'_>], members: &[usize]) -> Vec<RunRow> {
    let block = |&at: &usize| Some(BlockInGj::of(at, &entries[at].facts, entries[at].facts.range?));
    let mut blocks: Vec<_> = members.iter().filter_map(block).collect();
    if blocks.is_empty() {
        return vec![RunRow { entry: Some(members[0]), ..RunRow::default() }];
    }
    let (mut rows, mut edge) = (Vec::new(), Decimal::ZERO);
    while let Some(at) = (0..blocks.len()).min_by_key(|&at| blocks[at].rank(edge)) {
        let block = blocks.remove(at);
        let entry = &mut entries[block.entry];
        let is_later = block.up_to.is_none() && block.number.is_none();
        match block.above.filter(|_| !block.starts_at(edge)) {
            Some(above) if above > edge => {
                rows.push(RunRow { above: edge, up_to: Some(above), entry: None });
                edge = above;
            }
            Some(above) => {
                let (above, edge) = (grouped(above), grouped(edge));
                let text =
                    format!("This block starts at {above} GJ, but the blocks before it end at {edge} GJ.");
                entry.confirm(Topic::Blocks, text, &format!("It starts at {edge} GJ"));
            }
            None if rows.is_empty() && is_later && block.above.is_none() => rows.push(RunRow::default()),
            None => {}
        }
        let repeated = entry.repeated_range.and_then(|range| BlockInGj::of(0, &entry.facts, range).above);
        if let Some(repeated) = repeated.filter(|&repeated| repeated != edge) {
            let text = format!("The cell says over {repeated}, but its row starts at {edge}.");
            entry.confirm(Topic::Blocks, text, &format!("It starts at {edge} GJ"));
        }
        let up_to = block.up_to.or(block.width.map(|width| (edge + width).normalize()));
        rows.push(RunRow { above: edge, up_to, entry: Some(block.entry) });
        edge = up_to.unwrap_or(edge);
    }
    let is_open = rows.last().is_some_and(|last| last.up_to.is_none());
    rows.extend((!is_open).then_some(RunRow { above: edge, ..RunRow::default() }));
    rows
}

impl Run {
    /// Whether an entry is another of its blocks.
    fn takes(&self, entries: &[Entry<'_>], entry: &Entry<'_>) -> bool {
        let Some(range) = entry.facts.range else { return false };
        let members = || self.entries.iter().map(|&at| &entries[at]);
        let is_level = |other: &Entry<'_>| {
            let (own, other) = (entry.spot, other.spot);
            let is_in_line =
                if entry.runs_across { own.column == other.column } else { own.row == other.row };
            own.table == other.table && is_in_line && (own.row, own.column) != (other.row, other.column)
        };
        let is_repeat = |other: &Entry<'_>| {
            other.facts.range.is_none_or(|own| own == range && (range.width.is_none() || is_level(other)))
        };
        let is_last = |range: BlockRange| range.up_to.or(range.width).is_none() && range.number.is_none();
        let is_first = range.above.is_none_or(|(above, _)| above.is_zero()) && range.up_to.is_some();
        let goes_on = members().any(|other| other.spot.table == entry.spot.table)
            || !is_first && !members().filter_map(|other| other.facts.range).any(is_last);
        goes_on && self.entries.len() < MOST_BLOCKS && !members().any(is_repeat)
    }

    pub fn limits(&self) -> Vec<Option<Decimal>> {
        self.rows.iter().map(|row| row.up_to).collect()
    }
}

/// The runs among one year's entries.
pub(super) fn gather(entries: &mut [Entry<'_>], members: &[usize]) -> Vec<Run> {
    const MOST_SEARCHED: usize = 400;
    let mut runs: Vec<Run> = Vec::new();
    for &at in members {
        let entry = &entries[at];
        let Some(on) = entry.charged_on() else { continue };
        let key = ChargeKey { on, season: entry.facts.season.clone(), name: entry.name.clone() };
        let facts = Facts { rates_year: None, ..entry.facts.identity() };
        let is_own = |run: &&mut Run| run.key == key && run.facts == facts && run.takes(entries, entry);
        let start = runs.len().saturating_sub(MOST_SEARCHED);
        match runs[start..].iter_mut().find(is_own) {
            Some(run) => run.entries.push(at),
            None => runs.push(Run { key, facts, entries: vec![at], rows: Vec::new() }),
        }
    }
    runs.retain(|run| run.entries.iter().any(|&at| entries[at].amount.is_some()));
    runs.iter_mut().for_each(|run| run.rows = lay_out(entries, &run.entries));
    runs
}
