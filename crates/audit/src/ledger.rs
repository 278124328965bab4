//! Every row of this invoice and the earlier ones, reduced to what links it to the others.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use gas_tariff_bills::sites::{SiteId, key_with, supply_key};
use gas_tariff_model::Error;
use gas_tariff_model::value::{Date, Gigajoules, Money, Period};
use gas_tariff_pricing::billing::Amounts;
use gas_tariff_pricing::{Catalogue, Request};
use gas_tariff_table::requests::{Component, RowReader};
use gas_tariff_table::{Chunk, Mapping, Role, Row, Run, Table, mirn};

use super::billed::{Adjustment, Billed};
use super::evidence::has_haulage;
use super::invoiced::{Invoiced, Mention};
use super::judge::read;
use super::reconcile::reconcile;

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
    /// It has another's site and days, but could be another meter's or another job.
    MayRepeat(u32),
    /// The very same line, in another of the files.
    Copy(u32),
    /// With the number of days billed twice.
    Overlaps {
        other: u32,
        days: u16,
    },
}

/// One row. Keys are zero where the row has no such id.
#[derive(Debug, Clone, Copy)]
pub(super) struct Record {
    pub subject: u64,
    /// The row's own transaction or, for a cancellation, the one that it cancels.
    pub transaction: u64,
    pub invoice: u64,
    pub cents: i64,
    pub gas: Gigajoules,
    pub period: Option<Period>,
    pub row: u32,
    pub file: u16,
    /// The name of its charge, which tells a fixed charge's row from that of the gas.
    pub charge: u16,
    /// Which of the tables that were read together it is in.
    pub part: u8,
    pub component: Component,
    pub adjustment: Adjustment,
    pub has_gas: bool,
    /// Whether its subject and days can be only one thing: a MIRN's haulage, or a dated job.
    pub is_sure: bool,
    pub relation: Relation,
}

// An audit holds a record for every row at once.
const _: () = assert!(size_of::<Record>() <= 72);

impl Record {
    pub fn ex_gst(&self) -> Money {
        Money::from_cents(self.cents)
    }

    pub fn gas(&self) -> Option<Gigajoules> {
        self.has_gas.then_some(self.gas)
    }

    /// Whether it charges for a period afresh. A re-bill may be for one that is long past.
    pub(crate) fn is_new_charge(&self) -> bool {
        self.adjustment == Adjustment::New && self.cents > 0
    }

    pub fn cancels(&self) -> bool {
        self.adjustment == Adjustment::Cancel
    }
}

#[derive(Default)]
pub(super) struct Ledger {
    records: Vec<Record>,
    /// Where each file's records start. The last file is the invoice being audited.
    starts: Vec<usize>,
    /// Each file's layout, to name its rows.
    mappings: Vec<Mapping>,
    /// The rows that share a period, by the first of them.
    shared: HashMap<u32, Vec<u32>>,
    /// The MDQ and MHQ of the rows that name their charge, by file and row.
    capacities: HashMap<(u16, u32), [Option<Gigajoules>; 2]>,
    /// The months that the invoices are dated in.
    months: BTreeSet<Date>,
    /// What all the files bill, including GST, by their rows' names for the network.
    billed: BTreeMap<String, Money>,
    /// The same, without the last file.
    earlier_billed: BTreeMap<String, Money>,
}

/// What the earlier invoices bill, and the months of all the files.
#[derive(Debug, Clone)]
pub(super) struct History {
    pub earlier: BTreeMap<String, Money>,
    pub months: u32,
}

impl Ledger {
    /// Adds a file. Its identifiers go to `invoiced`.
    pub fn add(
        &mut self,
        catalogue: &Catalogue,
        table: &mut Table<'_>,
        defaults: &Request,
        mut invoiced: Option<&mut Invoiced>,
        run: &Run<'_>,
    ) -> Result<(), Error> {
        let (file, wants_ids) = (self.starts.len() as u16, invoiced.is_some());
        self.starts.push(self.records.len());
        self.mappings.push(table.mapping().clone());
        self.records.reserve_exact(table.row_count());
        self.earlier_billed = self.billed.clone();
        let reader = RowReader::new(catalogue, table.mapping(), defaults);
        let read_chunk = |reader: &mut RowReader<'_>, chunk: &Chunk<'_>| {
            let (mut ledger, mut own) = (Self::default(), Invoiced::default());
            chunk.rows().for_each(|ref row| {
                let record = ledger.add_row(catalogue, reader, row, file);
                if wants_ids {
                    let (ids, supply) = (SiteId::of(row), supply_key(row));
                    let is_charge = record.cents > 0 && has_haulage(&reader.request);
                    let (supply, charged) =
                        ((supply ^ supply >> 32) as u32, record.period.filter(|_| is_charge));
                    own.has_mirns |= ids.mirn != 0;
                    own.mentions.extend(ids.each().map(|id| Mention { id, supply, charged }));
                }
            });
            (ledger, own)
        };
        let append = |(chunk, own): (Self, Invoiced)| {
            self.records.extend(chunk.records);
            self.capacities.extend(chunk.capacities);
            self.months.extend(chunk.months);
            for (network, amount) in chunk.billed {
                *self.billed.entry(network).or_default() += amount;
            }
            if let Some(invoiced) = &mut invoiced {
                invoiced.has_mirns |= own.has_mirns;
                invoiced.mentions.extend(own.mentions);
            }
            Ok(())
        };
        table.map_chunks(run, || reader.clone(), read_chunk, append)
    }

    fn add_row(
        &mut self,
        catalogue: &Catalogue,
        reader: &mut RowReader<'_>,
        row: &Row<'_>,
        file: u16,
    ) -> Record {
        let adjustment = Adjustment::of(row).unwrap_or(Adjustment::New);
        let cancels = adjustment == Adjustment::Cancel;
        // The verdict reports what cannot be read. Here such a row still bills the days that it has.
        let _ = read(reader, row, catalogue);
        let request = &reader.request;
        let amounts = match Billed::of(row, catalogue.reference()) {
            Ok(billed) if cancels => billed.as_credit(),
            Ok(billed) => billed.amounts,
            Err(_) => Amounts::default(),
        };
        match self.billed.get_mut(&request.network) {
            Some(billed) => *billed += amounts.inc_gst,
            None => drop(self.billed.insert(request.network.clone(), amounts.inc_gst)),
        }
        if let Ok(Some(date)) = row.date(Role::TransactionDate) {
            self.months.insert(date.first_of_month());
        }
        let key = |role| mirn::key(row.text(role));
        let is_service = !has_haulage(request);
        let component = if is_service { Component::Whole } else { Component::named(row.text(Role::Service)) };
        if component != Component::Whole && request.mdq.or(request.mhq).is_some() {
            self.capacities.insert((file, row.number), [request.mdq, request.mhq]);
        }
        let has_day = !row.text(Role::ServiceDate).is_empty()
            || row.text(Role::From) == row.text(Role::To) && !row.text(Role::To).is_empty();
        let record = Record {
            subject: subject(row, request, component, amounts.ex_gst),
            transaction: key(if cancels { Role::OldTransaction } else { Role::Transaction }),
            invoice: key(if cancels { Role::OldInvoice } else { Role::Invoice }),
            cents: amounts.ex_gst.cents() as i64,
            gas: request.gj.unwrap_or_default(),
            period: request.period().ok(),
            row: row.number,
            file,
            charge: key(Role::Service) as u16,
            part: row.mapping.sheet_of(row.number) as u8,
            component,
            adjustment,
            has_gas: request.gj.is_some(),
            is_sure: if is_service {
                has_day
            } else {
                !row.text(Role::Mirn).is_empty() || mirn::site_key(row) == 0
            },
            relation: Relation::None,
        };
        self.records.push(record);
        record
    }

    pub(crate) fn earlier_files(&self) -> usize {
        self.starts.len().saturating_sub(1)
    }

    pub fn history(&self) -> History {
        // An invoice without dates is taken to be for one month.
        let months = if self.months.is_empty() { self.starts.len() } else { self.months.len() };
        History { earlier: self.earlier_billed.clone(), months: months as u32 }
    }

    /// The audited invoice's own records.
    pub fn own(&self) -> &[Record] {
        &self.records[self.starts[self.earlier_files()]..]
    }

    /// How a row of the audited invoice stands to the others.
    pub fn relation(&self, row: u32) -> Relation {
        let own = self.own();
        own.binary_search_by_key(&row, |record| record.row).map_or(Relation::None, |at| own[at].relation)
    }

    /// Whether a record is that of this row of the audited invoice.
    pub(crate) fn is_own_row(&self, at: u32, row: u32) -> bool {
        (usize::from(self.record(at).file), self.record(at).row) == (self.earlier_files(), row)
    }

    /// A digest of the invoice's amounts and days. It is the same in any order, and in every release.
    pub fn digest(&self) -> String {
        let of = |record: &Record| {
            let day = record.period.map_or(0, |period| period.to.days_since(Date::default()));
            let mixed = (record.cents as u64 ^ (day as u64) << 40).wrapping_mul(0x9e37_79b9_7f4a_7c15);
            mixed ^ mixed >> 29
        };
        format!("{:016x}", self.own().iter().map(of).fold(0, u64::wrapping_add))
    }

    pub fn record(&self, at: u32) -> &Record {
        &self.records[at as usize]
    }

    /// As in "row 7" or "row 7 of earlier invoice 2".
    pub fn name(&self, at: u32) -> String {
        let record = self.record(at);
        let row = self.mappings[usize::from(record.file)].row_name(record.row);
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

    /// The rows that share a period with this first one, and that one.
    pub(crate) fn sharing(&self, first: u32) -> Vec<&Record> {
        self.shared[&first].iter().map(|&at| self.record(at)).collect()
    }

    pub fn capacity(&self, record: &Record) -> Option<[Option<Gigajoules>; 2]> {
        self.capacities.get(&(record.file, record.row)).copied()
    }
}

/// What a row bills for. Only rows with the same subject can repeat or overlap one another.
fn subject(row: &Row<'_>, request: &Request, component: Component, ex_gst: Money) -> u64 {
    let supply =
        if mirn::site_key(row) == 0 { mirn::key(row.text(Role::Transaction)) } else { supply_key(row) };
    let states_gas = row.mapping.has_any(&Role::GAS) || row.mapping.has_any(&[Role::CurrentIndex]);
    let has_quantity = request.gj.is_some() || request.daily_gj.is_some() || request.mdq.is_some();
    let has_gas = request.gj.is_some_and(|gas| gas != Gigajoules::ZERO);
    let is_apart = match component {
        Component::Overrun => true,
        Component::Other => !has_gas && row.text(Role::Mdq).is_empty(),
        Component::Whole => states_gas && !has_quantity,
        Component::Time | Component::Gas => false,
    };
    if supply == 0 {
        0
    } else if !has_haulage(request) {
        request
            .services
            .iter()
            .fold(key_with(supply, row.text(Role::Job)), |key, (service, _)| key_with(key, service))
    } else if is_apart {
        // It is not haulage, so only the same again repeats it.
        key_with(key_with(supply, row.text(Role::Service)), &ex_gst.abs().to_string())
    } else {
        supply
    }
}
