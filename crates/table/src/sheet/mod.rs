//! From a file's bytes to rows of cells, whatever its encoding or format.

mod archive;
mod asexml;
mod cells;
mod chunks;
mod digests;
mod error;
pub mod parallel;
pub mod workbook;

use std::borrow::Cow;
use std::io::{Read, Seek};

pub use archive::{Contents, contents};
pub use cells::{Cells, Split};
pub use chunks::Chunk;
pub(crate) use chunks::Chunks;
pub(crate) use digests::Digests;
pub(crate) use error::SheetError;

/// The longest row.
pub const MAX_ROW_BYTES: usize = 1 << 20;
/// The most columns.
pub const MAX_COLUMNS: usize = 1000;

/// Bytes that can be read more than once.
pub trait ReadSeek: Read + Seek {}
impl<T: Read + Seek> ReadSeek for T {}

/// A cell as a file with this separator would spell it.
pub fn quote(cell: &str, separator: char) -> Cow<'_, str> {
    if cell.contains([separator, '"', '\n', '\r']) {
        format!("\"{}\"", cell.replace('"', "\"\"")).into()
    } else {
        cell.into()
    }
}
