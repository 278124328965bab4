//! People's files: reading them, and pricing, auditing or analysing their rows.

pub mod audit;
pub mod columns;
pub mod intervals;
pub mod job;
mod mirn;
pub mod output;
pub mod price;
mod requests;
pub mod sheet;
mod sold;
pub mod store;

pub use mirn::check_digit;
pub use requests::RowReader;
pub use sold::{read_sold, sum_sold};

use crate::Error;

/// Takes the output of a file, a chunk of whole CSV rows at a time. The first chunk is the header.
pub type Sink<'a> = &'a mut dyn FnMut(&[u8]) -> Result<(), Error>;

/// Adds a sentence to a cell's text, unless it is there already.
fn add_sentence(text: &mut String, sentence: impl std::fmt::Display) {
    use std::fmt::Write;
    let before = text.len();
    if before > 0 {
        text.push(' ');
    }
    let start = text.len();
    if write!(text, "{sentence}").is_err() || text[..before].contains(&text[start..]) {
        text.truncate(before);
    }
}
