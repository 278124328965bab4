//! Every row of this invoice and the earlier ones, reduced to what links it to the others.

use std::collections::{BTreeSet, HashMap};

use super::billed::{Adjustment, Billed};
use super::reconcile::reconcile;
use crate::billing::Amounts;
use crate::files::columns::{Layout, Role, Row, Run, Table};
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
    Overlaps {
        other: u32,
        days: u16,
    },
}

/// One row. Keys are zero where the row has no such id.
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

// An audit holds a record for every row at once.
const _: () = assert!(size_of::<Record>() <= 64);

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
    /// Each file's layout, to name its rows.
    layouts: Vec<Layout>,
    shared: HashMap<u32, Money>,
    /// The months that the invoices are dated in.
    months: BTreeSet<Date>,
    /// Net of cancellations, including GST.
    billed: Money,
}

/// What all the files bill, including GST, and for how many months.
#[derive(Debug, Clone, Copy)]
pub(super) struct History {
    pub billed: Money,
    pub months: u32,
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
        self.layouts.push(table.layout().clone());
        self.records.reserve_exact(table.survey().rows as usize);
        let reader = RowReader::new(catalogue, table.layout(), defaults);
        let read_chunk = |reader: &mut RowReader<'_>, layout: &Layout, chunk: &_| {
            let mut ledger = Self::default();
            layout.data_rows(chunk, |row| ledger.add_row(catalogue, reader, row, file));
            ledger
        };
        let append = |chunk: Self| {
            self.records.extend(chunk.records);
            self.months.extend(chunk.months);
            self.billed += chunk.billed;
            Ok(())
        };
        table.map_chunks(run, || reader.clone(), read_chunk, append)
    }

    fn add_row(&mut self, catalogue: &Catalogue, reader: &mut RowReader<'_>, row: &Row<'_>, file: u16) {
        let cancels = Adjustment::of(row) == Ok(Adjustment::Cancel);
        // The verdict reports what cannot be read. Here such a row still bills the days that it has.
        let _ = reader.read(row);
        let amounts = match Billed::of(row, catalogue.reference()) {
            Ok(billed) if cancels => billed.as_credit(),
            Ok(billed) => billed.amounts,
            Err(_) => Amounts::default(),
        };
        self.billed += amounts.inc_gst;
        if let Ok(Some(date)) = row.date(Role::TransactionDate) {
            self.months.insert(date.first_of_month());
        }
        let key = |role| mirn::key(row.text(role));
        self.records.push(Record {
            subject: subject(row, &reader.request),
            transaction: key(if cancels { Role::OldTransaction } else { Role::Transaction }),
            invoice: key(if cancels { Role::OldInvoice } else { Role::Invoice }),
            cents: amounts.ex_gst.cents() as i64,
            period: reader.request.period().ok(),
            row: row.number,
            file,
            charge: key(Role::Service) as u16,
            cancels,
            relation: Relation::None,
        });
    }

    pub fn earlier_files(&self) -> usize {
        self.starts.len().saturating_sub(1)
    }

    pub fn history(&self) -> History {
        // An invoice without dates is taken to be for one month.
        let months = if self.months.is_empty() { self.starts.len() } else { self.months.len() };
        History { billed: self.billed, months: months as u32 }
    }

    /// How a row of the audited invoice stands to the others.
    pub fn relation(&self, row: u32) -> Relation {
        let own = &self.records[self.starts[self.earlier_files()]..];
        own.binary_search_by_key(&row, |record| record.row).map_or(Relation::None, |at| own[at].relation)
    }

    pub fn record(&self, at: u32) -> &Record {
        &self.records[at as usize]
    }

    /// As in "row 7" or "row 7 of earlier invoice 2".
    pub fn name(&self, at: u32) -> String {
        let record = self.record(at);
        let row = self.layouts[usize::from(record.file)].row_name(record.row);
        if usize::from(record.file) == self.earlier_files() {
            format!("row {row}")
        } else {
            format!("row {row} of earlier invoice {}", record.file + 1)
        }
    }

    /// Nets off cancellations, and then finds what is still billed twice.
    pub fn reconcile(&mut self) {
        self.shared = reconcile(&mut self.records);
    }

    /// What the rows that share a period with this first one come to together, excluding GST.
    pub fn shared_total(&self, first: u32) -> Money {
        self.shared[&first]
    }
}

fn subject(row: &Row<'_>, request: &Request) -> u64 {
    let mut subject = mirn::site_key(row);
    if subject == 0 {
        subject = mirn::key(row.text(Role::Transaction));
    }
    if subject != 0 && row.text(Role::Mdq).is_empty() && request.gj.is_none() {
        for (service, _) in &request.services {
            subject = subject.rotate_left(1) ^ mirn::key(service);
        }
    }
    subject
}
