//! Leptos views, shared by the site and the widget. They render the core's data and do no sums.

#![allow(missing_docs, reason = "only the entry points use this module")]

mod bill;
mod browser;
mod calculator;
mod chart;
mod controls;
mod report;
mod saved;
pub mod site;
pub mod tools;
pub mod widget;
