//! Reading users' files.

mod ambiguous_cells;
mod cells;
mod csv_files;
mod damaged_files;
mod generated_layouts;
mod headers;
mod limits;
mod support;
mod text;
mod total_rows;
mod workbooks;
