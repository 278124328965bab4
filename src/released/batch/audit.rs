//! The former path of [`crate::files::audit`].

use crate::catalogue::holidays;
use crate::files::audit::interest;
pub use crate::files::audit::{Audit, Audited, Deadlines, InvoiceDates, parse_tolerance};
use crate::released::report::Report;
use crate::tariff::terms::InvoiceTerms;
use crate::value::{Date, Decimal, Money};
use crate::{Catalogue, Error};

impl Deadlines {
    /// Works out the deadlines with Queensland's holidays.
    #[deprecated = "use `of`"]
    pub fn new(terms: &InvoiceTerms, invoiced: Date, received: Option<Date>) -> Self {
        Self::of(terms, &holidays(), invoiced, received)
    }
}

/// Late interest on the reference rate of Allgas's terms.
#[deprecated = "use `files::audit::interest`"]
pub fn late_interest(
    terms: &InvoiceTerms,
    amount: Money,
    due: Date,
    paid: Date,
    rates: &[(Option<Date>, Decimal)],
) -> Result<Money, Error> {
    interest(terms, "the Commonwealth Bank's corporate overdraft reference rate", amount, due, paid, rates)
}

impl Audited {
    /// The findings as a report.
    #[deprecated = "use `document`"]
    pub fn report(&self, catalogue: &Catalogue, dates: &InvoiceDates) -> Report {
        self.document(catalogue, dates).into()
    }
}
