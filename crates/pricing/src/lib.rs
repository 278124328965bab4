//! From a request to a bill: the catalogue of schedules, estimates, and the one pricer.
//!
//! It never guesses what an input means, and knows nothing of how a result is laid out.

pub mod billing;
pub mod catalogue;
pub mod diagnostics;
pub mod escalation;
pub mod input;
pub mod request;

pub use billing::{Bill, quote, quote_json};
pub use catalogue::Catalogue;
pub use request::Request;
