//! Finds, among rows in the file's order, totals that have no label and blocks that were included twice.

use std::collections::HashMap;

use gas_tariff_model::value::Period;
use gas_tariff_table::RowAnswer;

use super::read::{Read, ReadKind};
use super::{Checker, Finding, Kind};
use crate::sites::names_sites;

/// In the billionths of a read's gas.
const ONE_GJ: u64 = 1_000_000_000;
/// So many rows do not add up, or come round again, by chance.
const MANY_ROWS: usize = 10;

/// Some consecutive rows, added up.
#[derive(Clone, Copy)]
struct Sum {
    first: Read,
    rows: usize,
    days: Period,
    gas: u64,
}

impl Sum {
    #[inline]
    fn with(sum: Option<Self>, read: &Read) -> Self {
        let Some(Self { first, rows, days, gas }) = sum else {
            return Self { first: *read, rows: 1, days: read.period, gas: read.gas };
        };
        Self { first, rows: rows + 1, days: days.spanning(read.period), gas: gas.saturating_add(read.gas) }
    }

    /// Whether a row is these rows' total, or may be. A total is often rounded, so it may be 1% out.
    #[inline]
    fn finding(&self, read: &Read) -> Option<Kind> {
        if self.gas.abs_diff(read.gas) > read.gas / 100 || self.days.spanning(read.period) != read.period {
            return None;
        }
        let (is_exact, is_nameless) = (self.gas == read.gas, read.site == 0);
        // No site's own bill has the days of several different bills, and their gas too.
        let spans_bills = self.days == read.period && self.days != self.first.period;
        // Among sites that share their dates, a few whole GJ may well add up by chance.
        let is_small = read.gas < 10 * ONE_GJ && read.gas.is_multiple_of(ONE_GJ);
        match self.rows {
            1 => (is_nameless && is_exact && self.first.site != 0 && self.days == read.period)
                .then_some(Kind::MaybeTotal),
            _ if is_exact && (is_nameless && self.first.site != 0 || spans_bills) => Some(Kind::Total),
            _ if self.gas == self.first.gas => None,
            rows => (is_nameless && self.first.site != 0
                || spans_bills
                || rows >= MANY_ROWS
                || is_exact && !is_small)
                .then_some(Kind::MaybeTotal),
        }
    }
}

impl Checker<'_> {
    /// A total may be above its rows or below them.
    pub(super) fn find_totals(&mut self, reads: &mut [Read]) {
        if reads.iter().any(|read| read.may_be_total) {
            let mut found = find_totals_in(reads.iter_mut(), self);
            found.extend(find_totals_in(reads.iter_mut().rev(), self));
            // Where other sites have totals with no name, so has a site with one row.
            let has_nameless =
                found.iter().any(|(finding, is_nameless)| finding.kind == Kind::Total && *is_nameless);
            for (finding, is_nameless) in found {
                let kind = if has_nameless && is_nameless { Kind::Total } else { finding.kind };
                self.record(Finding { kind, ..finding }, [finding.rows[1]]);
            }
        }
    }

    /// Rows that name their site are compared with that site's others. Those that do not could be any site's.
    pub(super) fn find_repeated_blocks(&mut self, reads: &mut [Read]) {
        let (are_named, mapping) =
            (names_sites(self.mapping) || self.mapping.one_site == Some(true), self.mapping);
        let mut reads: Vec<_> =
            reads.iter_mut().filter(|read| read.is_haulage() && (!are_named || read.site == 0)).collect();
        let cells = |read: &Read| (read.period.from, read.period.to, read.gas, read.meter);
        let (mut first_seen, mut at) = (HashMap::new(), 0);
        while at < reads.len() {
            let (start, sheet) =
                (*first_seen.entry(cells(reads[at])).or_insert(at), mapping.sheet_of(reads[at].row));
            let repeats = |(earlier, read): &(&&mut Read, &&mut Read)| {
                cells(earlier) == cells(read) && mapping.sheet_of(read.row) == sheet
            };
            let rows = reads[start..at].iter().zip(&reads[at..]).take_while(repeats).count();
            let is_long = rows >= MANY_ROWS || rows * 4 >= reads.len();
            let block = &mut reads[at..at + rows];
            if is_long && block.iter().any(|read| cells(read) != cells(block[0])) {
                let finding = Finding {
                    kind: Kind::RepeatedBlock,
                    rows: [block[0].row, block[rows - 1].row],
                    days: block[0].period.spanning(block[rows - 1].period),
                };
                self.ask(finding, Vec::from_iter(block.iter().map(|read| read.row)));
                block.iter_mut().for_each(|read| read.kind = ReadKind::Dropped);
            }
            at += rows.max(1);
        }
    }
}

/// Each row that adds up the rows before it: all of them, those since the last total, or those of one site.
/// It comes with whether it has no name.
fn find_totals_in<'a>(
    reads: impl Iterator<Item = &'a mut Read>,
    checker: &Checker<'_>,
) -> Vec<(Finding, bool)> {
    let (mut all, mut since_total, mut of_site) = (None, None, None::<Sum>);
    let mut found = Vec::new();
    for read in reads.filter(|read| read.is_haulage() && read.gas > 0) {
        let sums = [of_site, since_total, all].into_iter().flatten().filter(|_| read.may_be_total);
        let is_wanted = |kind: &Kind| match kind {
            Kind::Total => checker.mapping.answer(read.row) != Some(RowAnswer::Keep),
            _ => !checker.mapping.keeps(read.row),
        };
        if let Some((kind, first)) =
            sums.filter_map(|sum| Some((sum.finding(read).filter(is_wanted)?, sum.first.row))).min()
        {
            found.push((
                Finding { kind, rows: [first, read.row], days: read.period },
                read.site == 0 && (kind == Kind::Total || of_site.is_some_and(|sum| sum.gas == read.gas)),
            ));
            (read.kind, since_total, of_site) = (ReadKind::Dropped, None, None);
        } else {
            (all, since_total) = (Some(Sum::with(all, read)), Some(Sum::with(since_total, read)));
            of_site = Some(Sum::with(of_site.filter(|sum| sum.first.site == read.site), read));
        }
    }
    found
}
