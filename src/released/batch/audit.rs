//! The former path of [`crate::files::audit`].

use crate::Catalogue;
pub use crate::files::audit::{Audit, Audited, Deadlines, InvoiceDates, late_interest, parse_tolerance};
use crate::released::report::Report;

impl Audited {
    /// The findings as a report.
    #[deprecated = "use `document`"]
    pub fn report(&self, catalogue: &Catalogue, dates: &InvoiceDates) -> Report {
        self.document(catalogue, dates).into()
    }
}
