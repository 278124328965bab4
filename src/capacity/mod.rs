//! From a demand site's meter data to its MDQ, its overruns and the right capacity.

mod analysis;
mod cost;
mod document;
mod optimum;
mod options;
mod ratchet;
mod reduction;
mod sample;
mod series;
mod setting;

#[cfg(feature = "files")]
pub use crate::released::capacity::read_series;
pub use analysis::{Analysis, MonthBill, analyse};
pub use optimum::Recommendation;
pub use options::Options;
pub use ratchet::{MdqChange, Overrun};
pub use reduction::ReductionCheck;
pub use sample::{SAMPLE_REQUEST, sample_year};
pub use series::{DataFaults, Day, MeterRead, Series};
pub use setting::NextYear;
