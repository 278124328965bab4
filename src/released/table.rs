//! The former path of [`crate::files::sheet`] and [`crate::files::columns`].

use super::report::Section;
pub use crate::files::columns::{Choices, Column, Layout, Purpose, Role, Row, Run, Survey, Table, Unusable};
pub use crate::files::sheet::{Cells, Chunk, Input, MAX_COLUMNS, MAX_ROW_BYTES, Split};

impl Table<'_> {
    /// How the file was read.
    #[deprecated = "use `how_read`"]
    pub fn reading(&self, title: &str) -> Section {
        self.how_read(title).into()
    }
}
