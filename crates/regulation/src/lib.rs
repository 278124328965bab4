//! What an access arrangement says besides its rates: price controls, terms and revenue.
//!
//! Every parameter that an arrangement states comes from `tariffs/`, and is never written into the code.

pub mod controls;
pub mod revenue;
pub mod terms;
