//! Results as typed cells, and the writers that turn them into text and CSV.
//!
//! It puts results into words, and never works out a charge.

pub mod bill;
mod bill_csv;
mod cell;
mod changes;
mod chart;
pub mod csv_text;
mod document;
mod headline;
pub mod schedule;
mod terminal;

pub use bill::{NETWORK_ONLY, bill_document};
pub use bill_csv::{bill_csv, bill_csv_with_labels};
pub use cell::{Cell, CellOf, CellRef};
pub use changes::changes_section;
pub use chart::{Axis, Chart, PLOT_SIZE, Plot, Series, SeriesKind, Tick};
pub use document::{Document, Grid, Section};
pub use headline::Headline;
pub use schedule::{about_schedule, rate_tables, schedule_csv};
