//! Rows to bills: pricing a whole file, and auditing an invoice.

pub mod audit;
mod mirn;
mod price;
mod results;
mod rows;
mod sold;
mod totals;

pub use mirn::check_digit;
pub use price::{PRICE_TEMPLATE, Priced, price};
pub use results::{Page, Query, Results};
pub use rows::RowReader;
pub use sold::{read_sold, sum_sold};

use crate::Error;

/// Takes the output of a file, a chunk of whole CSV rows at a time. The first chunk is the header.
pub type Sink<'a> = &'a mut dyn FnMut(&[u8]) -> Result<(), Error>;

/// Adds a sentence to a cell's text, unless it is there already.
fn add_sentence(text: &mut String, sentence: impl std::fmt::Display) {
    use std::fmt::Write;
    let before = text.len();
    text.extend((before > 0).then_some(' '));
    let start = text.len();
    if write!(text, "{sentence}").is_err() || text[..before].contains(&text[start..]) {
        text.truncate(before);
    }
}
