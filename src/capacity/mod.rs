//! From a demand site's meter data to its MDQ, its overruns and the right capacity.

#[cfg(feature = "files")]
mod across;
mod analysis;
#[cfg(feature = "files")]
mod clock;
mod cost;
#[cfg(feature = "files")]
mod gas_days;
mod optimum;
mod options;
#[cfg(feature = "files")]
mod periodic;
mod ratchet;
#[cfg(feature = "files")]
mod read;
mod reduction;
mod report;
mod sample;
mod series;
mod setting;

pub use analysis::{Analysis, MonthBill, analyse};
pub use optimum::Recommendation;
pub use options::Options;
pub use ratchet::{MdqChange, Overrun};
#[cfg(feature = "files")]
pub use read::read_series;
pub use reduction::ReductionCheck;
pub use sample::{SAMPLE_REQUEST, sample_year};
pub use series::{DataFaults, Day, MeterRead, Series};
pub use setting::NextYear;
