//! Prices Australian gas distribution network charges to the cent, and shows the working.
//!
//! # Pricing a bill
//!
//! A [`Catalogue`] holds the schedules of rates, a [`Request`] says what to price, and [`quote`] turns
//! the two into a [`Bill`].
//!
//! ```
//! use gas_tariff::{Catalogue, Request, quote};
//!
//! let request = Request::from_pairs([
//!     ("network", "allgas"),
//!     ("tariff", "demand"),
//!     ("zone", "DZ01"),
//!     ("from", "2011-07-01"),
//!     ("to", "2011-07-31"),
//!     ("mdq", "200"),
//!     ("mhq", "15"),
//! ])?;
//! let bill = quote(&Catalogue::shipped(), &request)?;
//! assert_eq!(bill.ex_gst.to_string(), "6967.17");
//! for line in &bill.lines {
//!     println!("{}: {} {} at {} = {}", line.label, line.quantity, line.unit, line.rate, line.amount);
//! }
//! # Ok::<(), gas_tariff::Error>(())
//! ```
//!
//! A request can also be JSON, with the same field names.
//!
//! ```
//! use gas_tariff::{Catalogue, Request, quote};
//!
//! let request = Request::from_json(
//!     r#"{"network": "allgas", "tariff": "volume", "from": "2011-07-01", "to": "2011-09-30", "gj": "250"}"#,
//! )?;
//! let bill = quote(&Catalogue::shipped(), &request)?;
//! assert_eq!(bill.inc_gst.to_string(), "2311.55");
//! # Ok::<(), gas_tariff::Error>(())
//! ```
//!
//! Dates and numbers can be written as people type them, and a network can go by any of its names.
//!
//! ```
//! use gas_tariff::{Catalogue, Request};
//!
//! let typed = Request::from_pairs([("network", "allgas"), ("from", "3/7/2011"), ("mj", "1,234.5")])?;
//! assert_eq!(typed.from.unwrap().to_string(), "2011-07-03");
//! assert_eq!(typed.mj.unwrap().to_string(), "1.2345"); // held as GJ
//!
//! let catalogue = Catalogue::shipped();
//! assert_eq!(catalogue.network("Australian Gas Networks").unwrap().id, "envestra");
//! # Ok::<(), gas_tariff::Error>(())
//! ```
//!
//! # When a request cannot be priced
//!
//! An [`Error`] has a stable code, the field that it is about, and a message that says how to fix it.
//!
//! ```
//! use gas_tariff::{ErrorCode, Request};
//!
//! let error = Request::from_pairs([("gj", "plenty")]).unwrap_err();
//! assert_eq!((error.code, &*error.field), (ErrorCode::InvalidNumber, "gj"));
//! ```
//!
//! # Features
//!
//! The library never opens your files or asks for today's date. The default feature, `cli`, builds the
//! command line, so a program that wants only the library sets `default-features = false` and chooses
//! from these.
//!
//! | Feature | Adds |
//! |---|---|
//! | `toml` | Tariff files in TOML. JSON needs no feature |
//! | `schema` | The JSON Schema of tariff files |
//! | `files` | The module `tools`, which reads CSV files and workbooks |
//! | `xlsx` | Results as Excel workbooks |
//! | `pdf` | Notices in PDF files |
//!
//! This crate is the whole public API. The `gas-tariff-*` crates behind it may change in any release.

pub use gas_tariff_model::tariff::Schedule;
pub use gas_tariff_model::{Error, ErrorCode, ErrorDetail};
pub use gas_tariff_pricing::billing::Line;
pub use gas_tariff_pricing::{Bill, Catalogue, Request, quote, quote_json};

pub mod document;
pub mod form;
pub mod notice;
pub mod request;
pub mod retail;
pub mod revenue;
pub mod tariff;
pub mod terms;
#[cfg(feature = "files")]
pub mod tools;
pub mod value;
