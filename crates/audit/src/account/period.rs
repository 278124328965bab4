//! Shares out the balance of one period among its lines, which are in the order billed.

use std::collections::{HashMap, HashSet};

use gas_tariff_bills::sites::key_of_words as key;
use gas_tariff_model::value::Money;
use gas_tariff_table::{Component, Mark};

use super::identity::may_be_one;
use super::{ADDS_UP, CANCELS_UNKNOWN, Entry, Standing, net_off, together};
use crate::cause::{Cause, CauseKind};
use crate::check::Checker;
use crate::evidence::CheckedAgainst;

/// A charge's cancellation is looked for among so many of the lines after it.
const NEAR: usize = 8;

fn positions<'a>(lines: &[Entry<'a>], test: impl Fn(&Entry<'a>) -> bool) -> Vec<usize> {
    (0..lines.len()).filter(|&at| test(&lines[at])).collect()
}

pub(super) fn settle(lines: &mut [Entry<'_>], checker: &mut Checker<'_>) {
    keep_findings(lines);
    let counted = positions(lines, |entry| entry.counts() && !(entry.is_credit() && entry.share.is_in_doubt));
    if counted.len() < 2 || lines[0].line.site.is_empty() || !lines.iter().any(Entry::is_charge) {
        return;
    }
    if counted.iter().map(|&at| lines[at].line.amount).sum::<Money>() == Money::ZERO
        && lines.iter().any(Entry::is_credit)
    {
        let note = "The credits for these days cancel their charges.";
        return counted.into_iter().for_each(|at| lines[at].set_aside(Standing::Netted, note.into()));
    }
    // Without reads, the gas of a row that is billed twice would seem to justify it.
    let repeats = find_repeats(lines);
    let may_add_up = repeats.is_empty() || together::read(lines, &counted).is_some();
    if may_add_up && together::balance(lines, &counted, checker).is_ok_and(|sum| sum.over == Money::ZERO) {
        return counted.into_iter().for_each(|at| lines[at].decide(Money::ZERO, None, ADDS_UP));
    }
    let mut rest = vec![true; lines.len()];
    for (first, again) in repeats {
        let surplus = if rest[first] && short_credit(lines, first).is_some() { first } else { again };
        rest[surplus] = false;
        bill_twice(lines, first, again, surplus);
    }
    let bills = whole_bills(lines, &rest);
    let kept = bills.iter().copied().max_by_key(|&at| {
        let Entry { line, order, .. } = &lines[at];
        // Failing a re-bill, only the smaller of two charges is proved to be too much.
        ((line.mark == Mark::Rebill).then_some(*order), line.right(), std::cmp::Reverse(*order))
    });
    let replaced = Vec::from_iter(bills.into_iter().filter(|&at| Some(at) != kept));
    replaced.iter().for_each(|&at| rest[at] = false);
    // A credit with a replaced bill's gas is for that bill.
    let gases = HashSet::<_>::from_iter(replaced.iter().map(|&at| lines[at].line.gas));
    let is_part = |&at: &usize| rest[at] && !(lines[at].is_credit() && gases.contains(&lines[at].line.gas));
    let parts = Vec::from_iter(counted.into_iter().filter(is_part));
    together::share(lines, &parts, kept, checker);
    for (kept, other) in kept.into_iter().cycle().zip(replaced) {
        bill_twice(lines, kept.min(other), kept.max(other), other);
    }
}

/// Nets each credit off a charge of the same amount. That is the latest one that is not a re-bill.
pub(super) fn reverse(lines: &mut [Entry<'_>]) {
    let mut charges = positions(lines, Entry::is_charge);
    charges.sort_by_key(|&at| lines[at].line.mark != Mark::Rebill);
    let are_rebills = charges.iter().all(|&at| lines[at].line.mark == Mark::Rebill);
    let mut by_amount = HashMap::<_, Vec<usize>>::new();
    charges.into_iter().for_each(|at| by_amount.entry(lines[at].line.amount).or_default().push(at));
    for at in positions(lines, Entry::is_credit) {
        if are_rebills && lines[at].share.note == CANCELS_UNKNOWN {
            lines[at].doubt(CANCELS_UNKNOWN);
        } else if let Some(charge) = by_amount.get_mut(&-lines[at].line.amount).and_then(Vec::pop)
            && let Ok([credit, charge]) = lines.get_disjoint_mut([at, charge])
        {
            net_off(credit, charge);
        }
    }
}

/// What the user's records showed of a cancelled line still holds for a re-bill audited without them.
/// So does what they showed of these days when a credit was audited.
fn keep_findings(lines: &mut [Entry<'_>]) {
    let is_finding = |Entry { line, share, .. }: &&Entry<'_>| match line.is_credit() {
        true => line.check.against.has_reads() && share.standing == Standing::Counts,
        false => line.check.over > Some(Money::ZERO) && share.standing == Standing::Netted,
    };
    let Some(found) = lines.iter().rfind(is_finding).map(|entry| entry.line.clone()) else { return };
    let [at] = positions(lines, Entry::is_charge)[..] else { return };
    let entry = &mut lines[at];
    let is_comparable = found.check.against.has_reads() || found.gas == entry.line.gas;
    if is_comparable
        && found.check.against > CheckedAgainst::OtherRows
        && found.check.knows_more_than(&entry.line.check)
    {
        let over = entry.line.amount - found.right().unwrap_or_default();
        let over = if over.abs() > super::ROUNDING { over } else { Money::ZERO };
        let text =
            format!("By our records these days come to {} ex GST.", (entry.line.amount - over).dollars());
        let cause = Cause::new(found.check.cause.map_or(CauseKind::Unknown, |cause| cause.kind), text);
        entry.decide(over, Some(cause), "It is checked against the records of another audit.");
        entry.share.against = found.check.against;
    }
}

/// Each charge that is the same again as an earlier one, after that one. Equal additions to a larger charge
/// are not repeats.
fn find_repeats(lines: &[Entry<'_>]) -> Vec<(usize, usize)> {
    let mut firsts = HashMap::new();
    let largest = lines
        .iter()
        .filter(|entry| entry.is_charge())
        .map(|entry| &entry.line)
        .max_by_key(|line| line.amount);
    let charges = positions(lines, |entry| {
        let Entry { line, share, .. } = entry;
        let is_addition = largest
            .is_some_and(|all| line.amount < all.amount && (line.name.is_empty() || line.name == all.name));
        entry.is_charge()
            && line.part < Component::Overrun
            && !(is_addition && (share.is_in_doubt || share.over < Money::ZERO))
    });
    let with_first = charges.into_iter().map(|at| {
        let line = &lines[at].line;
        (*firsts.entry((key(line.name), line.amount, line.gas, line.mark == Mark::TopUp)).or_insert(at), at)
    });
    with_first.filter(|&(first, at)| first != at && lines[at].line.amount > Money::ZERO).collect()
}

/// The charges that each come to a whole bill for their own gas, so that they cannot be parts of one.
fn whole_bills(lines: &[Entry<'_>], among: &[bool]) -> Vec<usize> {
    let any_has_gas = lines.iter().any(|entry| entry.is_charge() && entry.line.has_gas());
    let is_whole = |&at: &usize| {
        let Entry { line, share, .. } = &lines[at];
        let is_plausible =
            line.has_gas() || !any_has_gas || share.over == Money::ZERO && line.part == Component::Whole;
        let is_enough =
            share.over >= Money::ZERO || line.part == Component::Whole && short_credit(lines, at).is_some();
        among[at] && lines[at].is_charge() && !share.is_in_doubt && is_enough && is_plausible
    };
    (0..lines.len()).filter(is_whole).collect()
}

/// A later credit for most of a charge, which was presumably meant to cancel it.
fn short_credit(lines: &[Entry<'_>], charge: usize) -> Option<usize> {
    let is_for_most = |entry: &Entry<'_>| {
        entry.is_credit() && -(entry.share.over + entry.share.over) > lines[charge].line.amount
    };
    (charge + 1..lines.len()).take(NEAR).find(|&at| is_for_most(&lines[at]))
}

/// Two lines bill the same days, so all of the `surplus` one's amount is too much.
fn bill_twice(lines: &mut [Entry<'_>], first: usize, second: usize, surplus: usize) {
    let (mut amount, name) = (lines[surplus].line.amount, lines[first].name());
    let cancellation = short_credit(lines, surplus);
    let [one, other] = [&lines[first].line, &lines[second].line];
    let is_sure = other.mark == Mark::Rebill
        || cancellation.is_some()
        || other.is_exact && (other.service.is_empty() || one.amount == other.amount)
        // Two meters hardly ever have the same gas.
        || other.has_gas() && one.gas == other.gas;
    if may_be_one(one, other) || !is_sure {
        let why = "or be that line again, another meter or another job. Check it by hand.";
        let (is_either, note) = (
            may_be_one(one, other) && one.amount != other.amount,
            format!("This may repeat {}, {why}", lines[first].row_name()),
        );
        if is_either {
            lines[first].doubt(format!("This may be an older version of {}.", lines[second].row_name()));
        }
        return lines[second].doubt(note);
    }
    let is_rebill = other.mark == Mark::Rebill || one.amount != other.amount;
    let blamed = cancellation.unwrap_or(second);
    if blamed == surplus {
        lines[surplus].decide(Money::ZERO, None, "");
    } else if cancellation.is_none() && lines[surplus].share.over > lines[second].line.amount {
        // The later line is too small to answer for the first one's own overcharge.
        amount = amount - lines[surplus].share.over;
    } else {
        lines[surplus]
            .set_aside(Standing::Netted, format!("Replaced by {}.", lines[first + second - surplus].name()));
    }
    match cancellation {
        Some(at) => short_cancellation(lines, at, surplus, amount),
        None if is_rebill => lines[second].blame(amount, CauseKind::Duplicate, rebills(&name)),
        None => lines[second].blame(
            amount,
            CauseKind::Duplicate,
            format!("Duplicate of {name}: the same site and period."),
        ),
    }
}

pub(super) fn rebills(name: &str) -> String {
    format!("Duplicate: bills the days of {name} again, and that was never cancelled.")
}

/// A credit was meant to cancel a charge that has been billed again.
pub(super) fn short_cancellation(lines: &mut [Entry<'_>], credit: usize, charge: usize, extra: Money) {
    let [credited, charged] = [credit, charge].map(|at| lines[at].line.amount.abs().dollars());
    let text = format!("Credits {credited} to cancel {}, which charged {charged}.", lines[charge].name());
    lines[credit].blame(extra, CauseKind::Cancellation, text);
}
