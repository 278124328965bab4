//! Matches the retailer's site list with the sites of its invoices.

use gas_tariff_bills::sites::{SiteEntry, SiteId, read_site_list};
use gas_tariff_model::Error;
use gas_tariff_model::value::check_digit;
use gas_tariff_table::{Row, Run, Table, mirn};

use super::error::AuditError;
use super::invoiced::{Invoiced, with_key};
use super::set_aside::{SetAside, ids_of};

/// One entry of the list, under the key by which the invoices know its site.
pub(super) struct Site {
    key: u64,
    pub entry: SiteEntry,
}

pub(super) struct ListedSites {
    sites: Vec<Site>,
    pub is_given: bool,
    /// Whether every row has a MIRN, so that a MIRN which is not among them is not listed.
    is_by_mirn: bool,
    /// The first row whose MIRN has the wrong length or check digit.
    odd_mirn: Option<String>,
    pub bad: SetAside,
}

impl Default for ListedSites {
    fn default() -> Self {
        Self {
            sites: Vec::new(),
            is_given: false,
            is_by_mirn: false,
            odd_mirn: None,
            bad: SetAside::of("the site list"),
        }
    }
}

/// Whether a row has a MIRN that there is no reason to doubt.
pub(super) fn is_sound(row: &Row<'_>) -> bool {
    check_digit(mirn::of(row).0).is_some() && mirn::doubt(row).is_none()
}

impl ListedSites {
    pub fn add(&mut self, table: &mut Table<'_>, run: &Run<'_>) -> Result<(), Error> {
        self.is_given = true;
        self.sites.reserve_exact(table.row_count());
        read_site_list(table, run, |row, entry| {
            match entry.and_then(|entry| ids_of(row).and(Ok(entry))) {
                Ok(entry) => self.sites.push(Site { key: 0, entry }),
                Err(error) => self.bad.add_row(row, error),
            }
            if self.odd_mirn.is_none() && !is_sound(row) {
                self.odd_mirn = Some(row.name());
            }
            Ok(())
        })?;
        self.is_by_mirn = !self.sites.is_empty() && self.sites.iter().all(|site| site.entry.id.mirn != 0);
        Ok(())
    }

    /// Whether there is a list, and the site is not in it.
    pub fn lacks(&self, ids: SiteId, invoiced: &Invoiced) -> Result<bool, Error> {
        let lacks = self.is_given && self.of(ids, invoiced).is_empty() && self.bad.check(ids).is_ok();
        self.bad.nameless.clone().filter(|_| lacks).map_or(Ok(lacks), Err)
    }

    /// Whether an invoice row's site would have been found in the list, had it been there.
    pub fn could_have(&self, row: &Row<'_>) -> Result<bool, Error> {
        match &self.odd_mirn {
            Some(odd) if self.is_by_mirn && is_sound(row) => {
                Err(AuditError::OddMirn { row: odd.clone() }.into())
            }
            odd => Ok(self.is_by_mirn
                && SiteId::of(row).mirn != 0
                && mirn::doubt(row).is_none()
                && (odd.is_some() || is_sound(row))),
        }
    }

    /// Files each row under the identifier that the invoices have for its site.
    pub fn index(&mut self, invoiced: &Invoiced) {
        self.sites.iter_mut().for_each(|site| site.key = invoiced.key_for(site.entry.id));
        self.sites.sort_unstable_by_key(|site| (site.key, site.entry.from, site.entry.row));
        // A site with two meters may be listed once for each.
        self.sites.dedup_by(|one, other| {
            (one.key, one.entry.from, one.entry.to) == (other.key, other.entry.from, other.entry.to)
                && one.entry.terms == other.entry.terms
                && one.entry.id.meter != other.entry.id.meter
        });
        self.bad.index(invoiced);
        for pair in self.sites.windows(2) {
            let (before, next) = (&pair[0], &pair[1]);
            match (before.entry.to, next.entry.from) {
                _ if before.key != next.key => {}
                (None, Some(_))
                    if before.entry.from < next.entry.from && before.entry.id.mirn == next.entry.id.mirn => {}
                (Some(to), Some(from)) if to < from => {}
                _ => self.bad.add(
                    next.key,
                    AuditError::ListedTwice { first: before.entry.row, second: next.entry.row }.into(),
                ),
            }
        }
    }

    /// A site's rows, in order. A name that the invoice gives to several sites finds none of them.
    pub fn of(&self, ids: SiteId, invoiced: &Invoiced) -> &[Site] {
        let found = ids.each().map(|id| (id, with_key(&self.sites, id, |site| site.key)));
        let mut usable =
            found.filter(|&(id, sites)| !sites.is_empty() && (id == ids.own() || !invoiced.is_shared(id)));
        usable.next().map_or(&[], |(_, sites)| sites)
    }
}
