//! The business tools. Each declares its inputs once, and [`run`] runs it for every front end.
//!
//! It never opens a file or reads a clock: a [`Host`] does those. A front end never decides anything: it
//! collects a [`Given`], calls [`run`] and shows the [`Outcome`].

pub mod audit;
pub mod capacity;
mod context;
mod detail;
pub mod diff;
pub mod forecast;
mod host;
pub mod impact;
mod outcome;
pub mod price;
pub mod revenue;
mod schedules;
mod tables;
pub mod terms;
mod tool;
pub mod variation;
pub mod worker;

pub use detail::Detail;
pub use gas_tariff_audit::register::Register;
pub use gas_tariff_bills::output::Rows;
#[cfg(feature = "xlsx")]
pub use gas_tariff_bills::workbook::Workbook;
pub use gas_tariff_pricing::input::{Given, Input, InputKind, Syntax, Value, Values};
pub use gas_tariff_table::source::ReadSeek;
pub use gas_tariff_table::{Answer, Choices, Question, RowAnswer};
pub use host::{FileToRead, Host, MemoryHost, Outputs};
pub use outcome::{FileSummary, Outcome, ToolError};
pub use schedules::find_schedule;
pub use tool::{AnyOutcome, AnyTool, FileInput, Tool, run, run_without_files};

/// Every tool.
pub static TOOLS: [&dyn AnyTool; 13] = [
    &price::PRICE,
    &impact::IMPACT,
    &forecast::FORECAST,
    &audit::AUDIT,
    &audit::ANSWERS,
    &capacity::CAPACITY,
    &variation::vary::VARY,
    &variation::quantities::QUANTITIES,
    &variation::controls::CONTROLS,
    &variation::pass_through::PASS_THROUGH,
    &revenue::REVENUE,
    &terms::TERMS,
    &diff::DIFF,
];
