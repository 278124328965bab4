//! Reads the sheets of an `.xlsx`, `.xls` or `.ods` workbook as CSV text, so that one reader serves all.

mod grid;
mod ods;
mod value;
mod xls;
mod xlsx;

use gas_tariff_model::value::names;
pub(crate) use grid::SheetText;
use grid::{Grid, Merge};
pub use value::Style;
pub(crate) use value::UNCALCULATED;
use value::Value;

use super::MAX_COLUMNS;
use super::archive::{ALLOWANCE, MAX_UNPACKED_BYTES};
use super::error::{SheetError, damaged};

/// Enough of a sheet to find its header.
const SAMPLE_ROWS: u32 = 103;
/// What even the smallest workbook may have: one full sample of the widest sheet.
const SPARE_SAMPLED_CELLS: u64 = SAMPLE_ROWS as u64 * MAX_COLUMNS as u64;

/// An open spreadsheet.
pub struct Workbook {
    /// Each sheet's name.
    pub names: Vec<String>,
    /// For each sheet, false if it is hidden.
    pub is_visible: Vec<bool>,
    /// Whether its day numbers count from 1904.
    pub is_1904: bool,
    /// Whether a date that is shown as "Jul-11" cannot be told from 1 July.
    pub hides_months: bool,
    source: Source,
    budget: Budget,
}

enum Source {
    /// Read a cell at a time, as often as it is needed.
    Streamed(Box<xlsx::Sheets>),
    Loaded(Vec<LoadedSheet>),
}

#[derive(Default)]
struct LoadedSheet {
    /// Each cell's row and column from 0, in reading order.
    cells: Vec<((u32, u32), Value<'static>)>,
    merges: Vec<Merge>,
}

/// What may still be made from a workbook, over all its sheets. A shared string or a repeated cell is
/// stored once however often it is used, so the file's size alone is no limit.
struct Budget {
    bytes: u64,
    /// Cells of text in the sheets' samples, each of which is tried as a header.
    sampled_cells: u64,
}

impl Budget {
    fn new(packed_bytes: usize, unpacked_bytes: u64) -> Self {
        Self {
            bytes: (ALLOWANCE + unpacked_bytes * 10).min(MAX_UNPACKED_BYTES),
            sampled_cells: SPARE_SAMPLED_CELLS + packed_bytes as u64 * 2,
        }
    }

    fn spend(&mut self, bytes: usize) -> Result<(), SheetError> {
        self.bytes = self.bytes.checked_sub(bytes as u64).ok_or(SheetError::OutOfProportion)?;
        Ok(())
    }

    fn spend_on_sample(&mut self, csv: &[u8]) -> Result<(), SheetError> {
        let cells = csv
            .split(|byte| b",\n".contains(byte))
            .filter(|cell| !cell.iter().all(|byte| b"0123456789.-".contains(byte)));
        self.sampled_cells =
            self.sampled_cells.checked_sub(cells.count() as u64).ok_or(SheetError::OutOfProportion)?;
        Ok(())
    }
}

/// The position of the sheet or file with a name, or with a number from 1.
pub(crate) fn position_named(all: &[String], name: &str) -> Result<usize, SheetError> {
    let exact = all.iter().position(|known| known == name);
    let alike = all.iter().position(|known| names::same(known, name));
    let numbered = name.parse::<usize>().ok().filter(|number| (1..=all.len()).contains(number));
    exact.or(alike).or(numbered.map(|number| number - 1)).ok_or_else(|| {
        let choices = names::choices(name, &all.iter().map(String::as_str).take(40).collect::<Vec<_>>());
        SheetError::NoSuchSheet { name: name.into(), choices }
    })
}

impl Workbook {
    /// A sheet's opening rows, or nothing if it is a chart or cannot be read.
    pub fn sample(&mut self, sheet: usize, style: Style) -> Result<Vec<u8>, SheetError> {
        match self.read(sheet, style, Some(SAMPLE_ROWS)) {
            Ok(text) => self.budget.spend_on_sample(&text.csv).map(|()| text.csv),
            Err(SheetError::OutOfProportion) => Err(SheetError::OutOfProportion),
            Err(_) => Ok(Vec::new()),
        }
    }

    /// A whole sheet.
    pub fn text(&mut self, sheet: usize, style: Style) -> Result<SheetText, SheetError> {
        self.read(sheet, style, None)
    }

    fn read(&mut self, sheet: usize, style: Style, most_rows: Option<u32>) -> Result<SheetText, SheetError> {
        let name = self.names.get(sheet).ok_or_else(|| damaged("it has no sheets"))?;
        let mut grid = Grid::new(style, &mut self.budget);
        match &mut self.source {
            Source::Streamed(sheets) => sheets.read(name, most_rows, &mut grid)?,
            Source::Loaded(sheets) => {
                let LoadedSheet { cells, merges } = &sheets[sheet];
                grid.merge(merges.iter().copied())?;
                for (place, value) in
                    cells.iter().take_while(|((row, _), _)| *row < most_rows.unwrap_or(u32::MAX))
                {
                    grid.add(*place, value)?;
                }
            }
        }
        grid.finish()
    }
}
