//! The catalogue, requests, bills and estimates.

mod billing;
mod catalogue;
mod day_by_day;
mod escalation;
mod generated_requests;
mod limits;
mod requests;
