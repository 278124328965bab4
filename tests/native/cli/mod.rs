//! The command line's own behaviour.

mod commands;
mod fetch_plans;
mod safe_output;
