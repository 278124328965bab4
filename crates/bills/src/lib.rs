//! Files of bills: checks across their rows, their prices, a bill impact and a forecast.
//!
//! It never guesses what a column means, and leaves every charge to the pricer.

mod charges;
pub mod forecast;
pub mod impact;
pub mod output;
pub mod price;
pub mod sites;
mod sort;
pub mod store;
pub mod together;
#[cfg(feature = "xlsx")]
pub mod workbook;
