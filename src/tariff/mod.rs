//! What a schedule is: the model, its file format and its validation.
//!
//! The build script includes this module to check `tariffs/`, so it imports only [`crate::value`].

mod arrangement;
mod charge;
pub(crate) mod file;
pub(crate) mod json_file;
mod network;
mod reference;
mod schedule;
pub mod terms;
#[cfg(feature = "toml")]
mod toml_file;
mod validate;

pub use arrangement::{Arrangement, Formula, RoundingStep, Variation, XFactor, YearLoadings};
pub use charge::{Block, BlockBasis, Charge, ChargedOn, Season};
pub use file::{FORMAT_VERSION, MAX_FILE_BYTES};
pub use network::{Area, Class, Network, ZoneInfo};
pub use reference::{CpiPair, Reference};
pub use schedule::{GstBasis, Loading, Schedule, Service, Source, Status, Tariff};
pub use validate::{Fault, RATE_LIMIT, overlap_fault};
