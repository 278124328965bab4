//! Exact numbers, money, gas and dates, and readers of them as people type them.
//!
//! ```
//! use gas_tariff::value::{DecimalMark, parse_number};
//!
//! assert_eq!(parse_number(" 1,234.5 ", DecimalMark::Point).unwrap().to_string(), "1234.5");
//! assert!(parse_number("1,5", DecimalMark::Point).is_err());
//! ```
//!
//! ```
//! use gas_tariff::value::{DateOrder, parse_date};
//!
//! for text in ["2011-07-03", "3/7/2011", "3-Jul-11", "July 3rd, 2011", "20110703"] {
//!     assert_eq!(parse_date(text, DateOrder::DayFirst).unwrap().to_string(), "2011-07-03");
//! }
//! ```
//!
//! ```
//! use gas_tariff::value::Exact;
//!
//! let half_cent: Exact = (0..30).map(|_| Exact::scaled(5, 3) / Exact::from(30)).sum();
//! assert_eq!(half_cent.round(2).unwrap().to_string(), "0.01");
//! ```
//!
//! ```
//! assert_eq!(gas_tariff::value::check_digit("5500000278"), Some(4));
//! ```

pub use gas_tariff_model::value::{
    Date, DateError, DateOrder, Decimal, DecimalMark, Exact, GasUnit, Gigajoules, Money, Number, NumberError,
    Per, Period, TariffYear, check_digit, parse_date, parse_number,
};
