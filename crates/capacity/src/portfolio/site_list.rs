//! Matches the user's site list with the sites of a file of meter data.

use std::collections::{HashMap, HashSet};

use gas_tariff_bills::sites::{SiteEntry, SiteName, read_site_list};
use gas_tariff_model::Error;
use gas_tariff_model::value::Period;
use gas_tariff_pricing::Request;
use gas_tariff_pricing::diagnostics::{Warning, WarningKind};
use gas_tariff_table::{Run, Table};

use super::PortfolioError;

struct ListedRow {
    name: SiteName,
    number: u32,
    entry: Result<SiteEntry, Error>,
}

/// The rows of a site list, found by MIRN or by name.
#[derive(Default)]
pub struct ListedSites {
    rows: Vec<ListedRow>,
    /// The positions of the rows that have each key.
    by_key: HashMap<u64, Vec<usize>>,
}

impl ListedSites {
    /// Reads a list. A row that cannot be read stops only its own site.
    pub fn read(table: &mut Table<'_>, run: &Run<'_>) -> Result<Self, Error> {
        let mut list = Self::default();
        read_site_list(table, run, |row, entry| {
            let name = SiteName::of(row);
            name.id.without_meter().for_each(|key| list.by_key.entry(key).or_default().push(list.rows.len()));
            let entry = entry.map_err(|error| row.locate(error).at("In the site list"));
            list.rows.push(ListedRow { name, number: row.number, entry });
            Ok(())
        })?;
        Ok(list)
    }

    /// A site's rows, by its MIRN or else by its name.
    fn rows_of(&self, site: &SiteName) -> Vec<&ListedRow> {
        let rows = |key| {
            let all = self.by_key.get(&key).into_iter().flatten().map(|&at| &self.rows[at]);
            all.filter(|row| !row.name.id.has_other_mirn_than(site.id)).collect::<Vec<_>>()
        };
        site.id.without_meter().map(rows).find(|rows| !rows.is_empty()).unwrap_or_default()
    }

    /// The network that the list gives a site, which decides when its gas days start.
    pub(super) fn network_of(&self, site: &SiteName) -> Option<&str> {
        let entries = self.rows_of(site).into_iter().flat_map(|row| &row.entry);
        entries.map(|entry| &*entry.terms.network).find(|network| !network.is_empty())
    }

    /// Overrules a request with the site's entry for the first day of its data, and gives any warning.
    pub(super) fn apply(
        &self,
        site: &SiteName,
        days: Period,
        request: &mut Request,
    ) -> Result<Option<Warning>, Error> {
        let entries = self.rows_of(site).into_iter().map(|row| row.entry.as_ref().map_err(Error::clone));
        let mut entries = entries.collect::<Result<Vec<_>, _>>()?;
        if entries.is_empty() {
            let is_named = !site.text.is_empty();
            let why = "The file does not name its site, so the site list is not used. Add a 'site' column.";
            let text = if is_named { "The site is not in the site list." } else { why };
            return Ok(Some(WarningKind::Assumption.says(text)));
        }
        entries.retain(|entry| {
            entry.from.is_none_or(|from| from <= days.to) && entry.to.is_none_or(|to| to >= days.from)
        });
        entries.sort_by_key(|entry| entry.from);
        let begun = entries.partition_point(|entry| entry.from.is_none_or(|from| from <= days.from));
        let chosen = *entries.get(begun.saturating_sub(1)).ok_or(PortfolioError::NotListedThen { days })?;
        let differs = |other: &&&SiteEntry| other.terms != chosen.terms;
        if let Some(other) = entries.iter().filter(differs).find(|other| other.from == chosen.from) {
            return Err(PortfolioError::ListedTwice { first: other.row, second: chosen.row }.into());
        }
        if chosen.terms.is_negotiated {
            return Err(PortfolioError::Negotiated.into());
        }
        chosen.terms.apply(request, true)?;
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
        let found: HashSet<_> = sites.flat_map(|site| self.rows_of(site)).map(|row| row.number).collect();
        let others = self.rows.iter().filter(|row| !found.contains(&row.number));
        let mut names: Vec<_> = others.map(|row| &*row.name.text).filter(|name| !name.is_empty()).collect();
        names.dedup();
        names
    }
}
