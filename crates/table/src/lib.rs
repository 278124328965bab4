//! Users' CSV files, workbooks and pasted cells, as typed rows and then as requests.
//!
//! A [`source`] gives rows of typed cells. `suggest` looks at them, and gives a [`Mapping`] and any
//! [`Question`]s. A [`Table`] then reads the rows as the mapping says, any number of times.
//!
//! It reads only the bytes that it is handed, guesses only in `suggest`, and never works out a charge.

pub mod cell;
mod choices;
mod mapping;
pub mod mirn;
mod question;
mod read;
pub mod requests;
pub mod source;
mod suggest;

pub(crate) use choices::SITE_ROWS;
pub use choices::{ALL_SHEETS, Choices, DOUBTFUL_ROWS, LIKE_SHEETS, RowAnswer};
pub use gas_tariff_model::subject::{Purpose, Role};
pub use mapping::{Column, Mapping, Qualifiers};
pub use question::{Answer, Question, Questions};
pub use read::{Chunk, Row, Run, Table, map_in_order};
pub use suggest::{Component, Mark, TableKind, TotalLabel, Unusable, header_time};
