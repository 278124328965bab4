//! People's CSV files, workbooks and pasted cells, as typed rows. Every feature that takes a table
//! reads it here.
//!
//! [`Table::open`] finds the header and what each column means, then scans the whole file to decide
//! its date order and decimal mark. After that the rows can be streamed any number of times.

mod amount;
mod book;
mod clues;
mod error;
mod header;
mod headings;
mod how_read;
mod joined;
mod layout;
mod market;
mod parts;
mod roles;
mod row;
mod scan;
mod skip;
mod span;
mod synonyms;
mod total_rows;
mod wording;

use std::collections::BTreeSet;
use std::io::Cursor;

pub(crate) use amount::Amount;
pub use book::ALL_SHEETS;
use error::ColumnsError;
use gas_tariff_model::Error;
pub use gas_tariff_model::subject::{Purpose, Role};
use gas_tariff_model::value::text::{listed, quoted};
use gas_tariff_model::value::{DateOrder, DecimalMark, GasUnit};
use gas_tariff_pricing::diagnostics::WarningKind;
pub use layout::{Column, Layout};
pub use parts::TableKind;
pub use row::Row;
pub use scan::Survey;
use serde::{Deserialize, Serialize};
pub use wording::header_time;

use super::sheet::{
    Cells, Chunk, Chunks, Contents, Digests, MAX_COLUMNS, ReadSeek, SheetError, Split, contents, parallel,
};

/// What the user has said about a file. Whatever is left out is worked out from the file.
#[derive(Debug, Clone, Default, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Choices {
    /// The workbook's sheet or the zip's file, by name or by number from 1, or [`ALL_SHEETS`].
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

impl Choices {
    /// These choices, which were made for a file with the headers `old`, for one with the headers `new`.
    /// Each column's meaning follows its header. If most headers differ, it is another file, and none hold.
    /// A unit, date order or decimal mark holds only if no header has gone: the wrong one gives no error.
    pub fn carried_over(&self, old: &[String], new: &[String]) -> Self {
        let kept = old.iter().filter(|header| new.contains(header)).count();
        if kept * 2 <= old.len() {
            return Self::default();
        }
        let moved = |(name, role): &(String, Role)| {
            let Some(number) = name.strip_prefix('#') else { return Some((name.clone(), *role)) };
            let at = number.parse::<usize>().ok()?.checked_sub(1)?;
            let header = old.get(at)?;
            let now =
                if new.get(at) == Some(header) { at } else { new.iter().position(|one| one == header)? };
            Some((format!("#{}", now + 1), *role))
        };
        let choices = Self { columns: self.columns.iter().filter_map(moved).collect(), ..self.clone() };
        if kept == old.len() { choices } else { Self { unit: None, dates: None, mark: None, ..choices } }
    }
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

impl Run<'_> {
    /// The same run, for a pass that only some files need, and that progress therefore leaves out.
    pub fn uncounted(&self) -> Run<'static> {
        Run { threads: self.threads, max_rows: self.max_rows, progress: &|_, _| {} }
    }
}

/// A file whose layout is understood.
pub struct Table<'a> {
    text: Box<dyn ReadSeek + 'a>,
    layout: Layout,
    survey: Survey,
    digests: Digests,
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
        mut input: Box<dyn ReadSeek + 'a>,
        purpose: Purpose,
        choices: &Choices,
        run: &Run<'_>,
    ) -> Result<Self, Unusable> {
        let (name, bytes, others) =
            match contents(&mut input, choices.sheet.as_deref()).map_err(Error::from)? {
                Contents::Workbook(book) => return book::open(*book, purpose, choices, run),
                Contents::Zipped { name, bytes, others } => (name, bytes, others),
                Contents::Several(parts) => return Self::of_parts(parts, None, purpose, choices, run),
                Contents::Text => {
                    let layout = header::find(&mut input, purpose, choices)?;
                    return Self::scanned(input, layout, choices, run);
                }
            };
        let mut input = Box::new(Cursor::new(bytes));
        // Where the zip has several files, the name has been used to choose one.
        let choices =
            &Choices { sheet: choices.sheet.clone().filter(|_| others.is_empty()), ..choices.clone() };
        let mut table = match contents(&mut input, None).map_err(Error::from)? {
            Contents::Workbook(book) => book::open(*book, purpose, choices, run)?,
            Contents::Several(parts) => Self::of_parts(parts, None, purpose, choices, run)?,
            Contents::Zipped { .. } => return Err(Error::from(SheetError::Compressed).into()),
            Contents::Text => {
                let layout = header::find(&mut input, purpose, choices)?;
                Self::scanned(input, layout, choices, run)?
            }
        };
        if !others.is_empty() {
            let others = listed(others.iter().take(20).map(|name| quoted(name)), "and");
            table.survey.warnings.push(
                WarningKind::FileLayout
                    .says(format!("Only {} is read from the zip, and not {others}.", quoted(&name))),
            );
        }
        table.layout.zipped = Some(name);
        Ok(table)
    }

    fn scanned(
        text: Box<dyn ReadSeek + 'a>,
        layout: Layout,
        choices: &Choices,
        run: &Run<'_>,
    ) -> Result<Self, Unusable> {
        let mut table = Self { text, layout, survey: Survey::default(), digests: Digests::default() };
        let scanned = table.layout.check().and_then(|()| table.scan(choices, run));
        match scanned {
            Ok(()) => Ok(table),
            Err(error) => Err(table.unusable(error)),
        }
    }

    /// An error together with this file's layout, so that the user can change how it is read.
    pub fn unusable(&self, error: Error) -> Unusable {
        Unusable { error, layout: Some(Box::new(self.layout.clone())) }
    }

    /// Its columns, and how it writes dates and numbers.
    pub fn layout(&self) -> &Layout {
        &self.layout
    }

    /// Records that a tool uses these columns, whatever their roles.
    pub fn mark_used(&mut self, columns: impl IntoIterator<Item = usize>) {
        for at in columns {
            let unused = WarningKind::UnusedGasColumn(self.layout.columns[at].name.clone());
            self.survey.warnings.retain(|warning| warning.kind != unused);
            self.layout.also_used.push(at);
        }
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
        let mut pass = self.digests.pass();
        let next = || {
            let chunk = pass.check(chunks.next(run.max_rows.saturating_add(layout.header_row)))?;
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
        self.for_each_chunk(run, |layout, chunk| {
            let mut result = Ok(());
            layout.data_rows(chunk, |row| {
                if result.is_ok() {
                    result = visit(row);
                }
            });
            result
        })
    }

    /// Visits the data rows with these numbers, and reads no further than the last of them.
    pub fn for_rows(
        &mut self,
        mut numbers: BTreeSet<u32>,
        mut visit: impl FnMut(&Row<'_>),
    ) -> Result<(), Error> {
        let mut chunks = Chunks::new(&mut self.text, self.layout.separator)?;
        let mut pass = self.digests.pass();
        while let Some(&next) = numbers.first()
            && let Some(chunk) = pass.check(chunks.next(u32::MAX))?
        {
            if chunk.has_row(next) {
                self.layout.data_rows(&chunk, |row| {
                    if numbers.remove(&row.number) {
                        visit(row);
                    }
                });
            }
        }
        Ok(())
    }

    fn for_each_chunk(
        &mut self,
        run: &Run<'_>,
        mut visit: impl FnMut(&Layout, &Chunk) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let mut chunks = Chunks::new(&mut self.text, self.layout.separator)?;
        let mut pass = self.digests.pass();
        while let Some(chunk) = pass.check(chunks.next(u32::MAX))? {
            (run.progress)(chunk.source_bytes, chunks.size());
            visit(&self.layout, &chunk)?;
        }
        Ok(())
    }
}
