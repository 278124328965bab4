//! How rates move from year to year: escalation, estimates, price controls and pass-throughs.

mod changes;
pub mod controls;
mod escalate;
mod estimate;
pub mod pass_through;
mod sold;

pub use changes::{Change, changes};
pub use escalate::{Cpi, Step, vary};
pub use estimate::estimate;
pub use sold::{Sold, SoldRow};
