//! What must be said beside a figure. Code tells these apart by their types, and never by their words.

mod label;
mod warning;

pub use label::{Label, RatesYear};
pub use warning::{Warning, WarningKind};
