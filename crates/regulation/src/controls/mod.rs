//! The limits on a yearly variation, the quantities that weight them, and pass-throughs.

mod error;
mod limits;
mod mdq_loading;
mod pass_through;
mod proposal;
mod side_limit;
mod sold;

pub use limits::{Compliance, Test, test, test_repriced};
pub use mdq_loading::add_mdq_loading;
pub(crate) use pass_through::threshold;
pub use pass_through::{Claim, DemandCapacity, Recovery};
pub use sold::{Sold, SoldRow};
