//! A result as headed facts and tables of typed cells. A [`Document`] displays as text for a terminal.
//!
//! ```
//! use gas_tariff::document::Cell;
//! use gas_tariff::value::Money;
//!
//! let cell = Cell::from(Money::from_cents(123_450));
//! assert_eq!((cell.to_string(), cell.plain()), ("$1,234.50".into(), "1234.50".into()));
//! ```

pub use gas_tariff_pricing::diagnostics::{Label, Warning, WarningKind};
pub use gas_tariff_report::{
    Cell, Chart, Document, Grid, Headline, Section, bill_csv, bill_document, schedule_csv,
};
