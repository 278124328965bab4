//! Files of bills: checks across rows, pricing, impact and forecasts.

mod doubts;
mod forecast;
mod impact;
mod price;
mod questions;
mod rows_together;
mod saved_mappings;
