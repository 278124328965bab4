//! Some consecutive rows of a file, on their way from a working thread to [`Rows`](super::Rows).

use gas_tariff_report::CellRef;
use gas_tariff_report::csv_text::{CsvText, looks_like_formula};
use gas_tariff_table::Row;

use super::RowStatus;
use crate::store::StoredRows;

/// How a working thread keeps its rows.
#[derive(Debug, Clone, Copy)]
pub enum BatchFormat {
    /// It does not keep them.
    Discard,
    /// As CSV.
    Csv,
    /// With their types.
    Typed,
}

/// The rows of one chunk of a file.
pub enum Batch {
    /// Nothing.
    Discarded,
    /// The rows as CSV.
    Csv(CsvText),
    /// The rows with their types.
    Typed(Box<StoredRows>),
}

impl BatchFormat {
    /// An empty batch, for rows that take about so many bytes in their file.
    pub fn batch(self, source_bytes: usize) -> Batch {
        match self {
            Self::Discard => Batch::Discarded,
            Self::Csv => Batch::Csv(CsvText::with_capacity(source_bytes * 2)),
            Self::Typed => Batch::Typed(StoredRows::new(source_bytes).into()),
        }
    }
}

impl Batch {
    /// Adds a row of the file, with one cell for each result column, and its status if it is audited.
    #[inline(always)]
    pub fn push(&mut self, row: &Row<'_>, status: Option<RowStatus>, results: &[CellRef<'_>]) {
        match self {
            Self::Discarded => {}
            Self::Csv(csv) => push_csv(csv, row, results),
            Self::Typed(rows) => rows.push(row, status, results),
        }
    }
}

#[inline(always)]
pub(crate) fn push_csv(csv: &mut CsvText, row: &Row<'_>, results: &[CellRef<'_>]) {
    write_own_cells(csv, row);
    csv.typed_row(results);
}

/// Writes a cell for each column that is carried over.
#[inline]
fn write_own_cells(csv: &mut CsvText, row: &Row<'_>) {
    let width = row.mapping.columns.len();
    if row.mapping.carried.len() == width
        && let Some(written) = row.cells.plain().filter(|_| row.cells.count() == width)
        && !row.cells.iter().any(looks_like_formula)
        && csv.copy_plain(written)
    {
        return;
    }
    for &at in &row.mapping.carried {
        csv.text(row.cells.get(at));
    }
}
