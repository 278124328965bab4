//! One pass over a file of bills. It sets aside the rows that are no charge, and hands the rest to a tool.

mod row_counts;

use gas_tariff_model::subject::Subject;
use gas_tariff_model::value::Exact;
use gas_tariff_model::value::text::add_sentence;
use gas_tariff_model::{Error, ErrorCode, error_kinds};
use gas_tariff_pricing::billing::Note;
use gas_tariff_pricing::{Catalogue, Request};
use gas_tariff_table::cell::ReadType;
use gas_tariff_table::columns::{Layout, Role, Row, Run, Table};
use gas_tariff_table::requests::RowReader;
use gas_tariff_table::sheet::Chunk;
pub(super) use row_counts::RowCounts;
use serde::{Deserialize, Serialize};

use super::together::{Anomalies, Read, Revisions};

error_kinds! {
    enum ChargesError {
        LogNeedsChecks => InvalidFile, Subject::File,
            "The file is a log of meter readings, so each row needs the one before it. \
             Price it with the checks across rows on.";
    }
}

const NEARLY_TURNED: &str =
    "The reading is below the one before, and is priced as most of a full turn of the dials.";
const FIRST_READ: &str = "A meter's first read has no previous date, and is not a charge.";

/// Whether a site's rows are seen together.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum RowChecks {
    /// Duplicates, overlaps and gaps are reported, and a read that another replaces is left out.
    #[default]
    On,
    /// Each row is priced alone, and memory does not grow with the file.
    Off,
}

/// What one thread does with the charges.
pub(super) trait Tool {
    /// What one chunk of the file comes to.
    type Batch: Send;

    /// Whether each row is written out with its notes. If not, any note that the tool adds is a doubt.
    const WRITES_ROWS: bool = false;

    fn batch(&self, chunk: &Chunk) -> Self::Batch;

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
    /// Gives each thread a tool, and hands their batches to `keep` in the file's order.
    pub fn through<T: Tool>(
        self,
        tool: impl Fn() -> T + Sync,
        mut keep: impl FnMut(T::Batch) -> Result<(), Error>,
    ) -> Result<RowCounts, Error> {
        let Self { catalogue, table, defaults, checks, run } = self;
        let (revisions, anomalies) = match checks {
            RowChecks::On => Revisions::find(catalogue, table, defaults, run)?,
            RowChecks::Off => (Revisions::default(), Some(Anomalies::default())),
        };
        // Without a pass for revisions, the reads are gathered as they are priced.
        let gathers_reads = anomalies.is_none();
        let mut reads = Vec::with_capacity(if gathers_reads { table.survey().rows as usize } else { 0 });
        let reader = RowReader::new(catalogue, table.layout(), defaults);
        let mut all = RowCounts { are_written: T::WRITES_ROWS, ..RowCounts::default() };
        table.map_chunks(
            run,
            || Sorter { reader: reader.clone(), tool: tool(), revisions: &revisions, gathers_reads },
            Sorter::sort_chunk,
            |sorted| {
                all.merge(sorted.counts);
                reads.extend(sorted.reads);
                keep(sorted.batch)
            },
        )?;
        all.skipped = u64::from(table.survey().skipped_count) + u64::from(table.survey().blank);
        all.may_hold_replaced = checks == RowChecks::Off && Revisions::may_replace(table);
        let anomalies = anomalies.unwrap_or_else(|| Anomalies::among(reads, table.layout(), run.threads));
        all.anomalies = anomalies.section(table)?;
        all.revisions = revisions;
        Ok(all)
    }

    /// Refuses a file from which no row could be priced.
    pub fn checked(self) -> Result<Self, Error> {
        RowReader::check(self.table.layout(), self.defaults, false)?;
        if self.checks == RowChecks::Off && RowReader::is_log(self.table.layout(), self.defaults) {
            return Err(ChargesError::LogNeedsChecks.into());
        }
        Ok(self)
    }
}

/// What each thread keeps from row to row.
struct Sorter<'a, T> {
    reader: RowReader<'a>,
    tool: T,
    revisions: &'a Revisions,
    gathers_reads: bool,
}

/// What one chunk came to.
struct Sorted<B> {
    batch: B,
    counts: RowCounts,
    reads: Vec<Read>,
}

/// What became of a row that could be read.
enum Fate {
    Priced,
    FirstRead,
    ReplacedBy(u32),
}

impl<T: Tool> Sorter<'_, T> {
    fn sort_chunk(&mut self, layout: &Layout, chunk: &Chunk) -> Sorted<T::Batch> {
        let reads = Vec::with_capacity(if self.gathers_reads { chunk.row_count() } else { 0 });
        let mut sorted = Sorted { batch: self.tool.batch(chunk), counts: RowCounts::default(), reads };
        layout.data_rows(chunk, |row| {
            let fate = self.sort_row(row, &mut sorted);
            let Sorted { batch, counts, .. } = &mut sorted;
            match fate {
                Ok(Fate::Priced) => counts.priced += 1,
                Ok(Fate::FirstRead) => {
                    self.tool.left_out(row, FIRST_READ, "", batch);
                    counts.first_reads += 1;
                }
                Ok(Fate::ReplacedBy(other)) => {
                    let other = layout.row_name(other);
                    let what = if self.is_estimate() { "estimate" } else { "read" };
                    let note = format!("This {what} is replaced by row {other}, and is not in the totals.");
                    self.tool.left_out(row, &note, "", batch);
                    let name = || layout.row_name(row.number);
                    counts.replaced.add(|| format!("Row {} is replaced by row {other}.", name()));
                }
                Err(error) => {
                    let reason = row.explain(&error);
                    self.tool.left_out(row, &self.reader.notes, &reason, batch);
                    counts.failed.add(|| reason);
                    counts.lacks_rates |= error.code == ErrorCode::NoSchedule;
                }
            }
        });
        sorted
    }

    fn is_estimate(&self) -> bool {
        self.reader.read_type == Some(ReadType::Estimated)
    }

    #[inline]
    fn sort_row(&mut self, row: &Row<'_>, sorted: &mut Sorted<T::Batch>) -> Result<Fate, Error> {
        let reader = &mut self.reader;
        if let Some(other) = self.revisions.read(reader, row)? {
            return Ok(Fate::ReplacedBy(other));
        }
        if reader.is_first_read() && reader.request.mdq.is_none() && row.text(Role::PreviousIndex).is_empty()
        {
            return Ok(Fate::FirstRead);
        }
        if self.gathers_reads {
            sorted.reads.extend(Read::of(row, reader));
        }
        if has_nearly_turned(&reader.request) {
            reader.note(NEARLY_TURNED);
        }
        let in_reading = reader.notes.len();
        self.tool.charge(row, reader, &mut sorted.batch)?;
        let doubts = &reader.notes[..if T::WRITES_ROWS { in_reading } else { reader.notes.len() }];
        if !doubts.is_empty() {
            sorted.counts.doubted.add(|| format!("Row {}: {doubts}", row.layout.row_name(row.number)));
        }
        sorted.counts.estimated_reads += u64::from(self.is_estimate());
        Ok(Fate::Priced)
    }
}

/// A rollover of more than half the dials' range is more often a misread, or follows a high estimate.
#[inline]
fn has_nearly_turned(request: &Request) -> bool {
    let (Some(dials), Some(previous), Some(current)) =
        (request.dials, request.previous_index, request.current_index)
    else {
        return false;
    };
    current < previous
        && Exact::from(previous - current) < Exact::scaled(10_i128.saturating_pow(dials) / 2, 0)
}
