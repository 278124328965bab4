//! The values that everything else is written in, the one error type, and the tariff types with their
//! file formats and validation.
//!
//! It holds no rates, and never prices anything.

pub mod error;
pub mod locale;
pub mod subject;
pub mod tariff;
pub mod value;

pub use error::{Error, ErrorCode, ErrorDetail};
