//! Each site's network, tariff, zone and capacity: from a list, or from columns beside its gas.

use std::collections::HashMap;
use std::sync::Arc;

use gas_tariff_bills::site_terms::{KnownTerms, Terms};
use gas_tariff_model::Error;
use gas_tariff_model::value::{Date, Period};
use gas_tariff_pricing::Request;
use gas_tariff_pricing::diagnostics::{Warning, WarningKind};
use gas_tariff_table::cell::is_open_ended;
use gas_tariff_table::columns::{Role, Row, Run, Table};

use super::PortfolioError;
use crate::intervals::SiteName;

struct Entry {
    name: SiteName,
    row: u32,
    from: Option<Date>,
    to: Option<Date>,
    terms: Result<Arc<Terms>, Error>,
}

/// A list of sites, laid out as for an audit.
#[derive(Default)]
pub struct SiteList {
    entries: Vec<Entry>,
    /// The entries that have each identifier.
    by_key: HashMap<u64, Vec<usize>>,
}

impl Entry {
    fn of(row: &Row<'_>, known: &mut KnownTerms) -> Self {
        let mut days = (None, None);
        let mut read = || {
            row.check_width()?;
            let to = if is_open_ended(row.text(Role::To)) { None } else { row.date(Role::To)? };
            days = (row.date(Role::From)?, to);
            Terms::of(row, known)
        };
        let terms = read().map_err(|error| row.locate(error).at("In the site list"));
        Self { name: SiteName::of(row), row: row.number, from: days.0, to: days.1, terms }
    }
}

impl SiteList {
    /// Reads a list. A row that cannot be read stops only its own site.
    pub fn read(table: &mut Table<'_>, run: &Run<'_>) -> Result<Self, Error> {
        if !table.layout().has_any(&[Role::Mirn, Role::Site]) {
            return Err(table.layout().lacks("the site", "Add 'mirn' or 'site'."));
        }
        let (mut list, mut known) = (Self::default(), KnownTerms::new());
        table.for_each_row(run, |row| {
            let entry = Entry::of(row, &mut known);
            entry.name.keys().for_each(|key| list.by_key.entry(key).or_default().push(list.entries.len()));
            list.entries.push(entry);
            Ok(())
        })?;
        Ok(list)
    }

    /// A site's entries, by its MIRN or else by its name.
    fn entries_of(&self, site: &SiteName) -> Vec<&Entry> {
        let entries = |key| {
            let all = self.by_key.get(&key).into_iter().flatten().map(|&at| &self.entries[at]);
            all.filter(|entry| !entry.name.is_other_than(site)).collect::<Vec<_>>()
        };
        site.keys().map(entries).find(|entries| !entries.is_empty()).unwrap_or_default()
    }

    /// The network that the list gives a site, which decides when its gas days start.
    pub(super) fn network_of(&self, site: &SiteName) -> Option<&str> {
        let terms = self.entries_of(site).into_iter().filter_map(|entry| entry.terms.as_ref().ok());
        terms.map(|terms| &*terms.network).find(|network| !network.is_empty())
    }

    /// Overrules a request with the site's entry for the first day of its data, and gives any warning.
    pub(super) fn apply(
        &self,
        site: &SiteName,
        days: Period,
        request: &mut Request,
    ) -> Result<Option<Warning>, Error> {
        let mut entries = self.entries_of(site);
        if entries.is_empty() {
            let is_named = !site.id().is_empty();
            let why = "The file does not name its site, so the site list is not used. Add a 'site' column.";
            let text = if is_named { "The site is not in the site list." } else { why };
            return Ok(Some(WarningKind::Assumption.says(text)));
        }
        if let Some(error) = entries.iter().find_map(|entry| entry.terms.as_ref().err()) {
            return Err(error.clone());
        }
        entries.retain(|entry| {
            entry.from.is_none_or(|from| from <= days.to) && entry.to.is_none_or(|to| to >= days.from)
        });
        entries.sort_by_key(|entry| entry.from);
        let begun = entries.partition_point(|entry| entry.from.is_none_or(|from| from <= days.from));
        let chosen = *entries.get(begun.saturating_sub(1)).ok_or(PortfolioError::NotListedThen { days })?;
        let differs = |other: &&&Entry| other.terms != chosen.terms;
        if let Some(other) = entries.iter().filter(differs).find(|other| other.from == chosen.from) {
            return Err(PortfolioError::ListedTwice { first: other.row, second: chosen.row }.into());
        }
        let terms = chosen.terms.clone()?;
        if terms.is_negotiated {
            return Err(PortfolioError::Negotiated.into());
        }
        terms.apply(request, true)?;
        let later =
            entries.iter().filter(differs).find_map(|other| other.from.filter(|_| other.from > chosen.from));
        Ok(later.map(|from| {
            WarningKind::Assumption.says(format!(
                "The site list changes its entry on {}. That is not applied, so later bills may differ.",
                from.long()
            ))
        }))
    }

    /// The names of the listed sites that are none of these.
    pub(super) fn without<'a>(&self, sites: impl Iterator<Item = &'a SiteName>) -> Vec<&str> {
        let found: std::collections::HashSet<_> =
            sites.flat_map(|site| self.entries_of(site)).map(|entry| entry.row).collect();
        let others = self.entries.iter().filter(|entry| !found.contains(&entry.row));
        let mut names: Vec<_> = others.map(|entry| entry.name.id()).filter(|id| !id.is_empty()).collect();
        names.dedup();
        names
    }
}
