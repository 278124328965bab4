//! Results as documents, CSV, workbooks and stored rows.

mod documents;
mod stored_rows;
mod workbook_output;
