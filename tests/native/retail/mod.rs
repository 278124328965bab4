//! Retail plans.

mod plans;
