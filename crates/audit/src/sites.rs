//! The retailer's list of its sites.

use std::sync::Arc;

use gas_tariff_bills::site_terms::{KnownTerms, Terms};
use gas_tariff_model::Error;
use gas_tariff_model::value::Date;
use gas_tariff_table::cell::is_open_ended;
use gas_tariff_table::columns::{Role, Row, Run, Table};

use super::error::AuditError;
use super::ids::{Ids, Invoiced, with_key};
use super::set_aside::{SetAside, ids_of, needs_site};

/// One row of the list.
pub(super) struct Site {
    key: u64,
    ids: Ids,
    /// Open-ended dates are absent.
    pub from: Option<Date>,
    pub to: Option<Date>,
    pub terms: Arc<Terms>,
    row: u32,
}

impl Site {
    fn of(row: &Row<'_>, known: &mut KnownTerms) -> Result<Self, Error> {
        row.check_width()?;
        let terms = Terms::of(row, known)?;
        let to = if is_open_ended(row.text(Role::To)) { None } else { row.date(Role::To)? };
        Ok(Self { key: 0, ids: ids_of(row)?, from: row.date(Role::From)?, to, terms, row: row.number })
    }
}

pub(super) struct SiteList {
    sites: Vec<Site>,
    pub is_given: bool,
    /// Whether every row has a MIRN, so that a MIRN which is not among them is not listed.
    pub is_by_mirn: bool,
    pub bad: SetAside,
}

impl Default for SiteList {
    fn default() -> Self {
        Self { sites: Vec::new(), is_given: false, is_by_mirn: false, bad: SetAside::of("the site list") }
    }
}

impl SiteList {
    pub fn add(&mut self, table: &mut Table<'_>, run: &Run<'_>) -> Result<(), Error> {
        needs_site(table)?;
        self.is_given = true;
        self.sites.reserve_exact(table.survey().rows as usize);
        let mut known = KnownTerms::new();
        table.for_each_row(run, |row| match Site::of(row, &mut known) {
            Ok(site) => {
                self.sites.push(site);
                Ok(())
            }
            Err(error) => self.bad.add_row(row, error),
        })?;
        self.is_by_mirn = !self.sites.is_empty() && self.sites.iter().all(|site| site.ids.mirn != 0);
        Ok(())
    }

    /// Files each row under the identifier that the invoices have for its site.
    pub fn index(&mut self, invoiced: &Invoiced) {
        self.sites.iter_mut().for_each(|site| site.key = invoiced.key_for(site.ids));
        self.sites.sort_unstable_by_key(|site| (site.key, site.from, site.row));
        // A site with two meters may be listed once for each.
        self.sites.dedup_by(|one, other| {
            (one.key, one.from, one.to) == (other.key, other.from, other.to)
                && one.terms == other.terms
                && one.ids.meter != other.ids.meter
        });
        self.bad.index(invoiced);
        for pair in self.sites.windows(2) {
            let (before, next) = (&pair[0], &pair[1]);
            match (before.to, next.from) {
                _ if before.key != next.key => {}
                (None, Some(_)) if before.from < next.from && before.ids.mirn == next.ids.mirn => {}
                (Some(to), Some(from)) if to < from => {}
                _ => self
                    .bad
                    .add(next.key, AuditError::ListedTwice { first: before.row, second: next.row }.into()),
            }
        }
    }

    /// A site's rows, in order. A name that the invoice gives to several sites finds none of them.
    pub fn of(&self, ids: Ids, invoiced: &Invoiced) -> &[Site] {
        let found = ids.each().map(|id| (id, with_key(&self.sites, id, |site| site.key)));
        let mut usable =
            found.filter(|&(id, sites)| !sites.is_empty() && (id == ids.own() || !invoiced.is_shared(id)));
        usable.next().map_or(&[], |(_, sites)| sites)
    }
}
