//! How a network's revenue is built up, and what a change in its costs would do to prices.
//!
//! ```
//! use gas_tariff::revenue::Changes;
//! use gas_tariff::tariff::RevenueFigures;
//!
//! let allgas = &RevenueFigures::shipped()[0];
//! let mut changes = Changes::default();
//! changes.set("opex", "10")?;
//! assert_eq!(allgas.build_up(&changes)?.price_factor.0.round_dp(5).to_string(), "1.03182");
//! # Ok::<(), gas_tariff::Error>(())
//! ```

pub use gas_tariff_regulation::revenue::{BuildUp, Changes};
