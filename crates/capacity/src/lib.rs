//! From the meter data of demand sites to each one's MDQ, its overruns and the capacity that costs least.
//!
//! It leaves every charge to the pricer, and never opens a file or reads a clock.

mod analysis;
mod basis;
mod classes;
mod cost;
mod error;
mod headroom;
pub mod intervals;
mod json;
mod meter_data;
mod month;
mod next_year;
mod optimum;
mod options;
mod portfolio;
mod ratchet;
mod reduction;
mod report;
mod sample;
mod site;

pub use analysis::{Analysis, analyse};
pub use meter_data::MeterData;
pub use options::CapacityOptions;
pub use portfolio::{ListedSites, Portfolio, portfolio};
pub use sample::sample_year;
