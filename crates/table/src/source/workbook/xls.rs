//! `.xls` workbooks, from Excel 97 to 2003.

use std::io::Cursor;

use calamine::{Data, DataRef, Reader, SheetVisible, Xls, XlsError, XlsOptions};

use super::grid::{Grid, merges};
use super::value::Value;
use crate::source::error::{SheetError, damaged};
use crate::source::{Format, Sheet};

/// The blank cells between a workbook's own count too, and take 32 bytes each.
const SPARE_CELLS: usize = 2_000_000;

pub fn xls(bytes: Vec<u8>, rounds_times: bool) -> Result<Vec<Sheet<'static>>, SheetError> {
    let mut grid = Grid::new(bytes.len() as u64, rounds_times);
    let mut options = XlsOptions::default();
    options.max_cells = SPARE_CELLS + bytes.len() / 4;
    let mut book = Xls::new_with_options(Cursor::new(bytes), options).map_err(|error| match error {
        XlsError::Password | XlsError::Cfb(_) => SheetError::Locked,
        XlsError::CellLimitExceeded { .. } => SheetError::OutOfProportion,
        other => damaged(other),
    })?;
    let is_1904 = book.has_1904_epoch();
    for sheet in book.sheets_metadata().to_vec() {
        let range = book.worksheet_range(&sheet.name).map_err(damaged)?;
        let merges = merges(book.merge_cells_by_sheet_name(&sheet.name).map_err(damaged)?);
        grid.spend(range.width() * range.height() + merges.len())?;
        let (top, left) = range.start().unwrap_or((0, 0));
        let read = range.used_cells().try_for_each(|(row, column, cell)| {
            let value = match cell {
                Data::Float(number) => Value::Number(*number),
                Data::DateTime(moment) => Value::of(DataRef::DateTime(*moment), is_1904),
                Data::Error(error) => Value::Error(error.to_string()),
                other => Value::Text(other.to_string().into()),
            };
            let place = (top + row as u32, left + column as u32);
            grid.add(place, &value, merges.get(&place).copied())
        });
        let format = Format::Workbook { is_1904, hides_months: true };
        grid.end_sheet(sheet.name, sheet.visible != SheetVisible::Visible, format, read)?;
    }
    Ok(grid.sheets)
}
