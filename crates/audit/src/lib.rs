//! Compares a distributor's invoice with the schedules, and keeps the register of overcharges.
//!
//! One pass builds a small ledger of every row, from which cancellations, duplicates and overlaps
//! are found. A second prices each row and writes its verdict. It never opens a file or reads a clock.

mod billed;
mod cause;
mod check;
mod dates;
mod deadlines;
mod error;
mod evidence;
mod invoiced;
mod judge;
mod ledger;
mod market;
mod mistakes;
mod reads;
mod reconcile;
pub mod register;
mod right;
mod set_aside;
mod settlement;
mod shared;
mod sites;
mod summary;
mod tally;
mod unbilled;
mod verdict;

pub use dates::InvoiceDates;
pub use deadlines::{Deadlines, interest};
use error::AuditError;
use evidence::Evidence;
use gas_tariff_bills::output::{Batch, ResultColumn, RowStatus, Rows, Sink};
use gas_tariff_bills::sites::SiteId;
use gas_tariff_model::Error;
use gas_tariff_model::locale::Locale;
use gas_tariff_model::subject::Setting;
use gas_tariff_model::value::{Date, Money};
use gas_tariff_pricing::request::Fields;
use gas_tariff_pricing::{Catalogue, Request};
use gas_tariff_report::CellRef;
use gas_tariff_table::requests::RowReader;
use gas_tariff_table::{Chunk, Purpose, Row, Run, Table};
use judge::Judge;
use ledger::Ledger;
use market::{DISPUTE_HEADER, MarketRows, PAYMENT_HEADER};
use settlement::Watch;
pub use settlement::read_answers;
pub use summary::Audited;
use tally::Tally;
use verdict::Verdict;

use crate::register::{Register, Seen};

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

/// An audit: what the invoice is checked against, and how closely.
pub struct Audit {
    defaults: Request,
    tolerance: Option<Money>,
    evidence: Evidence,
    ledger: Ledger,
    watch: Watch,
    /// Whether the site list has every site, so that a charge for any other is disputed.
    pub lists_all_sites: bool,
    /// Whether a payment advice is made.
    pub advises_payment: bool,
    /// The day of payment, for that advice.
    pub paid: Option<Date>,
}

impl Audit {
    /// `defaults` fills in what rows leave blank. Without a `tolerance`, each row is allowed what
    /// rounding each of its charges to the cent can explain.
    pub fn new(defaults: Request, tolerance: Option<Money>) -> Self {
        Self {
            defaults,
            tolerance,
            evidence: Evidence::default(),
            ledger: Ledger::default(),
            watch: Watch::default(),
            lists_all_sites: false,
            advises_payment: false,
            paid: None,
        }
    }

    /// Has the audit know a register's overcharges, so that it can then be [recorded](Audited::record_in).
    pub fn watch(&mut self, register: &Register) {
        self.watch = Watch::of(register);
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
            Purpose::Sites => self.evidence.sites.add(table, run)?,
            Purpose::Invoice => {
                billed::check(table.mapping())?;
                let invoiced = Some(&mut self.evidence.invoiced);
                return self.ledger.add(catalogue, table, &self.defaults, invoiced, run);
            }
            _ => self.evidence.reads.add(catalogue, table, &self.defaults, run)?,
        }
        self.evidence.index();
        Ok(())
    }

    /// Gives messages the name of the file that is read for this purpose.
    pub fn name_file(&mut self, purpose: Purpose, name: String) {
        match purpose {
            Purpose::Sites => self.evidence.sites.bad.file = name,
            Purpose::Invoice => {}
            _ => self.evidence.reads.bad.file = name,
        }
    }

    /// Audits an invoice. `output` gets each row with its verdict, and `disputes` each overcharge in
    /// the market's dispute layout.
    pub fn run(
        &mut self,
        catalogue: &Catalogue,
        table: &mut Table<'_>,
        run: &Run<'_>,
        output: &mut Rows<'_>,
        disputes: Sink<'_>,
    ) -> Result<Audited, Error> {
        billed::check(table.mapping())?;
        let has_evidence = self.evidence.is_given();
        RowReader::check(table.mapping(), &self.defaults, has_evidence)?;
        let invoiced = has_evidence.then_some(&mut self.evidence.invoiced);
        self.ledger.add(catalogue, table, &self.defaults, invoiced, run)?;
        self.ledger.reconcile();
        self.evidence.index();
        self.watch.digest = self.ledger.digest();

        let mapping = table.mapping().clone();
        let format = output.start(&mapping, &RESULTS)?;
        disputes(DISPUTE_HEADER.as_bytes())?;
        let mut audited = Audited::new(self, &mapping);
        audited.unbilled = self.unbilled(catalogue);
        audited.payments += if self.advises_payment { PAYMENT_HEADER } else { "" };
        let append = |judged: Judged| {
            audited.tally.merge(judged.tally);
            audited.seen.extend(judged.seen);
            audited.closed += judged.closed;
            audited.payments += &judged.payments.csv.finish();
            audited.lacking[0].merge(judged.disputes.lacking);
            audited.lacking[1].merge(judged.payments.lacking);
            output.append(judged.rows)?;
            disputes(judged.disputes.csv.bytes())
        };
        table.map_chunks(
            run,
            || Judge::new(self, catalogue, &mapping),
            |judge, chunk| judge_chunk(judge, chunk, format.batch(chunk.bytes())),
            append,
        )?;
        Ok(audited)
    }

    /// The requests that a row was priced as: one for each site list entry in its period.
    pub fn requests(&self, catalogue: &Catalogue, row: &Row<'_>) -> Result<Vec<Fields>, Error> {
        let Judge { mut reader, mut checker, .. } = Judge::new(self, catalogue, row.mapping);
        judge::read(&mut reader, row, catalogue)?;
        // The check says which read's day the row is priced with.
        let checked = billed::Billed::of(row, catalogue.reference())
            .and_then(|billed| checker.check(SiteId::of(row), &reader.request, &billed));
        let portions = match checked {
            Ok(check) => check.corrected.portions,
            Err(_) => self.evidence.correct(SiteId::of(row), &reader.request)?.portions,
        };
        portions.into_iter().map(|portion| Ok(portion.alone(&mut checker.pricer)?.to_fields())).collect()
    }
}

/// Reads a tolerance in dollars. Blank text is the default.
pub fn parse_tolerance(text: &str) -> Result<Option<Money>, Error> {
    if text.trim().is_empty() {
        return Ok(None);
    }
    let dollars = Locale::AUSTRALIAN.read_number(Setting::Tolerance, text)?;
    if dollars.is_sign_negative() {
        return Err(AuditError::NegativeTolerance.into());
    }
    Ok(Some(Money::round(dollars.trunc_with_scale(2).into())?))
}

/// The results for one chunk of the invoice.
struct Judged {
    rows: Batch,
    disputes: MarketRows,
    payments: MarketRows,
    tally: Tally,
    seen: Vec<Seen>,
    closed: u64,
}

fn judge_chunk(judge: &mut Judge<'_>, chunk: &Chunk<'_>, rows: Batch) -> Judged {
    let (audit, (disputes, payments, tally, seen)) = (judge.audit, Default::default());
    let mut judged = Judged { rows, disputes, payments, tally, seen, closed: 0 };
    chunk.rows().for_each(|ref row| {
        let verdict = judge.judge(row);
        judged.tally.add(&verdict);
        judged.rows.push(row, Some(verdict.status()), &results(&verdict));
        let seen = judge.seen_if_wanted(row, &verdict);
        let finding = seen.as_ref().filter(|seen| seen.finding.is_some());
        if finding.is_some_and(|seen| audit.watch.items(row).any(|item| item.has_closed(seen))) {
            judged.closed += 1;
        } else {
            judged.disputes.dispute(row, &verdict);
        }
        judged.seen.extend(seen);
        if audit.advises_payment && verdict.status() != RowStatus::NotACharge {
            judged.payments.payment(row, &verdict, audit.paid);
        }
    });
    judged.tally.rates = std::mem::take(&mut judge.checker.rates);
    judged
}

/// One cell for each of [`RESULTS`].
fn results(verdict: &Verdict) -> [CellRef<'_>; 9] {
    let money = |amount: Option<Money>| amount.map_or(CellRef::Empty, CellRef::Money);
    let cause = verdict.cause.as_ref();
    [
        CellRef::Text(verdict.status().word()),
        money(verdict.billed.map(|billed| billed.ex_gst)),
        money(verdict.right.map(|right| right.ex_gst)),
        money(verdict.difference().map(|by| by.ex_gst)),
        money(verdict.difference().map(|by| by.inc_gst)),
        CellRef::Text(cause.map_or("", |cause| &cause.text)),
        CellRef::Text(cause.map_or("", |cause| cause.code)),
        CellRef::Text(verdict.against.map_or("", |against| against.words())),
        CellRef::Text(&verdict.notes),
    ]
}
