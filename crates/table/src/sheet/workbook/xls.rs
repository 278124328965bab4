//! `.xls` workbooks, from Excel 97 to 2003.

use std::io::Cursor;

use calamine::{Data, DataRef, Reader, SheetVisible, Xls, XlsError, XlsOptions};

use super::grid::Merge;
use super::value::Value;
use super::{Budget, LoadedSheet, Source, Workbook};
use crate::sheet::error::{SheetError, damaged};

/// The blank cells between a workbook's own count too, and take 32 bytes each.
const SPARE_CELLS: usize = 2_000_000;

impl Workbook {
    pub(in crate::sheet) fn xls(bytes: Vec<u8>) -> Result<Self, SheetError> {
        let mut budget = Budget::new(bytes.len(), bytes.len() as u64);
        let mut options = XlsOptions::default();
        options.max_cells = SPARE_CELLS + bytes.len() / 4;
        let mut book = Xls::new_with_options(Cursor::new(bytes), options).map_err(|error| match error {
            XlsError::Password | XlsError::Cfb(_) => SheetError::Locked,
            XlsError::CellLimitExceeded { .. } => SheetError::OutOfProportion,
            other => damaged(other),
        })?;
        let (names, is_1904) = (book.sheet_names(), book.has_1904_epoch());
        let mut sheets = Vec::new();
        for name in &names {
            let range = book.worksheet_range(name).map_err(damaged)?;
            let merges = book.merge_cells_by_sheet_name(name).map_err(damaged)?;
            budget.spend(range.width() * range.height() + merges.len())?;
            let mut sheet =
                LoadedSheet { cells: Vec::new(), merges: merges.into_iter().map(Merge::from).collect() };
            let (top, left) = range.start().unwrap_or((0, 0));
            for (row, column, cell) in range.used_cells() {
                let value = match cell {
                    Data::Float(number) => Value::Number(*number),
                    Data::DateTime(moment) => Value::of(DataRef::DateTime(*moment), is_1904),
                    other => {
                        let text = other.to_string();
                        budget.spend(text.len())?;
                        Value::Text(text.into())
                    }
                };
                sheet.cells.push(((top + row as u32, left + column as u32), value));
            }
            sheets.push(sheet);
        }
        let is_visible =
            book.sheets_metadata().iter().map(|sheet| sheet.visible == SheetVisible::Visible).collect();
        Ok(Self { names, is_visible, is_1904, hides_months: true, source: Source::Loaded(sheets), budget })
    }
}
