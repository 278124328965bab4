//! What people type into a page, and the answer in their own words.
//!
//! It never touches the browser, so the behaviour of the forms is tested natively.

mod answer;
mod calculator;
pub mod compare;
mod example;
mod fragment;
pub mod overview;
mod property;
pub mod retail;
mod statement;

pub use answer::{Answer, Unpriced, ZoneTotal, ZoneTotals};
pub use calculator::{Form, GasMode, Scope};
pub use gas_tariff_model::tariff::Usage;
pub use property::{ELSEWHERE, Finding, PropertyForm};
pub use statement::{Bar, Statement, StatementRow, Visitor};
