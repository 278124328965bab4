//! Takes a year's rates out of a distributor's notice, as a draft for a person to review, and compares
//! schedules.
//!
//! Every amount in a notice's tables ends as a rate, left out for a stated reason, or a question. It never
//! puts a schedule into use by itself.

// Each module uses only those listed above it.
pub mod diff;
pub mod draft;

mod error;

mod words;

mod amount;

mod source;

mod clues;

mod tables;

mod notice_details;

mod spot;

mod answer;

mod settings;

mod entry;

mod meaning;

mod review;

mod import;

mod paste;

pub use answer::{Answer, Key, Topic, year_name};
pub use entry::Choice;
pub use error::{stopped, too_slow};
pub use review::{
    Destination, MarkedAmount, MarkedRow, MarkedTable, Question, RateFound, Review, YearlyBill,
};
pub use settings::Import;
pub use source::{MAX_BYTES, MAX_SECONDS};
pub use spot::{Spot, letters};
pub use tables::Notice;
