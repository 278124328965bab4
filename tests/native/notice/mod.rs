//! Importing notices, and drafting and comparing schedules.

mod diff;
mod doubts;
mod drafts;
mod import_command;
mod reading_rates;
mod support;
