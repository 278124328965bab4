//! Finds, among rows in the file's order, those that add up others and blocks that were included twice.

use std::collections::{HashMap, HashSet};

use gas_tariff_model::value::Period;
use gas_tariff_table::RowAnswer;

use super::read::{Label, Read, ReadKind};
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
    fn finding(&self, read: &Read, label: Option<Label>) -> Option<Kind> {
        if self.gas.abs_diff(read.gas) > read.gas / 100 {
            return None;
        }
        let (is_exact, is_nameless) = (self.gas == read.gas, read.site == 0 && self.first.site != 0);
        // No site's own bill has the days of several different bills, and their gas too.
        let spans_bills = self.days == read.period && self.days != self.first.period;
        // Among sites that share their dates, a few whole GJ may well add up by chance.
        let is_small = read.gas < 10 * ONE_GJ && read.gas.is_multiple_of(ONE_GJ);
        let last_place = (0..).map_while(|power| 10_u64.checked_pow(power));
        let is_rounded = || {
            let place = last_place.take_while(|&place| read.gas.is_multiple_of(place)).last().unwrap_or(1);
            self.gas.abs_diff(read.gas) <= place / 2
        };
        match label.filter(|label| label.only_of.is_none_or(|site| site == self.first.site)) {
            Some(label) if !label.has_dates => is_exact.then_some(Kind::Total),
            Some(_) => self.days.overlap(read.period).and(Some(Kind::Total)),
            None if !read.may_be_total || self.days.spanning(read.period) != read.period => None,
            None if self.rows == 1 => {
                (is_nameless && is_exact && self.days == read.period).then_some(Kind::MaybeTotal)
            }
            None if is_exact && (is_nameless || spans_bills) => Some(Kind::Total),
            None => (is_nameless || spans_bills || self.rows >= MANY_ROWS || !is_small && is_rounded())
                .then_some(Kind::MaybeTotal),
        }
    }
}

/// A row that adds up others.
struct Found {
    finding: Finding,
    read: Read,
    /// It is exact, and has no name.
    is_nameless: bool,
    /// It is not proved, and has a name of its own.
    may_be_chance: bool,
}

/// The names that most of their rows show to be sites', though some of those add up others.
fn sites_among(found: &[Found], reads: &[Read]) -> HashSet<u64> {
    let mut balance = HashMap::<u64, i64>::new();
    for one in found.iter().filter(|one| one.may_be_chance) {
        *balance.entry(one.read.site).or_default() -= 1;
    }
    for read in reads.iter().filter(|read| read.is_haulage()) {
        balance.get_mut(&read.site).into_iter().for_each(|rows| *rows += 1);
    }
    balance.into_iter().filter_map(|(site, rows)| (rows > 0).then_some(site)).collect()
}

impl Checker<'_> {
    /// A total may be above its rows or below them.
    pub(super) fn find_totals(&mut self, reads: &mut [Read], labels: &[Label]) {
        if labels.is_empty() && !reads.iter().any(|read| read.may_be_total) {
            return;
        }
        let mut found = self.totals_among(reads.iter_mut(), labels);
        found.extend(self.totals_among(reads.iter_mut().rev(), labels));
        // Where other sites have totals with no name, so has a site with one row.
        let has_nameless = found.iter().any(|one| one.finding.kind == Kind::Total && one.is_nameless);
        let sites = sites_among(&found, reads);
        for Found { finding, read, is_nameless, may_be_chance } in found {
            if may_be_chance && sites.contains(&read.site) {
                reads[reads.partition_point(|other| other.row < read.row)] = read;
            } else {
                let kind = if has_nameless && is_nameless { Kind::Total } else { finding.kind };
                self.record(Finding { kind, ..finding }, [read.row]);
            }
        }
        // One that is not proved is asked about, or fails, and is not compared with a site's rows.
        for label in labels.iter().filter(|label| {
            label.only_of.is_none()
                && (!label.has_dates || self.mapping.has_site_rows && !self.mapping.keeps(label.row))
        }) {
            reads
                .binary_search_by_key(&label.row, |read| read.row)
                .into_iter()
                .for_each(|at| reads[at].kind = ReadKind::Dropped);
        }
    }

    /// Each row that adds up the rows before it: all of them, those since the last total, or those of one
    /// site.
    fn totals_among<'a>(&self, reads: impl Iterator<Item = &'a mut Read>, labels: &[Label]) -> Vec<Found> {
        let (mut all, mut since_total, mut of_site) = (None, None, None::<Sum>);
        let mut found = Vec::new();
        for read in reads.filter(|read| read.is_haulage() && read.gas > 0) {
            let label = labels.binary_search_by_key(&read.row, |label| label.row).ok().map(|at| labels[at]);
            let is_wanted = |kind: &Kind| match kind {
                Kind::Total => self.mapping.answer(read.row) != Some(RowAnswer::Keep),
                _ => !self.mapping.keeps(read.row),
            };
            let sums = [of_site, since_total, all].into_iter().flatten();
            let findings = sums.filter_map(|sum| Some((sum.finding(read, label).filter(is_wanted)?, sum)));
            if let Some((kind, sum)) = findings.min_by_key(|&(kind, _)| kind) {
                let finding = Finding { kind, rows: [sum.first.row, read.row], days: sum.days };
                found.push(Found {
                    finding,
                    read: *read,
                    is_nameless: read.site == 0 && sum.gas == read.gas,
                    may_be_chance: kind == Kind::MaybeTotal && ![0, sum.first.site].contains(&read.site),
                });
                (read.kind, since_total, of_site) = (ReadKind::Dropped, None, None);
            } else if label.is_some_and(|label| label.only_of.is_none()) {
                (since_total, of_site) = (None, None);
            } else {
                (all, since_total) = (Some(Sum::with(all, read)), Some(Sum::with(since_total, read)));
                of_site = Some(Sum::with(of_site.filter(|sum| sum.first.site == read.site), read));
            }
        }
        found
    }

    /// A site that has half of all the gas, in several rows, may be the sum of the others.
    #[inline]
    pub(super) fn find_sum_of_sites(&mut self, site: &[Read], all_rows: usize, all_gas: u64) {
        if site.len() > 1 && site.len() * 3 <= all_rows && site[0].site > 1 && site[0].may_be_total {
            let gas = site.iter().fold(0_u64, |sum, read| sum.saturating_add(read.gas));
            if gas > 0 && gas.abs_diff(all_gas / 2) <= gas / 100_000 {
                self.ask_about_figures(
                    Kind::SumOfSites,
                    None,
                    site.iter().filter(|read| read.is_haulage()).collect(),
                );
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
