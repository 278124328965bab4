//! Sets credits and undercharges against overcharges.

use std::collections::{HashMap, HashSet};

use gas_tariff_model::value::Money;
use gas_tariff_table::Mark;

use super::{Entry, in_one_account, net_off};

/// Uses what each period has left over: where it fits exactly, then in its account, and then at its site.
pub(super) fn across_periods(site: &mut [Entry<'_>], slack: Money) {
    refund_services(site);
    offset_equal_credits(site);
    site.chunk_by_mut(in_one_account).for_each(|account| offset(account, slack, |_| true));
    if site[0].line.site.is_empty() {
        return;
    }
    site.sort_by_key(|entry| (entry.subject, entry.order));
    site.chunk_by_mut(|one, next| one.subject == next.subject).for_each(|lines| catch_up(lines, slack));
    // A credit for no period in particular may be for anything that was billed before it.
    site.sort_by_key(|entry| entry.order);
    offset(site, slack, |entry| {
        entry.is_credit()
            && entry.line.service.is_empty()
            && entry.line.mark != Mark::Cancel
            && entry.days.is_none_or(|days| days.days() == 1)
    });
    site.sort_by_key(|entry| entry.account);
}

/// One bill's estimate of the gas is made up for by another.
fn catch_up(lines: &mut [Entry<'_>], slack: Money) {
    let is_for_gas = |entry: &Entry<'_>| entry.is_charge() && entry.line.misses_reads();
    // The bill before was not checked against reads, or another may be for negative gas.
    let unread = lines.iter().filter(|entry| entry.is_charge() && !entry.line.check.against.has_reads());
    let ends: HashSet<_> = unread.filter_map(|entry| Some(entry.days?.to)).collect();
    let is_negative = |entry: &Entry<'_>| {
        entry.is_credit()
            && entry.share.over < Money::ZERO
            && entry.line.mark == Mark::Credit
            && entry.line.misses_reads()
    };
    let has_negative = lines.iter().any(is_negative);
    lines.sort_by_key(|entry| !is_for_gas(entry));
    let count = lines.partition_point(is_for_gas);
    offset(&mut lines[..count], slack, |_| true);
    for entry in lines[..count].iter_mut().filter(|entry| entry.share.over > Money::ZERO) {
        if has_negative || entry.days.is_some_and(|days| ends.contains(&days.from.add_days(-1))) {
            entry.doubt("Its gas may make up for another bill's. Audit both bills with your reads.");
        }
    }
}

/// The refund of a service may be dated after the job.
fn refund_services(site: &mut [Entry<'_>]) {
    let mut jobs = HashMap::<_, Vec<usize>>::new();
    for at in 0..site.len() {
        let Entry { line, subject, share, .. } = &site[at];
        if line.service.is_empty() || !site[at].counts() {
            continue;
        }
        let equal = jobs.entry((*subject, line.amount.abs())).or_default();
        if !line.is_credit() {
            equal.push(at);
        } else if share.over == line.amount
            && let Some(Ok([credit, job])) = equal.pop().map(|job| site.get_disjoint_mut([at, job]))
        {
            net_off(credit, job);
            job.is_credited = true;
        }
    }
}

/// Sets as much of one line's negative share against another's overcharge as both allow.
fn apply<'a>(under: &mut Entry<'a>, over: &mut Entry<'a>, slack: Money) {
    let amount = over.share.over.min(-under.share.over);
    let notes =
        [format!("It is set against {}.", over.name()), format!("It is corrected by {}.", under.name())];
    over.is_credited = true;
    for ((entry, change), note) in [(under, amount), (over, -amount)].into_iter().zip(notes) {
        let left = Some(entry.share.over + change).filter(|left| left.abs() > slack);
        let cause = entry.share.cause.take();
        entry.decide(left.unwrap_or_default(), cause, note);
    }
}

/// Sets the negative shares that pass a test against the overcharges, the earliest first.
pub(super) fn offset(lines: &mut [Entry<'_>], slack: Money, is_usable: impl Fn(&Entry<'_>) -> bool) {
    let mut over = 0;
    for under in 0..lines.len() {
        while lines[under].share.over < Money::ZERO && is_usable(&lines[under]) {
            let Some(next) = lines[over..].iter().position(|entry| entry.share.over > Money::ZERO) else {
                return;
            };
            over += next;
            let [under, over] = lines.get_disjoint_mut([under, over]).expect("their shares differ in sign");
            if under.is_credit() && under.account != over.account && is_after(over, under) {
                break;
            }
            apply(under, over, slack);
        }
    }
}

/// Whether a line was billed after a credit, which therefore cannot be for it.
fn is_after(charge: &Entry<'_>, credit: &Entry<'_>) -> bool {
    let credited = credit.line.date.or(credit.days.map(|days| days.to));
    let charged =
        charge.line.date.filter(|_| credit.line.date.is_some()).or(charge.days.map(|days| days.from));
    credited.is_some_and(|day| Some(day) < charged)
}

/// A credit that equals one of its site's overcharges is for that, whatever days it gives.
fn offset_equal_credits(site: &mut [Entry<'_>]) {
    let mut by_amount = HashMap::<_, Vec<usize>>::new();
    for at in (0..site.len()).rev().filter(|&at| site[at].share.over > Money::ZERO) {
        by_amount.entry(site[at].share.over).or_default().push(at);
    }
    for at in 0..site.len() {
        let equal = by_amount.get_mut(&-site[at].share.over).filter(|_| site[at].is_credit());
        if let Some(over) = equal.and_then(|all| all.pop_if(|over| !is_after(&site[*over], &site[at])))
            && let Ok([credit, over]) = site.get_disjoint_mut([at, over])
        {
            apply(credit, over, Money::ZERO);
        }
    }
}
