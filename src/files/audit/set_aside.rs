//! The rows of a site list or of reads that cannot be used. Each stops the checking of its own site alone.

use std::collections::HashMap;

use super::error::AuditError;
use crate::Error;
use crate::value::text::count;

const QUOTED: usize = 3;

pub(super) struct SetAside {
    /// What a message calls the file.
    pub file: String,
    /// The first fault of each site, by its key.
    faults: HashMap<u64, Error>,
    /// The faults that the warning quotes.
    first: Vec<String>,
}

impl SetAside {
    pub fn of(file: &str) -> Self {
        Self { file: file.into(), faults: HashMap::new(), first: Vec::new() }
    }

    /// A row whose site is not known could be any site's, so its fault is returned, to stop the audit.
    pub fn add(&mut self, site: u64, fault: Error) -> Result<(), Error> {
        if site == 0 {
            return Err(fault);
        }
        if self.first.len() < QUOTED {
            self.first.push(fault.to_string());
        }
        self.faults.entry(site).or_insert(fault);
        Ok(())
    }

    /// Why a site cannot be checked, if it cannot.
    #[inline]
    pub fn check(&self, site: u64) -> Result<(), Error> {
        match self.faults.get(&site) {
            Some(fault) => {
                Err(AuditError::BadEvidence { file: self.file.clone(), reason: fault.to_string() }.into())
            }
            None => Ok(()),
        }
    }

    pub fn warning(&self) -> Option<String> {
        let sites = count(self.faults.len(), "site");
        let (file, first) = (&self.file, self.first.join(" "));
        (!first.is_empty()).then(|| {
            format!("In {file}, the rows of {sites} cannot be used. Other sites are still checked. {first}")
        })
    }
}
