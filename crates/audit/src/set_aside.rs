//! The rows of a site list or of reads that cannot be used. Each stops the checking of its own site alone.

use std::collections::HashMap;

use gas_tariff_bills::sites::SiteId;
use gas_tariff_model::Error;
use gas_tariff_model::value::text::count;
use gas_tariff_table::{Role, Row, mirn};

use super::error::AuditError;
use super::invoiced::Invoiced;

const QUOTED: usize = 3;

pub(super) struct SetAside {
    /// What a message calls the file.
    pub file: String,
    rows: Vec<(SiteId, Error)>,
    /// The first error of each site, by its key.
    problems: HashMap<u64, Error>,
    /// The error of the first row whose site is not known.
    pub nameless: Option<Error>,
    /// The errors that the warning quotes.
    first: Vec<String>,
}

/// A row of evidence must name its site.
pub(super) fn ids_of(row: &Row<'_>) -> Result<SiteId, Error> {
    let is_error = row
        .mapping
        .position(Role::Mirn)
        .or(row.mapping.position(Role::Site))
        .is_some_and(|at| row.is_error(at));
    let is_lost = is_error || !row.text(Role::Mirn).is_empty() && mirn::site_key(row) == 0;
    let ids = Some(SiteId::of(row)).filter(|ids| ids.own() != 0 && !is_lost);
    Ok(ids.ok_or_else(|| AuditError::NoMirn { doubt: mirn::doubt(row) })?)
}

impl SetAside {
    pub fn of(file: &str) -> Self {
        Self {
            file: file.into(),
            rows: Vec::new(),
            problems: HashMap::new(),
            nameless: None,
            first: Vec::new(),
        }
    }

    /// A row whose site is not known could be any site's. That includes one whose cells may have moved out of
    /// their columns.
    pub(crate) fn add_row(&mut self, row: &Row<'_>, problem: Error) {
        let is_first = row.mapping.position(Role::Mirn).or(row.mapping.position(Role::Site)) == Some(0);
        match ids_of(row) {
            Ok(ids) if is_first || row.check().is_ok() => self.rows.push((ids, row.locate(problem))),
            _ => {
                let (file, reason) = (self.file.clone(), row.locate(problem).to_string());
                self.nameless.get_or_insert(AuditError::Nameless { file, reason }.into());
            }
        }
    }

    /// Files each row's error under its site's key, in place of any errors that were filed before.
    pub fn index(&mut self, invoiced: &Invoiced) {
        self.problems.clear();
        self.first.clear();
        for (ids, problem) in self.rows.clone() {
            self.add(invoiced.key_for(ids), problem);
        }
    }

    pub fn add(&mut self, key: u64, problem: Error) {
        if self.first.len() < QUOTED {
            self.first.push(problem.to_string());
        }
        self.problems.entry(key).or_insert(problem);
    }

    /// Why a site cannot be checked, if it cannot.
    #[inline]
    pub fn check(&self, ids: SiteId) -> Result<(), Error> {
        match ids.each().find_map(|id| self.problems.get(&id)) {
            Some(problem) => {
                Err(AuditError::BadEvidence { file: self.file.clone(), reason: problem.to_string() }.into())
            }
            None => Ok(()),
        }
    }

    pub fn warnings(&self) -> impl Iterator<Item = String> {
        let sites = count(self.problems.len(), "site");
        let (file, first) = (&self.file, self.first.join(" "));
        let named = (!first.is_empty()).then(|| {
            format!("In {file}, the rows of {sites} cannot be used. Other sites are still checked. {first}")
        });
        named.into_iter().chain(self.nameless.as_ref().map(Error::to_string))
    }
}
