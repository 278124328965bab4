//! Where every tool's rows go out. A row's cells keep their types until they get there.

mod batch;
mod columns;

pub(crate) use batch::push_csv;
pub use batch::{Batch, BatchFormat};
pub use columns::{ResultColumn, RowStatus};
use gas_tariff_model::Error;
use gas_tariff_report::Cell;
use gas_tariff_report::csv_text::CsvText;
use gas_tariff_table::Mapping;

use crate::store::Store;

/// Takes CSV, a piece at a time. Each piece is whole rows.
pub type Sink<'a> = &'a mut dyn FnMut(&[u8]) -> Result<(), Error>;

/// A table that is worked out is written in pieces of about this size.
const PIECE_BYTES: usize = 1 << 16;

/// Where a tool's rows go.
#[derive(Default)]
#[non_exhaustive]
pub enum Rows<'a> {
    /// Nowhere.
    #[default]
    Discard,
    /// They are written as CSV, as they come.
    Csv(Sink<'a>),
    /// They are added to a workbook.
    #[cfg(feature = "xlsx")]
    Workbook(&'a mut crate::workbook::Workbook),
    /// A file's own rows are kept in memory, for a page.
    Store(&'a mut Store),
}

impl Rows<'_> {
    /// Starts on a file's own rows, each followed by these results. The working threads then fill batches
    /// in the format that this returns.
    pub fn start(&mut self, mapping: &Mapping, results: &[ResultColumn]) -> Result<BatchFormat, Error> {
        let own = mapping.carried.iter().map(|&at| mapping.columns[at].name.as_str());
        let headings = Vec::from_iter(own.chain(results.iter().map(|column| column.name())));
        match self {
            Self::Discard => Ok(BatchFormat::Discard),
            Self::Csv(sink) => sink(CsvText::with_header(&headings).bytes()).map(|()| BatchFormat::Csv),
            #[cfg(feature = "xlsx")]
            Self::Workbook(book) => book.start(mapping, &headings).map(|()| BatchFormat::Typed),
            Self::Store(store) => {
                **store = Store::new(mapping, results);
                Ok(BatchFormat::Typed)
            }
        }
    }

    /// Takes the file's next rows.
    pub fn append(&mut self, batch: Batch) -> Result<(), Error> {
        match (self, batch) {
            (Self::Csv(sink), Batch::Csv(csv)) => sink(csv.bytes())?,
            #[cfg(feature = "xlsx")]
            (Self::Workbook(book), Batch::Typed(rows)) => book.append(&rows)?,
            (Self::Store(store), Batch::Typed(rows)) => store.append(*rows),
            (_, batch) => assert!(matches!(batch, Batch::Discarded), "`start` gives a batch's format"),
        }
        Ok(())
    }

    /// Takes a table that a tool has worked out. In a workbook, its sheet has this name.
    pub fn table(
        &mut self,
        name: &'static str,
        headings: &[&str],
        rows: impl Iterator<Item = Vec<Cell>>,
    ) -> Result<(), Error> {
        let Self::Csv(sink) = self else { return self.extra_table(name, headings, rows) };
        let mut csv = CsvText::with_header(headings);
        for cells in rows {
            csv.typed_row(&cells);
            if csv.bytes().len() > PIECE_BYTES {
                sink(std::mem::take(&mut csv).bytes())?;
            }
        }
        sink(csv.bytes())
    }

    /// Takes a further table, which only a workbook has room for.
    #[cfg_attr(not(feature = "xlsx"), expect(unused_variables))]
    pub fn extra_table(
        &mut self,
        name: &'static str,
        headings: &[&str],
        rows: impl Iterator<Item = Vec<Cell>>,
    ) -> Result<(), Error> {
        #[cfg(feature = "xlsx")]
        if let Self::Workbook(book) = self {
            book.add_table(name, headings, rows)?;
        }
        Ok(())
    }
}
