//! Reads a sheet's rows as its mapping says.

mod amount;
mod error;
mod how_read;
mod join;
mod parallel;
mod row;
mod site_above;
mod skip;

use std::collections::BTreeSet;
use std::sync::Arc;

pub(crate) use amount::Amount;
pub(crate) use error::ReadError;
use gas_tariff_model::Error;
use gas_tariff_pricing::diagnostics::Warning;
pub(crate) use join::join;
pub use parallel::map_in_order;
pub use row::Row;
pub use site_above::SiteAbove;
use skip::Tally;

use crate::source::{Block, Sheet, SheetError};
use crate::{Choices, Mapping, Questions};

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

/// Some consecutive data rows.
pub struct Chunk<'a> {
    rows: Vec<Row<'a>>,
    bytes: usize,
}

impl<'a> Chunk<'a> {
    /// Each row in turn.
    #[inline]
    pub fn rows(&self) -> impl ExactSizeIterator<Item = Row<'a>> {
        self.rows.iter().copied()
    }

    /// About how much text they have.
    pub fn bytes(&self) -> usize {
        self.bytes
    }
}

/// A file with its mapping.
pub struct Table<'a> {
    sheet: Sheet<'a>,
    pub(crate) mapping: Mapping,
    /// What the last whole pass found.
    tally: Tally,
    /// What was decided or assumed, and could be wrong.
    pub(crate) warnings: Vec<Warning>,
    /// What the user must say before a result from this file is complete.
    pub questions: Questions,
    /// The name of every sheet in the file.
    pub sheets: Vec<String>,
    /// The choices that would read another file of this layout in the same way.
    pub reusable: Choices,
    /// Columns with no role that a tool has used, such as one to group by.
    also_used: Vec<usize>,
}

impl<'a> Table<'a> {
    pub(crate) fn new(sheet: Sheet<'a>, mapping: Mapping) -> Self {
        let (tally, warnings, questions, sheets, reusable, also_used) = Default::default();
        Self { sheet, mapping, tally, warnings, questions, sheets, reusable, also_used }
    }

    /// How it is read.
    pub fn mapping(&self) -> &Mapping {
        &self.mapping
    }

    /// Records that a tool uses these columns, whatever their roles.
    pub fn mark_used(&mut self, columns: impl IntoIterator<Item = usize>) {
        self.also_used.extend(columns);
    }

    /// The number of data rows, once it has been read to the end.
    pub fn row_count(&self) -> usize {
        self.tally.data as usize
    }

    /// The number of other rows below the header, likewise.
    pub fn skipped_count(&self) -> u32 {
        self.tally.last_row.saturating_sub(self.mapping.header_row) - self.tally.data
    }

    /// Streams the file. `work` runs on each chunk, on any thread, with that thread's state;
    /// `sink` gets the results in the file's order.
    pub fn map_chunks<S, T: Send>(
        &mut self,
        run: &Run<'_>,
        state: impl Fn() -> S + Sync,
        work: impl Fn(&mut S, &Chunk<'_>) -> T + Sync,
        mut sink: impl FnMut(T) -> Result<(), Error>,
    ) -> Result<(), Error> {
        let (mapping, mut all) = (&self.mapping, Tally::default());
        let mut blocks = blocks(&mut self.sheet, mapping, run)?;
        map_in_order(
            run.threads,
            || blocks.next().transpose(),
            state,
            |state, block| mapping.sort(&block).map(|(chunk, tally)| (work(state, &chunk), tally)),
            |done| done.and_then(|(result, tally)| sink(result).map(|()| all.merge(tally))),
        )?;
        self.tally = all;
        Ok(())
    }

    /// Visits each data row in order, on this thread.
    pub fn for_each_row(
        &mut self,
        run: &Run<'_>,
        mut visit: impl FnMut(&Row<'_>) -> Result<(), Error>,
    ) -> Result<(), Error> {
        self.while_rows(run, |row| visit(row).map(|()| true))
    }

    /// Visits the data rows with these numbers, and reads no further than the last of them.
    pub fn for_rows(
        &mut self,
        numbers: &BTreeSet<u32>,
        mut visit: impl FnMut(&Row<'_>),
    ) -> Result<(), Error> {
        self.while_rows(&Run::default(), |row| {
            if numbers.contains(&row.number) {
                visit(row);
            }
            Ok(numbers.last() > Some(&row.number))
        })
    }

    /// Visits data rows for as long as `visit` says to go on.
    pub(crate) fn while_rows(
        &mut self,
        run: &Run<'_>,
        mut visit: impl FnMut(&Row<'_>) -> Result<bool, Error>,
    ) -> Result<(), Error> {
        let mut all = Tally::default();
        for block in blocks(&mut self.sheet, &self.mapping, run)? {
            let block = block?;
            let (chunk, tally) = self.mapping.sort(&block)?;
            all.merge(tally);
            for row in chunk.rows() {
                if !visit(&row)? {
                    return Ok(());
                }
            }
        }
        self.tally = all;
        Ok(())
    }
}

fn blocks<'a>(
    sheet: &'a mut Sheet<'_>,
    mapping: &'a Mapping,
    run: &'a Run<'_>,
) -> Result<impl Iterator<Item = Result<Arc<Block>, Error>> + use<'a>, Error> {
    let (size, last_row) = (sheet.size().unwrap_or(0), run.max_rows.saturating_add(mapping.header_row));
    let (limit, progress): (_, &'a dyn Fn(u64, u64)) = (run.max_rows, run.progress);
    let mut above = site_above::Above::default();
    let checked = sheet.blocks(mapping.separator)?.map(move |block| {
        let block = block?;
        progress(block.bytes() as u64, size);
        if block.row(block.row_count() - 1).0 > last_row {
            return Err(SheetError::TooManyRows { limit }.into());
        }
        Ok(block)
    });
    let mut blocks = checked.peekable();
    Ok(std::iter::from_fn(move || match blocks.next()? {
        Ok(block) if mapping.site_above.is_some() => {
            let next = blocks.peek().and_then(|next| next.as_deref().ok());
            Some(Ok(Arc::new(mapping.name_sites(&block, next, &mut above))))
        }
        block => Some(block),
    }))
}
