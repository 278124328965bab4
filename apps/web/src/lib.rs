//! Leptos components, shared by the site, the tools and the widget. They draw the library's data and
//! do no sums.
//!
//! No element here may be wholly literal, which is why some text stands in braces. Leptos would build
//! such an element with `innerHTML`, and a widget's host that requires Trusted Types forbids that.

#![allow(missing_docs, reason = "only this workspace's applications use the crate")]

mod bill;
pub mod browser;
pub mod calculator;
mod chart;
pub mod kit;
pub mod saved;
pub mod section;
pub mod site;
pub mod storage;

pub use bill::{BillView, Charges};
