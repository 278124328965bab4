//! Follows the lines that name the line they correct.

use std::collections::HashMap;

use gas_tariff_bills::sites::key_of_words as key;
use gas_tariff_model::value::{Date, distinct};
use gas_tariff_table::Mark;

use super::{CANCELS_UNKNOWN, Entry, net_off};

/// An id can recur from invoice to invoice, so a line is listed by its invoice and by its first day too.
struct Ids(HashMap<(u64, u64, Option<Date>), Vec<usize>>);

impl Ids {
    fn of(site: &[Entry<'_>]) -> Self {
        let mut ids = HashMap::<_, Vec<_>>::new();
        for (at, Entry { line, .. }) in
            site.iter().enumerate().filter(|(_, one)| one.counts() && !one.line.id.is_empty())
        {
            for (invoice, start) in
                distinct([(key(line.invoice), None), (0, line.days.map(|days| days.from)), (0, None)])
            {
                ids.entry((key(line.id), invoice, start)).or_default().push(at);
            }
        }
        Self(ids)
    }

    /// The earlier lines that a line may mean. Rows for each charge may share one id.
    fn named_by(&self, site: &[Entry<'_>], at: usize) -> Vec<usize> {
        let (line, id) = (&site[at].line, key(site[at].line.old_id));
        let by_id = self.0.get(&(id, 0, None)).filter(|all| line.old_invoice.is_empty() && all.len() == 1);
        let by_invoice = self.0.get(&(id, key(line.old_invoice), None));
        let by_days = self.0.get(&(id, 0, line.days.map(|days| days.from)));
        let all = by_invoice.filter(|_| !line.old_invoice.is_empty()).or(by_days).or(by_id);
        all.into_iter().flatten().copied().filter(|&other| other != at).take(8).collect()
    }
}

/// A credit that names a line is for that line's subject and days, and reverses it if it is equal.
pub(super) fn follow_credits(site: &mut [Entry<'_>]) {
    let ids = Ids::of(site);
    for at in 0..site.len() {
        if !site[at].is_credit() || site[at].line.old_id.is_empty() {
            continue;
        }
        let (named, amount) = (ids.named_by(site, at), site[at].line.amount);
        let reversed =
            named.iter().find(|&&other| site[other].is_charge() && site[other].line.amount == -amount);
        let Some(Ok([credit, other])) =
            reversed.or(named.first()).map(|&other| site.get_disjoint_mut([at, other]))
        else {
            site[at].share.note = CANCELS_UNKNOWN.into();
            continue;
        };
        // A credit for some of a line's days keeps its own.
        let is_part =
            credit.days.zip(other.days).is_some_and(|(own, all)| own != all && own.spanning(all) == all);
        credit.subject = other.subject;
        credit.days = other.days.filter(|_| !is_part || reversed.is_some()).or(credit.days);
        if reversed.is_some() {
            net_off(credit, other);
        } else if other.line.is_credit() && credit.line.mark == Mark::Cancel {
            // The cancellation of a credit is a charge.
            (credit.line.amount, credit.line.extra_gst) = (-amount, -credit.line.extra_gst);
            (credit.share, credit.is_alone) = (Entry::own_share(&credit.line), false);
        }
    }
}

/// A re-bill for other days or another service may be right, but the line that it names should be cancelled.
pub(super) fn doubt_rebills(site: &mut [Entry<'_>]) {
    let ids = Ids::of(site);
    for at in 0..site.len() {
        let stands = |other: &usize| site[*other].is_charge() && site[*other].account != site[at].account;
        if site[at].is_charge()
            && site[at].line.mark == Mark::Rebill
            && let Some(other) = ids.named_by(site, at).into_iter().find(stands)
        {
            let name = site[other].name();
            site[at].doubt(format!("This replaces {name}, which has not been cancelled. Check it by hand."));
        }
    }
}
