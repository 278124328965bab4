//! Users' CSV files, workbooks and pasted cells, as typed rows and then as requests.
//!
//! It reads only the bytes that it is handed, and never works out a charge.

pub mod cell;
pub mod columns;
pub mod mirn;
pub mod requests;
pub mod sheet;
