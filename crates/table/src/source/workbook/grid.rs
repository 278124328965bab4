//! Collects a workbook's cells into rows, and its rows into sheets.

use std::collections::{BTreeMap, HashMap};

use super::value::Value;
use crate::source::archive::{ALLOWANCE, MAX_SHEETS, MAX_UNPACKED_BYTES};
use crate::source::error::{SheetError, damaged};
use crate::source::{Block, CellType, Format, MAX_COLUMNS, Sheet};

/// The rows of a worksheet.
pub(super) const MAX_ROWS: u32 = 1 << 20;
/// What a cell takes in memory, besides its text.
const CELL_BYTES: usize = 6;

/// The last row of each merged area, by its first row and column. All count from 0.
pub(super) fn merges(areas: Vec<calamine::Dimensions>) -> HashMap<(u32, u32), u32> {
    areas.into_iter().map(|area| (area.start, area.end.0)).collect()
}

pub(super) struct Grid {
    pub sheets: Vec<Sheet<'static>>,
    rounds_times: bool,
    /// The bytes that may still be made. A shared string or a repeated cell is stored once however often it
    /// is used, so the file's size alone is no limit.
    budget: u64,
    open: OpenSheet,
}

#[derive(Default)]
struct OpenSheet {
    blocks: Vec<Block>,
    row: u32,
    cells: Vec<(String, CellType)>,
    /// By column, the merged cells that reach below this row: each one's last row and its contents.
    merged: BTreeMap<usize, (u32, (String, CellType))>,
    filled_down: BTreeMap<usize, u32>,
    width: usize,
    problem: Option<SheetError>,
}

impl Grid {
    pub fn new(unpacked_bytes: u64, rounds_times: bool) -> Self {
        let budget = (ALLOWANCE + unpacked_bytes * 10).min(MAX_UNPACKED_BYTES);
        Self { sheets: Vec::new(), rounds_times, budget, open: OpenSheet::default() }
    }

    pub fn spend(&mut self, bytes: usize) -> Result<(), SheetError> {
        self.budget = self.budget.checked_sub(bytes as u64).ok_or(SheetError::OutOfProportion)?;
        Ok(())
    }

    /// Takes the next cell, which may be merged down to `last_row`. Rows and columns count from 0.
    pub fn add(
        &mut self,
        (row, column): (u32, u32),
        value: &Value<'_>,
        last_row: Option<u32>,
    ) -> Result<(), SheetError> {
        let (text, cell_type) = value.cell(self.rounds_times);
        let column = column as usize;
        self.spend(text.len() + CELL_BYTES)?;
        if text.is_empty() || self.open.problem.is_some() {
            return Ok(());
        } else if column >= MAX_COLUMNS {
            self.open.problem = Some(SheetError::TooManyColumns { row: row.saturating_add(1) });
            return Ok(());
        } else if row > MAX_ROWS || row < self.open.row {
            return Err(damaged("its cells are out of order"));
        } else if row > self.open.row {
            self.end_row()?;
            self.open.row = row;
        }
        let cell = (text.into_owned(), cell_type);
        if let Some(last_row) = last_row.filter(|&last| last > row) {
            self.open.merged.insert(column, (last_row, cell.clone()));
        }
        *slot(&mut self.open.cells, column) = cell;
        Ok(())
    }

    /// A merged cell stands for each of its rows, but makes no row of one that is otherwise blank.
    fn end_row(&mut self) -> Result<(), SheetError> {
        let OpenSheet { blocks, row, cells, merged, filled_down, width, .. } = &mut self.open;
        if cells.is_empty() {
            return Ok(());
        }
        merged.retain(|_, (last_row, _)| last_row >= row);
        let mut added = 0;
        for (&column, (_, cell)) in merged.iter() {
            let own = slot(cells, column);
            if own.0.is_empty() {
                own.clone_from(cell);
                added += cell.0.len();
                filled_down.insert(column, *row + 1);
            }
        }
        *width = cells.len().max(*width);
        added += cells.iter().filter(|(text, _)| text.is_empty()).count() * CELL_BYTES;
        Block::with_room(blocks).push(*row + 1, cells.iter().map(|(text, cell_type)| (&**text, *cell_type)));
        cells.clear();
        self.spend(added)
    }

    /// `read` is how reading the sheet ended. An error spoils only that sheet.
    pub fn end_sheet(
        &mut self,
        name: String,
        is_hidden: bool,
        format: Format,
        read: Result<(), SheetError>,
    ) -> Result<(), SheetError> {
        let read = read.and_then(|()| self.end_row());
        let OpenSheet { blocks, filled_down, width, problem, .. } = std::mem::take(&mut self.open);
        let blocks = match read.err().or(problem) {
            Some(SheetError::OutOfProportion) => return Err(SheetError::OutOfProportion),
            _ if self.sheets.len() == MAX_SHEETS => return Err(SheetError::TooManyTables),
            Some(error) => Err(error.into()),
            None => Ok(blocks),
        };
        self.sheets.push(Sheet { name, is_hidden, width, filled_down, ..Sheet::of_blocks(format, blocks) });
        Ok(())
    }
}

fn slot(cells: &mut Vec<(String, CellType)>, column: usize) -> &mut (String, CellType) {
    cells.resize(cells.len().max(column + 1), (String::new(), CellType::Text));
    &mut cells[column]
}
