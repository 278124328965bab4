//! One row, and the values in its cells.

use super::{ColumnsError, Layout, Role, Split};
use crate::Error;
use crate::subject::{CellKind, Subject};
use crate::value::text::{quoted, trim};
use crate::value::{Date, Decimal, GasUnit, Gigajoules};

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

/// An amount without an accounting system's currency code or trailing sign, and whether it is a credit.
pub(super) fn without_marks(text: &str) -> (&str, bool) {
    let credit = ["CR", "Cr", "cr", "-"].iter().find_map(|mark| text.strip_suffix(mark));
    let amount = credit.or(text.strip_suffix("DR")).or(text.strip_suffix("AUD")).unwrap_or(text);
    let bare = ["AUD", "AU$", "A$"].iter().find_map(|code| amount.strip_prefix(code));
    (bare.unwrap_or(amount), credit.is_some())
}

impl<'a> Row<'a> {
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
        match self.text(role) {
            "" => Ok(None),
            text => self.layout.spelling.read_date(role, text).map(Some),
        }
    }

    /// The number in a column, if the cell has one.
    #[inline]
    pub fn number_at(&self, at: usize) -> Result<Option<Decimal>, Error> {
        let text = self.cell(at);
        // Accounting formats write zero as a dash after the dollar sign.
        if text.strip_prefix('$').is_some_and(|rest| rest.trim() == "-") {
            return Ok(Some(Decimal::ZERO));
        }
        if text.is_empty() {
            return Ok(None);
        }
        let read = |text| self.layout.spelling.read_number(self.layout.columns[at].role, text);
        let marked = |error| {
            let (amount, credit) = without_marks(text);
            read(amount).map(|amount| if credit { -amount.abs() } else { amount }).map_err(|_| error)
        };
        read(text).or_else(marked).map(Some)
    }

    /// The number with a role, if the cell has one.
    #[inline]
    pub fn number(&self, role: Role) -> Result<Option<Decimal>, Error> {
        self.layout.position(role).map_or(Ok(None), |at| self.number_at(at))
    }

    /// The gas in a column, if the cell has any, in the unit that the cell, its row or its header states.
    #[inline]
    pub fn gas_at(&self, at: usize) -> Result<Option<Gigajoules>, Error> {
        let text = self.cell(at);
        let column = &self.layout.columns[at];
        if text.is_empty() {
            return Ok(None);
        }
        let stated = if matches!(column.role, Role::Mdq | Role::Mhq) { "" } else { self.text(Role::Unit) };
        let unit = match (GasUnit::split_from(stated).1, column.unit) {
            (Some(stated), Some(header)) if stated != header && column.role != Role::Gas => {
                return Err(ColumnsError::TwoUnits { role: column.role, header, stated }.into());
            }
            (None, _) if !stated.is_empty() && column.role == Role::Gas => None,
            (stated, header) => stated.or(header).or_else(|| GasUnit::split_from(text).1),
        };
        let unit = unit.ok_or_else(|| ColumnsError::NotEnergy { text: text.into() })?;
        self.layout.spelling.read_gas(column.role, text, unit).map(Some)
    }

    /// Refuses a row whose cells do not line up with the header.
    #[inline]
    pub fn check_width(&self) -> Result<(), Error> {
        let width = self.layout.columns.len();
        if self.cells.count() <= width {
            return Ok(());
        }
        if self.cells.iter().skip(width).all(|cell| trim(cell).is_empty()) {
            return self.check_thousands();
        }
        let extra: Vec<_> = self.cells.iter().skip(width).collect();
        let extra = extra.join(&char::from(self.layout.separator).to_string());
        Err(ColumnsError::CellsLeftOver { cells: self.cells.count(), width, extra }.into())
    }

    /// An unquoted `4,217` is two cells. If the row's last column is blank, only its length shows that.
    fn check_thousands(&self) -> Result<(), Error> {
        if self.layout.separator != b',' || self.cells.count() <= self.layout.narrowest {
            return Ok(());
        }
        let digits = |text: &str| if text.bytes().all(|byte| byte.is_ascii_digit()) { text.len() } else { 0 };
        for (at, column) in self.layout.columns.iter().enumerate() {
            let (cell, next) = (self.cell(at), self.cells.get(at + 1));
            if column.role.kind() == CellKind::Number
                && (1..=3).contains(&digits(cell.trim_start_matches('$')))
                && next.split('.').next().map(digits) == Some(3)
            {
                return Err(
                    ColumnsError::SplitNumber { role: column.role, text: format!("{cell},{next}") }.into()
                );
            }
        }
        Ok(())
    }

    /// The error, saying which row and column it is about.
    pub fn locate(&self, error: Error) -> Error {
        let place = self.place_of(&error);
        error.at(place)
    }

    /// An error's message, with the column that it is about.
    pub fn explain(&self, error: &Error) -> String {
        format!("{}: {error}", self.place_of(error))
    }

    fn place_of(&self, error: &Error) -> String {
        let is_about = |role: Role| {
            error.subject() == Subject::from(role)
                || (error.subject() == Role::Gj.into() && Role::GAS.contains(&role))
        };
        match self.layout.columns.iter().find(|column| is_about(column.role)) {
            Some(column) => format!("Row {}, column {}", self.number, quoted(&column.name)),
            None => format!("Row {}", self.number),
        }
    }
}
