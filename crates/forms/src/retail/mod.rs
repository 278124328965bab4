//! The forms for a whole retail bill: checking one, comparing plans, and a retailer's own price.
//!
//! Each takes what was [`Typed`], and gives its answer in words, or an error for each invalid box.
//! An error's `field` is the id of its box.

mod card;
mod check;
mod compare;
mod gas;
mod offer;
mod place;
mod prices;
mod reader;
mod share;
mod typed;
mod year;

pub use card::{Card, Lines};
pub use check::BillCheck;
pub use compare::{Comparison, Market, Source};
pub use gas::days_typed;
pub use offer::{Offer, RetailerPlans};
pub use place::networks_at;
pub use prices::{MOST_BLOCKS, MOST_DISCOUNTS};
pub use share::ShareOfBill;
pub use typed::Typed;
pub use year::MOST_BILLS;
