//! What people type into a page, before it is a request or a schedule. It knows no browser, so the
//! behaviour of the forms is tested natively.

mod draft;
mod form;
mod paste;

pub use draft::{Draft, DraftCharge, DraftRow, DraftService, DraftTariff};
pub use form::{Form, GasMode};
