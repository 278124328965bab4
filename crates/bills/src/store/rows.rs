//! A batch of rows, packed so that two million fit in a browser's memory.

use gas_tariff_model::value::Money;
use gas_tariff_report::{Cell, CellRef};
use gas_tariff_table::source::Block;
use gas_tariff_table::{Mapping, Row};

use crate::output::RowStatus;

/// Some consecutive rows, with their types.
#[derive(Debug, Default)]
pub struct StoredRows {
    statuses: Vec<Option<RowStatus>>,
    /// Each row's number and its own cells.
    own: Block,
    /// The results of each row in turn.
    results: Vec<Packed>,
    results_per_row: usize,
    texts: Strings,
    /// The results that cannot be packed.
    others: Vec<Cell>,
}

/// A cell in 8 bytes, not 32.
#[derive(Debug, Clone, Copy)]
enum Packed {
    Empty,
    Count(u32),
    Cents(i32),
    /// A position in `others`.
    Other(u32),
    /// A position in `texts`.
    Text(u32),
}

/// A list of strings in one allocation.
#[derive(Debug, Default)]
struct Strings {
    joined: String,
    ends: Vec<u32>,
}

impl Strings {
    /// Adds a string, and returns its position.
    fn push(&mut self, text: &str) -> u32 {
        self.joined.push_str(text);
        self.ends.push(self.joined.len() as u32);
        self.ends.len() as u32 - 1
    }

    fn get(&self, at: usize) -> &str {
        let start = if at == 0 { 0 } else { self.ends[at - 1] };
        &self.joined[start as usize..self.ends[at] as usize]
    }
}

impl StoredRows {
    pub(crate) fn new(source_bytes: usize) -> Self {
        Self { own: Block::with_capacity(source_bytes), ..Self::default() }
    }

    #[inline]
    pub(crate) fn push(&mut self, row: &Row<'_>, status: Option<RowStatus>, results: &[CellRef<'_>]) {
        self.own.push_copy(row.number, row.cells);
        self.statuses.push(status);
        self.results_per_row = results.len();
        for &value in results {
            let packed = self.pack(value);
            self.results.push(packed);
        }
    }

    #[inline]
    fn pack(&mut self, cell: CellRef<'_>) -> Packed {
        let packed = match cell {
            CellRef::Empty | CellRef::Text("") => Some(Packed::Empty),
            CellRef::Text(text) => Some(Packed::Text(self.texts.push(text))),
            CellRef::Money(amount) => amount.cents().try_into().ok().map(Packed::Cents),
            _ => cell.as_count().map(Packed::Count),
        };
        packed.unwrap_or_else(|| {
            self.others.push(cell.into());
            Packed::Other(self.others.len() as u32 - 1)
        })
    }

    pub(super) fn status(&self, at: usize) -> Option<RowStatus> {
        self.statuses[at]
    }

    pub(super) fn shrink_to_fit(&mut self) {
        self.results.shrink_to_fit();
        self.texts.joined.shrink_to_fit();
    }

    pub(super) fn len(&self) -> usize {
        self.own.row_count()
    }

    pub(super) fn source_bytes(&self) -> usize {
        self.own.bytes()
    }

    pub(super) fn row<'a>(&'a self, at: usize, mapping: &'a Mapping) -> Row<'a> {
        mapping.row(&self.own, at)
    }

    pub(super) fn results(&self, at: usize) -> impl Iterator<Item = CellRef<'_>> {
        let row = &self.results[at * self.results_per_row..][..self.results_per_row];
        row.iter().map(|&packed| match packed {
            Packed::Empty => CellRef::Empty,
            Packed::Count(count) => CellRef::Number(count.into()),
            Packed::Cents(cents) => CellRef::Money(Money::from_cents(cents.into())),
            Packed::Other(index) => self.others[index as usize].map_text(|text| text),
            Packed::Text(index) => CellRef::Text(self.texts.get(index as usize)),
        })
    }

    /// Visits each row with its status and results.
    pub(crate) fn for_each(
        &self,
        mapping: &Mapping,
        mut visit: impl FnMut(&Row<'_>, Option<RowStatus>, &[CellRef<'_>]),
    ) {
        let mut results = Vec::new();
        for at in 0..self.len() {
            results.clear();
            results.extend(self.results(at));
            visit(&self.row(at, mapping), self.status(at), &results);
        }
    }
}
