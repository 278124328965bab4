//! How rates move from year to year: varying a schedule, and estimating a year that has none.

mod changes;
mod cpi;
mod error;
mod escalate;
mod estimate;
mod step;

pub use changes::{Change, Pair, changes, pairs};
pub use cpi::Cpi;
pub use escalate::vary;
pub use estimate::estimate;
pub use step::Step;
