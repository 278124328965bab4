//! Goes through a file of bills. It sets aside the rows that are no charge or are in doubt, and hands the
//! rest to a tool.

mod row_counts;

use gas_tariff_model::subject::Subject;
use gas_tariff_model::value::text::{add_sentence, count};
use gas_tariff_model::{Error, ErrorCode, error_kinds};
use gas_tariff_pricing::billing::Note;
use gas_tariff_pricing::{Catalogue, Request};
use gas_tariff_table::cell::ReadType;
use gas_tariff_table::requests::RowReader;
use gas_tariff_table::{Chunk, Question, Role, Row, Run, Table};
pub(super) use row_counts::RowCounts;
use serde::{Deserialize, Serialize};

use super::output::{BatchFormat, ResultColumn, Rows};
use super::together::{Checks, Finding, Gatherer, Kind, Reads};

error_kinds! {
    enum ChargesError {
        LogNeedsChecks => InvalidFile, Subject::File,
            "The file is a log of meter readings, so each row needs the one before it. \
             Price it with the checks across rows on.";
    }
}

const FIRST_READ: &str = "A meter's first read has no previous date, and is not a charge.";

/// Whether a site's rows are seen together.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum RowChecks {
    /// What the rows prove about each other is put right, and what they put in doubt is asked about.
    #[default]
    On,
    /// Each row is priced alone, and memory does not grow with the file.
    Off,
}

/// What one thread does with the charges.
pub(super) trait Tool {
    /// What one chunk of the file comes to.
    type Batch: Send;

    /// The results that each row is written out with. If it is not, any note that the tool adds is a doubt.
    const RESULTS: &'static [ResultColumn] = &[];
    const WRITES_ROWS: bool = !Self::RESULTS.is_empty();

    fn batch(&self, chunk: &Chunk<'_>, format: BatchFormat) -> Self::Batch;

    /// Prices the row that `reader` has just read.
    fn charge(
        &mut self,
        row: &Row<'_>,
        reader: &mut RowReader<'_>,
        batch: &mut Self::Batch,
    ) -> Result<(), Error>;

    /// Told of each other row. The error is empty if it is only no charge.
    fn left_out(&self, _row: &Row<'_>, _note: &str, _error: &str, _batch: &mut Self::Batch) {}
}

/// Keeps a note that suggests a slip in the row's own figures.
#[inline]
pub(super) fn keep_slip(notes: &mut String, note: Note<'_>) {
    if matches!(note, Note::MuchForAHome | Note::MhqAboveMdq | Note::Unusual(..)) {
        add_sentence(notes, note);
    }
}

/// A file of bills, and how to go through it.
pub(super) struct Bills<'a, 't> {
    pub catalogue: &'a Catalogue,
    pub table: &'a mut Table<'t>,
    pub defaults: &'a Request,
    pub checks: RowChecks,
    pub run: &'a Run<'a>,
}

impl Bills<'_, '_> {
    /// Gives each thread a tool, and hands their batches to `keep` in the file's order, with what it has
    /// kept.
    ///
    /// Rows are checked as they are priced, and priced again only if that finds something. They are checked
    /// first if the output cannot take them back, or if each needs the one before.
    pub fn through<T: Tool, A: Default>(
        self,
        output: &mut Rows<'_>,
        tool: impl Fn() -> T + Sync,
        mut keep: impl FnMut(&mut A, T::Batch, &mut Rows<'_>) -> Result<(), Error>,
    ) -> Result<(A, RowCounts), Error> {
        let Self { catalogue, table, defaults, checks: wanted, run } = self;
        let (reader, gatherer) =
            (RowReader::new(catalogue, table.mapping(), defaults), Gatherer::new(table.mapping(), defaults));
        let is_on = wanted == RowChecks::On;
        let is_checked_first = is_on && (!output.can_start_again() || gatherer.is_log);
        let mut pass =
            |table: &mut Table<'_>, checks: &Checks, gatherer: Option<&Gatherer>, run: &Run<'_>| {
                let (mut kept, mut counts, mut reads) =
                    (A::default(), RowCounts::default(), Reads::default());
                let format = output.start(table.mapping(), T::RESULTS)?;
                let sorter = || Sorter { reader: reader.clone(), tool: tool(), checks, gatherer, format };
                table.map_chunks(run, sorter, Sorter::sort_chunk, |sorted| {
                    counts.merge(sorted.counts);
                    reads.append(sorted.reads);
                    keep(&mut kept, sorted.batch, output)
                })?;
                Ok::<_, Error>((kept, counts, reads))
            };
        let mut checks = if is_checked_first {
            Checks::find(catalogue, table, defaults, &run.uncounted())?
        } else {
            Checks::default()
        };
        let (mut kept, mut counts, reads) =
            pass(table, &checks, Some(&gatherer).filter(|_| is_on && !is_checked_first), run)?;
        if is_on && !is_checked_first {
            checks = Checks::among(reads, &gatherer, table, run.threads)?;
            if checks.changes_rows() {
                drop(kept);
                (kept, counts, _) = pass(table, &checks, None, &run.uncounted())?;
            }
        }
        table.questions.merge(&counts.questions);
        let counts = RowCounts {
            are_written: T::WRITES_ROWS,
            may_hold_replaced: !is_on && counts.may_hold_replaced,
            questions: table.questions.clone(),
            skipped: table.skipped_count().into(),
            skipped_rows: table.skipped(),
            to_check: checks.list(table.mapping()),
            checks,
            ..counts
        };
        Ok((kept, counts))
    }

    /// Refuses a file from which no row could be priced.
    pub fn checked(self) -> Result<Self, Error> {
        RowReader::check(self.table.mapping(), self.defaults, false)?;
        if self.checks == RowChecks::Off && RowReader::is_log(self.table.mapping(), self.defaults) {
            return Err(ChargesError::LogNeedsChecks.into());
        }
        Ok(self)
    }
}

/// What each thread keeps from row to row.
struct Sorter<'a, T> {
    reader: RowReader<'a>,
    tool: T,
    checks: &'a Checks,
    /// Present if the rows are still to be checked.
    gatherer: Option<&'a Gatherer>,
    format: BatchFormat,
}

/// What one chunk came to.
struct Sorted<B> {
    batch: B,
    counts: RowCounts,
    reads: Reads,
}

/// What became of a row that could be read.
enum Fate {
    Priced,
    FirstRead,
    LeftOut(Finding),
}

impl<T: Tool> Sorter<'_, T> {
    fn sort_chunk(&mut self, chunk: &Chunk<'_>) -> Sorted<T::Batch> {
        let reads = Reads::for_rows(self.gatherer.map_or(0, |_| chunk.rows().len()));
        let mut sorted =
            Sorted { batch: self.tool.batch(chunk, self.format), counts: RowCounts::default(), reads };
        for row in chunk.rows() {
            let fate = self.sort_row(&row, &mut sorted);
            let Sorted { batch, counts, .. } = &mut sorted;
            match fate {
                Ok(Fate::Priced) => counts.priced += 1,
                Ok(Fate::FirstRead) => {
                    self.tool.left_out(&row, FIRST_READ, "", batch);
                    counts.first_reads += 1;
                }
                Ok(Fate::LeftOut(finding)) => {
                    self.tool.left_out(&row, &finding.note(row.mapping, self.is_estimate()), "", batch);
                    *match finding.kind {
                        Kind::Duplicate => &mut counts.duplicates,
                        Kind::Total => &mut counts.totals,
                        _ => &mut counts.replaced,
                    } += 1;
                }
                Err(error) => {
                    let error = row.heading_question().map_or(error, Error::from);
                    let reason = row.explain(&error);
                    self.tool.left_out(&row, &self.reader.notes, &reason, batch);
                    if let Some(question) = error.kind::<Question>() {
                        counts.questions.add(question, [row.name()]);
                        counts.in_question += 1;
                    } else {
                        counts.failed.add(|| reason);
                        counts.lacks_rates |= error.code == ErrorCode::NoSchedule;
                    }
                }
            }
        }
        sorted
    }

    fn is_estimate(&self) -> bool {
        self.reader.read_type == Some(ReadType::Estimated)
    }

    #[inline]
    fn sort_row(&mut self, row: &Row<'_>, sorted: &mut Sorted<T::Batch>) -> Result<Fate, Error> {
        let reader = &mut self.reader;
        self.checks.read_cells(reader, row)?;
        if let Some(gatherer) = self.gatherer {
            gatherer.add(row, reader, &mut sorted.reads);
        }
        if let Some(finding) = self.checks.judge(reader, row)? {
            return Ok(Fate::LeftOut(finding));
        } else if reader.is_first_read()
            && reader.request.mdq.is_none()
            && row.text(Role::PreviousIndex).is_empty()
        {
            return Ok(Fate::FirstRead);
        }
        let in_reading = reader.notes.len();
        self.tool.charge(row, reader, &mut sorted.batch)?;
        let notes = &reader.notes[..if T::WRITES_ROWS { in_reading } else { reader.notes.len() }];
        if !notes.is_empty() {
            sorted.counts.noted.add(|| format!("Row {}: {notes}", row.name()));
        }
        sorted.counts.may_hold_replaced |= reader.is_correction || self.is_estimate();
        sorted.counts.estimated_reads += u64::from(self.is_estimate());
        Ok(Fate::Priced)
    }
}

/// What to say of the rows whose gas proves an overrun, but not how large it was.
pub(super) fn least_overrun(rows: u64) -> String {
    let rows = count(rows, "row");
    format!(
        "This is a minimum: the overrun of {rows} is the least that the total gas allows, and may be more."
    )
}
