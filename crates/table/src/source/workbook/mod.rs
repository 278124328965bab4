//! Reads the sheets of an `.xlsx`, `.xls` or `.ods` workbook as typed cells.

mod grid;
mod ods;
mod value;
mod xls;
mod xlsx;

pub(super) use ods::ods;
pub(super) use xls::xls;
pub(super) use xlsx::xlsx;
