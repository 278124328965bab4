//! What a schedule is: the model, its file format and its validation.

mod arrangement;
mod built_in;
mod calendar;
mod charge;
mod description;
pub mod file;
mod json_file;
mod network;
mod places;
mod reference;
mod retail;
mod revenue;
mod rulebook;
mod schedule;
mod surprises;
pub mod terms;
#[cfg(feature = "toml")]
pub mod toml_file;
mod typical;
mod validate;

pub use arrangement::{
    AccessArrangement, Formula, PricePath, RoundingStep, Variation, XFactor, YearLoadings,
};
pub use built_in::{BuiltIn, Rules};
pub use calendar::{Calendar, GasDayChange};
pub use charge::{Block, BlockBasis, Charge, ChargedOn, Season};
pub use description::{Description, State, TimeZone, Usage, ZoneDescription};
pub use file::{FORMAT_VERSION, MAX_FILE_BYTES};
pub use json_file::json_entries;
pub use network::{Area, Class, Network, ReadDay, ZoneInfo};
pub use places::{Distributor, District, Places};
pub use reference::{CpiPair, Reference};
pub use retail::{DistributorName, RetailRules, Span};
#[cfg(feature = "toml")]
pub use revenue::REVENUE_FORMAT;
pub use revenue::{Capital, History, Preset, RevenueFile, YearFigures};
pub use rulebook::{CountsFrom, Deadline, Event, Group, Rulebook};
pub use schedule::{GstBasis, Loading, Schedule, Service, Source, Status, Tariff};
pub use surprises::is_far_from;
pub use typical::TypicalUse;
pub use validate::{MOST_RATE_DECIMALS, Problem, ProblemKind, RATE_LIMIT, overlap_problem};
