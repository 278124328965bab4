//! Matches the user's site list with the sites of a file of meter data.

use std::collections::{HashMap, HashSet};
use std::sync::Arc;

use gas_tariff_bills::sites::{SiteEntry, SiteName, Terms, read_site_list};
use gas_tariff_model::Error;
use gas_tariff_model::value::Period;
use gas_tariff_table::{Question, Questions, Run, Table};

use super::{DatedTerms, PortfolioError};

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
        let (mut list, mut questions) = (Self::default(), Questions::default());
        read_site_list(table, run, |row, entry| {
            let name = SiteName::of(row);
            name.id.without_meter().for_each(|key| list.by_key.entry(key).or_default().push(list.rows.len()));
            let entry = entry.map_err(|error| match error.kind::<Question>() {
                Some(question) => {
                    questions.add(question, [row.name()]);
                    PortfolioError::ListInDoubt { question: question.text.clone() }.into()
                }
                None => row.locate(error).at("In the site list"),
            });
            list.rows.push(ListedRow { name, number: row.number, entry });
            Ok(())
        })?;
        table.questions.merge(&questions);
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

    /// The terms in a site's first row, whose network decides when its gas days start.
    pub(crate) fn first_terms(&self, site: &SiteName) -> Option<&Arc<Terms>> {
        self.rows_of(site).into_iter().flat_map(|row| &row.entry).map(|entry| &entry.terms).next()
    }

    /// A site's terms over some days, in date order. A site that is not listed has none.
    pub(super) fn terms_of(&self, site: &SiteName, days: Period) -> Result<Vec<DatedTerms>, Error> {
        let entries = self.rows_of(site).into_iter().map(|row| row.entry.as_ref().map_err(Error::clone));
        let mut entries = entries.collect::<Result<Vec<_>, _>>()?;
        if entries.is_empty() {
            return Ok(Vec::new());
        }
        entries.retain(|entry| {
            entry.from.is_none_or(|from| from <= days.to) && entry.to.is_none_or(|to| to >= days.from)
        });
        entries.sort_by_key(|entry| entry.from);
        if let Some([a, b]) =
            entries.windows(2).find(|two| two[0].from == two[1].from && two[0].terms != two[1].terms)
        {
            return Err(PortfolioError::ListedTwice { first: a.row, second: b.row }.into());
        }
        // Of the entries that cover a day, the one that began last holds.
        let (mut later, mut begun, mut terms) = (entries.into_iter().peekable(), Vec::new(), Vec::new());
        for date in days.dates() {
            begun.extend(std::iter::from_fn(|| later.next_if(|entry| entry.from <= Some(date))));
            while begun.pop_if(|entry| entry.to.is_some_and(|to| to < date)).is_some() {}
            let new = begun.last().filter(|entry| terms.last().is_none_or(|(_, old)| *old != entry.terms));
            terms.extend(new.map(|entry| (date, entry.terms.clone())));
        }
        if terms.is_empty() { Err(PortfolioError::NotListedThen { days }.into()) } else { Ok(terms) }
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
