//! What people type into a page, before it is a request or a schedule. It knows no browser, so the
//! behaviour of the forms is tested natively.

mod calculator;
mod draft;
mod paste;

pub use calculator::{Form, GasMode};
pub use draft::{Draft, DraftCharge, DraftRow, DraftService, DraftTariff};
