//! Compares an invoice with what the schedules say, row by row.
//!
//! One pass builds a small ledger of every row, from which cancellations, duplicates and overlaps
//! are found. A second prices each row and writes its verdict.

mod billed;
mod cause;
mod dates;
mod deadlines;
mod error;
mod evidence;
mod judge;
mod ledger;
mod mistakes;
mod reconcile;
mod right;
mod set_aside;
mod summary;

pub use dates::InvoiceDates;
pub use deadlines::{Deadlines, interest};
pub use summary::Audited;

use super::columns::{Layout, Purpose, Role, Row, Run, Table};
use super::output::{Batch, CsvOutput, Output, ResultColumn, Value};
use super::sheet::Chunk;
use super::{RowReader, Sink, mirn};
use crate::billing::Pricer;
use crate::csv_text::CsvText;
use crate::request::{Fields, Spelling};
use crate::subject::Setting;
use crate::value::{Money, check_digit};
use crate::{Catalogue, Error, Request};
use error::AuditError;
use evidence::Evidence;
use judge::{Judge, Verdict};
use ledger::Ledger;
use summary::Tally;

const RESULTS: [ResultColumn; 9] = [
    ResultColumn::Status,
    ResultColumn::BilledExGst,
    ResultColumn::RightExGst,
    ResultColumn::DifferenceExGst,
    ResultColumn::DifferenceIncGst,
    ResultColumn::Cause,
    ResultColumn::ReasonCode,
    ResultColumn::CheckedAgainst,
    ResultColumn::Note,
];
const DISPUTE_COLUMNS: [&str; 10] = [
    "NMI",
    "NMI_Checksum",
    "Invoice_Number",
    "Transaction_ID",
    "Transaction_Date",
    "Disputed_Amount_GST_Excl",
    "Disputed_Amount_GST_Incl",
    "Disputed_GST_Amount",
    "Dispute_Reason_Code",
    "Dispute_Comment",
];

/// An audit: what the invoice is checked against, and how closely.
pub struct Audit {
    defaults: Request,
    tolerance: Option<Money>,
    evidence: Evidence,
    ledger: Ledger,
}

impl Audit {
    /// `defaults` fills in what rows leave blank. Without a `tolerance`, each row is allowed what
    /// rounding each of its charges to the cent can explain.
    pub fn new(defaults: Request, tolerance: Option<Money>) -> Self {
        Self { defaults, tolerance, evidence: Evidence::default(), ledger: Ledger::default() }
    }

    /// Adds something to check against, by what it was read for: the retailer's list of sites, whose
    /// tariffs, zones and capacities overrule the invoice's; its own reads, whose gas does; or an
    /// earlier invoice, to find what is billed again and what is cancelled.
    pub fn add(
        &mut self,
        catalogue: &Catalogue,
        purpose: Purpose,
        table: &mut Table<'_>,
        run: &Run<'_>,
    ) -> Result<(), Error> {
        match purpose {
            Purpose::Sites => self.evidence.add_sites(table, run),
            Purpose::Invoice => {
                billed::check(table.layout())?;
                self.ledger.add(catalogue, table, &self.defaults, run)
            }
            _ => self.evidence.add_reads(catalogue, table, &self.defaults, run),
        }
    }

    /// Gives messages the name of the file that is read for this purpose.
    pub(crate) fn name_file(&mut self, purpose: Purpose, name: String) {
        match purpose {
            Purpose::Sites => self.evidence.bad_sites.file = name,
            Purpose::Invoice => {}
            _ => self.evidence.bad_reads.file = name,
        }
    }

    /// Audits an invoice. `sink` gets each row with its verdict, and `disputes` each overcharge in
    /// the market's dispute layout.
    pub fn run(
        &mut self,
        catalogue: &Catalogue,
        table: &mut Table<'_>,
        run: &Run<'_>,
        sink: Sink<'_>,
        disputes: Sink<'_>,
    ) -> Result<Audited, Error> {
        self.run_into(catalogue, table, run, &mut CsvOutput::new(sink), disputes)
    }

    /// As [`Audit::run`], with the rows going to any output.
    pub fn run_into<O: Output>(
        &mut self,
        catalogue: &Catalogue,
        table: &mut Table<'_>,
        run: &Run<'_>,
        output: &mut O,
        disputes: Sink<'_>,
    ) -> Result<Audited, Error> {
        billed::check(table.layout())?;
        RowReader::check(table.layout(), &self.defaults, self.evidence.has_sites || self.evidence.has_reads)?;
        self.ledger.add(catalogue, table, &self.defaults, run)?;
        self.ledger.reconcile();

        let layout = table.layout().clone();
        output.start(&layout, &RESULTS)?;
        disputes(CsvText::with_header(&DISPUTE_COLUMNS).bytes())?;
        let mut audited = Audited::new(self, &layout);
        let append = |judged: Judged<O::Batch>| {
            audited.tally.merge(judged.tally);
            output.append(judged.rows)?;
            disputes(judged.disputes.bytes())
        };
        table.map_chunks(run, || Judge::new(self, catalogue, &layout), judge_chunk, append)?;
        Ok(audited)
    }

    /// The requests that a row was priced as: one for each site list entry in its period.
    pub fn requests(&self, catalogue: &Catalogue, row: &Row<'_>) -> Result<Vec<Fields>, Error> {
        let mut reader = RowReader::new(catalogue, row.layout, &self.defaults);
        reader.read(row)?;
        let portions = self.evidence.correct(mirn::site_key(row), &reader.request)?.portions;
        let mut pricer = Pricer::new(catalogue);
        portions.into_iter().map(|portion| Ok(portion.alone(&mut pricer)?.to_fields())).collect()
    }
}

/// Reads a tolerance in dollars. Blank text is the default.
pub fn parse_tolerance(text: &str) -> Result<Option<Money>, Error> {
    if text.trim().is_empty() {
        return Ok(None);
    }
    let dollars = Spelling::AUSTRALIAN.read_number(Setting::Tolerance, text)?;
    if dollars.is_sign_negative() {
        return Err(AuditError::NegativeTolerance.into());
    }
    Ok(Some(Money::round(dollars.trunc_with_scale(2).into())?))
}

/// What one chunk of the invoice came to.
struct Judged<B> {
    rows: B,
    disputes: CsvText,
    tally: Tally,
}

fn judge_chunk<B: Batch>(judge: &mut Judge<'_>, layout: &Layout, chunk: &Chunk) -> Judged<B> {
    let mut judged =
        Judged { rows: B::new(chunk.bytes()), disputes: CsvText::default(), tally: Tally::default() };
    layout.data_rows(chunk, |row| {
        let verdict = judge.judge(row);
        judged.tally.add(&verdict);
        judged.rows.push(row, &results(&verdict));
        write_dispute(&mut judged.disputes, row, &verdict);
    });
    judged
}

/// One value for each of [`RESULTS`].
fn results(verdict: &Verdict) -> [Value<'_>; 9] {
    let cause = verdict.cause.as_ref();
    [
        Value::Status(verdict.status()),
        verdict.billed.map(|billed| billed.ex_gst).into(),
        verdict.right.map(|right| right.ex_gst).into(),
        verdict.difference().map(|by| by.ex_gst).into(),
        verdict.difference().map(|by| by.inc_gst).into(),
        cause.map_or(Value::Empty, |cause| Value::Text(&cause.text)),
        cause.map_or(Value::Empty, |cause| Value::Text(cause.kind.code())),
        verdict.against.map_or(Value::Empty, |against| Value::Text(against.words())),
        Value::Text(&verdict.notes),
    ]
}

fn write_dispute(csv: &mut CsvText, row: &Row<'_>, verdict: &Verdict) {
    let (Some(cause), Some(over)) = (&verdict.cause, verdict.difference()) else { return };
    if over.inc_gst <= Money::ZERO {
        return;
    }
    let (mirn, checksum) = mirn::of(row);
    csv.text(if mirn.is_empty() { row.text(Role::Site) } else { mirn });
    match check_digit(mirn) {
        Some(digit) if checksum.is_empty() => csv.whole(digit.into()),
        _ => csv.text(checksum),
    };
    csv.text(row.text(Role::Invoice)).text(row.text(Role::Transaction));
    csv.optional(row.date(Role::TransactionDate).ok().flatten());
    csv.money(over.ex_gst).money(over.inc_gst).money(over.gst).text(cause.kind.code());
    let warning = if verdict.is_borrowed {
        " Warning: this rests on the rates of another year."
    } else if verdict.provisional {
        " Warning: this rests on proposed or estimated rates."
    } else {
        ""
    };
    csv.cell(format_args!("{}{warning}", cause.text)).end_row();
}
