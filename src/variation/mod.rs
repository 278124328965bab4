//! How rates move from year to year: escalation, estimates, price controls and pass-throughs.

mod changes;
pub mod controls;
mod cpi;
mod escalate;
mod estimate;
pub mod pass_through;
mod sold;
mod step;

pub use changes::{Change, changes};
pub use cpi::Cpi;
pub use escalate::vary;
pub use estimate::estimate;
pub use sold::{Sold, SoldRow};
pub use step::Step;
