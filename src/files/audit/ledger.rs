//! Every row of this invoice and the earlier ones, reduced to what links it to the others.

use std::collections::{BTreeSet, HashMap};

use super::billed::{Adjustment, Billed};
use super::reconcile::reconcile;
use crate::billing::charged_period;
use crate::files::columns::{Role, Row, Run, Table};
use crate::files::{RowReader, mirn};
use crate::value::{Date, Money, Period};
use crate::{Catalogue, Error, Request};

/// How a row stands to another, which is given by its position in the ledger.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Relation {
    None,
    CancelledBy(u32),
    Cancels(u32),
    CancelsAgain(u32),
    CancelsUnknown,
    /// A credit that is not marked as a cancellation, and is not the reverse of any charge.
    Credit,
    /// One of several charges for one period, each on a row of its own. It gives the first of them.
    Shares(u32),
    Repeats(u32),
    /// With the number of days billed twice.
    Overlaps(u32, u16),
}

/// One row, in 64 bytes. Keys are zero where the row has no such id.
#[derive(Debug, Clone, Copy)]
pub(super) struct Record {
    /// The site, mixed with the services if the row is only for services.
    pub subject: u64,
    /// The row's own transaction or, for a cancellation, the one that it cancels.
    pub transaction: u64,
    pub invoice: u64,
    pub cents: i64,
    pub period: Option<Period>,
    pub row: u32,
    pub file: u16,
    /// The name of its charge, which tells a fixed charge's row from that of the gas.
    pub charge: u16,
    pub cancels: bool,
    pub relation: Relation,
}

impl Record {
    pub fn ex_gst(&self) -> Money {
        Money::from_cents(self.cents)
    }
}

#[derive(Default)]
pub(super) struct Ledger {
    records: Vec<Record>,
    /// Where each file's records start. The last file is the invoice being audited.
    starts: Vec<usize>,
    shared: HashMap<u32, Money>,
    /// The months that the invoices are dated in.
    months: BTreeSet<Date>,
    /// Everything billed in all the files, net of cancellations, including GST.
    pub billed: Money,
}

impl Ledger {
    pub fn add(
        &mut self,
        catalogue: &Catalogue,
        table: &mut Table<'_>,
        defaults: &Request,
        run: &Run<'_>,
    ) -> Result<(), Error> {
        let file = self.starts.len() as u16;
        self.starts.push(self.records.len());
        self.records.reserve_exact(table.survey().rows as usize);
        let reader = RowReader::new(catalogue, table.layout(), defaults);
        let read = |reader: &mut RowReader<'_>, layout: &crate::files::columns::Layout, chunk: &_| {
            let (mut records, mut months, mut billed) = (Vec::new(), BTreeSet::new(), Money::ZERO);
            layout.data_rows(chunk, |row| {
                let (record, inc_gst) = record(catalogue, reader, row, file);
                records.push(record);
                months.extend(row.date(Role::TransactionDate).ok().flatten().map(Date::first_of_month));
                billed += inc_gst;
            });
            (records, months, billed)
        };
        table.map_chunks(
            run,
            || reader.clone(),
            read,
            |(records, months, billed)| {
                self.records.extend(records);
                self.months.extend(months);
                self.billed += billed;
                Ok(())
            },
        )
    }

    pub fn earlier_files(&self) -> usize {
        self.starts.len().saturating_sub(1)
    }

    /// The months of charges that the files hold. An invoice without dates is taken to be one.
    pub fn months(&self) -> u32 {
        (if self.months.is_empty() { self.starts.len() } else { self.months.len() }).max(1) as u32
    }

    /// How a row of the audited invoice stands to the others.
    pub fn relation(&self, row: u32) -> Relation {
        let own = &self.records[self.starts.last().copied().unwrap_or(0)..];
        own.binary_search_by_key(&row, |record| record.row).map_or(Relation::None, |at| own[at].relation)
    }

    pub fn record(&self, at: u32) -> &Record {
        &self.records[at as usize]
    }

    /// As in "row 7" or "row 7 of earlier invoice 2".
    pub fn name(&self, at: u32) -> String {
        let record = self.record(at);
        if usize::from(record.file) == self.earlier_files() {
            format!("row {}", record.row)
        } else {
            format!("row {} of earlier invoice {}", record.row, record.file + 1)
        }
    }

    /// Nets off cancellations, and then finds what is still billed twice.
    pub fn reconcile(&mut self) {
        self.shared = reconcile(&mut self.records);
    }

    /// What the rows that share a period with this first one come to together, excluding GST.
    pub fn shared_total(&self, first: u32) -> Money {
        self.shared.get(&first).copied().unwrap_or_default()
    }
}

fn record(catalogue: &Catalogue, reader: &mut RowReader<'_>, row: &Row<'_>, file: u16) -> (Record, Money) {
    let cancels = Adjustment::of(row) == Ok(Adjustment::Cancel);
    let amounts = Billed::of(row, catalogue.reference())
        .map(|billed| if cancels { billed.as_credit() } else { billed.amounts })
        .unwrap_or_default();
    // A row whose gas cannot be read still has dates, and those days are still billed.
    let _ = reader.read(row);
    let request = &reader.request;
    let mut subject = mirn::site_key(row);
    if subject == 0 {
        subject = mirn::key(row.text(Role::Transaction));
    }
    if subject != 0 && !request.services.is_empty() && row.text(Role::Mdq).is_empty() && request.gj.is_none()
    {
        subject = request
            .services
            .iter()
            .fold(subject, |key, (service, _)| key.rotate_left(1) ^ mirn::key(service));
    }
    let period = charged_period(request).ok();
    let charge = mirn::key(row.text(Role::Service)) as u16;
    let (transaction, invoice) =
        if cancels { (Role::OldTransaction, Role::OldInvoice) } else { (Role::Transaction, Role::Invoice) };
    let (transaction, invoice) = (mirn::key(row.text(transaction)), mirn::key(row.text(invoice)));
    let cents = amounts.ex_gst.cents() as i64;
    (
        Record {
            subject,
            transaction,
            invoice,
            cents,
            period,
            row: row.number,
            file,
            charge,
            cancels,
            relation: Relation::None,
        },
        amounts.inc_gst,
    )
}
