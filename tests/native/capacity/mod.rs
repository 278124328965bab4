//! Capacity analysis and the meter data that it reads.

mod analysis;
mod gas_days;
mod many_sites;
mod meter_exports;
mod other_state;
mod periodic_reads;
mod support;
