//! `.xlsx` workbooks.

use std::cell::Cell;
use std::collections::HashMap;
use std::io::{self, Cursor, Read, Seek, SeekFrom};

use calamine::{DataRef, Reader, SheetType, SheetVisible, Xlsx, XlsxError};
use quick_xml::events::Event;

use super::grid::{Grid, merges};
use super::value::{Shown, Value};
use crate::source::error::{SheetError, damaged};
use crate::source::{Format, Sheet};

/// A sheet is read for its merges, its formats and its cells.
const MOST_READINGS: u64 = 10;
const SPARE_BYTES: u64 = 32 << 10;

/// A file that can be read only so many times over. Any number of sheets can name one large part.
struct Metered<'a> {
    bytes: Cursor<&'a [u8]>,
    left: &'a Cell<u64>,
}

impl Read for Metered<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let read = self.bytes.read(buffer)?;
        self.left.set(self.left.get().saturating_sub(read as u64));
        if self.left.get() == 0 { Err(io::ErrorKind::FileTooLarge.into()) } else { Ok(read) }
    }
}

impl Seek for Metered<'_> {
    fn seek(&mut self, to: SeekFrom) -> io::Result<u64> {
        self.bytes.seek(to)
    }
}

/// `settings` is the part `xl/workbook.xml`.
pub fn xlsx(
    bytes: &[u8],
    settings: &[u8],
    unpacked: u64,
    rounds_times: bool,
) -> Result<Vec<Sheet<'static>>, SheetError> {
    let mut grid = Grid::new(unpacked, rounds_times);
    let left = &Cell::new(bytes.len() as u64 * MOST_READINGS + SPARE_BYTES);
    let mut book = Xlsx::new(Metered { bytes: Cursor::new(bytes), left }).map_err(damaged)?;
    let format = Format::Workbook { is_1904: book.has_1904_epoch(), hides_months: false };
    let awaits_calculation = awaits_calculation(settings);
    for sheet in book.sheets_metadata().to_vec().into_iter().filter(|sheet| sheet.typ == SheetType::WorkSheet)
    {
        let read = read_sheet(&mut book, &sheet.name, awaits_calculation, &mut grid);
        let read = if left.get() == 0 { Err(SheetError::OutOfProportion) } else { read };
        grid.end_sheet(sheet.name, sheet.visible != SheetVisible::Visible, format, read)?;
    }
    Ok(grid.sheets)
}

/// Programs that write formulas without working them out ask for this, and store each result as 0.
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

/// What a number format adds, as `mmm-yy` and `0" MJ"` do. A comma before the unit would scale the number.
fn shown_by(format: &str) -> Option<Shown> {
    if let Some((number, rest)) = format.split_once('"').filter(|(number, _)| number.contains('0'))
        && let Some(unit) =
            ["MJ", "GJ", "TJ"].into_iter().find(|unit| rest.split('"').next().map(str::trim) == Some(unit))
    {
        return (!number.trim_end_matches([' ', '\\']).ends_with(',')).then_some(Shown::In(unit));
    }
    let unquoted: String = format.split(['"', '[', ']']).step_by(2).collect();
    let letters = unquoted.to_ascii_lowercase();
    (letters.contains('m') && letters.contains('y') && !letters.contains('d')).then_some(Shown::AsMonth)
}

fn read_sheet(
    book: &mut Xlsx<Metered<'_>>,
    name: &str,
    awaits_calculation: bool,
    grid: &mut Grid,
) -> Result<(), SheetError> {
    let merges = merges(book.merge_cells_by_sheet_name(name).map_err(damaged)?);
    let (shown, is_1904) = (shown_cells(book, name).map_err(damaged)?, book.has_1904_epoch());
    let mut cells = book.worksheet_cells_reader(name).map_err(damaged)?;
    while let Some(cell) = cells.next_cell_with_formula_metadata().map_err(damaged)? {
        let lacks_result = match cell.value {
            DataRef::Empty => true,
            DataRef::Float(number) => awaits_calculation && number == 0.0,
            DataRef::DateTime(moment) => awaits_calculation && moment.as_f64() == 0.0,
            _ => false,
        };
        let value = match Value::of(cell.value, is_1904) {
            _ if lacks_result && cell.formula.is_some() => Value::Uncalculated,
            value => value.shown(shown.get(&cell.pos).copied()),
        };
        grid.add(cell.pos, &value, merges.get(&cell.pos).copied())?;
    }
    Ok(())
}

fn shown_cells(book: &mut Xlsx<Metered<'_>>, name: &str) -> Result<HashMap<(u32, u32), Shown>, XlsxError> {
    let mut cells = book.worksheet_cells_reader(name)?;
    let formats = cells.styles().iter().map(|style| style.number_format.as_ref());
    let styles = Vec::from_iter(formats.map(|format| shown_by(&format?.format_code)));
    let mut shown = HashMap::new();
    if styles.iter().any(Option::is_some) {
        while let Some((row, column, style)) = cells.next_style_id()? {
            shown.extend(styles.get(style).copied().flatten().map(|own| ((row, column), own)));
        }
    }
    Ok(shown)
}
