//! From a file's bytes to rows of cells, whatever its encoding or format.

mod cells;
mod chunks;
pub(super) mod parallel;
pub(super) mod workbook;

use std::io::{Read, Seek};

pub use cells::{Cells, Split};
pub use chunks::Chunk;
pub(crate) use chunks::{Chunks, row_end};

use crate::{Error, ErrorCode};

/// The longest row.
pub const MAX_ROW_BYTES: usize = 1 << 20;
/// The most columns.
pub const MAX_COLUMNS: usize = 1000;

/// Bytes that can be read more than once.
pub trait Input: Read + Seek {}
impl<T: Read + Seek> Input for T {}

pub(crate) fn file_error(field: &'static str, message: impl Into<String>) -> Error {
    Error::new(ErrorCode::InvalidFile, field, message)
}

fn io_error(error: std::io::Error) -> Error {
    file_error(
        "file",
        format!("The file cannot be read: {error}. Check that it is still there, and try again."),
    )
}
