//! `.xlsx` workbooks.

use std::cell::Cell;
use std::collections::HashSet;
use std::io::{self, Cursor, Read, Seek, SeekFrom};
use std::rc::Rc;

use calamine::{DataRef, Reader, SheetVisible, Xlsx, XlsxError};
use quick_xml::events::Event;

use super::grid::{Grid, Merge};
use super::value::{UNCALCULATED, Value};
use super::{Budget, Source, Workbook};
use crate::sheet::error::{SheetError, damaged};

/// A sheet is read for its sample, and then for its merges, formats and cells in each of two spellings.
const MOST_READINGS: u64 = 10;
const SPARE_BYTES: u64 = 32 << 10;

/// A file that can be read only so many times over. Any number of sheets can name one large part.
struct Metered {
    bytes: Cursor<Vec<u8>>,
    left: Rc<Cell<u64>>,
}

impl Read for Metered {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.bytes.read(buffer)?;
        self.left.set(self.left.get().saturating_sub(read as u64));
        if self.left.get() == 0 { Err(io::ErrorKind::FileTooLarge.into()) } else { Ok(read) }
    }
}

impl Seek for Metered {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.bytes.seek(to)
    }
}

pub(super) struct Sheets {
    book: Xlsx<Metered>,
    left: Rc<Cell<u64>>,
    /// Programs that write formulas without working them out ask for this, and store each result as 0.
    awaits_calculation: bool,
}

impl Workbook {
    /// `settings` is the part `xl/workbook.xml`.
    pub(in crate::sheet) fn xlsx(bytes: Vec<u8>, settings: &[u8], unpacked: u64) -> Result<Self, SheetError> {
        let budget = Budget::new(bytes.len(), unpacked);
        let left = Rc::new(Cell::new(bytes.len() as u64 * MOST_READINGS + SPARE_BYTES));
        let book =
            Xlsx::new(Metered { bytes: Cursor::new(bytes), left: Rc::clone(&left) }).map_err(damaged)?;
        Ok(Self {
            names: book.sheet_names(),
            is_visible: book
                .sheets_metadata()
                .iter()
                .map(|sheet| sheet.visible == SheetVisible::Visible)
                .collect(),
            is_1904: book.has_1904_epoch(),
            hides_months: false,
            source: Source::Streamed(Box::new(Sheets {
                book,
                left,
                awaits_calculation: awaits_calculation(settings),
            })),
            budget,
        })
    }
}

fn awaits_calculation(settings: &[u8]) -> bool {
    let text = String::from_utf8_lossy(settings);
    let mut xml = quick_xml::Reader::from_str(&text);
    loop {
        match xml.read_event() {
            Ok(Event::Start(tag) | Event::Empty(tag)) if tag.local_name().as_ref() == "calcPr" => {
                let flag = tag.try_get_attribute("fullCalcOnLoad").ok().flatten();
                return flag.and_then(|flag| flag.as_bool()) == Some(true);
            }
            Ok(Event::Eof) | Err(_) => return false,
            Ok(_) => {}
        }
    }
}

/// Whether a number format, such as `mmm-yy`, shows a month and a year but no day.
fn shows_only_month(format: &str) -> bool {
    let unquoted: String = format.split(['"', '[', ']']).step_by(2).collect();
    let letters = unquoted.to_ascii_lowercase();
    letters.contains('m') && letters.contains('y') && !letters.contains('d')
}

impl Sheets {
    /// With `most_rows`, it reads only a sample, without merges or formats.
    pub fn read(
        &mut self,
        name: &str,
        most_rows: Option<u32>,
        grid: &mut Grid<'_>,
    ) -> Result<(), SheetError> {
        let read = self.read_cells(name, most_rows, grid);
        if self.left.get() == 0 { Err(SheetError::OutOfProportion) } else { read }
    }

    fn read_cells(
        &mut self,
        name: &str,
        most_rows: Option<u32>,
        grid: &mut Grid<'_>,
    ) -> Result<(), SheetError> {
        let mut months = HashSet::new();
        if most_rows.is_none() {
            let merges = self.book.merge_cells_by_sheet_name(name).map_err(damaged)?;
            grid.merge(merges.into_iter().map(Merge::from))?;
            months = self.month_cells(name).map_err(damaged)?;
        }
        let is_1904 = self.book.has_1904_epoch();
        let mut cells = self.book.worksheet_cells_reader(name).map_err(damaged)?;
        while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)?
            && cell.pos.0 < most_rows.unwrap_or(u32::MAX)
        {
            let lacks_result = match cell.value {
                DataRef::Empty => true,
                DataRef::Float(number) => self.awaits_calculation && number == 0.0,
                DataRef::DateTime(moment) => self.awaits_calculation && moment.as_f64() == 0.0,
                _ => false,
            };
            let value = match Value::of(cell.value, is_1904) {
                _ if lacks_result && cell.formula.is_some() => Value::Text(UNCALCULATED.into()),
                value if months.contains(&cell.pos) => value.shown_as_month(),
                value => value,
            };
            grid.add(cell.pos, &value)?;
        }
        Ok(())
    }

    fn month_cells(&mut self, name: &str) -> Result<HashSet<(u32, u32)>, XlsxError> {
        let mut cells = self.book.worksheet_cells_reader(name)?;
        let formats = cells.styles().iter().map(|style| style.number_format.as_ref());
        let is_month: Vec<_> = formats
            .map(|format| format.is_some_and(|format| shows_only_month(&format.format_code)))
            .collect();
        let mut months = HashSet::new();
        if is_month.contains(&true) {
            while let Some((row, column, style)) = cells.next_style_id()? {
                if is_month.get(style) == Some(&true) {
                    months.insert((row, column));
                }
            }
        }
        Ok(months)
    }
}
