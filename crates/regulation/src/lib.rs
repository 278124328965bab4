//! What an access arrangement says besides its rates: price controls, terms and revenue.
//!
//! Every parameter of a rule comes from `tariffs/`. None is written into the code.

pub mod controls;
pub mod revenue;
pub mod terms;
