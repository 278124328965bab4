//! What version 0.1.0 offered and later code has superseded. Programs written against it keep working
//! through these re-exports and adapters. Nothing else in the crate calls them.

#![allow(deprecated, reason = "the adapters are written in each other's types")]

#[cfg(feature = "files")]
pub mod batch;
pub(crate) mod capacity;
pub mod report;
pub(crate) mod request;
#[cfg(feature = "files")]
pub mod table;
pub(crate) mod terms;
pub mod variation;

/// The former path of [`crate::form`].
pub mod entry {
    pub use crate::form::{Draft, DraftCharge, DraftRow, DraftService, DraftTariff, Form, GasMode};
}
