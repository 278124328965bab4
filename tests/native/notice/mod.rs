//! Importing notices, and drafting and comparing schedules.

mod answers;
mod diff;
mod doubts;
mod drafts;
mod import_command;
mod random;
mod reading_rates;
mod support;
