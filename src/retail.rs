//! Retail plans: what a customer pays, of which the network's charges are a part.
//!
//! ```
//! use gas_tariff::retail::{Usage, read_plans};
//! use gas_tariff::{Catalogue, Request};
//!
//! let plans = read_plans(
//!     r#"{"gas_tariff_plans": 1, "plans": [{"id": "simple", "gst": "excluded",
//!         "seasons": [{"daily": "0.9436", "blocks": [{"rate": "0.0612"}]}]}]}"#,
//! )?;
//! let catalogue = Catalogue::shipped();
//! let request = Request::from_json(r#"{"from": "2026-10-01", "to": "2026-12-31", "mj": 2500}"#)?;
//! let price = Usage::of(&catalogue, &request)?.price(&plans[0])?;
//! assert_eq!(price.amounts.inc_gst.to_string(), "263.79");
//! # Ok::<(), gas_tariff::Error>(())
//! ```

pub use gas_tariff_retail::{Plan, Price, Usage, read_plans};
