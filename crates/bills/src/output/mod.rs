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

/// A file of CSV that can be started again, so that its rows need not be checked before they are written.
pub trait CsvFile {
    /// Adds some whole rows.
    fn write(&mut self, csv: &[u8]) -> Result<(), Error>;

    /// Drops all that has been written.
    fn clear(&mut self) -> Result<(), Error>;
}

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
    /// The same, to a file.
    File(&'a mut dyn CsvFile),
    /// They are added to a workbook.
    #[cfg(feature = "xlsx")]
    Workbook(&'a mut crate::workbook::Workbook),
    /// A file's own rows are kept in memory, for a page.
    Store(&'a mut Store),
}

impl Rows<'_> {
    /// Whether [`Rows::start`] may be called again, to drop the rows so far.
    pub(crate) fn can_start_again(&self) -> bool {
        matches!(self, Self::Discard | Self::File(_) | Self::Store(_))
    }

    fn write_csv(&mut self, csv: &CsvText) -> Result<(), Error> {
        match self {
            Self::Csv(sink) => sink(csv.bytes()),
            Self::File(file) => file.write(csv.bytes()),
            _ => Ok(()),
        }
    }

    /// Starts on a file's own rows, each followed by these results. The working threads then fill batches
    /// in the format that this returns.
    pub fn start(&mut self, mapping: &Mapping, results: &[ResultColumn]) -> Result<BatchFormat, Error> {
        let own = mapping.carried.iter().map(|&at| mapping.columns[at].name.as_str());
        let headings = Vec::from_iter(own.chain(results.iter().map(|column| column.name())));
        if let Self::File(file) = self {
            file.clear()?;
        }
        match self {
            Self::Discard => Ok(BatchFormat::Discard),
            Self::Csv(_) | Self::File(_) => {
                self.write_csv(&CsvText::with_header(&headings)).map(|()| BatchFormat::Csv)
            }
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
            (rows, Batch::Csv(csv)) => rows.write_csv(&csv)?,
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
        if !matches!(self, Self::Csv(_) | Self::File(_)) {
            return self.extra_table(name, headings, rows);
        }
        let mut csv = CsvText::with_header(headings);
        for cells in rows {
            csv.typed_row(&cells);
            if csv.bytes().len() > PIECE_BYTES {
                self.write_csv(&std::mem::take(&mut csv))?;
            }
        }
        self.write_csv(&csv)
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
