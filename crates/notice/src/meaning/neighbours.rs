//! What the amounts of one row show about each other.

use crate::answer::Key;
use crate::entry::Entry;
use gas_tariff_model::tariff::{ChargedOn, GstBasis};
use gas_tariff_model::value::{Decimal, Exact};

/// In "$9.00 ($9.90)" the brackets are no minus sign, and the ratio is checked with the other rates' GST.
pub(super) fn pair_by_gst(first: &mut Entry<'_>, second: &mut Entry<'_>) {
    let (Some(value), Some(other)) = (first.value(), &mut second.amount) else { return };
    if !second.printed.starts_with('(') || first.is_base {
        return;
    }
    other.value = other.value.map(|value| value.abs());
    let (low, high) = (Some(GstBasis::Excluded), Some(GstBasis::Included));
    let bases = if Some(value) < other.value { [low, high] } else { [high, low] };
    if first.facts.gst.is_none_or(|own| Some(own) == bases[0]) && first.said(Key::Gst).is_none() {
        (second.facts, second.kind) = (first.facts.clone(), first.kind);
        [first.facts.gst, second.facts.gst] = bases;
    }
}

/// A block's base may have a column of its own, just before that of its rate.
pub(super) fn join_bases(entries: &mut [Entry<'_>]) {
    for at in 1..entries.len() {
        let [base, rate] = &mut entries[at - 1..=at] else { continue };
        let (own, next) = (&base.facts, &rate.facts);
        let is_pair = own.range.is_some() && own.range == next.range && own.identity() == next.identity();
        let is_apart = is_pair
            && next.measure.is_some()
            && base.said(Key::On).is_none()
            && own.for_each.is_none()
            && own.per.is_some()
            && next.for_each.is_some();
        if !base.is_base && !is_apart {
            continue;
        }
        rate.facts.per = rate.facts.per.or(base.facts.per);
        if rate.amount.is_none() {
            rate.kind = None;
        } else {
            base.is_base = true;
        }
    }
}

/// A total that is the sum of the row's other amounts is the rate.
pub(super) fn keep_total(entries: &mut [Entry<'_>]) {
    let is_open = |entry: &Entry<'_>| entry.left_out.is_none() && entry.amount.is_some();
    let Some(total) = entries.iter().rfind(|entry| is_open(entry) && entry.facts.is_total).cloned() else {
        return;
    };
    let is_part = |entry: &Entry<'_>| {
        is_open(entry) && !entry.facts.is_total && entry.facts.identity() == total.facts.identity()
    };
    let parts: Vec<Decimal> =
        entries.iter().filter(|entry| is_part(entry)).filter_map(Entry::value).collect();
    let sum = parts.iter().fold(Exact::ZERO, |sum, &part| sum + part.into());
    if parts.len() > 1 && total.value().map(Exact::from) == Some(sum) {
        for part in entries.iter_mut().filter(|entry| is_part(entry)) {
            part.leave_out("It is a part of the row's total, which is used.");
        }
    }
}

/// A fixed charge that is printed once is merged across the columns of the seasons.
pub(super) fn merge_across_seasons(entries: &mut [Entry<'_>]) {
    let mut amounts: Vec<_> = entries.iter_mut().filter(|entry| entry.amount.is_some()).collect();
    if let [only] = &mut amounts[..] {
        let is_fixed = only.charged_on() == Some(ChargedOn::Site) && only.said(Key::Season).is_none();
        only.facts.season.take_if(|_| is_fixed);
    }
}
