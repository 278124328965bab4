//! The basic values (numbers, dates, money and gas), the shared error type, and the tariff types with their
//! file formats and validation.
//!
//! It holds no rates, and never prices anything.

#[cfg(feature = "encoding")]
pub mod encoding;
pub mod error;
pub mod locale;
pub mod subject;
pub mod tariff;
pub mod value;

pub use error::{Error, ErrorCode, ErrorDetail};
