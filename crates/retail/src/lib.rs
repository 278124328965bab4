//! Retail plans: what a customer pays, of which the network's charges are a part.
//!
//! A plan's rates go through the same pricer as a network's. It never fetches a plan.

// Each module uses only those listed above it, which a test checks.
mod error;

mod rules;

mod plan;

mod cdr;

mod file;

mod area;

mod choose;

mod publish;

mod usage;

mod price;

mod working;

mod share;

mod check;

mod report;

pub use area::Postcode;
pub use check::{Check, Extra};
pub use choose::{current, distributors, find};
pub use file::{MAX_BYTES, PLANS_FORMAT, read_plans, read_some_plans};
pub use plan::{Customer, Discount, Off, Plan, Rates, Side, Step};
pub use price::Price;
pub use publish::{Index, Published};
pub use report::{Ranked, Ranking};
pub use rules::{RULES, span};
pub use share::Share;
pub use usage::{PastBill, Usage, Year};
pub use working::Working;
