//! One row, and whether it is data.

use super::{Cells, Chunk, Layout, Role, Split, file_error};
use crate::Error;
use crate::value::text::{count, quoted, trim};
use crate::value::{Date, Decimal, GasUnit, Gigajoules, names};

/// One row of a file.
#[derive(Clone, Copy)]
pub struct Row<'a> {
    /// Its number, as a spreadsheet would show it.
    pub number: u32,
    /// Its cells.
    pub cells: Split<'a>,
    /// The file's layout.
    pub layout: &'a Layout,
}

/// A row below the header that is not data.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub(super) enum Skipped {
    Blank,
    Header,
    Total,
    Remark,
}

impl Layout {
    /// Visits each data row of a chunk.
    #[inline]
    pub fn data_rows(&self, chunk: &Chunk, mut visit: impl FnMut(&Row<'_>)) {
        self.rows(chunk, |row, skipped| {
            if skipped.is_none() {
                visit(row);
            }
        });
    }

    #[inline]
    pub(super) fn rows(&self, chunk: &Chunk, mut visit: impl FnMut(&Row<'_>, Option<Skipped>)) {
        let mut cells = Cells::new(self.separator);
        for (number, text) in chunk.rows().filter(|(number, _)| *number > self.header_row) {
            let row = Row { number, cells: cells.split(text), layout: self };
            let dated = self
                .telling
                .iter()
                .any(|&at| row.cells.get(at).as_bytes().first().is_some_and(u8::is_ascii_digit));
            visit(&row, if dated { None } else { row.skipped() });
        }
    }
}

fn is_total(cell: &str) -> bool {
    let last_word = cell.rsplit(' ').next().unwrap_or_default();
    let is = |text| {
        ["total", "totals", "subtotal", "grandtotal", "sum"].iter().any(|word| names::same(text, word))
    };
    is(cell) || is(last_word) || cell.split_once([':', '(']).is_some_and(|(start, _)| is(start))
}

impl<'a> Row<'a> {
    /// Only a row that could not be a site's own is skipped; a doubtful one stays, and gets an error.
    fn skipped(&self) -> Option<Skipped> {
        let mut filled = self.cells.iter().map(trim).filter(|cell| !cell.is_empty());
        let Some(first) = filled.clone().next() else { return Some(Skipped::Blank) };
        let has_date = |at: &usize| self.layout.spelling.date("", self.cells.get(*at)).is_ok();
        if self.layout.telling.iter().any(has_date) {
            return None;
        }
        if filled.clone().all(|cell| cell.bytes().all(|byte| b"-=_+`".contains(&byte))) {
            return Some(Skipped::Blank);
        }
        if self
            .layout
            .columns
            .iter()
            .enumerate()
            .all(|(at, column)| column.role == Role::Ignore || names::same(&column.name, self.cells.get(at)))
        {
            return Some(Skipped::Header);
        }
        let alone = filled.clone().count() == 1;
        let names_a_site =
            self.cells.count() > 1 && [Role::Mirn, Role::Site].iter().any(|&role| self.text(role) == first);
        let is_sentence = first.contains(':')
            || first.starts_with(['(', '*'])
            || first.ends_with('.')
            || first.split(' ').count() >= if names_a_site { 5 } else { 2 };
        if first.starts_with('#') && !first.starts_with("#N/A") && (alone || first.starts_with("# "))
            || (alone && is_sentence && self.layout.columns.len() > 1)
        {
            return Some(Skipped::Remark);
        }
        filled.any(is_total).then_some(Skipped::Total)
    }

    /// A cell without its padding, or the apostrophe that marks it as text. A placeholder is blank.
    #[inline]
    pub fn cell(&self, at: usize) -> &'a str {
        let text = trim(self.cells.get(at));
        match text.as_bytes() {
            [b'\'', ..] => &text[1..],
            b"-" | b"NA" | b"N/A" | b"n/a" | b"NULL" | b"null" | b"None" | b"NaN" | b"nan" | b"\\N" => "",
            _ => text,
        }
    }

    /// The cell with a role, empty if there is none.
    #[inline]
    pub fn text(&self, role: Role) -> &'a str {
        self.layout.position(role).map_or("", |at| self.cell(at))
    }

    /// The date with a role, if the cell has one.
    #[inline]
    pub fn date(&self, role: Role) -> Result<Option<Date>, Error> {
        let text = self.text(role);
        (!text.is_empty()).then(|| self.layout.spelling.date(role.name(), text)).transpose()
    }

    /// The number in a column, if the cell has one.
    #[inline]
    pub fn number_at(&self, at: usize) -> Result<Option<Decimal>, Error> {
        let text = self.cell(at);
        // Accounting formats write zero as a dash after the dollar sign.
        if text.strip_prefix('$').is_some_and(|rest| rest.trim() == "-") {
            return Ok(Some(Decimal::ZERO));
        }
        (!text.is_empty())
            .then(|| self.layout.spelling.number(self.layout.columns[at].role.name(), text))
            .transpose()
    }

    /// The number with a role, if the cell has one.
    #[inline]
    pub fn number(&self, role: Role) -> Result<Option<Decimal>, Error> {
        self.layout.position(role).map_or(Ok(None), |at| self.number_at(at))
    }

    /// The gas in a column, if the cell has any, in the unit that the cell, its row or its header states.
    #[inline]
    pub fn gas_at(&self, at: usize) -> Result<Option<Gigajoules>, Error> {
        let (text, column) = (self.cell(at), &self.layout.columns[at]);
        if text.is_empty() {
            return Ok(None);
        }
        let stated = if matches!(column.role, Role::Mdq | Role::Mhq) { "" } else { self.text(Role::Unit) };
        let unit = match (GasUnit::split_from(stated).1, column.unit) {
            (Some(stated), Some(header)) if stated != header && column.role != Role::Gas => {
                let message = format!(
                    "The header says {} but the row says {}. Make them agree.",
                    header.symbol(),
                    stated.symbol()
                );
                return Err(file_error(column.role.name(), message));
            }
            (None, _) if !stated.is_empty() && column.role == Role::Gas => None,
            (stated, header) => stated.or(header).or_else(|| GasUnit::split_from(text).1),
        };
        let unit = unit.ok_or_else(|| {
            file_error(
                "gas",
                format!("The unit of {} is not MJ, GJ or TJ. Give the gas in one of those.", quoted(text)),
            )
        })?;
        self.layout.spelling.gas(column.role.name(), text, unit).map(Some)
    }

    /// Refuses a row whose cells do not line up with the header.
    #[inline]
    pub fn check_width(&self) -> Result<(), Error> {
        let width = self.layout.columns.len();
        if self.cells.count() <= width || self.cells.iter().skip(width).all(|cell| trim(cell).is_empty()) {
            return Ok(());
        }
        let extra: Vec<_> = self.cells.iter().skip(width).collect();
        let (cells, extra) =
            (count(self.cells.count(), "cell"), extra.join(&char::from(self.layout.separator).to_string()));
        Err(file_error(
            "row",
            format!(
                "The row has {cells} but the header has {width}, leaving over '{extra}'. Put quotes round any cell that holds the separator."
            ),
        ))
    }

    /// The error, saying which row and column it is about.
    pub fn locate(&self, error: Error) -> Error {
        error.saying(self.explain(&error))
    }

    /// An error's message, with the column that it is about.
    pub fn explain(&self, error: &Error) -> String {
        let gas = [Role::Gj, Role::Mj, Role::Tj, Role::Gas];
        let is_about =
            |role: Role| role.name() == error.field || (error.field == "gj" && gas.contains(&role));
        match self.layout.columns.iter().find(|column| is_about(column.role)) {
            Some(column) => format!("Row {}, column {}: {error}", self.number, quoted(&column.name)),
            None => format!("Row {}: {error}", self.number),
        }
    }
}
