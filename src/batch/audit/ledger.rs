//! Every row of this invoice and the earlier ones, reduced to what links it to the others.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use super::billed::{Adjustment, Billed};
use crate::batch::{RowReader, mirn};
use crate::billing::charged_period;
use crate::table::{Role, Row, Run, Table};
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
    Repeats(u32),
    /// With the number of days billed twice.
    Overlaps(u32, u16),
}

/// One row, in 64 bytes. Keys are zero where the row has no such id.
#[derive(Debug, Clone, Copy)]
pub(super) struct Record {
    /// The site, mixed with the services if the row is only for services.
    subject: u64,
    /// The row's own transaction or, for a cancellation, the one that it cancels.
    transaction: u64,
    invoice: u64,
    cents: i64,
    pub period: Option<Period>,
    pub row: u32,
    pub file: u16,
    cancels: bool,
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
        let read = |reader: &mut RowReader<'_>, layout: &crate::table::Layout, chunk: &_| {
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
        let mut order: Vec<u32> = (0..self.records.len() as u32).collect();
        order.sort_unstable_by_key(|&at| (self.record(at).transaction, at));
        let records = &mut self.records;
        let mut rest = &order[..];
        while let Some(&first) = rest.first() {
            let group;
            (group, rest) = rest.split_at(
                rest.iter()
                    .take_while(|&&at| {
                        records[at as usize].transaction == records[first as usize].transaction
                    })
                    .count(),
            );
            net_off(records, group);
        }

        order.retain(|&at| matches!(&records[at as usize], record if record.relation == Relation::None && record.subject != 0 && record.period.is_some()));
        order.sort_unstable_by_key(|&at| (records[at as usize].subject, at));
        let mut rest = &order[..];
        while let Some(&first) = rest.first() {
            let group;
            (group, rest) = rest.split_at(
                rest.iter()
                    .take_while(|&&at| records[at as usize].subject == records[first as usize].subject)
                    .count(),
            );
            if group.len() > 1 {
                find_repeats(records, group);
            }
        }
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
    // A credit that is not marked as a cancellation bills no days.
    let period = charged_period(request).ok().filter(|_| cancels || amounts.ex_gst >= Money::ZERO);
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
            cancels,
            relation: Relation::None,
        },
        amounts.inc_gst,
    )
}

/// Pairs each cancellation in a group of one transaction id with the row that it cancels. Ids can
/// recur from invoice to invoice, so the old invoice number, where given, must match too.
fn net_off(records: &mut [Record], group: &[u32]) {
    if !group.iter().any(|&at| records[at as usize].cancels) {
        return;
    }
    let (cancellations, charges): (Vec<u32>, Vec<u32>) =
        group.iter().partition(|&&at| records[at as usize].cancels);
    let known = records[group[0] as usize].transaction != 0;
    // Each charge is listed under its invoice, and under zero for a cancellation that names none.
    let mut open: HashMap<u64, (u32, Vec<u32>)> = HashMap::new();
    for &at in charges.iter().filter(|_| known) {
        for invoice in [0, records[at as usize].invoice] {
            open.entry(invoice).or_insert((at, Vec::new())).1.push(at);
        }
    }
    let unnumbered = charges.iter().all(|&at| records[at as usize].invoice == 0);
    for at in cancellations {
        let invoice = if unnumbered { 0 } else { records[at as usize].invoice };
        records[at as usize].relation = match open.get_mut(&invoice) {
            None => Relation::CancelsUnknown,
            Some((first, waiting)) => match std::iter::from_fn(|| waiting.pop())
                .find(|&old| records[old as usize].relation == Relation::None)
            {
                None => Relation::CancelsAgain(*first),
                Some(old) => {
                    records[old as usize].relation = Relation::CancelledBy(at);
                    Relation::Cancels(old)
                }
            },
        };
    }
}

/// In one site's rows, in the order billed, marks each that bills days already billed.
fn find_repeats(records: &mut [Record], group: &[u32]) {
    let mut periods = BTreeMap::new();
    // Runs that never overlap: their first day, and their last day and the row that first billed them.
    let mut billed: BTreeMap<Date, (Date, u32)> = BTreeMap::new();
    for &at in group {
        let Some(period) = records[at as usize].period else { continue };
        let first = *periods.entry((period.from, period.to)).or_insert(at);
        if first != at {
            records[at as usize].relation = Relation::Repeats(first);
            continue;
        }
        let touching = billed.range(..=period.to).rev().take_while(|(_, (to, _))| *to >= period.from);
        let shared: Vec<_> = touching
            .filter_map(|(&from, &(to, owner))| Some((period.overlap(Period { from, to })?, owner)))
            .collect();
        if let Some((_, owner)) = shared.last() {
            records[at as usize].relation =
                Relation::Overlaps(*owner, shared.iter().map(|(days, _)| days.days() as u16).sum());
        }
        let mut from = period.from;
        for (days, _) in shared.iter().rev() {
            billed.extend((from < days.from).then_some((from, (days.from.add_days(-1), at))));
            from = days.to.add_days(1);
        }
        billed.extend((from <= period.to).then_some((from, (period.to, at))));
    }
}
