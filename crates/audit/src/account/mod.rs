//! Settles a site's accounts. An account is the lines for one subject whose days overlap.
//!
//! Each line gets a share of the balance: what is billed, less what is right. The shares follow from the
//! lines alone, in whatever order those were audited. Credits and undercharges are then set against
//! overcharges, and only what is left is disputed.

mod entry;
mod identity;
mod overlap;
mod period;
mod together;

use std::collections::HashMap;

pub(crate) use entry::{Entry, Share, Source, Standing};
use gas_tariff_bills::sites::key_of_words as key;
use gas_tariff_model::value::{Money, Period};
use gas_tariff_table::Mark;
pub(crate) use identity::SameFiles;

use crate::cause::{Cause, CauseKind};
use crate::check::Checker;
use crate::evidence::CheckedAgainst;
use crate::history::Spot;

/// What rounding can leave between amounts that were worked out apart.
pub(crate) const ROUNDING: Money = Money::from_cents(2);
const CANCELS_UNKNOWN: &str =
    "The line that this cancels is not in the files or the register. Add the earlier invoice that has it.";
const UNMATCHED_CREDIT: &str = "This credit is more than any overcharge, and reverses no charge in the \
    files or the register. Add the earlier invoice that has the charge, or check it by hand.";

/// Gives each line its share, leaves them sorted by account, and returns those that the register should
/// not hold.
pub(crate) fn settle<'a>(site: &mut [Entry<'a>], files: &SameFiles, checker: &mut Checker<'_>) -> Vec<Spot> {
    let forgotten = identity::remove_copies(site, files);
    let slack = checker.audit.tolerance.unwrap_or(ROUNDING);
    // Numbers with fewer digits were issued first.
    let in_turn = |number: &'a str| (number.trim_start_matches('0').len(), number.trim_start_matches('0'));
    site.sort_by_key(|Entry { line, spot, .. }| (line.date, in_turn(line.invoice), in_turn(line.id), *spot));
    site.iter_mut().enumerate().for_each(|(order, entry)| entry.order = order);
    follow_names(site);
    number_accounts(site);
    for account in site.chunk_by_mut(in_one_account) {
        let is_shared = account.iter().filter(|entry| entry.is_charge()).count() > 1;
        for entry in
            account.iter_mut().filter(|one| is_shared && one.line.check.against == CheckedAgainst::OtherRows)
        {
            // A register of format 1 has only the finding, and the other lines now speak for themselves.
            (entry.line.check.over, entry.share.over, entry.share.cause) =
                (Some(Money::ZERO), Money::ZERO, None);
        }
        let mut periods = Vec::from_iter(account.chunk_by_mut(in_one_period));
        for period in &mut periods {
            period.sort_by_key(|entry| entry.order);
            period::settle(period, checker);
            offset(period, slack, |_| true);
        }
        overlap::settle(&mut periods, slack);
    }
    offset_equal_credits(site);
    site.chunk_by_mut(in_one_account).for_each(|account| offset(account, slack, |_| true));
    // A credit for no period in particular may be for anything that was billed before it.
    let is_loose = |entry: &Entry<'_>| {
        entry.line.mark != Mark::Cancel && entry.days.is_none_or(|days| days.days() == 1) && entry.is_credit()
    };
    if site.iter().any(|entry| is_loose(entry) && !entry.line.site.is_empty()) {
        site.sort_by_key(|entry| entry.order);
        offset(site, slack, is_loose);
        site.sort_by_key(|entry| entry.account);
    }
    let is_unclear = |entry: &&Entry<'_>| entry.counts() && entry.line.check.is_unclear;
    let of_any_day = site.iter().filter(is_unclear).find(|entry| entry.days.is_none()).map(Entry::row_name);
    for account in site.chunk_by_mut(in_one_account) {
        let unclear = account.iter().find(is_unclear).map(Entry::row_name).or(of_any_day.clone());
        finish(account, unclear, slack);
    }
    forgotten
}

pub(crate) fn in_one_account(one: &Entry<'_>, next: &Entry<'_>) -> bool {
    one.account == next.account
}

/// Days between reads can be counted from either end, so one period may be written a day later.
fn in_one_period(one: &Entry<'_>, next: &Entry<'_>) -> bool {
    let later = |days: Period| Period { from: days.from.add_days(1), to: days.to.add_days(1) };
    one.days == next.days
        || one.days.filter(|days| days.days() > 2).is_some_and(|days| Some(later(days)) == next.days)
}

/// A credit that names a line is for that line's subject and days, and reverses it if it is equal.
fn follow_names(site: &mut [Entry<'_>]) {
    let mut named = HashMap::<_, Vec<usize>>::new();
    for (at, Entry { line, .. }) in
        site.iter().enumerate().filter(|(_, one)| one.counts() && !one.line.id.is_empty())
    {
        // An id can recur from invoice to invoice.
        let start = line.days.map(|days| days.from);
        for place in [(key(line.invoice), None), (0, start), (0, None)] {
            named.entry((key(line.id), place)).or_default().push(at);
        }
    }
    for at in 0..site.len() {
        let line = &site[at].line;
        if !site[at].is_credit() || line.old_id.is_empty() {
            continue;
        }
        let start = line.days.map(|days| days.from).filter(|_| line.service.is_empty());
        let places = [(key(line.old_invoice), None), (0, start)];
        let places = places
            .into_iter()
            .filter(|&place| place != (0, None) || start.is_none() && line.old_invoice.is_empty());
        let mut all = places.filter_map(|place| named.get(&(key(line.old_id), place))).flatten().take(8);
        let is_reverse = |&&other: &&usize| {
            other != at && site[other].counts() && site[other].line.amount.abs() == -line.amount
        };
        let other = all.clone().find(is_reverse).or_else(|| all.find(|&&other| other != at));
        let Some(Ok([credit, other])) = other.map(|&other| site.get_disjoint_mut([at, other])) else {
            site[at].share.note = CANCELS_UNKNOWN.into();
            continue;
        };
        if other.days.is_some() && (other.counts() || credit.days.is_none()) {
            (credit.subject, credit.days) = (other.subject, other.days);
        }
        let may_reverse = other.is_charge() || other.counts() && credit.line.mark == Mark::Cancel;
        if may_reverse && other.line.amount.abs() == -credit.line.amount {
            net_off(credit, other);
        }
    }
}

/// The cancellation of a credit is a charge.
fn net_off<'a>(credit: &mut Entry<'a>, other: &mut Entry<'a>) {
    credit.set_aside(Standing::Netted, format!("Cancels {}.", other.name()));
    other.set_aside(Standing::Netted, format!("Cancelled by {}.", credit.name()));
    credit.share.amount = -other.line.amount;
}

/// Sorts the lines by subject and days, and numbers each run that overlaps. A line with no days is alone.
fn number_accounts(site: &mut [Entry<'_>]) {
    site.sort_by_key(|entry| (entry.subject, entry.days.map(|days| (days.from, days.to))));
    let (mut account, mut so_far) = (0, None);
    for entry in site {
        let last_day = so_far.filter(|&(subject, to)| {
            subject == entry.subject && entry.days.is_some_and(|days| days.from <= to)
        });
        account += usize::from(last_day.is_none());
        entry.account = account;
        so_far = entry.days.map(|days| (entry.subject, last_day.map_or(days.to, |(_, to)| days.to.max(to))));
    }
}

/// Sets as much of one line's negative share against another's overcharge as both allow.
fn apply<'a>(under: &mut Entry<'a>, over: &mut Entry<'a>, slack: Money) {
    let amount = over.share.over.min(-under.share.over);
    let notes =
        [format!("It is set against {}.", over.name()), format!("It is corrected by {}.", under.name())];
    over.is_credited |= under.line.is_credit();
    for ((entry, change), note) in [(under, amount), (over, -amount)].into_iter().zip(notes) {
        let left = Some(entry.share.over + change).filter(|left| left.abs() > slack);
        let cause = entry.share.cause.take();
        entry.decide(left.unwrap_or_default(), cause, note);
    }
}

/// Sets the negative shares that pass a test against the overcharges, the earliest first.
fn offset(lines: &mut [Entry<'_>], slack: Money, is_usable: impl Fn(&Entry<'_>) -> bool) {
    let mut over = 0;
    for under in 0..lines.len() {
        while lines[under].share.over < Money::ZERO && is_usable(&lines[under]) {
            let Some(next) = lines[over..].iter().position(|entry| entry.share.over > Money::ZERO) else {
                return;
            };
            over += next;
            let [under, over] = lines.get_disjoint_mut([under, over]).expect("their shares differ in sign");
            if under.account != over.account && is_after(over, under) {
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

/// Puts in doubt what is left unexplained, and looks at the GST of lines that are otherwise right.
fn finish(account: &mut [Entry<'_>], unclear: Option<String>, slack: Money) {
    let has_credit = account.iter().any(|entry| entry.is_credit() || entry.is_credited);
    for entry in account.iter_mut().filter(|entry| entry.counts()) {
        let (Share { over, note, .. }, gst) = (&entry.share, entry.line.extra_gst);
        if entry.share.is_in_doubt {
            continue;
        } else if entry.line.is_credit() && *over < Money::ZERO {
            entry.doubt(if note == CANCELS_UNKNOWN { CANCELS_UNKNOWN } else { UNMATCHED_CREDIT });
        } else if let Some(other) = unclear.as_ref().filter(|_| entry.share.cause.is_some()) {
            entry.doubt(format!(
                "The balance for these days is not known, because the amount of {other} is unclear."
            ));
        } else if *over == Money::ZERO && has_credit {
            (entry.share.cause, entry.is_alone) = (None, false);
        } else if *over == Money::ZERO && !entry.is_alone && gst.abs() > slack {
            let text = format!("The GST is out by {}.", gst.abs().dollars());
            entry.share.cause = Some(Cause::new(CauseKind::Gst, text));
        }
    }
}
