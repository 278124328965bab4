//! The former path of [`crate::files::sheet`] and [`crate::files::columns`].

use super::report::Section;
use crate::capacity::Series;
pub use crate::files::columns::{Choices, Column, Layout, Purpose, Role, Row, Run, Survey, Table, Unusable};
pub use crate::files::sheet::{Cells, Chunk, Input, MAX_COLUMNS, MAX_ROW_BYTES, Split};
use crate::{Catalogue, Error};

/// Reads one site's gas, in the default calendar's time zone.
#[deprecated = "use `files::intervals::read`"]
pub fn read_series(
    catalogue: &Catalogue,
    table: &mut Table<'_>,
    start_hour: u32,
    run: &Run<'_>,
) -> Result<Series, Error> {
    crate::files::intervals::read(catalogue, table, catalogue.calendar(""), start_hour, run)
}

impl Table<'_> {
    /// How the file was read.
    #[deprecated = "use `how_read`"]
    pub fn reading(&self, title: &str) -> Section {
        self.how_read(title).into()
    }
}
