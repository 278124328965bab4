//! The former path of [`crate::files::sheet`] and [`crate::files::columns`].

use super::report::Section;

pub use crate::files::columns::{Choices, Column, Layout, Purpose, Role, Row, Run, Survey, Table, Unusable};
pub use crate::files::sheet::{Cells, Chunk, Input, MAX_COLUMNS, MAX_ROW_BYTES, Split};

impl Table<'_> {
    /// The number of each data row, as a spreadsheet would show it.
    #[deprecated = "use `for_each_row` and `Row::number`"]
    pub fn row_numbers(&mut self) -> Result<Vec<u32>, crate::Error> {
        let mut numbers = Vec::new();
        self.for_each_row(&Run::default(), |row| {
            numbers.push(row.number);
            Ok(())
        })?;
        Ok(numbers)
    }

    /// How the file was read.
    #[deprecated = "use `how_read`"]
    pub fn reading(&self, title: &str) -> Section {
        self.how_read(title).into()
    }
}
