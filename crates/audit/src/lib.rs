//! Compares a distributor's invoice with the schedules, and keeps the register of overcharges.
//!
//! One pass checks each row by itself, and packs it into a ledger beside the register's lines. The lines that
//! bear on one another are then settled as accounts, and a second pass writes each row's verdict. It never
//! opens a file or reads a clock.

mod account;
mod assumptions;
mod billed;
mod cause;
mod check;
mod dates;
mod deadlines;
mod error;
mod evidence;
mod findings;
mod history;
mod invoiced;
mod judge;
mod ledger;
mod line;
mod market;
mod mistakes;
mod reads;
pub mod register;
mod right;
mod set_aside;
mod sites;
mod summary;
mod tally;
mod unbilled;
mod verdict;

use check::Checker;
pub use dates::InvoiceDates;
pub use deadlines::{Deadlines, interest};
use error::AuditError;
use evidence::Evidence;
use findings::Findings;
use gas_tariff_bills::output::{Batch, ResultColumn, RowStatus, Rows, Sink};
use gas_tariff_bills::sites::SiteId;
use gas_tariff_model::Error;
use gas_tariff_model::locale::Locale;
use gas_tariff_model::subject::Setting;
use gas_tariff_model::value::text::count;
use gas_tariff_model::value::{Date, Money};
use gas_tariff_pricing::request::Fields;
use gas_tariff_pricing::{Catalogue, Request};
use gas_tariff_report::CellRef;
use gas_tariff_table::requests::RowReader;
use gas_tariff_table::{Chunk, Purpose, Row, Run, Table};
use judge::Judge;
use ledger::Ledger;
use market::{DISPUTE_HEADER, MarketRows, PAYMENT_HEADER};
use register::{Register, Update};
pub use summary::Audited;
use tally::Tally;
use verdict::Verdict;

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
    /// Whether the site list has every site, so that a charge for any other is disputed.
    pub lists_all_sites: bool,
    /// Whether a payment advice is made.
    pub advises_payment: bool,
    /// The invoice's dates.
    pub dates: InvoiceDates,
}

impl Audit {
    /// `defaults` fills in what rows leave blank. Without a `tolerance`, each row is allowed what
    /// rounding each of its charges to the cent can explain. The lines that a `register` remembers count too.
    pub fn new(defaults: Request, tolerance: Option<Money>, register: Option<&Register>) -> Self {
        let (evidence, mut ledger, lists_all_sites, advises_payment, dates): (_, Ledger, _, _, _) =
            Default::default();
        ledger.history = register.map(|register| register.history.clone()).unwrap_or_default();
        Self { defaults, tolerance, evidence, ledger, lists_all_sites, advises_payment, dates }
    }

    /// Adds something to check against, by what it was read for: the retailer's list of sites, whose
    /// tariffs, zones and capacities overrule the invoice's; its own reads, whose gas does; or, after those,
    /// an earlier invoice. Messages call the file by its `name`.
    pub fn add(
        &mut self,
        catalogue: &Catalogue,
        purpose: Purpose,
        name: String,
        table: &mut Table<'_>,
        run: &Run<'_>,
    ) -> Result<(), Error> {
        let Evidence { sites, reads, .. } = &mut self.evidence;
        match purpose {
            // A site may have been the user's when an earlier invoice was made.
            Purpose::Invoice => self.add_invoice(catalogue, table, run, false),
            Purpose::Sites => {
                sites.bad.file = name;
                sites.add(table, run)
            }
            _ => {
                reads.bad.file = name;
                reads.add(catalogue, table, &self.defaults, run)
            }
        }
    }

    fn add_invoice(
        &mut self,
        catalogue: &Catalogue,
        table: &mut Table<'_>,
        run: &Run<'_>,
        lists_all_sites: bool,
    ) -> Result<(), Error> {
        billed::check(table.mapping())?;
        if self.evidence.is_given() {
            self.evidence.invoiced.add(catalogue, table, &self.defaults, &run.uncounted())?;
            self.evidence.index();
        }
        let (mapping, mut ledger) = (table.mapping().clone(), std::mem::take(&mut self.ledger));
        let first_file = ledger.start(&mapping, table.row_count());
        let pack = |judge: &mut Judge<'_>, chunk: &Chunk<'_>| {
            let judged = chunk.rows().filter_map(|row| {
                let (verdict, line) = judge.judge(&row);
                Some((row, line?, verdict))
            });
            ledger::Batch::of(judged, first_file)
        };
        let judge = || Judge::new(self, catalogue, &mapping, lists_all_sites);
        table.map_chunks(run, judge, pack, |batch| {
            ledger.add(batch);
            Ok(())
        })?;
        self.ledger = ledger;
        Ok(())
    }

    /// Audits an invoice. `output` gets each row with its verdict, and `disputes` each overcharge in
    /// the market's dispute layout. The register that the audit began with is brought up to that day.
    pub fn run(
        &mut self,
        catalogue: &Catalogue,
        table: &mut Table<'_>,
        run: &Run<'_>,
        output: &mut Rows<'_>,
        disputes: Sink<'_>,
        register: Option<(&mut Register, Date)>,
    ) -> Result<Audited, Error> {
        billed::check(table.mapping())?;
        RowReader::check(table.mapping(), &self.defaults, self.evidence.is_given())?;
        self.add_invoice(catalogue, table, run, self.lists_all_sites)?;
        let (mapping, wanted) = (table.mapping().clone(), self.ledger.search(run.threads)?);
        let mut audited = Audited::new(self, &mapping, register.is_some());
        let mut update =
            register.map(|(register, today)| Update::new(register, catalogue, self.dates.clone(), today));
        let mut findings = Findings::of(&wanted, Checker::new(self, catalogue), update.as_mut())?;
        drop(wanted);
        let mut history = std::mem::take(&mut self.ledger.history);
        if let Some(update) = update {
            history.forget(std::mem::take(&mut findings.forgotten))?;
            (audited.opening, audited.registered) = update.finish(history);
        }

        let format = output.start(&mapping, &RESULTS)?;
        audited.unbilled = self.unbilled(catalogue);
        audited.payments += if self.advises_payment { PAYMENT_HEADER } else { "" };
        let append = |(rows, payments, tally): (Batch, MarketRows, Tally)| {
            audited.tally.merge(tally);
            audited.payments += &payments.csv.finish();
            audited.lacking[1].merge(payments.lacking);
            output.append(rows)
        };
        table.map_chunks(
            run,
            || Judge::new(self, catalogue, &mapping, self.lists_all_sites),
            |judge, chunk| self.judge_chunk(judge, &findings, chunk, format.batch(chunk.bytes())),
            append,
        )?;
        let rows = findings.disputes.iter().map(|(_, row)| &**row);
        disputes([DISPUTE_HEADER].into_iter().chain(rows).collect::<String>().as_bytes())?;
        (audited.lacking[0], audited.earlier, audited.closed) =
            (findings.lacking, findings.earlier, findings.closed);
        audited.unused.extend((findings.earlier_doubts > 0).then(|| {
            let lines = count(findings.earlier_doubts, "line");
            format!("Other invoices have {lines} in doubt for the same days. Audit them again to see why.")
        }));
        Ok(audited)
    }

    fn judge_chunk(
        &self,
        judge: &mut Judge<'_>,
        findings: &Findings,
        chunk: &Chunk<'_>,
        mut rows: Batch,
    ) -> (Batch, MarketRows, Tally) {
        let (mut payments, mut tally) = (MarketRows::default(), Tally::default());
        for row in chunk.rows() {
            let (mut verdict, line) = judge.judge(&row);
            findings.share_of(row.number).into_iter().for_each(|share| verdict.take(share, &judge.checker));
            if !verdict.doubt.is_empty() {
                verdict.notes = format!("{} {}", verdict.doubt, verdict.notes).trim_end().into();
            }
            tally.add(&verdict);
            rows.push(&row, Some(verdict.status()), &results(&verdict));
            if let Some(line) =
                line.filter(|_| self.advises_payment && verdict.status() != RowStatus::NotACharge)
            {
                payments.payment(&row, &line, verdict.billed, self.dates.paid);
            }
        }
        tally.rates = std::mem::take(&mut judge.checker.rates);
        (rows, payments, tally)
    }

    /// The requests that a row was priced as: one for each site list entry in its period.
    pub fn requests(&self, catalogue: &Catalogue, row: &Row<'_>) -> Result<Vec<Fields>, Error> {
        let mut judge = Judge::new(self, catalogue, row.mapping, false);
        judge.read(row)?;
        let Judge { reader, mut checker, .. } = judge;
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
        CellRef::Text(cause.map_or("", |cause| cause.kind.code())),
        CellRef::Text(verdict.against.map_or("", |against| against.words())),
        CellRef::Text(&verdict.notes),
    ]
}
