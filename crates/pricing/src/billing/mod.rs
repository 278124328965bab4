//! From a request to a bill.
//!
//! There is one pricing path, [`Pricer::price`]. It reports each step to an [`Observer`] as plain
//! data; [`quote`] is the observer that turns those steps into a [`Bill`] with its working.

mod bill;
mod charges;
mod error;
mod note;
mod plan;
mod pricer;
mod rates_used;
mod select;
mod totals;
mod working;

pub use bill::{Bill, BlockFill, Fill, Line, LineKind, OtherReadDay, ScheduleUsed, TimeCharged};
pub use charges::{Haulage, Item, Priced};
use gas_tariff_model::Error;
pub use note::Note;
pub use pricer::{Observer, Outcome, Part, Pricer};
pub use rates_used::RatesUsed;
pub use select::find_tariff;
pub use totals::{Amounts, Sums};

use crate::{Catalogue, Request};

/// Prices a request, with its working.
pub fn quote(catalogue: &Catalogue, request: &Request) -> Result<Bill, Error> {
    Pricer::new(catalogue).quote(request)
}

/// Answers a JSON request with a JSON response, or with `{"error": {...}}` as the `Err`.
pub fn quote_json(catalogue: &Catalogue, json: &str) -> Result<String, String> {
    let bill = Request::from_json(json).and_then(|request| quote(catalogue, &request));
    bill.map(|bill| bill.to_json()).map_err(|error| error.to_json())
}
