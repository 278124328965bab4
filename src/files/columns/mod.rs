//! People's CSV files, workbooks and pasted cells, as typed rows. Every feature that takes a table
//! reads it here.
//!
//! [`Table::open`] finds the header and what each column means, then scans the whole file to decide
//! its date order and decimal mark. After that the rows can be streamed any number of times.

mod error;
mod header;
mod how_read;
mod layout;
mod month;
mod row;
mod scan;
mod skip;
mod span;
mod synonyms;

use std::io::Cursor;

use serde::{Deserialize, Serialize};

use error::ColumnsError;
pub use layout::{Column, Layout};
pub(crate) use month::{MonthEdge, month_around, month_of};
pub use row::Row;
pub use scan::Survey;
pub(crate) use synonyms::header_time;

use super::sheet::{Cells, Chunk, Chunks, Input, MAX_COLUMNS, SheetError, Split, parallel, workbook};
use crate::Error;
use crate::subject::Setting;
pub use crate::subject::{Purpose, Role};
use crate::value::{DateOrder, DecimalMark, GasUnit};

/// What the user has said about a file. Whatever is left out is worked out from the file.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Choices {
    /// The workbook's sheet, by name or by number from 1.
    pub sheet: Option<String>,
    /// The character between cells.
    pub separator: Option<char>,
    /// The row that holds the column names, from 1.
    pub header_row: Option<u32>,
    /// Which comes first in `3/7/2011`.
    pub dates: Option<DateOrder>,
    /// The decimal mark.
    pub mark: Option<DecimalMark>,
    /// The unit of gas columns whose header has none.
    pub unit: Option<GasUnit>,
    /// What columns mean, each named by its header or as `#3` for the third.
    pub columns: Vec<(String, Role)>,
}

/// How a pass over a file is run.
pub struct Run<'a> {
    /// The threads to work on. With one, none is started.
    pub threads: usize,
    /// The most rows to accept.
    pub max_rows: u32,
    /// Told how many bytes each step has read, and how many a whole pass has.
    pub progress: &'a dyn Fn(u64, u64),
}

impl Default for Run<'_> {
    fn default() -> Self {
        Self { threads: 1, max_rows: u32::MAX, progress: &|_, _| {} }
    }
}

/// A file whose layout is understood.
pub struct Table<'a> {
    text: Box<dyn Input + 'a>,
    layout: Layout,
    survey: Survey,
}

/// A file that cannot be used yet, with as much of its layout as was understood.
#[derive(Debug, Clone)]
pub struct Unusable {
    /// Why not.
    pub error: Error,
    /// The columns, if a header was found.
    pub layout: Option<Box<Layout>>,
}

impl From<Error> for Unusable {
    fn from(error: Error) -> Self {
        Self { error, layout: None }
    }
}

impl<'a> Table<'a> {
    /// Works out how a file is laid out and spelled.
    pub fn open(
        mut input: Box<dyn Input + 'a>,
        purpose: Purpose,
        choices: &Choices,
        run: &Run<'_>,
    ) -> Result<Self, Unusable> {
        let Some(mut book) = workbook::open(&mut input).map_err(Error::from)? else {
            let layout = header::find(&mut input, purpose, choices)?;
            return Self::scanned(input, layout, purpose, choices, run);
        };
        let sheet = match &choices.sheet {
            Some(name) => book.named(name),
            None => book.best(|text| header::recognised(&mut Cursor::new(text), purpose, choices)),
        };
        let sheet = sheet.map_err(Error::from)?;
        let mut read = |mark: DecimalMark| {
            let mut text =
                Box::new(Cursor::new(book.as_text(&sheet, mark, usize::MAX).map_err(Error::from)?));
            let mut layout =
                header::find(&mut text, purpose, &Choices { separator: Some(','), ..choices.clone() })?;
            layout.sheets = book.sheets();
            layout.sheet = Some(sheet.clone());
            Self::scanned(text, layout, purpose, choices, run)
        };
        // Number cells have no spelling of their own, so they are written to match the text cells.
        let first = read(choices.mark.unwrap_or(DecimalMark::Point));
        let may_use_commas = match &first {
            Ok(table) => table.layout.spelling.mark == DecimalMark::Comma,
            Err(unusable) => unusable.error.subject() == Setting::DecimalMark.into(),
        };
        if choices.mark.is_some() || !may_use_commas {
            return first;
        }
        let second = read(DecimalMark::Comma)?;
        if second.survey.mark_is_shown() { Ok(second) } else { first }
    }

    fn scanned(
        text: Box<dyn Input + 'a>,
        layout: Layout,
        purpose: Purpose,
        choices: &Choices,
        run: &Run<'_>,
    ) -> Result<Self, Unusable> {
        let mut table = Self { text, layout, survey: Survey::default() };
        let scanned = table.layout.check().and_then(|()| table.scan(purpose, choices, run));
        match scanned {
            Ok(()) => Ok(table),
            Err(error) => Err(table.unusable(error)),
        }
    }

    /// An error together with this file's layout, so that the user can change how it is read.
    pub fn unusable(&self, error: Error) -> Unusable {
        Unusable { error, layout: Some(Box::new(self.layout.clone())) }
    }

    /// Its columns and spelling.
    pub fn layout(&self) -> &Layout {
        &self.layout
    }

    /// What the scan found.
    pub fn survey(&self) -> &Survey {
        &self.survey
    }

    /// Streams the file. `work` runs on each chunk, on any thread, with that thread's state;
    /// `sink` gets the results in the file's order.
    pub fn map_chunks<S, T: Send>(
        &mut self,
        run: &Run<'_>,
        state: impl Fn() -> S + Sync,
        work: impl Fn(&mut S, &Layout, &Chunk) -> T + Sync,
        sink: impl FnMut(T) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let layout = &self.layout;
        let mut chunks = Chunks::new(&mut self.text, layout.separator)?;
        let next = || {
            let chunk = chunks.next(run.max_rows.saturating_add(layout.header_row))?;
            (run.progress)(chunk.as_ref().map_or(0, |chunk| chunk.source_bytes), chunks.size());
            Ok(chunk)
        };
        parallel::map_in_order(run.threads, next, state, |state, chunk| work(state, layout, &chunk), sink)
    }

    /// Visits each data row in order, on this thread.
    pub fn for_each_row(
        &mut self,
        run: &Run<'_>,
        mut visit: impl FnMut(&Row<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut chunks = Chunks::new(&mut self.text, self.layout.separator)?;
        while let Some(chunk) = chunks.next(u32::MAX)? {
            (run.progress)(chunk.source_bytes, chunks.size());
            let mut result = Ok(());
            self.layout.data_rows(&chunk, |row| {
                if result.is_ok() {
                    result = visit(row);
                }
            });
            result?;
        }
        Ok(())
    }
}
