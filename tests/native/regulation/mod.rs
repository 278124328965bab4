//! Price controls, pass-throughs, terms and revenue.

mod controls;
mod pass_through;
mod revenue;
mod support;
mod terms;
