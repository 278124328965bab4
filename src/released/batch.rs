//! The former paths of [`crate::files`].

use super::report::Report;
pub use crate::files::price::{PRICE_TEMPLATE, PriceSummary as Priced, price};
pub use crate::files::{RowReader, Sink, check_digit, read_sold, sum_sold};
pub use results::{Page, Query, Results};

pub mod audit;
mod results;

impl Priced {
    /// The totals as a report.
    #[deprecated = "use `document`"]
    pub fn report(&self) -> Report {
        self.document().into()
    }
}
