//! Takes a year's rates out of a distributor's notice, for a person to review.
//!
//! ```
//! use gas_tariff::Catalogue;
//! use gas_tariff::form::Rates;
//! use gas_tariff::notice::{Import, Notice};
//! use gas_tariff::value::Date;
//!
//! let notice = Notice::from_text(
//!     "Tariff H, from 1 July 2026, excluding GST\n\
//!      Supply charge (c/day) 41.5\n\
//!      All gas ($/GJ) $12.30",
//! )?;
//! let today = Date::new(2026, 6, 1).unwrap();
//! let review = notice.review(&Rates::of(Catalogue::shipped()), &Import::new("wattle", today))?;
//! assert!(review.is_clean());
//! assert_eq!(review.draft.tariffs[0].charges[0].rows[0].rate, "0.415");
//! # Ok::<(), gas_tariff::Error>(())
//! ```

pub use gas_tariff_notice::{Answer, Import, Notice, Review};
