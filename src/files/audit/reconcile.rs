//! Finds how the rows of a ledger stand to one another.

use std::collections::{BTreeMap, HashMap};

use super::ledger::{Record, Relation};
use crate::value::{Date, Money, Period};

/// Nets off cancellations, and then finds what is still billed twice. It returns the sum of each
/// set of rows that share a period, by the first of them.
pub(super) fn reconcile(records: &mut [Record]) -> HashMap<u32, Money> {
    for_groups(records, |record| record.transaction, net_off);
    for record in records.iter_mut().filter(|record| record.relation == Relation::None) {
        if record.cancels {
            record.relation = Relation::CancelsUnknown;
        } else if record.cents < 0 {
            record.relation = Relation::Credit;
        }
    }
    let mut shared = HashMap::new();
    for_groups(
        records,
        |record| record.subject,
        |records, group| {
            net_off_by_period(records, group);
            find_repeats(records, group, &mut shared);
        },
    );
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
        let group;
        (group, rest) =
            rest.split_at(rest.iter().take_while(|&&at| key(&records[at as usize]) == own).count());
        if group.len() > 1 {
            visit(records, group);
        }
    }
}

/// Pairs each cancellation in a group of one transaction id with the row that it cancels. Ids can
/// recur from invoice to invoice, so the old invoice number, where given, must match too.
fn net_off(records: &mut [Record], group: &[u32]) {
    if !group.iter().any(|&at| records[at as usize].cancels) {
        return;
    }
    let (cancellations, charges): (Vec<u32>, Vec<u32>) =
        group.iter().partition(|&&at| records[at as usize].cancels);
    // Each charge is listed under its invoice, and under zero for a cancellation that names none.
    let mut open: HashMap<u64, (u32, Vec<u32>)> = HashMap::new();
    for &at in &charges {
        for invoice in [0, records[at as usize].invoice] {
            open.entry(invoice).or_insert((at, Vec::new())).1.push(at);
        }
    }
    let unnumbered = charges.iter().all(|&at| records[at as usize].invoice == 0);
    for at in cancellations {
        let invoice = if unnumbered { 0 } else { records[at as usize].invoice };
        records[at as usize].relation = match open.get_mut(&invoice) {
            None => Relation::CancelsUnknown,
            Some((first, waiting)) => match last_standing(records, waiting) {
                None => Relation::CancelsAgain(*first),
                Some(old) => {
                    records[old as usize].relation = Relation::CancelledBy(at);
                    Relation::Cancels(old)
                }
            },
        };
    }
}

/// In one site's rows, pairs each credit that names no transaction with the latest earlier charge for
/// its period: one of the same amount or, for a row marked as a cancellation, of any.
fn net_off_by_period(records: &mut [Record], group: &[u32]) {
    let mut open: BTreeMap<_, Vec<u32>> = BTreeMap::new();
    for &at in group {
        let record = records[at as usize];
        let Some(Period { from, to }) = record.period else { continue };
        let keys = [(from, to, Some(record.cents.abs()), 0), (from, to, None, record.charge)];
        if record.relation == Relation::None {
            keys.into_iter().for_each(|key| open.entry(key).or_default().push(at));
        } else if record.relation == Relation::Credit || (record.cancels && record.transaction == 0) {
            let mut keys = keys.iter().take(1 + usize::from(record.cancels));
            if let Some(old) = keys.find_map(|key| last_standing(records, open.get_mut(key)?)) {
                records[old as usize].relation = Relation::CancelledBy(at);
                records[at as usize].relation = Relation::Cancels(old);
            }
        }
    }
}

fn last_standing(records: &[Record], waiting: &mut Vec<u32>) -> Option<u32> {
    std::iter::from_fn(|| waiting.pop()).find(|&old| records[old as usize].relation == Relation::None)
}

/// In one site's rows, in the order billed, marks each that bills days already billed.
fn find_repeats(records: &mut [Record], group: &[u32], shared: &mut HashMap<u32, Money>) {
    let (mut periods, mut charges) = (BTreeMap::new(), BTreeMap::new());
    // Runs that never overlap: their first day, and their last day and the row that first billed them.
    let mut billed: BTreeMap<Date, (Date, u32)> = BTreeMap::new();
    for &at in group {
        let record = records[at as usize];
        let (Some(period), Relation::None) = (record.period, record.relation) else { continue };
        let first = *periods.entry((period.from, period.to)).or_insert(at);
        let same = *charges.entry((first, record.charge)).or_insert(at);
        if first != at {
            let opener = records[first as usize];
            if same != at {
                records[at as usize].relation = Relation::Repeats(same);
            } else if record.charge == 0 || opener.charge == 0 || record.file != opener.file {
                records[at as usize].relation = Relation::Repeats(first);
            } else {
                *shared.entry(first).or_insert(opener.ex_gst()) += record.ex_gst();
                records[at as usize].relation = Relation::Shares(first);
                records[first as usize].relation = Relation::Shares(first);
            }
            continue;
        }
        let touching = billed.range(..=period.to).rev().take_while(|(_, (to, _))| *to >= period.from);
        let twice: Vec<_> = touching
            .filter_map(|(&from, &(to, owner))| Some((period.overlap(Period { from, to })?, owner)))
            .collect();
        if let Some((_, owner)) = twice.last() {
            records[at as usize].relation =
                Relation::Overlaps(*owner, twice.iter().map(|(days, _)| days.days() as u16).sum());
        }
        let mut from = period.from;
        for (days, _) in twice.iter().rev() {
            billed.extend((from < days.from).then_some((from, (days.from.add_days(-1), at))));
            from = days.to.add_days(1);
        }
        billed.extend((from <= period.to).then_some((from, (period.to, at))));
    }
}
