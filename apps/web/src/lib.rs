//! Leptos views, shared by the site and the widget. They render the core's data and do no sums.

#![allow(missing_docs, reason = "only the entry points use this module")]

pub mod bill;
pub mod browser;
pub mod calculator;
pub mod chart;
pub mod controls;
pub mod report;
pub mod saved;
