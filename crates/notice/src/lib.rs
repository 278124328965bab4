//! Takes a year's rates out of a distributor's notice, as a draft for a person to review, and compares
//! schedules.
//!
//! It may guess at what a notice means, so it never puts a schedule into use by itself.

// Each module uses only those listed above it, which a test checks.
pub mod diff;
pub mod draft;

mod error;

mod words;

mod amount;

mod source;

mod clues;

mod tables;

mod series;

mod notice_details;

mod review;

mod import;

mod paste;

pub use error::{stopped, too_slow};
pub use import::Import;
pub use review::{RateFound, Review};
pub use source::{MAX_BYTES, MAX_SECONDS, Notice};
