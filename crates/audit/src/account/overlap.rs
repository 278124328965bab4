//! Finds the days that more than one of an account's periods bills.

use std::cmp::Reverse;
use std::collections::BTreeMap;

use gas_tariff_bills::sites::key_of_words as key;
use gas_tariff_model::value::text::count;
use gas_tariff_model::value::{Date, Exact, Money, Period};
use gas_tariff_table::{Component, Mark};

use super::identity::may_be_one;
use super::period::{rebills, short_cancellation};
use super::{Entry, Standing};
use crate::cause::CauseKind;

/// A period whose charges have been judged.
struct Bill {
    /// Its position among the periods, and those of its latest charge and of any cancellation in it.
    period: usize,
    charge: usize,
    cancellation: Option<usize>,
    days: Period,
    for_time: Money,
    /// Whether it charges too little, as a mere addition to another period's bill would.
    is_short: bool,
}

impl Bill {
    fn of(period: usize, lines: &[Entry<'_>]) -> Option<Self> {
        let is_judged = |entry: &Entry<'_>| {
            entry.is_charge() && !entry.share.is_in_doubt && entry.line.part != Component::Other
        };
        let charge = lines.iter().rposition(is_judged).filter(|_| !lines[0].line.site.is_empty())?;
        let is_cancellation = |entry: &Entry<'_>| entry.is_credit() && entry.share.over < Money::ZERO;
        Some(Self {
            period,
            charge,
            cancellation: lines.iter().position(is_cancellation),
            days: lines[charge].days?,
            for_time: lines.iter().rev().find_map(|entry| entry.line.check.for_time)?,
            is_short: lines.iter().any(|entry| entry.is_charge() && entry.share.over < Money::ZERO),
        })
    }
}

/// Whether an account has credits, each of its lines is right for its own days, and no day is billed twice.
pub(super) fn tiles(account: &[Entry<'_>]) -> bool {
    let counted = || account.iter().filter(|entry| entry.counts());
    let is_right =
        |entry: &Entry<'_>| entry.line.check.over == Some(Money::ZERO) && entry.days == entry.line.days;
    let mut changes = BTreeMap::<_, i32>::new();
    for (entry, days) in counted().filter_map(|entry| Some((entry, entry.days?))) {
        let change = if entry.is_credit() { -1 } else { 1 };
        *changes.entry(days.from).or_default() += change;
        *changes.entry(days.to.add_days(1)).or_default() -= change;
    }
    let once_or_never = changes
        .values()
        .try_fold(0, |times, change| Some(times + change).filter(|times| (0..=1).contains(times)));
    changes.len() > 2 && counted().any(Entry::is_credit) && counted().all(is_right) && once_or_never.is_some()
}

/// Whether a credit could be for a charge of another period, though it has charges or gas of its own.
pub(super) fn is_tangled(periods: &[&mut [Entry<'_>]]) -> bool {
    let charges = periods
        .iter()
        .enumerate()
        .filter_map(|(at, lines)| Some((lines.iter().find(|one| one.is_charge())?, at)));
    let Some((first, own)) = charges.min_by_key(|(charge, _)| charge.order) else { return false };
    periods.iter().enumerate().any(|(at, lines)| {
        let has_charge = lines.iter().any(Entry::is_charge);
        let shares_days = |credit: &Entry<'_>| {
            credit
                .days
                .zip(first.days)
                .and_then(|(one, other)| one.overlap(other))
                .is_some_and(|both| both.days() > 1)
        };
        at != own
            && lines
                .iter()
                .any(|one| one.is_credit() && (has_charge || one.line.has_gas()) && shares_days(one))
    })
}

/// Each day belongs to one period: a re-bill's, or else the first that billed it. Another period that has
/// it overcharges by its daily charges, or by its whole bill if that has plainly been replaced.
pub(super) fn settle(periods: &mut [&mut [Entry<'_>]], slack: Money) {
    let mut bills = Vec::from_iter(periods.iter().enumerate().filter_map(|(at, lines)| Bill::of(at, lines)));
    bills.sort_by_key(|bill| {
        let Entry { line, order, .. } = &periods[bill.period][bill.charge];
        let rebill = (line.mark == Mark::Rebill).then_some(*order);
        let read_days = line.check.against.has_reads().then(|| bill.days.days());
        (bill.is_short, bill.cancellation.is_some(), Reverse(rebill), Reverse(read_days), *order)
    });
    let mut owners = BTreeMap::new();
    for (at, bill) in bills.iter().enumerate() {
        let Some((owner, twice)) = claim(&mut owners, bill.days, (!bill.is_short).then_some(at)) else {
            continue;
        };
        let owner: &Bill = &bills[owner];
        let [own, other] =
            periods.get_disjoint_mut([bill.period, owner.period]).expect("they are two periods");
        let (line, first) = (&own[bill.charge].line, &other[owner.charge].line);
        let is_rebilled = first.mark == Mark::Rebill || bill.cancellation.is_some();
        let is_sure = (is_rebilled || line.is_exact) && !may_be_one(line, first);
        let are_read = line.check.against.has_reads() && first.check.against.has_reads();
        let is_named = first.mark == Mark::Rebill && !line.id.is_empty() && key(line.id) == key(first.old_id);
        let is_replaced = is_named || twice == bill.days.days() && (is_rebilled || are_read);
        let daily = Money::round(Exact::from(bill.for_time) * Exact::ratio(twice, bill.days.days()))
            .unwrap_or_default();
        if twice == 1 && line.is_between_reads != first.is_between_reads {
            // They only count the days between reads from different ends.
        } else if bill.is_short {
            let (entry, name) = (&mut own[bill.charge], other[owner.charge].name());
            if (entry.share.over + daily).abs() <= slack {
                entry.decide(Money::ZERO, None, format!("It overlaps {name}, but no day is charged twice."));
            } else if twice > 1 {
                entry.doubt(format!("It overlaps {name}, and may be an addition to that. Check it by hand."));
            }
        } else if !is_sure {
            let why = "or be for another meter. Check it by hand.";
            own[bill.charge]
                .doubt(format!("This may repeat days of {}, {why}", other[owner.charge].row_name()));
        } else if is_replaced {
            replace(own, bill, &mut other[owner.charge]);
        } else {
            let (one, other) = (&mut own[bill.charge], &mut other[owner.charge]);
            let (first, later) = if one.order < other.order { (one, other) } else { (other, one) };
            let (name, days, amount) = (first.name(), count(twice, "day"), daily.dollars());
            let text = format!(
                "Overlaps {name} by {days}, so {amount} of daily charges is billed twice. Check the gas too."
            );
            later.blame(daily, CauseKind::Overlap, text);
        }
    }
}

/// Every charge of a period is too much. The blame is its cancellation's, or else the later bill's.
fn replace<'a>(lines: &mut [Entry<'a>], bill: &Bill, by: &mut Entry<'a>) {
    let (name, is_later) = (lines[bill.charge].name(), by.order < lines[bill.charge].order);
    let right: Money = lines
        .iter()
        .filter(|one| one.counts() && !one.share.is_in_doubt)
        .map(|one| one.line.amount - one.share.over)
        .sum();
    if is_later && bill.cancellation.is_none() {
        return lines[bill.charge].blame(right, CauseKind::Duplicate, rebills(&by.name()));
    }
    let extra = right + lines[bill.charge].share.over;
    lines[bill.charge].set_aside(Standing::Netted, format!("Replaced by {}.", by.name()));
    match bill.cancellation {
        Some(credit) => short_cancellation(lines, credit, bill.charge, extra),
        None => by.blame(extra, CauseKind::Duplicate, rebills(&name)),
    }
}

/// Gives a period's free days to `owner`, and returns the first owner of the rest and how many they are.
/// The runs of days in `owners` never overlap, and are listed by their first day.
fn claim(
    owners: &mut BTreeMap<Date, (Period, usize)>,
    days: Period,
    owner: Option<usize>,
) -> Option<(usize, u32)> {
    let latest_first = owners.range(..=days.to).rev();
    let taken =
        Vec::from_iter(latest_first.map_while(|(_, &(run, owner))| Some((days.overlap(run)?, owner))));
    let mut from = days.from;
    let after = Period { from: days.to.add_days(1), to: days.to };
    for run in taken.iter().rev().map(|&(run, _)| run).chain([after]) {
        let free = Period { from, to: run.from.add_days(-1) };
        owners.extend(owner.filter(|_| free.from <= free.to).map(|owner| (from, (free, owner))));
        from = run.to.add_days(1);
    }
    Some((taken.last()?.1, taken.iter().map(|(run, _)| run.days()).sum()))
}
