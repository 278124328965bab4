//! Small questions that an access arrangement's terms answer, each with its clause.
//!
//! A [`Question`] lists its inputs. The command line makes its flags from that list, and a page its boxes.

mod carryover;
mod curtailment;
mod dates;
mod error;
mod extensions;
mod icalendar;
mod meter;
mod query;
mod question;
mod reference;
mod transfer;
mod variation;

pub use question::{Question, Reply};
pub use reference::Terms;
pub use variation::{LATE_NOTE, late_step};

/// Every question.
pub static QUESTIONS: [&Question; 13] = [
    &dates::DATES,
    &meter::METER_TEST,
    &transfer::FEE,
    &transfer::REVENUE,
    &curtailment::CURTAILMENT,
    &variation::LATE_APPROVAL,
    &variation::EVENT,
    &variation::CARBON,
    &carryover::CARRYOVER,
    &extensions::EXTENSION,
    &extensions::SIGNIFICANT_EXTENSION,
    &extensions::SURCHARGE,
    &extensions::REDUNDANT_ASSET,
];
