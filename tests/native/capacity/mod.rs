//! Capacity analysis and the meter data that it reads.

mod analysis;
mod doubtful_data;
mod gas_days;
mod many_sites;
mod meter_exports;
mod other_state;
mod periodic_reads;
mod site_details;
mod support;
