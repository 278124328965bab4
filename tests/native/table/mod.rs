//! Reading users' files.

mod ambiguous_cells;
mod csv_files;
mod damaged_files;
mod generated_layouts;
mod headers;
mod limits;
mod support;
mod total_rows;
mod workbooks;
