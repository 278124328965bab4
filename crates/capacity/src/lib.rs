//! From the meter data of demand sites to each one's MDQ, its overruns and the capacity that costs least.
//!
//! It leaves every charge to the pricer, and never opens a file or reads a clock.

mod analysis;
mod basis;
mod charts;
mod cost;
mod document;
pub(crate) mod error;
pub mod intervals;
mod meter_data;
mod next_year;
mod optimum;
mod options;
pub mod portfolio;
mod ratchet;
mod reduction;
mod review;
mod review_document;
mod sample;
mod site;

pub use analysis::{Analysis, MonthBill, analyse};
pub use meter_data::{DataProblems, Day, MeterData, MeterRead};
pub use next_year::NextYear;
pub use optimum::Recommendation;
pub use options::Options;
pub use ratchet::{MdqChange, Overrun};
pub use reduction::ReductionCheck;
pub use review::{
    ClassCost, Found, Headroom, MhqOption, Review, TYPICAL_HEADROOM, Use, review, review_in_any_class,
};
pub(crate) use review_document::MHQ_IS_THEIRS;
pub use sample::sample_year;
