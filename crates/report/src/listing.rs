//! Tables that a tool works out, which may be too long to show in its report.

use gas_tariff_model::Error;

use crate::Cell;
use crate::csv_text::CsvText;

/// Takes the output of a file, a chunk of whole CSV rows at a time. The first chunk is the header.
pub type Sink<'a> = &'a mut dyn FnMut(&[u8]) -> Result<(), Error>;

/// CSV is written in pieces of about this size.
const PIECE_BYTES: usize = 1 << 16;

/// A table whose rows are made as they are written.
pub struct Listing<'a> {
    /// The name of its sheet in a workbook.
    pub name: &'static str,
    /// Each column's heading.
    pub headings: Vec<String>,
    /// The rows.
    pub rows: Box<dyn Iterator<Item = Vec<Cell>> + 'a>,
}

/// A result that has rows to export.
pub trait Listed {
    /// Its tables. A workbook has them all, and a CSV file the first.
    fn listings(&self) -> Vec<Listing<'_>>;

    /// Writes the first as CSV.
    fn write_csv(&self, sink: Sink<'_>) -> Result<(), Error> {
        self.listings().into_iter().take(1).try_for_each(|listing| listing.write_csv(sink))
    }
}

impl<'a> Listing<'a> {
    /// A table with this name and these headings.
    pub fn new(name: &'static str, headings: &[&str], rows: impl Iterator<Item = Vec<Cell>> + 'a) -> Self {
        Self { name, headings: headings.iter().map(|&name| name.into()).collect(), rows: Box::new(rows) }
    }

    fn write_csv(self, sink: Sink<'_>) -> Result<(), Error> {
        let mut csv = CsvText::default();
        csv.row(&self.headings);
        for cells in self.rows {
            csv.typed_row(&cells);
            if csv.bytes().len() > PIECE_BYTES {
                sink(std::mem::take(&mut csv).bytes())?;
            }
        }
        sink(csv.bytes())
    }
}
