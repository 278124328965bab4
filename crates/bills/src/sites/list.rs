//! Reads the user's list of sites, for an audit or a capacity analysis.

use std::sync::Arc;

use gas_tariff_model::Error;
use gas_tariff_model::value::Date;
use gas_tariff_table::cell::is_open_ended;
use gas_tariff_table::{Role, Row, Run, Table};

use super::{KnownTerms, SiteId, Terms, names_sites};

/// One row of a site list.
#[derive(Debug, Clone)]
pub struct SiteEntry {
    /// The site.
    pub id: SiteId,
    /// The row's number.
    pub row: u32,
    /// The first day on which it applies, unless that is open.
    pub from: Option<Date>,
    /// The last day on which it applies, unless that is open.
    pub to: Option<Date>,
    /// What the site is charged on.
    pub terms: Arc<Terms>,
}

impl SiteEntry {
    fn of(row: &Row<'_>, known: &mut KnownTerms) -> Result<Self, Error> {
        row.check()?;
        let terms = Terms::of(row, known)?;
        let to = if is_open_ended(row.text(Role::To)) { None } else { row.date(Role::To)? };
        Ok(Self { id: SiteId::of(row), row: row.number, from: row.date(Role::From)?, to, terms })
    }
}

/// Refuses a table that has no column to name its sites.
pub fn require_site_column(table: &Table<'_>) -> Result<(), Error> {
    if names_sites(table.mapping()) {
        Ok(())
    } else {
        Err(table.mapping().lacks("the site", "Add 'mirn' or 'site'."))
    }
}

/// Calls `visit` with each row of a site list, and its entry or the reason that it cannot be read.
pub fn read_site_list(
    table: &mut Table<'_>,
    run: &Run<'_>,
    mut visit: impl FnMut(&Row<'_>, Result<SiteEntry, Error>) -> Result<(), Error>,
) -> Result<(), Error> {
    require_site_column(table)?;
    let mut known = KnownTerms::new();
    table.for_each_row(run, |row| visit(row, SiteEntry::of(row, &mut known)))
}
