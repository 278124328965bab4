//! Prices Australian gas distribution network charges to the cent, and shows the working.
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
//! With `default-features = false` the crate knows no file system, browser or clock. The features
//! `toml`, `schema` and `files` add TOML tariff files, their JSON Schema, and CSV and workbooks.

#[cfg(feature = "files")]
pub mod batch;
pub mod billing;
pub mod capacity;
pub mod catalogue;
pub mod compare;
pub mod csv_text;
pub mod entry;
mod error;
pub mod report;
pub mod request;
#[cfg(feature = "files")]
#[doc(hidden)]
pub mod session;
#[cfg(feature = "files")]
pub mod table;
pub mod tariff;
#[cfg(feature = "web")]
#[doc(hidden)]
pub mod ui;
pub mod value;
pub mod variation;

pub use billing::{Bill, quote, quote_json};
pub use catalogue::Catalogue;
pub use error::{Error, ErrorCode, ErrorDetail};
pub use request::Request;
pub use tariff::Schedule;
