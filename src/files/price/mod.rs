//! Prices every row of a file.

mod summary;
mod totals;

pub use summary::PriceSummary;

use serde::{Deserialize, Serialize};

use super::cell::ReadType;
use super::output::{Batch, CsvOutput, Output, ResultColumn, Value};
use super::sheet::Chunk;
use super::together::{Oddities, Read, Revisions};
use super::{RowReader, Sink, add_sentence};
use crate::billing::{Amounts, Note, Observer, Outcome, Part, Pricer};
use crate::error::error_kinds;
use crate::files::columns::{Layout, Role, Row, Run, Table};
use crate::subject::Subject;
use crate::value::{Exact, TariffYear};
use crate::{Catalogue, Error, ErrorCode, Request};
use totals::Totals;

error_kinds! {
    enum PriceError {
        LogNeedsChecks => InvalidFile, Subject::File,
            "The file is a log of meter readings, so each row needs the one before it. \
             Price it with the checks across rows on.";
    }
}

/// A file to start from, with one row of each kind.
pub const PRICE_TEMPLATE: &str = "\
site,network,tariff,zone,from,to,gj,mdq,mhq,services
Bakery,allgas,volume,,2011-07-01,2011-09-30,250,,,
Factory,allgas,demand,DZ01,2011-07-01,2011-07-31,,200,15,special-meter-read:1
House,envestra,R,brisbane,2011-07-01,2011-09-30,2.5,,,
";

const RESULTS: [ResultColumn; 6] = [
    ResultColumn::Days,
    ResultColumn::ExGst,
    ResultColumn::Gst,
    ResultColumn::IncGst,
    ResultColumn::Note,
    ResultColumn::Error,
];
const NEARLY_TURNED: &str =
    "The reading is below the one before, and is priced as most of a full turn of the dials.";
const FIRST_READ: &str = "A meter's first read has no previous date, and is not a charge.";

/// Whether a site's rows are seen together.
#[derive(Debug, Clone, Copy, Default, PartialEq, Eq, Serialize, Deserialize)]
#[non_exhaustive]
pub enum RowChecks {
    /// Duplicates, overlaps and gaps are reported, and a read that another replaces is left out.
    #[default]
    On,
    /// Each row is priced alone, and memory does not grow with the file.
    Off,
}

/// Prices each row, and writes it as CSV with `days,ex_gst,gst,inc_gst,note,error` appended.
///
/// ```
/// use gas_tariff::files::price::{PRICE_TEMPLATE, price};
/// use gas_tariff::files::columns::{Choices, Purpose, Run, Table};
/// use gas_tariff::{Catalogue, Request};
///
/// let (input, run) = (Box::new(std::io::Cursor::new(PRICE_TEMPLATE)), Run::default());
/// let mut table = Table::open(input, Purpose::Usage, &Choices::default(), &run).map_err(|why| why.error)?;
/// let mut output = Vec::new();
/// let mut write = |bytes: &[u8]| Ok(output.extend_from_slice(bytes));
/// let priced = price(&Catalogue::shipped(), &mut table, &Request::default(), &run, &mut write)?;
/// assert_eq!(priced.failed(), 0);
/// assert!(String::from_utf8_lossy(&output).contains("92,2101.41,210.14,2311.55"));
/// # Ok::<(), gas_tariff::Error>(())
/// ```
pub fn price(
    catalogue: &Catalogue,
    table: &mut Table<'_>,
    defaults: &Request,
    run: &Run<'_>,
    sink: Sink<'_>,
) -> Result<PriceSummary, Error> {
    price_into(catalogue, table, defaults, RowChecks::On, run, &mut CsvOutput::new(sink))
}

/// As [`price`], with the rows going to any output.
pub fn price_into<O: Output>(
    catalogue: &Catalogue,
    table: &mut Table<'_>,
    defaults: &Request,
    checks: RowChecks,
    run: &Run<'_>,
    output: &mut O,
) -> Result<PriceSummary, Error> {
    RowReader::check(table.layout(), defaults, false)?;
    let (revisions, oddities) = match checks {
        RowChecks::On => Revisions::find(catalogue, table, defaults, run)?,
        RowChecks::Off if RowReader::is_log(table.layout(), defaults) => {
            return Err(PriceError::LogNeedsChecks.into());
        }
        RowChecks::Off => (Revisions::default(), Some(Oddities::default())),
    };
    // Without a pass for revisions, the reads are gathered as they are priced.
    let gathers_reads = oddities.is_none();
    let mut reads = Vec::with_capacity(if gathers_reads { table.survey().rows as usize } else { 0 });
    let reader = RowReader::new(catalogue, table.layout(), defaults);
    let mut all = PriceSummary::default();
    output.start(table.layout(), &RESULTS)?;
    table.map_chunks(
        run,
        || RowPricer {
            reader: reader.clone(),
            pricer: Pricer::new(catalogue),
            revisions: &revisions,
            gathers_reads,
        },
        RowPricer::price_chunk,
        |priced| {
            all.merge(priced.summary);
            reads.extend(priced.reads);
            output.append(priced.rows)
        },
    )?;
    all.skipped = u64::from(table.survey().skipped_count) + u64::from(table.survey().blank);
    all.may_hold_replaced = checks == RowChecks::Off && Revisions::may_replace(table);
    let oddities = oddities.unwrap_or_else(|| Oddities::among(reads, table.layout()));
    all.oddities = oddities.section(table)?;
    all.revisions = revisions;
    Ok(all)
}

/// What each thread keeps from row to row.
struct RowPricer<'a> {
    reader: RowReader<'a>,
    pricer: Pricer<'a>,
    revisions: &'a Revisions,
    gathers_reads: bool,
}

/// What one chunk came to.
struct PricedChunk<B> {
    rows: B,
    summary: PriceSummary,
    reads: Vec<Read>,
}

/// What became of a row that could be read.
#[expect(clippy::large_enum_variant, reason = "a box would cost each row an allocation")]
enum Fate {
    Priced(Outcome),
    FirstRead,
    ReplacedBy(u32),
}

impl RowPricer<'_> {
    fn price_chunk<B: Batch>(&mut self, layout: &Layout, chunk: &Chunk) -> PricedChunk<B> {
        use Value::{Count, Empty, Money, Text};
        let mut rows = B::new(chunk.bytes());
        let mut summary = PriceSummary::default();
        let mut reads = Vec::with_capacity(if self.gathers_reads { chunk.row_count() } else { 0 });
        layout.data_rows(chunk, |row| match self.price_row(row, &mut summary, &mut reads) {
            Ok(Fate::Priced(outcome)) => {
                let Amounts { ex_gst, gst, inc_gst } = outcome.amounts;
                let days = Count(outcome.period.days());
                let notes = Text(&self.reader.notes);
                rows.push(row, &[days, Money(ex_gst), Money(gst), Money(inc_gst), notes, Empty]);
            }
            Ok(Fate::FirstRead) => {
                rows.push(row, &[Empty, Empty, Empty, Empty, Text(FIRST_READ), Empty]);
                summary.first_reads += 1;
            }
            Ok(Fate::ReplacedBy(other)) => {
                let other = layout.row_name(other);
                let what = if self.is_estimate() { "estimate" } else { "read" };
                let note = format!("This {what} is replaced by row {other}, and is not in the totals.");
                rows.push(row, &[Empty, Empty, Empty, Empty, Text(&note), Empty]);
                summary
                    .replaced
                    .add(|| format!("Row {} is replaced by row {other}.", layout.row_name(row.number)));
            }
            Err(error) => {
                let reason = row.explain(&error);
                rows.push(row, &[Empty, Empty, Empty, Empty, Text(&self.reader.notes), Text(&reason)]);
                summary.failed.add(|| reason);
                summary.lacks_rates |= error.code == ErrorCode::NoSchedule;
            }
        });
        PricedChunk { rows, summary, reads }
    }

    fn is_estimate(&self) -> bool {
        self.reader.read_type == Some(ReadType::Estimated)
    }

    /// Prices a row, and adds it to the totals.
    #[inline]
    fn price_row(
        &mut self,
        row: &Row<'_>,
        summary: &mut PriceSummary,
        reads: &mut Vec<Read>,
    ) -> Result<Fate, Error> {
        let reader = &mut self.reader;
        if let Some(other) = self.revisions.read(reader, row)? {
            return Ok(Fate::ReplacedBy(other));
        }
        if reader.is_first_read() && reader.request.mdq.is_none() && row.text(Role::PreviousIndex).is_empty()
        {
            return Ok(Fate::FirstRead);
        }
        if self.gathers_reads {
            reads.extend(Read::of(row, reader));
        }
        if has_nearly_turned(&reader.request) {
            reader.note(NEARLY_TURNED);
        }
        let doubts = reader.notes.len();
        let mut observer =
            RowObserver { notes: &mut reader.notes, totals: &mut summary.totals, group: 0, borrowed: None };
        let outcome = self.pricer.price(&reader.request, &mut observer)?;
        observer.totals.add(observer.group, &outcome, observer.borrowed.is_some());
        summary.borrowed_years.extend(observer.borrowed);
        if doubts > 0 {
            summary
                .doubted
                .add(|| format!("Row {}: {}", row.layout.row_name(row.number), &reader.notes[..doubts]));
        }
        if self.is_estimate() {
            self.reader.note("The gas is from an estimated read.");
            summary.estimated_reads += 1;
        }
        Ok(Fate::Priced(outcome))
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

/// Keeps a row's warnings and its group. It builds none of the working.
struct RowObserver<'a> {
    notes: &'a mut String,
    totals: &'a mut Totals,
    group: usize,
    /// The year of the rates, if they are for other dates.
    borrowed: Option<TariffYear>,
}

impl Observer for RowObserver<'_> {
    #[inline]
    fn part(&mut self, part: &Part<'_>) {
        self.group = self.totals.group(part);
    }

    #[inline]
    fn note(&mut self, note: Note<'_>) {
        if let Note::OtherDates(schedule) = note {
            self.borrowed = Some(schedule.year());
        }
        if note.is_warning() {
            add_sentence(self.notes, note);
        }
    }
}
