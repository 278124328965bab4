//! Settles a site's accounts. An account is the lines for one subject whose days overlap.
//!
//! Each line gets a share of the balance: what is billed, less what is right. The shares follow from the
//! lines alone, in whatever order those were audited. Credits and undercharges are then set against
//! overcharges, and only what is left is disputed.

mod entry;
mod identity;
mod naming;
mod offset;
mod overlap;
mod period;
mod together;

pub(crate) use entry::{Entry, Share, Source, Standing};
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
const UNMATCHED_CREDIT: &str = "This credit reverses no charge in the files or the register. Add the \
    earlier invoice, or check it by hand.";
const LARGE_CREDIT: &str = "This credit leaves its days billed too little. They may be billed again later.";
const TANGLED: &str =
    "These days are credited and billed in periods that do not line up. Check the lines for them by hand.";
const ADDS_UP: &str = "The lines for these days add up to the right charge.";

/// Gives each line its share, leaves them sorted by account, and returns those that the register should
/// not hold.
pub(crate) fn settle<'a>(site: &mut [Entry<'a>], files: &SameFiles, checker: &mut Checker<'_>) -> Vec<Spot> {
    let forgotten = identity::remove_copies(site, files);
    let slack = checker.audit.tolerance.unwrap_or(ROUNDING);
    // Numbers with fewer digits were issued first.
    let in_turn = |number: &'a str| (number.trim_start_matches('0').len(), number.trim_start_matches('0'));
    site.sort_by_key(|Entry { line, spot, .. }| (line.date, in_turn(line.invoice), in_turn(line.id), *spot));
    site.iter_mut().enumerate().for_each(|(order, entry)| entry.order = order);
    naming::follow_credits(site);
    number_accounts(site);
    site.chunk_by_mut(in_one_account).for_each(|account| share_out(account, checker, slack));
    naming::doubt_rebills(site);
    offset::across_periods(site, slack);
    let is_unclear = |entry: &&Entry<'_>| entry.counts() && entry.line.check.is_unclear;
    let of_any_day = site.iter().filter(is_unclear).find(|entry| entry.days.is_none()).map(Entry::row_name);
    for account in site.chunk_by_mut(in_one_account) {
        let unclear = account.iter().find(is_unclear).map(Entry::row_name).or(of_any_day.clone());
        finish(account, unclear, slack);
    }
    forgotten
}

fn share_out(account: &mut [Entry<'_>], checker: &mut Checker<'_>, slack: Money) {
    if account.iter().filter(|entry| !entry.is_copy() && !entry.line.is_credit()).count() > 1 {
        // A register of format 1 has only the finding, and the other lines now speak for themselves.
        for Entry { line, share, .. } in
            account.iter_mut().filter(|one| one.line.check.against == CheckedAgainst::OtherRows)
        {
            (line.check.over, share.over, share.cause) = (Some(Money::ZERO), Money::ZERO, None);
        }
    }
    if overlap::tiles(account) {
        let counted = account.iter_mut().filter(|entry| entry.counts());
        return counted.for_each(|entry| entry.decide(Money::ZERO, None, ADDS_UP));
    }
    let mut periods = Vec::from_iter(account.chunk_by_mut(in_one_period));
    periods.iter_mut().for_each(|period| period.sort_by_key(|entry| entry.order));
    periods.iter_mut().for_each(|period| period::reverse(period));
    let is_tangled = overlap::is_tangled(&periods);
    for period in &mut periods {
        period::settle(period, checker);
        offset::offset(period, slack, |_| true);
    }
    if is_tangled {
        let is_open = |entry: &&mut Entry<'_>| {
            entry.is_credit() || entry.is_credited || entry.share.over != Money::ZERO
        };
        account.iter_mut().filter(is_open).for_each(|entry| entry.doubt(TANGLED));
    } else {
        overlap::settle(&mut periods, slack);
    }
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

fn net_off<'a>(credit: &mut Entry<'a>, charge: &mut Entry<'a>) {
    credit.set_aside(Standing::Netted, format!("Cancels {}.", charge.name()));
    charge.set_aside(Standing::Netted, format!("Cancelled by {}.", credit.name()));
}

/// Sorts the lines by subject and days, and numbers each run that overlaps. A line with no days is alone.
fn number_accounts(site: &mut [Entry<'_>]) {
    site.sort_by_key(|entry| {
        (entry.subject, entry.days.is_none(), entry.days.map(|days| (days.from, days.to)))
    });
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

/// Puts in doubt what is left unexplained, and looks at the GST of lines that are otherwise right.
fn finish(account: &mut [Entry<'_>], unclear: Option<String>, slack: Money) {
    let has_credit = account.iter().any(|entry| entry.is_credit() || entry.is_credited);
    let has_charge = account.iter().any(|entry| entry.is_charge() && entry.line.mark != Mark::Rebill);
    for entry in account.iter_mut().filter(|entry| entry.counts()) {
        let (Share { over, note, .. }, gst) = (&entry.share, entry.line.extra_gst);
        if entry.share.is_in_doubt {
            continue;
        } else if entry.line.is_credit() && *over < Money::ZERO {
            let why = if has_charge { LARGE_CREDIT } else { UNMATCHED_CREDIT };
            entry.doubt(if note == CANCELS_UNKNOWN { CANCELS_UNKNOWN } else { why });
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
