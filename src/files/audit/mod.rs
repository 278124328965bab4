//! Compares an invoice with what the schedules say, row by row.
//!
//! One pass builds a small ledger of every row, from which cancellations, duplicates and overlaps
//! are found. A second prices each row and writes its verdict.

mod billed;
mod cause;
mod deadlines;
mod evidence;
mod judge;
mod ledger;
mod reconcile;
mod summary;

pub use deadlines::{Deadlines, InvoiceDates, late_interest};
pub use summary::Audited;

use super::output::{self, Batch, CsvOutput, Output, ResultColumn, Value};
use super::sheet::Chunk;
use super::{RowReader, Sink, mirn};
use crate::csv_text::CsvText;
use crate::files::columns::{Layout, Purpose, Role, Row, Run, Table};
use crate::request::Fields;
use crate::value::Money;
use crate::{Catalogue, Error, Request};
use evidence::Evidence;
use judge::{Judge, Status, Verdict};
use ledger::Ledger;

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
            Purpose::Invoice => billed::check(table.layout())
                .and_then(|()| self.ledger.add(catalogue, table, &self.defaults, run)),
            _ => self.evidence.add_reads(catalogue, table, run),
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
        RowReader::check(table.layout(), &self.defaults, self.evidence.any())?;
        self.ledger.add(catalogue, table, &self.defaults, run)?;
        self.ledger.reconcile();

        let (audit, layout) = (&*self, table.layout().clone());
        output.start(&layout, &RESULTS)?;
        disputes(CsvText::with_header(&DISPUTE_COLUMNS).bytes())?;
        let mut all = Audited::new(audit, &layout);
        table.map_chunks(
            run,
            || Judge::new(audit, catalogue, &layout),
            judge_chunk,
            |(rows, disputed, tally): (O::Batch, CsvText, _)| {
                all.tally.merge(tally);
                output.append(rows)?;
                disputes(disputed.bytes())
            },
        )?;
        Ok(all)
    }

    /// The requests that a row was priced as: one for each site list entry in its period.
    pub fn requests(&self, catalogue: &Catalogue, row: &Row<'_>) -> Result<Vec<Fields>, Error> {
        let mut reader = RowReader::new(catalogue, row.layout, &self.defaults);
        reader.read(row)?;
        Ok(self
            .evidence
            .apply(mirn::site_key(row), &reader.request)?
            .requests
            .iter()
            .map(Request::to_fields)
            .collect())
    }
}

/// Reads a tolerance in dollars. Blank text is the default.
pub fn parse_tolerance(text: &str) -> Result<Option<Money>, Error> {
    if text.trim().is_empty() {
        return Ok(None);
    }
    let dollars = crate::request::Spelling::AUSTRALIAN.number("tolerance", text)?;
    if dollars.is_sign_negative() {
        return Err(Error::new(
            crate::ErrorCode::OutOfRange,
            "tolerance",
            "The tolerance cannot be negative. Give dollars, such as 0.05.",
        ));
    }
    Ok(Some(Money::round(dollars.trunc_with_scale(2).into())?))
}

fn judge_chunk<B: Batch>(
    judge: &mut Judge<'_>,
    layout: &Layout,
    chunk: &Chunk,
) -> (B, CsvText, summary::Tally) {
    let mut rows = B::new(chunk.bytes());
    let mut disputes = CsvText::default();
    let mut tally = summary::Tally::default();
    layout.data_rows(chunk, |row| {
        let verdict = judge.judge(row);
        tally.add(&verdict);
        rows.push(row, &results(&verdict));
        write_dispute(&mut disputes, row, &verdict);
    });
    (rows, disputes, tally)
}

/// One value for each of [`RESULTS`].
fn results(verdict: &Verdict) -> [Value<'_>; 9] {
    let status = match verdict.status {
        Status::Agrees => output::Status::Agrees,
        Status::Differs => output::Status::Differs,
        Status::NotChecked => output::Status::NotChecked,
        Status::Netted => output::Status::Netted,
        Status::NotACharge => output::Status::NotACharge,
    };
    let cause = verdict.cause.as_ref();
    [
        Value::Status(status),
        verdict.billed.map(|billed| billed.ex_gst).into(),
        verdict.right.into(),
        verdict.difference.map(|by| by.ex_gst).into(),
        verdict.difference.map(|by| by.inc_gst).into(),
        cause.map_or(Value::Empty, |cause| Value::Text(&cause.text)),
        cause.map_or(Value::Empty, |cause| Value::Text(cause.kind.code())),
        Value::Text(verdict.against),
        Value::Text(&verdict.notes),
    ]
}

fn write_dispute(csv: &mut CsvText, row: &Row<'_>, verdict: &Verdict) {
    let (Status::Differs, Some(over), Some(cause)) = (verdict.status, verdict.difference, &verdict.cause)
    else {
        return;
    };
    if over.inc_gst <= Money::ZERO {
        return;
    }
    let (mirn, checksum) = mirn::of(row);
    csv.text(if mirn.is_empty() { row.text(Role::Site) } else { mirn });
    match mirn::check_digit(mirn).filter(|_| checksum.is_empty()) {
        Some(digit) => csv.whole(digit.into()),
        None => csv.text(checksum),
    };
    csv.text(row.text(Role::Invoice))
        .text(row.text(Role::Transaction))
        .optional(row.date(Role::TransactionDate).ok().flatten());
    let warning =
        if verdict.provisional { " Warning: this rests on proposed or estimated rates." } else { "" };
    csv.money(over.ex_gst)
        .money(over.inc_gst)
        .money(over.gst)
        .text(cause.kind.code())
        .cell(format_args!("{}{warning}", cause.text))
        .end_row();
}
