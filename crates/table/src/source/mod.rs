//! From a file's bytes to sheets of typed cells, whatever its format. Nothing here knows what a cell means.

mod archive;
mod asexml;
mod block;
mod error;
mod text;
mod workbook;

use std::collections::BTreeMap;
use std::io::{Read, Seek};
use std::sync::Arc;

pub(crate) use archive::add_sheets;
pub use archive::sheets_in;
pub use block::{Block, CellType, Cells};
pub(crate) use error::SheetError;
use gas_tariff_model::Error;

/// Whether an error only says that a market's message has no rows, as one often does.
pub fn is_empty_message(error: &Error) -> bool {
    matches!(error.kind(), Some(SheetError::EmptyMessage))
}

/// The most columns.
pub(crate) const MAX_COLUMNS: usize = 1000;

/// Bytes that can be read more than once.
pub trait ReadSeek: Read + Seek {}
impl<T: Read + Seek> ReadSeek for T {}

/// What kind of file a sheet is from.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Format {
    /// Text in this encoding, such as CSV.
    Text(&'static str),
    /// A transaction of an aseXML message.
    Message,
    /// A spreadsheet.
    Workbook {
        /// Whether its day numbers count from 1904.
        is_1904: bool,
        /// Whether a date that is shown as "Jul-11" cannot be told from 1 July.
        hides_months: bool,
    },
}

/// One table: a text file, a workbook's sheet or a message's transaction.
pub struct Sheet<'a> {
    /// Its name in its workbook or message.
    pub name: String,
    /// The name of its file, if that is in a zip or is one of several.
    pub file: String,
    /// What kind of file that is.
    pub format: Format,
    /// Whether its workbook hides it.
    pub is_hidden: bool,
    /// Whether it is a file in a zip that is no table, such as a PDF. It has no rows.
    pub is_document: bool,
    /// The most cells in any row of a workbook, whose rows stop at their last filled cell.
    pub(crate) width: usize,
    /// For each column that has merged cells, the last row that was filled from above.
    pub(crate) filled_down: BTreeMap<usize, u32>,
    contents: Contents<'a>,
}

enum Contents<'a> {
    Text(text::Text<'a>),
    /// A sheet that cannot be read is an error only if it is wanted.
    Cells(Result<Vec<Arc<Block>>, Error>),
}

/// A sheet's rows in order, a block at a time.
pub type Blocks<'a> = Box<dyn Iterator<Item = Result<Arc<Block>, Error>> + 'a>;

impl<'a> Sheet<'a> {
    fn new(format: Format, contents: Contents<'a>) -> Self {
        let (name, file, filled_down) = Default::default();
        Self { name, file, format, is_hidden: false, is_document: false, width: 0, filled_down, contents }
    }

    /// A sheet whose rows are in memory.
    pub(crate) fn of_blocks(format: Format, blocks: Result<Vec<Block>, Error>) -> Self {
        Self::new(format, Contents::Cells(blocks.map(|blocks| blocks.into_iter().map(Arc::new).collect())))
    }

    /// Its name, after that of its file.
    pub(crate) fn full_name(&self) -> String {
        let between = if self.file.is_empty() || self.name.is_empty() { "" } else { ", " };
        format!("{}{between}{}", self.file, self.name)
    }

    pub(crate) fn is_workbook(&self) -> bool {
        matches!(self.format, Format::Workbook { .. })
    }

    /// About how many bytes of text it has, if it can be read.
    pub fn size(&self) -> Option<u64> {
        match &self.contents {
            Contents::Text(text) => Some(text.size),
            Contents::Cells(blocks) => Some(blocks.as_ref().ok()?.iter().map(|one| one.bytes() as u64).sum()),
        }
    }

    /// Reads it from the start. Text is cut into cells at the separator.
    pub fn blocks(&mut self, separator: u8) -> Result<Blocks<'_>, Error> {
        match &mut self.contents {
            Contents::Text(text) => text.blocks(separator),
            Contents::Cells(blocks) => Ok(Box::new(blocks.clone()?.into_iter().map(Ok))),
        }
    }
}
