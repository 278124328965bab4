//! A batch of rows, packed so that two million fit in a browser's memory.

use gas_tariff_model::value::Money;
use gas_tariff_report::{Cell, CellRef};
use gas_tariff_table::columns::{Layout, Row};
use gas_tariff_table::sheet::{Cells, quote};

use crate::output::RowStatus;

/// Some consecutive rows, with their types.
#[derive(Debug, Default)]
pub struct StoredRows {
    /// Each row's number in its file.
    numbers: Vec<u32>,
    statuses: Vec<Option<RowStatus>>,
    /// Each row's own cells, as a line of its file.
    lines: Strings,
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

/// A line that splits into the row's cells, as many as the header has.
fn join_cells(row: &Row<'_>) -> String {
    let separator = char::from(row.layout.separator);
    let cells: Vec<_> = (0..row.layout.columns.len()).map(|at| quote(row.cells.get(at), separator)).collect();
    cells.join(&separator.to_string())
}

impl StoredRows {
    pub(crate) fn new(source_bytes: usize) -> Self {
        let lines = Strings { joined: String::with_capacity(source_bytes), ends: Vec::new() };
        Self { lines, ..Self::default() }
    }

    #[inline]
    pub(crate) fn push(&mut self, row: &Row<'_>, status: Option<RowStatus>, results: &[CellRef<'_>]) {
        self.numbers.push(row.number);
        self.statuses.push(status);
        match row.cells.written(row.layout.columns.len()) {
            Some(line) => self.lines.push(line),
            None => self.lines.push(&join_cells(row)),
        };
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
        self.numbers.len()
    }

    pub(super) fn source_bytes(&self) -> usize {
        self.lines.joined.len()
    }

    pub(super) fn row<'a>(&'a self, at: usize, layout: &'a Layout, cells: &'a mut Cells) -> Row<'a> {
        Row { number: self.numbers[at], cells: cells.split(self.lines.get(at)), layout }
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
        layout: &Layout,
        mut visit: impl FnMut(&Row<'_>, Option<RowStatus>, &[CellRef<'_>]),
    ) {
        let mut cells = Cells::new(layout.separator);
        let mut results = Vec::new();
        for at in 0..self.len() {
            results.clear();
            results.extend(self.results(at));
            visit(&self.row(at, layout, &mut cells), self.status(at), &results);
        }
    }
}
