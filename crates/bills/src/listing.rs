//! Rows of typed cells that a tool works out, where [`output`](super::output) has a file's own rows.

use gas_tariff_model::Error;
use gas_tariff_report::Cell;
use gas_tariff_report::csv_text::CsvText;

use crate::output::Sink;

/// CSV is handed on in pieces of about this size.
const PIECE_BYTES: usize = 1 << 16;

/// A table whose rows are made as they are written.
pub struct Listing<'a> {
    #[cfg_attr(not(feature = "xlsx"), expect(dead_code, reason = "only a workbook names its tables"))]
    pub(super) name: &'static str,
    pub(super) headings: Vec<String>,
    pub(super) rows: Box<dyn Iterator<Item = Vec<Cell>> + 'a>,
}

/// A result that has rows to hand over.
pub trait Listed {
    /// Its tables. A workbook has them all, and a CSV file the first.
    fn listings(&self) -> Vec<Listing<'_>>;

    /// Writes the first as CSV.
    fn write_csv(&self, sink: Sink<'_>) -> Result<(), Error> {
        self.listings().into_iter().take(1).try_for_each(|listing| listing.write_csv(sink))
    }
}

impl<'a> Listing<'a> {
    pub fn new(name: &'static str, headings: &[&str], rows: impl Iterator<Item = Vec<Cell>> + 'a) -> Self {
        Self { name, headings: headings.iter().map(|&name| name.into()).collect(), rows: Box::new(rows) }
    }

    fn write_csv(self, sink: Sink<'_>) -> Result<(), Error> {
        let mut csv = CsvText::default();
        csv.row(&self.headings);
        for cells in self.rows {
            for cell in &cells {
                match cell {
                    Cell::Money(amount) => csv.money(*amount),
                    Cell::Date(date) => csv.cell(date),
                    Cell::Text(text) => csv.text(text),
                    _ => csv.text(&cell.plain()),
                };
            }
            csv.end_row();
            if csv.bytes().len() > PIECE_BYTES {
                sink(std::mem::take(&mut csv).bytes())?;
            }
        }
        sink(csv.bytes())
    }
}
