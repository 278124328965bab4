//! Settles every account that the invoices bear on, and gathers what follows from that.

use gas_tariff_model::Error;
use gas_tariff_model::value::{Money, Period};
use gas_tariff_pricing::billing::Amounts;

use crate::account::{self, Entry, SameFiles, Share, Source, in_one_account};
use crate::billed::with_gst;
use crate::check::Checker;
use crate::history::Spot;
use crate::ledger::Wanted;
use crate::market::{Lacking, MarketRows};
use crate::register::Update;
use crate::tally::Sum;

const MOST_STRAYS: usize = 100;

#[derive(Default)]
pub(super) struct Findings {
    /// By row, for the audited invoice's rows that other lines bear on.
    pub shares: Vec<(u32, Share)>,
    /// The rows of the dispute file, in the invoice's order. Lines of earlier invoices are last.
    pub disputes: Vec<(u32, String)>,
    pub lacking: Lacking,
    /// What lines of earlier invoices still overcharge, in the accounts that this one adds to.
    pub earlier: Sum,
    /// How many other lines of those accounts cannot be checked.
    pub earlier_doubts: u64,
    /// The overcharges that are not disputed, because the register has closed them.
    pub closed: u64,
    /// The lines that the register should not hold.
    pub forgotten: Vec<Spot>,
}

/// A credit that has no MIRN, and that no charge accounts for.
struct Stray {
    size: Money,
    days: Option<Period>,
    name: String,
}

/// The largest of those. One with no days counts only in the audit that has it.
fn strays<'a>(
    sites: impl Iterator<Item = Result<Vec<Entry<'a>>, Error>>,
    files: &SameFiles,
    checker: &mut Checker<'_>,
) -> Result<Vec<Stray>, Error> {
    let mut strays = Vec::new();
    let is_stray = |entry: &Entry<'_>| {
        entry.is_credit()
            && !entry.line.is_exact
            && entry.line.service.is_empty()
            && (entry.is_given() || entry.days.is_some())
    };
    for site in sites {
        let Some(mut site) = Some(site?).filter(|site| site.iter().any(is_stray)) else { continue };
        account::settle(&mut site, files, checker);
        let own = site.iter().filter(|entry| is_stray(entry) && entry.share.is_in_doubt);
        strays.extend(own.map(|entry| Stray {
            size: -entry.line.amount,
            days: entry.days,
            name: entry.row_name(),
        }));
    }
    strays.sort_by_key(|stray| -stray.size);
    // Past these, the rest count as one that could be for any days.
    strays.truncate(MOST_STRAYS);
    strays.iter_mut().skip(MOST_STRAYS - 1).for_each(|last| last.days = None);
    Ok(strays)
}

impl Findings {
    pub fn of(
        wanted: &Wanted,
        mut checker: Checker<'_>,
        mut update: Option<&mut Update<'_>>,
    ) -> Result<Self, Error> {
        let (mut findings, ledger) = (Self::default(), &checker.audit.ledger);
        let files = SameFiles::find(ledger.sites(wanted), &ledger.history.files)?;
        let strays = strays(ledger.sites(wanted), &files, &mut checker)?;
        for site in ledger.sites(wanted) {
            let mut site = site?;
            findings.forgotten.extend(account::settle(&mut site, &files, &mut checker));
            for entry in site.iter_mut().filter(|entry| entry.line.is_exact && entry.overcharge().is_some()) {
                let may_cover = |stray: &&Stray| {
                    stray.size >= entry.share.over
                        && stray.days.zip(entry.days).is_none_or(|(one, other)| one.overlap(other).is_some())
                };
                if let Some(Stray { name, .. }) = strays.iter().find(may_cover) {
                    entry.doubt(format!(
                        "The credit in {name} has no MIRN, and may be for this. Enter its MIRN."
                    ));
                }
            }
            let items = update.as_mut().map(|update| update.restate(&site)).unwrap_or_default();
            for account in site.chunk_by(in_one_account) {
                let is_own = account.iter().any(|entry| matches!(entry.source, Source::Own(..)));
                for entry in account.iter().filter(|_| is_own) {
                    let item = items.get(&entry.order).copied();
                    let is_open = update.as_mut().zip(item).is_none_or(|(update, item)| update.dispute(item));
                    findings.add(entry, is_open, &checker)?;
                }
            }
        }
        findings.shares.sort_unstable_by_key(|&(row, _)| row);
        findings.disputes.sort_by_key(|&(row, _)| row);
        Ok(findings)
    }

    fn add(&mut self, entry: &Entry<'_>, is_open: bool, checker: &Checker<'_>) -> Result<(), Error> {
        let row = if let Source::Own(_, row) = entry.source { Some(row) } else { None };
        self.shares.extend(row.filter(|_| !entry.is_alone).map(|row| (row, entry.share.clone())));
        self.earlier_doubts +=
            u64::from(row.is_none() && entry.is_charge() && entry.share.is_in_doubt && !entry.is_alone);
        let Some((_, over)) = entry.overcharge() else { return Ok(()) };
        if !is_open {
            self.closed += u64::from(row.is_some());
            return Ok(());
        } else if row.is_none() && over > Money::ZERO {
            self.earlier += Sum { rows: 1, amounts: checker.add_gst(over)? };
        }
        let Amounts { ex_gst, gst, .. } = checker.add_gst(entry.line.amount)?;
        let mut rows = MarketRows::default();
        rows.dispute(entry, with_gst(ex_gst, gst + entry.line.extra_gst));
        self.lacking.merge(rows.lacking);
        self.disputes.push((row.unwrap_or(u32::MAX), rows.csv.finish()));
        Ok(())
    }

    pub fn share_of(&self, row: u32) -> Option<&Share> {
        self.shares.binary_search_by_key(&row, |&(row, _)| row).ok().map(|at| &self.shares[at].1)
    }
}
