//! Auditing invoices, and the register of overcharges.

mod corrections;
mod deadlines;
mod doubts;
mod false_disputes;
mod invoices;
mod market_files;
mod planted_errors;
mod register;
mod simulation;
mod support;
