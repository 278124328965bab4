//! Lays a sheet's cells out as CSV, each row on the line of its own number and all of one width.

use std::collections::{BTreeMap, HashMap};

use super::Budget;
use super::value::{Style, Value};
use crate::sheet::error::{SheetError, damaged};
use crate::sheet::{MAX_COLUMNS, quote};

/// The rows of a worksheet.
pub(super) const MAX_ROWS: u32 = 1 << 20;

/// Cells that are merged down a column. Rows and columns count from 0.
#[derive(Clone, Copy)]
pub(super) struct Merge {
    pub first: (u32, u32),
    pub last_row: u32,
}

impl From<calamine::Dimensions> for Merge {
    fn from(area: calamine::Dimensions) -> Self {
        Self { first: area.start, last_row: area.end.0 }
    }
}

/// One sheet as CSV.
pub struct SheetText {
    pub csv: Vec<u8>,
    /// For each column that has merged cells, the last row that was filled from above, counted from 1.
    pub filled_down: BTreeMap<usize, u32>,
}

pub(super) struct Grid<'a> {
    style: Style,
    pub budget: &'a mut Budget,
    /// The last row of each merge, by its first cell.
    merges: HashMap<(u32, u32), u32>,
    /// By column, the merges that have begun: each one's last row and its text.
    begun: BTreeMap<u32, (u32, String)>,
    filled_down: BTreeMap<usize, u32>,
    text: String,
    lines: Vec<GridRow>,
}

/// A row that has cells.
struct GridRow {
    row: u32,
    start: usize,
    last_column: u32,
}

impl<'a> Grid<'a> {
    pub fn new(style: Style, budget: &'a mut Budget) -> Self {
        let (merges, begun, filled_down) = Default::default();
        Self { style, budget, merges, begun, filled_down, text: String::new(), lines: Vec::new() }
    }

    /// Takes the sheet's merges, before any of its cells.
    pub fn merge(&mut self, merges: impl Iterator<Item = Merge>) -> Result<(), SheetError> {
        self.merges.extend(
            merges.filter(|merge| merge.last_row > merge.first.0).map(|merge| (merge.first, merge.last_row)),
        );
        self.budget.spend(self.merges.len() * size_of::<Merge>())
    }

    /// Takes the next cell, in reading order.
    pub fn add(&mut self, (row, column): (u32, u32), value: &Value<'_>) -> Result<(), SheetError> {
        let text = value.text(self.style);
        if text.is_empty() {
            return Ok(());
        }
        let last = self.lines.last().map(|line| (line.row, line.last_column));
        if column as usize >= MAX_COLUMNS {
            return Err(SheetError::TooManyColumns { row: row.saturating_add(1) });
        } else if row > MAX_ROWS || last >= Some((row, column)) {
            return Err(damaged("its cells are out of order"));
        }
        let mut unfilled = last.map_or(0, |(_, column)| column + 1);
        if last.is_none_or(|(last_row, _)| last_row < row) {
            self.fill_from_above(unfilled..u32::MAX)?;
            self.begun.retain(|_, (last_row, _)| *last_row >= row);
            self.lines.push(GridRow { row, start: self.text.len(), last_column: 0 });
            unfilled = 0;
        }
        self.fill_from_above(unfilled..column)?;
        if let Some(&last_row) = self.merges.get(&(row, column)) {
            self.begun.insert(column, (last_row, text.to_string()));
        }
        self.write(column, &text)
    }

    /// A merged cell stands for each of its rows, but makes no row of one that is otherwise blank.
    fn fill_from_above(&mut self, columns: std::ops::Range<u32>) -> Result<(), SheetError> {
        let Some(row) = self.lines.last().map(|line| line.row).filter(|_| !self.begun.is_empty()) else {
            return Ok(());
        };
        let above: Vec<_> =
            self.begun.range(columns).map(|(&column, (_, text))| (column, text.clone())).collect();
        for (column, text) in above {
            self.filled_down.insert(column as usize, row + 1);
            self.write(column, &text)?;
        }
        Ok(())
    }

    fn write(&mut self, column: u32, text: &str) -> Result<(), SheetError> {
        let line = self.lines.last_mut().expect("a row is begun before its cells are written");
        self.budget.spend(text.len() + (column - line.last_column) as usize)?;
        self.text.extend((line.last_column..column).map(|_| ','));
        self.text += &quote(text, ',');
        line.last_column = column;
        Ok(())
    }

    pub fn finish(mut self) -> Result<SheetText, SheetError> {
        let unfilled = self.lines.last().map_or(0, |line| line.last_column + 1);
        self.fill_from_above(unfilled..u32::MAX)?;
        let width = self.lines.iter().map(|line| line.last_column).max().unwrap_or(0);
        let ends = self.lines.iter().skip(1).map(|next| next.start).chain([self.text.len()]);
        let mut csv = Vec::new();
        let mut next_row = 0;
        for (line, end) in self.lines.iter().zip(ends) {
            let (blank_rows, padding) = ((line.row - next_row) as usize, (width - line.last_column) as usize);
            self.budget.spend(blank_rows + padding)?;
            csv.resize(csv.len() + blank_rows, b'\n');
            csv.extend_from_slice(&self.text.as_bytes()[line.start..end]);
            csv.resize(csv.len() + padding, b',');
            csv.push(b'\n');
            next_row = line.row + 1;
        }
        Ok(SheetText { csv, filled_down: self.filled_down })
    }
}
