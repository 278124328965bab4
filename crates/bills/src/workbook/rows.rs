//! The sheets that hold rows.

use gas_tariff_model::Error;
use gas_tariff_report::Cell;
use rust_xlsxwriter::{Worksheet, XlsxError};

use super::cells::{MOST_LETTERS, shortened};
use super::{Styles, WorkbookError, not_written};

/// Columns are as wide as their first rows need, within these limits.
const WIDTHS: [usize; 2] = [10, 45];
const MEASURED_ROWS: u32 = 200;

/// A table, which may run over several sheets.
pub(super) struct Table {
    pub name: &'static str,
    pub rows: u64,
    pub sheets: u32,
    headings: Vec<String>,
}

/// The sheet that is being filled.
struct Open {
    sheet: Worksheet,
    rows: u32,
    widths: Vec<usize>,
}

pub(super) struct Sheets {
    pub book: rust_xlsxwriter::Workbook,
    pub styles: Styles,
    pub tables: Vec<Table>,
    /// The cells whose text is too long.
    pub cut_short: u64,
    open: Option<Open>,
    sheet_rows: u32,
    cells: u64,
    most_cells: u64,
}

impl Sheets {
    pub fn new(sheet_rows: u32, most_cells: u64) -> Self {
        let (book, styles) = (rust_xlsxwriter::Workbook::new(), Styles::new());
        Self { book, styles, tables: Vec::new(), cut_short: 0, open: None, sheet_rows, cells: 0, most_cells }
    }

    pub fn start(&mut self, name: &'static str, headings: &[&str]) -> Result<(), Error> {
        let headings = headings.iter().map(|&heading| heading.into()).collect();
        self.tables.push(Table { name, rows: 0, sheets: 0, headings });
        self.next_sheet().map_err(not_written)
    }

    pub fn has_room(&self, cells: u64) -> Result<(), Error> {
        if self.cells + cells > self.most_cells {
            return Err(WorkbookError::TooLarge { most: self.most_cells }.into());
        }
        Ok(())
    }

    pub fn add(&mut self, cells: &[Cell]) -> Result<(), Error> {
        self.has_room(cells.len() as u64)?;
        self.cells += cells.len() as u64;
        if self.open.as_ref().is_some_and(|open| open.rows == self.sheet_rows) {
            self.next_sheet().map_err(not_written)?;
        }
        let (Some(open), Some(table)) = (&mut self.open, self.tables.last_mut()) else { return Ok(()) };
        open.rows += 1;
        table.rows += 1;
        for ((column, cell), width) in (0..).zip(cells).zip(&mut open.widths) {
            self.styles.write(&mut open.sheet, open.rows, column, cell).map_err(not_written)?;
            if open.rows <= MEASURED_ROWS {
                *width = cell.to_string().chars().count().max(*width);
            }
            let is_cut =
                matches!(cell, Cell::Text(text) if text.len() > MOST_LETTERS && shortened(text) != *text);
            self.cut_short += u64::from(is_cut);
        }
        Ok(())
    }

    /// Puts the sheet that is being filled into the book.
    pub fn close(&mut self) -> Result<(), XlsxError> {
        let Some(Open { mut sheet, rows, widths }) = self.open.take() else { return Ok(()) };
        for (column, width) in (0..).zip(&widths) {
            sheet.set_column_width(column, (width + 3).clamp(WIDTHS[0], WIDTHS[1]) as u32)?;
        }
        sheet.autofilter(0, 0, rows, widths.len().saturating_sub(1) as u16)?.set_freeze_panes(1, 0)?;
        sheet
            .set_repeat_rows(0, 0)?
            .set_landscape()
            .set_paper_size(super::pages::A4)
            .set_print_fit_to_pages(1, 0);
        self.book.push_worksheet(sheet);
        Ok(())
    }

    fn next_sheet(&mut self) -> Result<(), XlsxError> {
        self.close()?;
        let mut sheet = self.empty_sheet()?;
        let Some(table) = self.tables.last_mut() else { return Ok(()) };
        table.sheets += 1;
        sheet.set_name(if table.sheets == 1 {
            table.name.into()
        } else {
            format!("{} {}", table.name, table.sheets)
        })?;
        for (column, heading) in (0..).zip(&table.headings) {
            sheet.write_string_with_format(0, column, shortened(heading), &self.styles.heading)?;
        }
        let widths = table.headings.iter().map(|heading| heading.chars().count()).collect();
        self.open = Some(Open { sheet, rows: 0, widths });
        Ok(())
    }

    /// The command line keeps finished rows in a temporary file. A browser has none.
    fn empty_sheet(&mut self) -> Result<Worksheet, XlsxError> {
        #[cfg(feature = "constant-memory")]
        return self.book.new_worksheet_with_constant_memory();
        #[cfg(not(feature = "constant-memory"))]
        Ok(Worksheet::new())
    }
}
