//! Finds how the rows of a ledger stand to one another.

use std::collections::{BTreeMap, HashMap};

use gas_tariff_model::value::{Date, Gigajoules, Period};
use gas_tariff_table::requests::Component;

use super::billed::Adjustment;
use super::ledger::{Record, Relation};

/// Nets off cancellations, and then finds what is still billed twice. It returns each set
/// of rows that share a period, by the first of them.
pub(super) fn reconcile(records: &mut [Record]) -> HashMap<u32, Vec<u32>> {
    for_groups(
        records,
        |record| record.transaction,
        |records, group| {
            find_copies(records, group);
            net_off(records, group);
        },
    );
    for record in records.iter_mut().filter(|record| record.relation == Relation::None) {
        if record.cancels() {
            record.relation = Relation::CancelsUnknown;
        } else if record.cents < 0 {
            record.relation = Relation::Credit;
        }
    }
    let mut shared = HashMap::new();
    let subject = |record: &Record| record.subject;
    for_groups(records, subject, |records, group| {
        net_off_by_period(records, group);
        find_repeats(records, group, &mut shared);
    });
    shared
}

/// Visits each set of two or more rows that have one key, in the order billed. Zero is no key.
fn for_groups(records: &mut [Record], key: fn(&Record) -> u64, mut visit: impl FnMut(&mut [Record], &[u32])) {
    let mut order: Vec<u32> =
        (0..records.len() as u32).filter(|&at| key(&records[at as usize]) != 0).collect();
    order.sort_unstable_by_key(|&at| (key(&records[at as usize]), at));
    let mut rest = &order[..];
    while let Some(&first) = rest.first() {
        let own = key(&records[first as usize]);
        let size = rest.iter().take_while(|&&at| key(&records[at as usize]) == own).count();
        if size > 1 {
            visit(records, &rest[..size]);
        }
        rest = &rest[size..];
    }
}

/// In a group of one transaction id, marks each line that another file has too. That of the audited
/// invoice is the one that stands.
fn find_copies(records: &mut [Record], group: &[u32]) {
    let mut standing: HashMap<_, u32> = HashMap::new();
    for &at in group {
        let record = records[at as usize];
        let key = (record.invoice, record.subject, record.cents, record.period.map(|days| days.to));
        let first = *standing.entry(key).or_insert(at);
        let other = records[first as usize];
        if record.file != other.file && record.invoice != 0 {
            records[first as usize].relation = Relation::Copy(at);
            standing.insert(key, at);
        } else if record.part != other.part && record.invoice != 0 {
            records[at as usize].relation = Relation::Copy(first);
        }
    }
}

/// Pairs each cancellation in a group of one transaction id with the row that it cancels. An id can
/// recur from invoice to invoice, so the old invoice number, where given, must match too.
fn net_off(records: &mut [Record], group: &[u32]) {
    if !group.iter().any(|&at| records[at as usize].cancels()) {
        return;
    }
    let (cancellations, charges): (Vec<u32>, Vec<u32>) = group
        .iter()
        .filter(|&&at| records[at as usize].relation == Relation::None)
        .partition(|&&at| records[at as usize].cancels());
    // Each charge is listed under its invoice, and under zero for a cancellation that names none.
    let mut open: HashMap<u64, Vec<u32>> = HashMap::new();
    let mut first = HashMap::new();
    for &at in &charges {
        for invoice in [0, records[at as usize].invoice] {
            open.entry(invoice).or_default().push(at);
            first.entry(invoice).or_insert(at);
        }
    }
    let unnumbered = charges.iter().all(|&at| records[at as usize].invoice == 0);
    for at in cancellations {
        let invoice = if unnumbered { 0 } else { records[at as usize].invoice };
        if !cancel_latest(records, open.get_mut(&invoice), at)
            && let Some(&first) = first.get(&invoice)
        {
            records[at as usize].relation = Relation::CancelsAgain(first);
        }
    }
}

/// In one site's rows, pairs each credit that names no transaction with the latest earlier charge for
/// its period: one of the same amount or, for a row marked as a cancellation, of any.
fn net_off_by_period(records: &mut [Record], group: &[u32]) {
    let names_none = |record: &Record| {
        record.relation == Relation::Credit || (record.cancels() && record.transaction == 0)
    };
    if !group.iter().any(|&at| names_none(&records[at as usize])) {
        return;
    }
    let mut by_amount: BTreeMap<_, Vec<u32>> = BTreeMap::new();
    let mut by_charge: BTreeMap<_, Vec<u32>> = BTreeMap::new();
    for &at in group {
        let record = records[at as usize];
        let Some(Period { from, to }) = record.period else { continue };
        let amount = (from, to, record.cents.abs());
        let charge = (from, to, record.charge);
        if record.relation == Relation::None {
            by_amount.entry(amount).or_default().push(at);
            by_charge.entry(charge).or_default().push(at);
        } else if names_none(&record) {
            let paired = cancel_latest(records, by_amount.get_mut(&amount), at);
            if !paired && record.cancels() {
                cancel_latest(records, by_charge.get_mut(&charge), at);
            }
        }
    }
}

/// Pairs a credit with the latest of these charges that still stands, and says whether there was one.
fn cancel_latest(records: &mut [Record], charges: Option<&mut Vec<u32>>, credit: u32) -> bool {
    let Some(charges) = charges else { return false };
    while let Some(charge) = charges.pop() {
        if records[charge as usize].relation == Relation::None {
            records[charge as usize].relation = Relation::CancelledBy(credit);
            records[credit as usize].relation = Relation::Cancels(charge);
            return true;
        }
    }
    false
}

/// In one site's rows, in the order billed, marks each that bills days already billed.
fn find_repeats(records: &mut [Record], group: &[u32], shared: &mut HashMap<u32, Vec<u32>>) {
    let mut periods = BTreeMap::new();
    let mut charges = BTreeMap::new();
    let mut billed = BTreeMap::new();
    for &at in group {
        let record = records[at as usize];
        let (Some(period), Relation::None) = (record.period, record.relation) else { continue };
        let first = *periods.entry((period.from, period.to)).or_insert(at);
        let twin = *charges.entry((first, record.charge, record.cents)).or_insert(at);
        let opener = records[first as usize];
        let is_one_billing = (record.file, record.adjustment) == (opener.file, opener.adjustment);
        let is_other_part = record.component != opener.component
            && [record, opener].iter().all(|one| matches!(one.component, Component::Time | Component::Gas));
        let is_sure = record.is_sure || record.adjustment == Adjustment::Rebill;
        records[at as usize].relation = if first == at {
            match find_overlap(&mut billed, period, at) {
                Relation::Overlaps { other, .. } if !is_sure => Relation::MayRepeat(other),
                relation => relation,
            }
        } else if twin != at {
            // Two meters hardly ever have the same gas, but one job can be done twice.
            let has_gas = record.gas().is_some_and(|gas| gas != Gigajoules::ZERO);
            if is_sure || has_gas { Relation::Repeats(twin) } else { Relation::MayRepeat(twin) }
        } else if is_one_billing || is_other_part {
            shared.entry(first).or_insert_with(|| vec![first]).push(at);
            records[first as usize].relation = Relation::Shares(first);
            Relation::Shares(first)
        } else if is_sure {
            Relation::Repeats(first)
        } else {
            Relation::MayRepeat(first)
        };
    }
}

/// Some days, and the row that first billed them.
struct BilledDays {
    days: Period,
    by: u32,
}

/// Adds a row's new days to `billed`, whose runs never overlap and are listed by their first day.
fn find_overlap(billed: &mut BTreeMap<Date, BilledDays>, period: Period, at: u32) -> Relation {
    let latest_first = billed.range(..=period.to).rev();
    let twice: Vec<_> = latest_first
        .map_while(|(_, run)| Some(BilledDays { days: period.overlap(run.days)?, by: run.by }))
        .collect();
    let mut add = |from, to| {
        if from <= to {
            billed.insert(from, BilledDays { days: Period { from, to }, by: at });
        }
    };
    let mut from = period.from;
    for run in twice.iter().rev() {
        add(from, run.days.from.add_days(-1));
        from = run.days.to.add_days(1);
    }
    add(from, period.to);
    let days = twice.iter().map(|run| run.days.days() as u16).sum();
    twice.last().map_or(Relation::None, |earliest| Relation::Overlaps { other: earliest.by, days })
}
